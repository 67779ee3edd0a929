"""Stacked columns and lines over categories, such as years."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from santei.forms.charts import legend
from santei.forms.charts.scale import Axis, Number, exact, written
from santei.forms.charts.shapes import LINE_HEIGHT, SERIES, Point, Rect, Shape, Stroke, Text, block, text_width
from santei.model.text import grouped

_WIDEST_COLUMN = 36.0
# Outlines of the markers of lines: square, triangle, diamond, inverted triangle, cross, plus.
_MARKERS = (
    ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)),
    ((0, -1.3), (1.2, 1), (-1.2, 1), (0, -1.3)),
    ((0, -1.4), (1.4, 0), (0, 1.4), (-1.4, 0), (0, -1.4)),
    ((0, 1.3), (1.2, -1), (-1.2, -1), (0, 1.3)),
    ((-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1)),
    ((-1.4, 0), (1.4, 0), (0, 0), (0, -1.4), (0, 1.4)),
)


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[Number | None]  # one for each category; None is unknown and leaves a gap
    dashed: bool = False  # for a line that is a plan, not a fact


@dataclass(frozen=True)
class _Plot:
    axis: Axis
    left: float
    right: float
    top: float
    bottom: float
    slot: float

    def x(self, index: int) -> float:
        return self.left + self.slot * (index + 0.5)

    def y(self, value: Number) -> float:
        return self.axis.place(value, self.bottom, self.top)


@dataclass(frozen=True)
class ColumnChart:
    title: str
    unit: str
    categories: Sequence[str]
    columns: Sequence[Series] = ()  # stacked
    lines: Sequence[Series] = ()
    places: int = 0
    plot_height: float = 140

    def height(self, width: float) -> float:
        return legend.height(self._names(), width) + self.plot_height + 2.8 * LINE_HEIGHT

    def describe(self) -> str:
        rows = [f"{self.title} ({self.unit})"]
        for index, category in enumerate(self.categories):
            known = ((series.name, series.values[index]) for series in (*self.columns, *self.lines))
            if figures := [f"{name} {written(value, self.places)}" for name, value in known if value is not None]:
                rows.append(f"{category}: {', '.join(figures)}")
        return "\n".join(rows)

    def shapes(self, width: float) -> list[Shape]:
        plot = self._plot(width)
        shapes = [*self._legend(width), *self._grid(plot), *self._columns(plot)]
        for number, series in enumerate(self.lines):
            for run in _runs(series, plot):
                shapes += self._line(number, run, run)
        return [*shapes, *self._totals(plot)]

    def _names(self) -> list[str]:
        names = [series.name for series in (*self.columns, *self.lines)]
        return names if len(names) > 1 else []

    def _stack(self, index: int) -> list[float]:
        return [float(value) for series in self.columns if (value := series.values[index]) is not None]

    def _plot(self, width: float) -> _Plot:
        stacks = [self._stack(index) for index in range(len(self.categories))]
        ends: list[Number] = [sum(v for v in stack if v * sign > 0) for stack in stacks for sign in (1, -1)]
        axis = Axis.around(ends + [value for series in self.lines for value in series.values if value is not None])
        left = max(text_width(grouped(tick)) for tick in axis.ticks) + 6
        top = legend.height(self._names(), width) + 1.5 * LINE_HEIGHT
        return _Plot(axis, left, width - 4, top, top + self.plot_height, (width - 4 - left) / max(len(stacks), 1))

    def _legend(self, width: float) -> Iterator[Shape]:
        names = self._names()
        for number, (name, (x, y)) in enumerate(zip(names, legend.arrange(names, width), strict=True)):
            yield legend.label(name, (x, y), width)
            if number < len(self.columns):
                yield from legend.swatch(number, (x, y))
            else:
                ends = ((x, y), (x + legend.SWATCH, y))
                yield from self._line(number - len(self.columns), ends, [(x + legend.SWATCH / 2, y)])

    def _grid(self, plot: _Plot) -> Iterator[Shape]:
        yield Text(0, plot.top - 0.9 * LINE_HEIGHT, self.unit, ink="muted")
        for tick in plot.axis.ticks:
            y = plot.y(tick)
            yield Stroke(((plot.left, y), (plot.right, y)), "grid" if tick else "muted")
            yield Text(plot.left - 4, y, grouped(tick), "right", "muted")
        every = math.ceil((max(map(text_width, self.categories), default=0) + 2) / max(plot.slot, 1))
        for index in range(0, len(self.categories), every):
            yield Text(plot.x(index), plot.bottom + 0.7 * LINE_HEIGHT, self.categories[index], "centre", "muted")

    def _columns(self, plot: _Plot) -> Iterator[Shape]:
        width = min(plot.slot * 0.66, _WIDEST_COLUMN)
        for index in range(len(self.categories)):
            reached = {True: 0.0, False: 0.0}
            for number, series in enumerate(self.columns):
                if value := float(series.values[index] or 0):
                    start = reached[value > 0]
                    reached[value > 0] += value
                    top, bottom = sorted((plot.y(start), plot.y(start + value)))
                    yield from block(plot.x(index) - width / 2, top, width, bottom - top, number)

    def _totals(self, plot: _Plot) -> Iterator[Shape]:
        """Each stack's total above it, from the right, leaving out any that would touch its neighbour."""
        free = math.inf
        for index in reversed(range(len(self.categories))):
            if values := [value for series in self.columns if (value := series.values[index]) is not None]:
                text = written(sum(map(exact, values)), self.places)
                half = text_width(text) * 0.44
                x, y = plot.x(index), plot.y(sum(value for value in self._stack(index) if value > 0)) - 6
                if x + half <= free:
                    free = x - half
                    yield Rect(x - half, y - 4.5, 2 * half, 9, "paper", 0.8)
                    yield Text(x, y, text, "centre")

    def _line(self, number: int, points: Sequence[Point], marked: Sequence[Point]) -> Iterator[Shape]:
        if self.lines[number].dashed:
            yield Stroke(tuple(points), "text", 1.1, dashed=True)
            return
        ink = SERIES[(len(self.columns) + number) % len(SERIES)]
        yield Stroke(tuple(points), ink, 1.4)
        for x, y in marked:
            yield Stroke(tuple((x + 2 * dx, y + 2 * dy) for dx, dy in _MARKERS[number % len(_MARKERS)]), ink, 1.1)


def _runs(series: Series, plot: _Plot) -> list[list[Point]]:
    """The stretches of a line between its gaps."""
    runs: list[list[Point]] = [[]]
    for index, value in enumerate(series.values):
        if value is None:
            runs.append([])
        else:
            runs[-1].append((plot.x(index), plot.y(value)))
    return [run for run in runs if run]
