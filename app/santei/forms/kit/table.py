"""Ruled tables that grow with their text and continue, under their heading, on the next page."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal, NamedTuple

from santei.forms.kit.blocks import Paragraph, Piece
from santei.forms.kit.cells import Cell, Strip, box_width, has_boxes, strips
from santei.forms.kit.font import Glyphs
from santei.forms.kit.pen import BLACK, PALE, RULE, SHADE, THICK, THIN, Pen
from santei.model.bulk import give_way

Row = Sequence[Cell | str]
Style = Literal["form", "report", "bare"]

_MARGIN = 0.7  # over and under the text of a cell
_SHORT_TABLE = 80.0  # a table up to this height is never divided


class _Placed(NamedTuple):
    cell: Cell
    row: int
    down: int
    x: float
    width: float
    strips: list[Strip]


@dataclass(frozen=True)
class Table:
    """A row lists only the cells that start in it. Rows joined by a cell's `down` stay on one page if they can."""

    widths: Sequence[float]  # in proportion
    rows: Sequence[Row]
    head: Sequence[Row] = ()
    caption: str = ""
    style: Style = "report"
    size: float = 8.5
    row_height: float = 5.5  # at least
    indent: float = 0
    after: float = 4
    continued: str = ""  # names the table on later pages, if it has no caption
    spare_rows: int = 0  # the last rows, which are blank and only fill out the table

    def pieces(self, width: float, glyphs: Glyphs) -> Iterator[Piece]:
        scale = (width - self.indent) / sum(self.widths)
        edges = list(accumulate((part * scale for part in self.widths), initial=self.indent))
        head = [replace(band, keep=True, split=None) for band in self._bands(self.head, edges, glyphs, opens=True)]
        name = self.caption or self.continued
        again = [*self._caption(name and f"{name}（続き）", width, glyphs), *head]
        body = list(self._bands(self.rows, edges, glyphs, opens=not head))
        needed = (
            len(list(self._bands(self.rows[: -self.spare_rows], edges, glyphs, False))) if self.spare_rows else None
        )
        short = (part for part in (body, body[:needed]) if sum(band.height for band in part) <= _SHORT_TABLE)
        whole = len(next(short, ()))  # the bands that stay together: all, or those that are not spare
        yield from self._caption(self.caption, width, glyphs)
        yield from head
        for index, band in enumerate(body):
            band.repeat = again if index else ()
            band.spare = needed is not None and index >= max(needed, 1)
            band.keep = index < whole - 1 or (band.keep and index < len(body) - 1)
            yield _continuing(band, again)
        if body and self.style == "form":
            yield Piece(0, lambda pen, x, top: pen.line((x + edges[0], top), (x + edges[-1], top), THICK))
        yield Piece(self.after)

    def _caption(self, text: str, width: float, glyphs: Glyphs) -> list[Piece]:
        if not text:
            return []
        number, gap, title = text.partition("　")
        lead, rest = (number + gap, title) if gap and len(number) < 10 else ("", text)
        caption = Paragraph(rest, 9.5, lead=lead, bold=self.style != "form", after=0.8, keep=True)
        return list(caption.pieces(width, glyphs))

    def _bands(self, rows: Sequence[Row], edges: list[float], glyphs: Glyphs, opens: bool) -> Iterator[Piece]:
        placed: list[_Placed] = []
        free_from = [0] * len(self.widths)  # for each column, the first row that no cell covers yet
        first = 0
        for number, row in enumerate(rows):
            give_way()
            column = 0
            for item in row:
                cell = Cell(item) if isinstance(item, str) else item
                while free_from[column] > number:
                    column += 1
                x, width = edges[column], edges[column + cell.span] - edges[column]
                placed.append(
                    _Placed(cell, number - first, cell.down, x, width, strips(cell, width, self.size, glyphs))
                )
                free_from[column : column + cell.span] = [number + cell.down] * cell.span
                column += cell.span
            if min(free_from) <= number:
                raise ValueError(f"row {number + 1} of table {self.caption!r} does not fill its columns")
            if max(free_from) == number + 1:
                yield self._band(placed, self._heights(placed), opens and not first)
                placed, first = [], number + 1
        if placed:
            raise ValueError(f"a cell of table {self.caption!r} reaches below its last row")

    def _heights(self, placed: list[_Placed]) -> list[float]:
        heights = [self.row_height] * max(item.row + item.down for item in placed)
        for item in sorted(placed, key=lambda item: item.down):
            needed = max(item.cell.height, sum(strip.height for strip in item.strips) + 2 * _MARGIN)
            lacking = needed - sum(heights[item.row : item.row + item.down])
            for row in range(item.row, item.row + item.down) if lacking > 0 else ():
                heights[row] += lacking / item.down
        return heights

    def _band(self, placed: list[_Placed], heights: list[float], opens: bool) -> Piece:
        tops = list(accumulate(heights, initial=0.0))
        return Piece(
            tops[-1],
            lambda pen, x, top: self._draw(pen, placed, x, [top + offset for offset in tops], opens),
            keep=any(item.cell.keep for item in placed),
            split=lambda room: self._split(placed, tops, room, opens),
        )

    def _split(self, placed: list[_Placed], tops: list[float], room: float, opens: bool) -> tuple[Piece, Piece] | None:
        cut = max(row for row, top in enumerate(tops[:-1]) if top < room)
        upper, lower = [], []
        for item in placed:
            ends = accumulate(strip.height for strip in item.strips)
            fitting = sum(end <= room - tops[item.row] - 2 * _MARGIN for end in ends)
            if item.row <= cut:
                upper.append(item._replace(down=min(item.down, cut + 1 - item.row), strips=item.strips[:fitting]))
            if item.row + item.down > cut:
                row = max(item.row, cut)
                down, cell = item.row + item.down - row, replace(item.cell, height=0)
                lower.append(item._replace(cell=cell, row=row - cut, down=down, strips=item.strips[fitting:]))
        if not any(item.strips for item in upper):
            return None
        heights = [below - above for above, below in zip(tops[: cut + 1], [*tops[1 : cut + 1], room], strict=True)]
        return self._band(upper, heights, opens), self._band(lower, self._heights(lower), False)

    def _draw(self, pen: Pen, placed: list[_Placed], left: float, tops: list[float], opens: bool) -> None:
        frames = [
            (left + item.x, tops[item.row], item.width, tops[item.row + item.down] - tops[item.row]) for item in placed
        ]
        for item, frame in zip(placed, frames, strict=True):
            _draw_cell(pen, item, *frame)
        if self.style == "bare":
            return
        with pen.styled(THIN, BLACK if self.style == "form" else RULE):
            for frame in frames:
                pen.frame(*frame)
        if self.style == "form":
            start, end = left + self.indent, max(x + width for x, _top, width, _height in frames)
            pen.line((start, tops[0]), (start, tops[-1]), THICK)
            pen.line((end, tops[0]), (end, tops[-1]), THICK)
            if opens:
                pen.line((start, tops[0]), (end, tops[0]), THICK)


