"""What flows down the page, other than tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from santei.forms.kit.font import POINT, Glyphs, text_width
from santei.forms.kit.pen import ACCENT, BLACK, GREY, RULE, THICK, Align, Pen
from santei.forms.kit.wrapping import wrap


@dataclass(slots=True)
class Piece:
    """A measured slice of a block. `draw` takes the pen, the left edge and the top."""

    height: float
    draw: Callable[[Pen, float, float], None] | None = None  # None is a gap, dropped at the top of a page
    keep: bool = False  # stays on one page with the piece that follows
    repeat: Sequence["Piece"] = ()  # drawn first if this piece opens a page
    split: Callable[[float], tuple["Piece", "Piece"] | None] | None = None  # into what fits a height, and the rest
    heading: "Heading | None" = None
    spare: bool = False  # left out rather than carried to a new page


class Block(Protocol):
    def pieces(self, width: float, glyphs: Glyphs) -> Iterable[Piece]: ...


@dataclass(frozen=True)
class Section:
    """Starts a new page. `header` is repeated at the top right of its pages."""

    header: str = ""
    bookmark: str = ""

    def pieces(self, width: float, glyphs: Glyphs) -> Iterable[Piece]:
        return ()


@dataclass(frozen=True)
class Space:
    height: float = 4

    def pieces(self, width: float, glyphs: Glyphs) -> Iterable[Piece]:
        return [Piece(self.height)]


@dataclass(frozen=True)
class Paragraph:
    text: str
    size: float = 9.5
    align: Align = "left"
    bold: bool = False
    colour: str = BLACK
    indent: float = 0
    lead: str = ""  # a bullet or number; the lines hang beside it
    before: float = 0
    after: float = 2
    keep: bool = False  # stays with what follows

    def pieces(self, width: float, glyphs: Glyphs) -> Iterator[Piece]:
        lead = glyphs.drawable(self.lead)
        left = self.indent + text_width(lead, self.size)
        lines = wrap(glyphs.drawable(self.text), self.size, width - left)
        yield Piece(self.before, keep=True)
        for index, line in enumerate(lines):
            piece = self._line("" if index else lead, line, left, width - left)
            # Neither the first nor the last line is left alone on a page.
            piece.keep = self.keep or (len(lines) > 1 and index in (0, len(lines) - 2))
            yield piece
        yield Piece(self.after, keep=self.keep)

    def _line(self, lead: str, line: str, left: float, width: float) -> Piece:
        height = self.size * POINT * 1.55

        def draw(pen: Pen, x: float, top: float) -> None:
            middle, size = top + height / 2, self.size
            pen.text(lead, x + self.indent, middle, size, bold=self.bold, colour=self.colour)
            pen.text(line, x + left, middle, size, width=width, align=self.align, bold=self.bold, colour=self.colour)

        return Piece(height, draw)


def note(text: str) -> Paragraph:
    """Small print under a table or a drawing."""
    return Paragraph(text, size=8, colour=GREY, before=-2, after=3.5)


@dataclass(frozen=True)
class Title:
    """The title of a report that is not a form."""

    text: str
    subtitle: str = ""

    def pieces(self, width: float, glyphs: Glyphs) -> Iterator[Piece]:
        yield from Paragraph(self.text, 19, bold=True, colour=ACCENT, after=0).pieces(width, glyphs)
        if self.subtitle:
            yield from Paragraph(self.subtitle, 10.5, colour=GREY, after=1).pieces(width, glyphs)
        yield _rule(width, 1.6, ACCENT)
        yield Piece(5)


@dataclass(frozen=True)
class Heading:
    """Levels 1 and 2 become bookmarks, and level 1 is listed by `Contents`."""

    text: str
    level: int = 1

    def pieces(self, width: float, glyphs: Glyphs) -> Iterator[Piece]:
        size, before = {1: (12.5, 5), 2: (10.5, 3)}.get(self.level, (9.5, 1.5))
        colour = ACCENT if self.level < 3 else BLACK
        text = Paragraph(self.text, size, bold=True, colour=colour, before=before, after=0.3, keep=True)
        gap, first, *rest = text.pieces(width, glyphs)
        yield from (gap, replace(first, heading=self), *rest)
        if self.level == 1:
            yield _rule(width, THICK, ACCENT)
        yield Piece(2.5 if self.level == 1 else 0.8, keep=True)


def _rule(width: float, weight: float, colour: str) -> Piece:
    return Piece(0.3, lambda pen, x, top: pen.line((x, top), (x + width, top), weight, colour), keep=True)


@dataclass(frozen=True)
class Contents:
    """The chapters among `blocks`, with their page numbers."""

    blocks: Sequence[Block]

    def pieces(self, width: float, glyphs: Glyphs) -> Iterator[Piece]:
        for block in self.blocks:
            if isinstance(block, Heading) and block.level == 1:
                yield self._entry(block, glyphs.drawable(block.text), width)
        yield Piece(2)

    @staticmethod
    def _entry(heading: Heading, text: str, width: float) -> Piece:
        def draw(pen: Pen, x: float, top: float) -> None:
            middle = top + 3
            pen.text(text, x, middle, 9.5)
            pen.line((x + text_width(text, 9.5) + 2, middle), (x + width - 9, middle), colour=RULE, dotted=True)
            pen.text(str(pen.page_of[id(heading)]), x, middle, 9.5, width=width, align="right")

        return Piece(6, draw)


@dataclass(frozen=True)
class Drawing:
    """A slot for a chart. `paint(canvas, width, height)` gets a ReportLab canvas, in points from the bottom left."""

    height: float
    paint: Callable[[Any, float, float], None]

    def pieces(self, width: float, glyphs: Glyphs) -> Iterable[Piece]:
        def draw(pen: Pen, x: float, top: float) -> None:
            with pen.styled():
                pen.canvas.translate(*pen.at(x, top + self.height))
                self.paint(pen.canvas, width / POINT, self.height / POINT)

        return [Piece(self.height, draw), Piece(3)]
