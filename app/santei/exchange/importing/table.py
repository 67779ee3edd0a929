"""A table of a sheet with the user's decisions about it, and what reading it gives."""

from dataclasses import dataclass, field
from typing import NamedTuple

from santei.exchange.importing.layout import Layout
from santei.exchange.reading.sheet import Cell, Source, cell_name, column_name
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Level
from santei.model.imports import Mapping


class Problem(NamedTuple):
    level: Level
    code: str
    message: str
    row: int | None = None  # of the sheet; None for a whole column or table
    column: int | None = None


@dataclass
class Outcome:
    entries: list[Entry] = field(default_factory=list)
    sites: list[Site] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    total_rows: set[int] = field(default_factory=set)
    unread_rows: set[int] = field(default_factory=set)  # totals, remarks and rows left out

    def report(self, level: Level, code: str, message: str, row: int | None = None, column: int | None = None) -> None:
        self.problems.append(Problem(level, f"import.{code}", message, row, column))


@dataclass(eq=False)
class Table:
    source: Source
    layout: Layout
    mapping: Mapping
    proposed: Mapping  # by Santei, before anything remembered or edited
    doubts: list[Problem] = field(default_factory=list)  # about the proposal; they lapse with it
    remembered: bool = False
    exported: bool = False  # by Santei, so that each row and text is taken as it stands
    fixes: dict[tuple[int, int], str] = field(default_factory=dict)
    left_out: set[int] = field(default_factory=set)

    @property
    def name(self) -> str:
        return f"{self.source.name} [{self.layout.sheet.name}]" if self.layout.sheet.name else self.source.name

    def cell(self, row: int, column: int) -> Cell:
        return self.fixes.get((row, column), self.layout.sheet.columns[column][row])

    def cells(self, column: int) -> list[Cell]:
        """A copy of one column of the body, with the user's fixes."""
        body = self.layout.body
        cells = self.layout.sheet.columns[column][body.start : body.stop]
        for (row, fixed), text in self.fixes.items():
            if fixed == column and row in body:
                cells[row - body.start] = text
        return cells

    def columns_of(self, *fields: str) -> list[int]:
        return [column for column, role in enumerate(self.mapping.roles) if role.field in fields]

    def where(self, problem: Problem) -> str:
        return f"{self.name} {place_of(problem)}".rstrip()


def place_of(problem: Problem) -> str:
    if problem.row is None:
        return "" if problem.column is None else _("column {name}").format(name=column_name(problem.column))
    if problem.column is None:
        return _("row {number}").format(number=problem.row + 1)
    return cell_name(problem.row, problem.column)
