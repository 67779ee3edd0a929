"""From sheets of cells to tables, with a finding at every cell that cannot be used."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_uppercase
from typing import Any

from santei.i18n import _
from santei.model.finding import Finding, Level, SanteiError
from santei.model.parse import ParseError, as_text, is_blank
from santei.model.text import fold
from santei.ods import names
from santei.ods.cells import Key, read_key, read_number
from santei.ods.inputs import CONTENTS_SHEET, SOURCE_HEADING, Grid, Inputs
from santei.ods.schema import TableSpec, layout
from santei.ods.table import Line, Table

Tables = dict[str, Table]

_HEADINGS_WITHIN = 50  # rows


def read_tables(inputs: Inputs) -> tuple[Tables, list[Finding]]:
    reader = _Reader(inputs)
    specs = layout().tables
    if not any(fold(spec.sheet) in reader.sheets for spec in specs.values()):
        message = _(
            "{file} is not an inputs workbook: it has none of the sheets. Export the inputs and edit that file."
        )
        raise SanteiError(message.format(file=inputs.name))
    tables = {name: reader.read(spec, name == "substances") for name, spec in specs.items()}
    known = {fold(CONTENTS_SHEET), *(fold(spec.sheet) for spec in specs.values())}
    if others := [sheet for sheet in inputs.sheets if fold(sheet) not in known]:
        message = _("These sheets are not inputs, and were not read: {sheets}").format(sheets=names.some(others, 10))
        reader.findings.append(Finding(Level.NOTE, "ods.sheet_ignored", message, inputs.name))
    return tables, reader.findings


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))


class _Reader:
    def __init__(self, inputs: Inputs) -> None:
        self.name = inputs.name
        self.sheets = {fold(sheet): grid for sheet, grid in inputs.sheets.items()}
        self.findings: list[Finding] = []
        self._spellings: dict[tuple[str, str], str] = {}  # the first way in which each name was written
        self._substances: Table | None = None

    def read(self, spec: TableSpec, lists_substances: bool) -> Table:
        table = Table(spec, f"{self.name} [{spec.sheet}]")
        grid = self.sheets.get(fold(spec.sheet))
        if grid is None and not spec.optional:
            message = _("The sheet is missing. Restore its name, or copy it from a newly exported workbook.")
            self._refuse(table, "sheet", message, table.place)
        elif grid is not None and (positions := self._find_headings(table, grid)):
            self._read_rows(table, grid, positions)
            self._mark_omissions(table)
        if lists_substances:
            self._substances = table
        return table

    def _refuse(self, table: Table, code: str, message: str, where: str) -> None:
        table.sound = False
        self.findings.append(Finding(Level.ERROR, f"ods.{code}", message, where))

    def _find_headings(self, table: Table, grid: Grid) -> dict[str, int]:
        wanted = {column: fold(heading) for column, heading in table.spec.headings.items()}
        rows = [[fold(as_text(cell)) for cell in row] for row in grid[:_HEADINGS_WITHIN]] or [[]]
        best = max(rows, key=lambda row: len(set(wanted.values()) & set(row)))
        if unclear := [table.spec.headings[column] for column, text in wanted.items() if best.count(text) != 1]:
            message = _("The row of headings must hold each of these once, with its unit unchanged: {headings}")
            self._refuse(table, "heading", message.format(headings=names.some(unclear, 10)), table.place)
            return {}
        positions = {column: best.index(text) for column, text in wanted.items()}
        if fold(SOURCE_HEADING) in best:
            positions["source"] = best.index(fold(SOURCE_HEADING))
        letters = dict(zip(range(len(best)), _letters(), strict=False))
        table.heading_row = rows.index(best) + 1
        table.letters = {column: letters[position] for column, position in positions.items()}
        return positions

    def _read_rows(self, table: Table, grid: Grid, positions: dict[str, int]) -> None:
        seen: dict[tuple[Key, ...], int] = {}
        for number, row in enumerate(grid[table.heading_row :], table.heading_row + 1):
            cells = {column: row[position] for column, position in positions.items()}
            source = as_text(cells.pop("source", ""))
            if all(map(is_blank, cells.values())) or (values := self._dimensions(table, number, cells)) is None:
                continue
            earlier = seen.setdefault(tuple(values[key] for key in table.spec.keys), number)
            if earlier != number:
                message = _("This row is for the same thing as row {row}. Keep one of them.").format(row=earlier)
                self._refuse(table, "repeated", message, table.cell(number, table.spec.keys[0]))
                continue
            for column in table.spec.numbers:
                values[column] = self._number(table, number, column, cells[column], values.get("constant", ""))
            table.lines.append(Line(number, values, source))

    def _dimensions(self, table: Table, number: int, cells: dict[str, object]) -> dict[str, Any] | None:
        values: dict[str, Any] = {}
        for column in table.spec.dimensions:
            try:
                key = read_key(cells[column], column, table.spec.may_be_blank(column))
                values[column] = self._spelling(column, key) if isinstance(key, str) else key
                _check_order(column, values)
            except ParseError as error:
                self._refuse(table, "cell", str(error), table.cell(number, column))
                return None
        return values

    def _spelling(self, dimension: str, name: str) -> str:
        key = (dimension, fold(name))
        if dimension == "substance" and self._substances and self._substances.sound and key not in self._spellings:
            message = _("“{name}” is not on the sheet {sheet}. Correct the name, or add the substance there.")
            raise ParseError(message.format(name=name, sheet=self._substances.spec.sheet))
        return self._spellings.setdefault(key, name)

    def _number(self, table: Table, number: int, column: str, cell: object, constant: str) -> float | None:
        try:
            return read_number(cell, table.spec.constants.get(constant) or table.spec.numbers[column])
        except ParseError as error:
            self.findings.append(Finding(Level.ERROR, "ods.cell", str(error), table.cell(number, column)))
            return math.nan

    def _mark_omissions(self, table: Table) -> None:
        """A row left out of a share's total would raise the others in silence, so it becomes an unknown."""
        absent = _omissions(table.lines, table.spec.complete) if table.spec.complete else []
        present = {line.values.get("constant") for line in table.lines}
        absent += [{"constant": name} for name in table.spec.constants if name not in present]
        self.findings += table.missing(absent)
        unknown = dict.fromkeys(table.spec.numbers, math.nan)
        table.lines += [Line(table.heading_row + 1, keys | unknown) for keys in absent]


def _check_order(column: str, values: dict[str, Any]) -> None:
    if column == "last" and values["last"] < values["first"]:
        raise ParseError(_("The last year is before the first."))
    if column == "cohort" and values["cohort"] > values.get("year", math.inf):
        raise ParseError(_("This year is later than the fiscal year of its row."))


def _omissions(lines: Sequence[Line], dimension: str) -> list[dict[str, Any]]:
    present = {(line.values["cohort"], line.values[dimension]) for line in lines}
    since = {member: cohort for cohort, member in sorted(present, reverse=True)}
    return [
        {"cohort": cohort, dimension: member}
        for cohort in sorted({cohort for cohort, _member in present})
        for member, first in since.items()
        if cohort > first and (cohort, member) not in present
    ]
