"""The cells under a header, by column, with each distinct value parsed once."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, count
from typing import Any

from santei.exchange.importing.table import Outcome, Table
from santei.exchange.reading.sheet import Cell, Unreadable
from santei.model.finding import Level
from santei.model.imports import TOTAL
from santei.model.parse import ParseError

_ADDED_UP = ("quantity", "recovered", TOTAL)

Parser = Callable[[Any], Any]


class Body:
    """Rows are counted from the first under the header; `start` turns them into rows of the sheet."""

    def __init__(self, table: Table, outcome: Outcome) -> None:
        self.table, self.outcome = table, outcome
        self.start, self.size = table.layout.body.start, len(table.layout.body)
        self.columns = [table.cells(column) for column in range(table.layout.sheet.width)]
        self.dropped = {row - self.start for row in table.left_out if row in table.layout.body}
        self.totals: list[int] = []
        self.unnamed: list[int] = []  # figures with no name at all: a total if they add up
        self.bad: set[int] = set()
        self._distinct: dict[int, set[Cell]] = {}

    def kept(self, values: Sequence[Any]) -> Sequence[Any]:
        """The values of the data rows."""
        if not self.dropped:
            return values
        keep = bytearray([1]) * self.size
        for row in self.dropped:
            keep[row] = 0
        return list(compress(values, keep))

    def report(self, level: Level, code: str, message: str, row: int, column: int | None = None) -> None:
        self.outcome.report(level, code, message, self.start + row, column)

    def distinct(self, column: int) -> set[Cell]:
        """Whoever writes a new value into the column adds it here."""
        if column not in self._distinct:
            self._distinct[column] = set(self.columns[column])
        return self._distinct[column]

    def meanings(
        self, cells: Sequence[Any], parse: Parser, column: int, bad: set[int], first: int = 0
    ) -> dict[Any, Any]:
        """Parse each distinct value once. A refused one is reported at every data row that holds it, and means None."""
        values: dict[Any, Any] = dict.fromkeys(self.distinct(column) if cells is self.columns[column] else cells)
        refused = {}
        for cell in values:
            try:
                if isinstance(cell, Unreadable):
                    raise ParseError(cell.reason)
                values[cell] = parse(cell)
            except ParseError as error:
                refused[cell] = str(error)
        for index in rows_holding(cells, refused):
            if first + index not in self.dropped:
                self.report(Level.ERROR, "cell", refused[cells[index]], first + index, column)
                bad.add(first + index)
        return values

    def parsed(self, cells: Sequence[Any], parse: Parser, column: int, bad: set[int], first: int = 0) -> Sequence[Any]:
        """`cells` begin at row `first`."""
        values = self.meanings(cells, parse, column, bad, first)
        unchanged = all(isinstance(value, str) and value == cell for cell, value in values.items())
        return cells if unchanged else list(map(values.__getitem__, cells))

    def _is_empty(self, row: int) -> bool:
        return all(cells[row] == "" for cells in self.columns)

    def all_rows_fill(self, columns: list[int]) -> bool:
        return all(self._is_empty(row) for column in columns for row in rows_holding(self.columns[column], {""}))

    def drop_empty(self) -> None:
        self.dropped.update(filter(self._is_empty, rows_holding(self.columns[0], {""})))

    def fill_merged(self) -> None:
        for merge in self.table.layout.sheet.merges:
            first, last = merge.top - self.start, min(merge.bottom - self.start, self.size - 1)
            if 0 <= first < last and merge.left < len(self.columns):
                cells = self.columns[merge.left]
                if self.table.mapping.roles[merge.left].field not in _ADDED_UP:
                    cells[first : last + 1] = [cell or cells[first] for cell in cells[first : last + 1]]


def rows_holding(cells: Iterable[Any], values: Any) -> Iterable[int]:
    return compress(count(), map(values.__contains__, cells)) if values else ()
