"""A table cell, and the strips of text, digit boxes or choices that fill it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from santei.forms.kit.font import POINT, Glyphs, text_width
from santei.forms.kit.pen import BLACK, Align, Pen
from santei.forms.kit.wrapping import wrap

PADDING = 1.3
SMALL = 6.5  # the size of ふりがな and units

_LEADING = 1.32 * POINT
_BOX = 7.0


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    span: int = 1  # columns
    down: int = 1  # rows
    align: Align = "left"
    size: float = 0  # 0: the table's
    bold: bool = False
    colour: str = BLACK
    shade: str = ""
    indent: float = 0
    top: bool = False  # starts at the top instead of the middle
    height: float = 0  # at least
    keep: bool = False  # its row stays on one page with the next
    above: str = ""  # a small line over the text: ふりがな, or a cell's number
    below: str = ""  # a small line under it
    figure: bool = False  # right-aligned on one line, and made smaller if it must be
    unit: str = ""  # follows a figure, and is printed even when that is blank
    boxes: int = 0  # one box for each character
    choices: tuple[str, ...] = ()  # all are printed, and the one equal to `text` is circled


class Strip(NamedTuple):
    """One line of a cell. `draw` takes the pen, the left edge and the middle of the line."""

    height: float
    draw: Callable[[Pen, float, float], None]


def has_boxes(cell: Cell) -> bool:
    """A code that is too long, or not in half-width characters, is written out whole instead."""
    return bool(cell.boxes) and len(cell.text) <= cell.boxes and cell.text.isascii() and cell.text.isprintable()


def box_width(cell: Cell, width: float) -> float:
    even = width / cell.boxes
    return even if even < _BOX * 1.25 else _BOX


def strips(cell: Cell, width: float, size: float, glyphs: Glyphs) -> list[Strip]:
    size = cell.size or size
    text = glyphs.drawable(cell.text)
    if has_boxes(cell):
        return [_digits(text, box_width(cell, width), size + 1)]
    if cell.choices:
        middle = [_choices(cell, width, size)]
    elif cell.figure or cell.unit:
        middle = [_figure(cell, text.replace("\n", " "), glyphs.drawable(cell.unit), width, size)]
    else:
        middle = _lines(cell, text, width, size, cell.align)
    if not cell.above and not cell.below:
        return middle
    aside: Align = "center" if cell.align in ("center", "spread") else "left"
    above = _lines(cell, glyphs.drawable(cell.above), width, SMALL, aside)
    return above + middle + _lines(cell, glyphs.drawable(cell.below), width, SMALL, aside)


def _lines(cell: Cell, text: str, width: float, size: float, align: Align) -> list[Strip]:
    left = PADDING + cell.indent + (1 if align == "spread" else 0)
    room = width - left - PADDING - (1 if align == "spread" else 0)
    lines = wrap(text, size, room) if text else []
    if align == "spread" and len(lines) > text.count("\n") + 1:
        align = "left"

    def strip(line: str) -> Strip:
        def draw(pen: Pen, x: float, middle: float) -> None:
            pen.text(line, x + left, middle, size, width=room, align=align, bold=cell.bold, colour=cell.colour)

        return Strip(size * _LEADING, draw)

    return [strip(line) for line in lines]


def _figure(cell: Cell, text: str, unit: str, width: float, size: float) -> Strip:
    room = width - 2 * PADDING - (text_width(unit, SMALL) + 0.8 if unit else 0)
    fitted = min(size, size * room / (text_width(text, size) or room))

    def draw(pen: Pen, x: float, middle: float) -> None:
        pen.text(text, x + PADDING, middle, fitted, width=room, align="right", bold=cell.bold, colour=cell.colour)
        pen.text(unit, x, middle + (size - SMALL) * POINT * 0.38, SMALL, width=width - PADDING, align="right")

    return Strip(size * _LEADING, draw)


def _digits(text: str, box: float, size: float) -> Strip:
    gap = box - text_width("0", size)

    def draw(pen: Pen, x: float, middle: float) -> None:
        if text:
            pen.spaced(text, x + gap / 2, middle, size, gap)

    return Strip(size * _LEADING, draw)


def _choices(cell: Cell, width: float, size: float) -> Strip:
    slot, height = (width - 2 * PADDING) / len(cell.choices), size * POINT + 3

    def draw(pen: Pen, x: float, middle: float) -> None:
        for index, choice in enumerate(cell.choices):
            left = x + PADDING + index * slot
            pen.text(choice, left, middle, size, width=slot, align="center")
            if choice == cell.text:
                ring = text_width(choice, size) + 4.5
                pen.ring(left + (slot - ring) / 2, middle - height / 2, ring, height)

    return Strip(height, draw)
