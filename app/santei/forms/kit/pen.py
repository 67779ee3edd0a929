"""Drawing in millimetres from the top left corner of the page."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

from santei.forms.kit.font import POINT, SUBSCRIPT_SCALE, SUBSCRIPTS, font_name, text_width

Align = Literal["left", "center", "right", "spread"]  # "spread" is 均等割付

BLACK = "#000000"
GREY = "#555555"
RED = "#b3261e"
ACCENT = "#1f4e5f"
RULE = "#9aa5aa"
SHADE = "#e8eef0"
PALE = "#f5f7f8"

THIN = 0.4  # points
THICK = 0.9

_SUBSCRIPT_RUNS = re.compile(f"([{SUBSCRIPTS}]+)")
_DIGITS = str.maketrans(SUBSCRIPTS, "0123456789")
_BASELINE = 0.38  # ems below the middle of a line


class Pen:
    def __init__(self, canvas: Any, page_height: float, page_of: dict[int, int]) -> None:
        self.canvas = canvas
        self.page_of = page_of  # the page number of each heading, by its id()
        self._height = page_height

    def at(self, x: float, y: float) -> tuple[float, float]:
        """A position in ReportLab's terms."""
        return x / POINT, (self._height - y) / POINT

    def text(
        self,
        text: str,
        x: float,
        middle: float,
        size: float,
        *,
        width: float = 0,
        align: Align = "left",
        bold: bool = False,
        colour: str = BLACK,
    ) -> None:
        """Draw one line of drawable text, aligned within `width` from `x`."""
        if not text:
            return
        spare = width - text_width(text, size) if align != "left" else 0.0
        if align == "spread" and len(text) > 1:
            self.spaced(text, x, middle, size, spare / (len(text) - 1), bold=bold)
        else:
            self._write(text, x + (spare if align == "right" else spare / 2), middle, size, bold, colour, 0)

    def spaced(self, text: str, x: float, middle: float, size: float, gap: float, *, bold: bool = False) -> None:
        """Draw characters `gap` apart that are still found and copied as one word."""
        self._write(text, x, middle, size, bold, BLACK, gap)

    def _write(self, text: str, x: float, middle: float, size: float, bold: bool, colour: str, gap: float) -> None:
        # ReportLab maps a character beyond U+FFFF wrongly for copying, and readers take a gap for a space.
        spelled_out = gap or max(text) > "\uffff"
        if spelled_out:
            self.canvas.addLiteral(f"/Span <</ActualText <FEFF{text.encode('utf-16-be').hex()}>>> BDC")
        run = self.canvas.beginText(*self.at(x, middle + _BASELINE * size * POINT))
        if colour != BLACK:
            run.setFillColor(colour)
        if gap:
            run.setCharSpace(gap / POINT)
        for index, part in enumerate(_SUBSCRIPT_RUNS.split(text)):
            lowered = index % 2
            run.setFont(font_name(bold), size * SUBSCRIPT_SCALE if lowered else size)
            if index:
                run.setRise(-0.1 * size * lowered)
            run.textOut(part.translate(_DIGITS) if lowered else part)
        if gap:
            run.setCharSpace(0)
        if colour != BLACK:
            run.setFillColor(BLACK)
        self.canvas.drawText(run)
        if spelled_out:
            self.canvas.addLiteral("EMC")

    def line(
        self,
        start: tuple[float, float],
        end: tuple[float, float],
        weight: float = THIN,
        colour: str = BLACK,
        dotted: bool = False,
    ) -> None:
        with self.styled(weight, colour):
            if dotted:
                self.canvas.setDash(1, 1.2)
            else:
                self.canvas.setLineCap(2)
            self.canvas.line(*self.at(*start), *self.at(*end))

    def frame(self, x: float, top: float, width: float, height: float) -> None:
        """Outline a rectangle in the style in force."""
        self.canvas.rect(*self.at(x, top + height), width / POINT, height / POINT)

    def fill(self, x: float, top: float, width: float, height: float, colour: str) -> None:
        self.canvas.setFillColor(colour)
        self.canvas.rect(*self.at(x, top + height), width / POINT, height / POINT, stroke=0, fill=1)
        self.canvas.setFillColor(BLACK)

    def ring(self, x: float, top: float, width: float, height: float) -> None:
        with self.styled(THICK):
            self.canvas.ellipse(*self.at(x, top), *self.at(x + width, top + height))

    @contextmanager
    def styled(self, weight: float = THIN, colour: str = BLACK) -> Iterator[None]:
        self.canvas.saveState()
        self.canvas.setLineWidth(weight)
        self.canvas.setStrokeColor(colour)
        yield
        self.canvas.restoreState()
