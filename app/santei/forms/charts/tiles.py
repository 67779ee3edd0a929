"""A map of equal tiles, shaded by value. Each tile also carries its name and figure, so colour is never needed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from santei.forms.charts.scale import Number, exact, written
from santei.forms.charts.shapes import LINE_HEIGHT, Rect, Shape, Stroke, Text, shorten
from santei.model.text import grouped

_WIDEST_TILE = 58.0
_GAP = 1.6
_CLASSES = 5
_SWATCH = 18.0
_LIGHTEST, _DARKEST = 0.08, 0.7  # dark text stays readable on the darkest


@dataclass(frozen=True)
class Tile:
    name: str
    column: int
    row: int
    value: Number | None
    marked: bool = False


@dataclass(frozen=True)
class TileMap:
    """The key stands in the top left corner, which the tiles must leave free."""

    title: str
    unit: str
    tiles: Sequence[Tile]
    places: int = 0
    tile_height: float = 30

    def height(self, width: float) -> float:
        return self.tile_height * (max(tile.row for tile in self.tiles) + 1)

    def describe(self) -> str:
        return "\n".join(
            [f"{self.title} ({self.unit})", *(f"{tile.name}: {self._figure(tile)}" for tile in self.tiles)]
        )

    def shapes(self, width: float) -> list[Shape]:
        columns = max(tile.column for tile in self.tiles) + 1
        size = min(width / columns, _WIDEST_TILE)
        left = (width - size * columns) / 2
        bounds = _bounds(max((float(tile.value or 0) for tile in self.tiles), default=0))
        shapes = list(self._key(bounds, left))
        for tile in self.tiles:
            shapes += self._tile(tile, bounds, left + size * tile.column, size - _GAP)
        return shapes

    def _figure(self, tile: Tile) -> str:
        return "—" if tile.value is None else written(tile.value, self.places)

    def _key(self, bounds: Sequence[Number], left: float) -> Iterator[Shape]:
        yield Text(left, LINE_HEIGHT / 2, self.unit, ink="muted")
        for line, step in enumerate(reversed(range(len(bounds) - 1)), 1):
            y = LINE_HEIGHT * (line + 0.5)
            yield Rect(left, y - 5, _SWATCH, 10, "blue", _opacity(step, bounds))
            yield Text(left + _SWATCH + 4, y, " 〜 ".join(grouped(exact(bound)) for bound in bounds[step : step + 2]))

    def _tile(self, tile: Tile, bounds: Sequence[Number], x: float, width: float) -> Iterator[Shape]:
        y, height = self.tile_height * tile.row, self.tile_height - _GAP
        if tile.value is not None:
            step = sum(exact(tile.value) >= exact(bound) for bound in bounds[1:-1])
            yield Rect(x, y, width, height, "blue", _opacity(step, bounds))
        outline = ((x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y), (x + width, y))
        yield Stroke(outline, "text", 1.6) if tile.marked else Stroke(outline, "grid")
        yield Text(x + width / 2, y + height / 2 - 5.2, shorten(tile.name, width), "centre")
        yield Text(x + width / 2, y + height / 2 + 5.2, self._figure(tile), "centre")


def _bounds(largest: float) -> list[Decimal]:
    """Steps of 1, 2, 5, since equal steps up to the largest region would leave nearly all in the lightest."""
    if largest <= 0:
        return [Decimal(0), Decimal(1)]
    power = math.floor(math.log10(largest))
    steps = [multiple * Decimal(10) ** exponent for exponent in range(power - 2, power + 2) for multiple in (1, 2, 5)]
    top = next(index for index, step in enumerate(steps) if step > largest)
    return [Decimal(0), *steps[top - _CLASSES + 1 : top + 1]]


def _opacity(step: int, bounds: Sequence[Number]) -> float:
    return _LIGHTEST + (_DARKEST - _LIGHTEST) * step / max(len(bounds) - 2, 1)
