"""What calamine does not tell, read from a sheet's XML: its true size, error cells, unsaved formulas, hidden rows.

An XML parser would take several times as long as calamine itself, so this searches the bytes.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO

from santei.exchange.reading import limits
from santei.exchange.reading.formats import Display
from santei.exchange.reading.sheet import Cell, Unreadable, column_index, column_name
from santei.i18n import _

_BLOCK = 1 << 22
_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"([^>]*)(?<!/)>')
# Beyond column Z or row 1,099,999. A sheet with no such cell is within SHEET_CELLS.
_FAR_OR_ODD = re.compile(rb'<c(?:>|\s(?!r="[A-Z](?:[0-9]{1,6}|10[0-9]{5})"))')
_ODD = re.compile(rb'<c(?:>|\s(?!r="[A-Z]{1,3}[0-9]{1,10}"))')
_TAG = re.compile(rb"<(row|c)((?:\s[^>]*)?)>")
_UNSAVED = rb"<f(?:\s[^>]*)?(?:/>|>[^<]*</f>)\s*(?:<v\s*/>|<v>%s</v>)?\s*</c>"
_HIDDEN = re.compile(rb'<(row|col) ([^>]*hidden="(?:1|true)"[^>]*)>')
_SHARED = re.compile(rb't="s"[^>]*>\s*<v>([0-9]+)<')

Position = tuple[int, int]


@dataclass(frozen=True)
class Book:
    """What a sheet's cells refer to elsewhere in the workbook."""

    displays: dict[bytes, Display]  # by style number
    long_texts: dict[bytes, int]  # sizes by shared string number
    uncalculated: bool  # written by a program that stores 0 for every formula


@dataclass
class Scan:
    values: int = 0
    text_bytes: int = 0
    far: bool = False
    cells: dict[Position, Cell] = field(default_factory=dict)  # to put in place of calamine's
    displays: dict[Position, Display] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def scan(stream: IO[bytes], book: Book, advance: Callable[[int], object]) -> Scan:
    found = Scan()
    unsaved = re.compile(_UNSAVED % (b"0?" if book.uncalculated else b""))
    styled = re.compile(rb' s="(%s)"' % b"|".join(book.displays)) if book.displays else None
    for block, far in _blocks(stream):
        found.far |= far
        found.values += block.count(b"</c>")
        limits.check_cells(found.values, limits.SHEET_VALUES)
        if book.long_texts:
            found.text_bytes += sum(book.long_texts.get(number, 0) for number in _SHARED.findall(block))
            if found.text_bytes > limits.SHEET_TEXT_BYTES:
                raise limits.over_compressed()
        _find_special_values(block, found)
        _find_unsaved_formulas(block, unsaved, found)
        for match in styled.finditer(block) if styled else ():
            if cell := _cell_around(block, match):
                found.displays[_position(cell)] = book.displays[match[1]]
        if b"hidden=" in block:
            _find_hidden(block, found)
        advance(len(block))
    return found


def extent(stream: IO[bytes]) -> Position:
    """The numbers of rows and columns that hold values. The sheet's own <dimension> cannot be trusted."""
    height = width = 0
    for block, _far in _blocks(stream):
        if cells := _CELL.findall(block):
            letters, rows, _attributes = map(set, zip(*cells, strict=True))
            height = max(height, *map(int, rows))
            width = max(width, *(column_index(name.decode()) + 1 for name in letters))
    return height, width


def _blocks(stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
    """Whole rows, spelled as Excel spells them, and whether any cell of them lies far out."""
    rest, speller = b"", _Speller()
    more = stream.read(_BLOCK)
    prefixed = re.search(rb"<[\w.-]+:(?:sheetData|c)[\s>]", more) is not None or b"<sheetData" not in more
    while more:
        block, more = rest + more, stream.read(_BLOCK)
        cut = block.rfind(b"row>") + len(b"row>") if more else len(block)
        if more and cut < len(block) - 4 * _BLOCK:
            raise limits.over_compressed()
        block, rest = block[:cut], block[cut:]
        if prefixed:
            block = re.sub(rb"<(/?)[\w.-]+:", rb"<\1", block)
        far = _FAR_OR_ODD.search(block) is not None
        yield (speller.respell(block) if far and _ODD.search(block) else block), far


class _Speller:
    """Puts each cell's address first, working it out where the writer left it out."""

    def __init__(self) -> None:
        self._row = 0
        self._column = -1

    def respell(self, block: bytes) -> bytes:
        return _TAG.sub(self._tag, block)

    def _tag(self, tag: re.Match[bytes]) -> bytes:
        attributes = tag[2].replace(b"'", b'"')
        address = re.search(rb'\sr\s*=\s*"([A-Za-z]{0,8})([0-9]{1,12})"', attributes)
        if tag[1] == b"row":
            self._row, self._column = int(address[2]) if address else self._row + 1, -1
            return b'<row r="%d"%s>' % (self._row, attributes)
        self._column = column_index(address[1].decode().upper()) if address else self._column + 1
        row = int(address[2]) if address else self._row
        return b'<c r="%s%d"%s>' % (column_name(self._column).encode(), row, attributes)


def _cell_around(block: bytes, match: re.Match[bytes]) -> re.Match[bytes] | None:
    return _CELL.match(block, block.rfind(b"<", 0, match.start()))


def _position(cell: re.Match[bytes]) -> Position:
    return int(cell[2]) - 1, column_index(cell[1].decode())


def _find_special_values(block: bytes, found: Scan) -> None:
    """Errors, which calamine gives as empty, and truth values, which Python would take for 1 and 0."""
    for match in re.finditer(rb't="([eb])"', block):
        if cell := _cell_around(block, match):
            value = re.search(rb"<v>([^<]+)<", block[cell.end() : block.find(b"</c>", cell.end()) + 1])
            text = value[1].decode("utf-8", "replace") if value else ""
            truth = {"1": "TRUE", "0": "FALSE"}.get(text, text)
            found.cells[_position(cell)] = (text or "#N/A") if match[1] == b"e" else truth


def _find_unsaved_formulas(block: bytes, unsaved: re.Pattern[bytes], found: Scan) -> None:
    reason = _("The formula has no saved result. Open the file in Excel and save it again, or type the figure.")
    unreadable = Unreadable("=…", reason)
    for match in unsaved.finditer(block):
        cell = _CELL.match(block, block.rfind(b"<c ", 0, match.start()))
        if cell and not (b't="str"' in cell[3] and b"<v" in match[0]):  # that is a saved empty text
            found.cells[_position(cell)] = unreadable


def _find_hidden(block: bytes, found: Scan) -> None:
    for tag, attributes in _HIDDEN.findall(block):
        numbers = {name: int(value) for name, value in re.findall(rb'\b(r|min|max)="([0-9]{1,9})"', attributes)}
        if tag == b"row":
            found.hidden_rows.add(numbers.get(b"r", 0) - 1)
        else:
            found.hidden_columns.update(range(numbers.get(b"min", 1) - 1, min(numbers.get(b"max", 0), limits.COLUMNS)))
