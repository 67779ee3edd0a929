"""A file as a grid of values, whatever its format."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from santei.model.finding import SanteiError

Cell = object  # text, a number, a date or time, or `Unreadable`; "" is empty
Progress = Callable[[int, int, str], object]  # done, total, what; it cancels the work by raising

_SHARED = 20_000  # a column with more distinct values holds amounts, which seldom repeat


def no_progress(done: int, total: int, what: str) -> None:
    pass


class ReadError(SanteiError):
    """A file cannot be read. The message names the cause."""


@dataclass(frozen=True)
class Unreadable:
    """A cell whose stored value is not what its author sees."""

    shown: str
    reason: str

    def __str__(self) -> str:
        return self.shown


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int  # included
    right: int


@dataclass(eq=False)
class Sheet:
    """Held by column, with equal values shared, so that millions of rows stay small. Positions count from 0 at A1."""

    name: str = ""  # empty for CSV and pasted text
    hidden: bool = False
    columns: list[list[Cell]] = field(default_factory=list)
    height: int = 0
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    field_counts: "array[int] | None" = None  # for each line of a CSV file
    swallowing: list[tuple[int, int]] = field(default_factory=list)  # quoted cells that look like several lines of it
    _shared: dict[int, dict[Cell, Cell]] = field(default_factory=lambda: defaultdict(dict), repr=False)

    @property
    def width(self) -> int:
        return len(self.columns)

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]

    @cached_property
    def rows(self) -> list[list[Cell]]:
        return [list(row) for row in zip(*self.columns, strict=True)]

    def extend(self, rows: Sequence[Iterable[Cell]]) -> None:
        for index, cells in enumerate(zip_longest(*rows, fillvalue="")):
            if index == self.width:
                self.columns.append([""] * self.height)
            shared = self._shared[index]
            self.columns[index].extend(map(shared.setdefault, cells, cells) if len(shared) < _SHARED else cells)
        self.height += len(rows)
        for column in self.columns:
            column.extend([""] * (self.height - len(column)))


@dataclass(eq=False)
class Source:
    name: str
    digest: str  # of the bytes, to notice the same file under another name
    sheets: list[Sheet]
    open_elsewhere: bool = False
    pasted: bool = False


def column_name(index: int) -> str:
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(name: str) -> int:
    return (column_index(name[:-1]) + 1) * 26 + ord(name[-1]) - ord("A") if name else -1


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"
