"""The key above a chart."""

from collections.abc import Iterator, Sequence

from santei.forms.charts.shapes import LINE_HEIGHT, Point, Shape, Text, block, shorten, text_width

SWATCH = 18.0
_GAP = 4.0


def arrange(names: Sequence[str], width: float) -> list[Point]:
    """Where each item starts, wrapping as text does."""
    places: list[Point] = []
    x, y = 0.0, LINE_HEIGHT / 2
    for name in names:
        needed = SWATCH + _GAP + text_width(name)
        if x and x + needed > width:
            x, y = 0.0, y + LINE_HEIGHT
        places.append((x, y))
        x += needed + 3 * _GAP
    return places


def height(names: Sequence[str], width: float) -> float:
    return arrange(names, width)[-1][1] + LINE_HEIGHT / 2 if names else 0.0


def label(name: str, place: Point, width: float) -> Text:
    return Text(place[0] + SWATCH + _GAP, place[1], shorten(name, width - SWATCH - _GAP))


def swatch(series: int, place: Point) -> Iterator[Shape]:
    return block(place[0], place[1] - 4, SWATCH, 8, series)
