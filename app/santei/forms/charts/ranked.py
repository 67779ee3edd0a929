"""Horizontal bars in the order given, each with its figure beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from santei.forms.charts.scale import Axis, Number, written
from santei.forms.charts.shapes import LINE_HEIGHT, Shape, Stroke, Text, block, shorten, text_width

_ROW = 15.0
_BAR = 9.0
_GAP = 6.0
_LABEL_SHARE = 0.36


@dataclass(frozen=True)
class Bar:
    label: str
    value: Number
    low: Number | None = None  # makes the bar a range from `low` to `value`, which need not be symmetric
    text: str = ""  # replaces the written figure
    series: int = 0


@dataclass(frozen=True)
class RankedChart:
    title: str
    unit: str
    bars: Sequence[Bar]
    places: int = 0

    def height(self, width: float) -> float:
        return LINE_HEIGHT + _ROW * len(self.bars) + 2

    def describe(self) -> str:
        return "\n".join([f"{self.title} ({self.unit})", *(f"{bar.label}: {self._figure(bar)}" for bar in self.bars)])

    def shapes(self, width: float) -> list[Shape]:
        labels = min(max((text_width(bar.label) for bar in self.bars), default=0), width * _LABEL_SHARE)
        figures = max((text_width(self._figure(bar)) for bar in self.bars), default=0)
        left, right = labels + _GAP, max(width - figures - _GAP, labels + 2 * _GAP)
        axis = Axis.around(end for bar in self.bars for end in (bar.value, bar.low or 0))
        zero = axis.place(0, left, right)
        shapes: list[Shape] = [Text(width, LINE_HEIGHT / 2, self.unit, "right", "muted")]
        for index, bar in enumerate(self.bars):
            y = LINE_HEIGHT + _ROW * (index + 0.5)
            start, end = sorted(axis.place(value, left, right) for value in (bar.low or 0, bar.value))
            shapes += [Text(labels, y, shorten(bar.label, labels), "right"), Text(width, y, self._figure(bar), "right")]
            shapes += _bar(bar, start, end, y, right)
        return [*shapes, Stroke(((zero, LINE_HEIGHT), (zero, self.height(width) - 2)), "muted")]

    def _figure(self, bar: Bar) -> str:
        ends = (bar.value,) if bar.low is None else (bar.low, bar.value)
        return bar.text or " ～ ".join(written(end, self.places) for end in ends)


def _bar(bar: Bar, start: float, end: float, y: float, right: float) -> Iterator[Shape]:
    yield Stroke(((end, y), (right, y)), "grid")  # leads the eye to the figure
    yield from block(start, y - _BAR / 2, end - start, _BAR, bar.series)