def _continuing(band: Piece, again: Sequence[Piece]) -> Piece:
    """Make the rest of a divided band, and the rest of that, start under the table's heading."""
    split = band.split

    def divide(room: float) -> tuple[Piece, Piece] | None:
        parts = split(room) if split else None
        return parts and (parts[0], _continuing(replace(parts[1], repeat=again), again))

    band.split = divide
    return band


def _draw_cell(pen: Pen, item: _Placed, x: float, top: float, width: float, height: float) -> None:
    cell = item.cell
    if cell.shade:
        pen.fill(x, top, width, height, cell.shade)
    if has_boxes(cell):
        box = box_width(cell, width)
        for index in range(1, cell.boxes + 1):
            pen.line((x + index * box, top), (x + index * box, top + height), dotted=index < cell.boxes)
    spare = height - sum(strip.height for strip in item.strips)
    y = top + (min(spare / 2, 2 * _MARGIN) if cell.top else spare / 2)
    for strip in item.strips:
        strip.draw(pen, x, y + strip.height / 2)
        y += strip.height


class Column(NamedTuple):
    title: str
    width: float  # in proportion
    figures: bool = False


def listing(
    columns: Sequence[Column], rows: Iterable[Row], total: Sequence[str] = (), caption: str = "", size: float = 8.5
) -> Table:
    """A report's table: a shaded head, figures on the right, and a total in bold. A row of `Cell`s may span."""

    def cells(row: Row) -> Iterator[Cell]:
        index = 0
        for item in row:
            cell = Cell(item, figure=columns[index].figures) if isinstance(item, str) else item
            index += cell.span
            yield cell

    body = [list(cells(row)) for row in rows]
    if total:
        body.append([replace(cell, bold=True, shade=PALE) for cell in cells(total)])
    head = [Cell(column.title, align="center", bold=True, shade=SHADE) for column in columns]
    return Table([column.width for column in columns], body, [head], caption, size=size, row_height=size * 0.64)


def facts(pairs: Iterable[tuple[str, str]], caption: str = "") -> Table:
    """Labels on the left, with their values."""
    return Table((1, 3), [[Cell(label, shade=SHADE), value] for label, value in pairs], caption=caption, size=9)
