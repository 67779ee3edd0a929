"""The three shapes that a back end draws. The origin is top left, and text is FONT_SIZE units high."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Protocol

FONT_SIZE = 8.0
LINE_HEIGHT = 14.0

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]

SERIES = ("blue", "orange", "green", "purple", "yellow", "grey")
INKS = {
    "text": "#1f2933",
    "muted": "#52606d",
    "grid": "#d9dee3",
    "paper": "#ffffff",
    "blue": "#3479b5",
    "orange": "#dd7f2b",
    "green": "#3a9a7a",
    "purple": "#9468ad",
    "yellow": "#b99a22",
    "grey": "#87929d",
}

_HATCH_GAP = 4.0
# For each series, the slopes of its hatching and how far apart its lines are.
_HATCHES = (((), 1), ((1,), 1), ((-1,), 1), ((1, -1), 1), ((1,), 2), ((-1,), 2))


@dataclass(frozen=True)
class Rect:
    x: float
    y: float
    width: float
    height: float
    ink: str
    opacity: float = 1.0


@dataclass(frozen=True)
class Stroke:
    points: tuple[Point, ...]
    ink: str
    width: float = 0.5
    dashed: bool = False


@dataclass(frozen=True)
class Text:
    x: float
    y: float  # the middle of the line
    text: str
    align: Align = "left"
    ink: str = "text"


Shape = Rect | Stroke | Text


class Chart(Protocol):
    @property
    def title(self) -> str:
        """The accessible name. The page, not the chart, shows it as a heading."""

    def height(self, width: float) -> float: ...

    def shapes(self, width: float) -> list[Shape]: ...

    def describe(self) -> str:
        """Every figure in words, for a screen reader."""


def text_width(text: str) -> float:
    """A little more than either back end's font needs."""
    return FONT_SIZE * sum(0.58 if unicodedata.east_asian_width(char) in ("Na", "H", "N") else 1 for char in text)


def shorten(text: str, width: float) -> str:
    """Cut the middle, since names of sites tend to differ at their end."""
    text = " ".join(text.split())
    kept = min(len(text), int(width / FONT_SIZE * 2) + 1)
    short = text
    while text_width(short) > width and kept > 1:
        kept -= 1
        short = text[: (kept + 1) // 2] + "…" + text[len(text) - kept // 2 :]
    return short


def block(x: float, y: float, width: float, height: float, series: int) -> Iterator[Shape]:
    """A filled box whose hatching tells the series apart without colour."""
    yield Rect(x, y, width, height, SERIES[series % len(SERIES)])
    slopes, spacing = _HATCHES[series % len(_HATCHES)]
    gap = _HATCH_GAP * spacing
    for slope in slopes:
        for step in range(1, int((width + height) / gap) + 1):
            reach = step * gap
            ends = ((max(0, reach - height), min(reach, height)), (min(reach, width), max(0, reach - width)))
            yield Stroke(tuple((x + (dx if slope > 0 else width - dx), y + dy) for dx, dy in ends), "paper", 0.6)
