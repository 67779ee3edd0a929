"""A mapped table as entries. The work goes by column, and each distinct value is parsed once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from itertools import chain, compress, repeat
from operator import attrgetter
from typing import Any

import msgspec

from santei.exchange import marks
from santei.exchange.columns import ENTRY_COLUMNS, parse_name, parse_text
from santei.exchange.importing import totals
from santei.exchange.importing.body import Body
from santei.exchange.importing.periods import DATING, Periods
from santei.exchange.importing.proposal import facts_of
from santei.exchange.importing.rows import RowSorter
from santei.exchange.importing.site_book import SiteBook
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.reading.sheet import Cell, Progress
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Level
from santei.model.imports import IGNORE, TOTAL, Given
from santei.model.parse import (
    ParseError,
    Period,
    as_text,
    is_blank,
    parse_quantity,
    plain_numbers,
)
from santei.rules.catalogue import catalogue
from santei.rules.editions import known_years
from santei.rules.terms import energy_of
from santei.rules.units import units

_DEFAULTS = {field.name: field.default for field in msgspec.structs.fields(Entry)}
_BLOCK = 1000  # cells
_PER_ROW = ("recovered", "factor", "adjusted_factor", "heat_value")

Values = dict[str, Sequence[Any]]


def read_entries(table: Table, year: int, sites: SiteBook, outcome: Outcome, progress: Progress) -> None:
    """Undated rows take `year`. A row with a bad cell gives a problem and no entry."""
    body = Body(table, outcome)
    body.fill_merged()
    if table.exported and body.all_rows_fill(table.columns_of("year")):  # otherwise someone has added lines
        body.drop_empty()
    else:
        RowSorter(body).sort()
    outcome.total_rows = {body.start + row for row in (*body.totals, *body.unnamed)}
    outcome.unread_rows = {body.start + row for row in body.dropped}
    _check_split_fields(body)
    reader = _Reader(body, year, sites, progress)
    columns = table.columns_of("quantity")
    series = [reader.entries(column) for column in columns]
    for column in columns:
        totals.check_rows(body, column, reader.amounts[column])
    for column, rows in totals.check_columns(body, reader.amounts).items():
        series.append(_only_totals(reader, column, rows, dict(zip(columns, series, strict=False))))
    _drop_unused_activities(table, series, outcome)
    merged = series[0] if len(series) == 1 else chain.from_iterable(zip(*series, strict=True))
    outcome.entries = list(filter(None, merged))


class _Reader:
    def __init__(self, body: Body, year: int, sites: SiteBook, progress: Progress) -> None:
        self.body, self._table = body, body.table
        self._year, self._sites, self._progress = year, sites, progress
        self._written: dict[int, dict[Cell, str]] = defaultdict(dict)  # by column, the units that follow figures
        self._parsed: dict[int, Sequence[Any]] = {}
        self._periods = Periods(body)
        self.amounts: dict[int, totals.Amounts] = {}

    def entries(self, column: int, about: Given | None = None) -> list[Entry | None]:
        """One for each row of the body; None where the row gives none."""
        body, table = self.body, self._table
        about = about or table.mapping.roles[column].about
        given = facts_of(table.mapping.given) | facts_of(about)
        sources = self._sources(about)
        bad: set[int] = set()
        values: Values = {key: self._column(index) for key, index in sources.items() if key not in DATING}
        self._name_sites(values, sources)
        values |= self._amounts(column, values.get("unit"), about.unit, bad)
        dating = {key: sources[key] for key in DATING if key in sources and not (key == "month" and about.month)}
        values |= self._periods.read(dating, Period(given.get("year", self._year), given.get("month", 0)), bad)
        for key, value in given.items():
            if key in values and key not in DATING:
                values[key] = [each or value for each in values[key]]
        fixed = _DEFAULTS | given | {"file": table.source.name, "sheet": table.layout.sheet.name}
        if about.activity and not _is_purchased(about.activity):  # the row's supplier is that of its other columns
            values = {key: each for key, each in values.items() if key not in ("supplier", "menu")}
            fixed["supplier"] = about.supplier
        values["row"] = range(body.start + 1, body.start + body.size + 1)
        fields: list[Iterable[Any]] = [values[key] if key in values else repeat(fixed[key]) for key in _DEFAULTS]
        entries: list[Entry | None] = list(map(Entry, *fields))
        if "recovered" in sources:
            self._check_recovered_unit(entries, sources["recovered"], bad)
        for row in chain(body.dropped, body.bad, bad):
            entries[row] = None
        return entries

    def _check_recovered_unit(self, entries: list[Entry | None], column: int, bad: set[int]) -> None:
        """回収量 is in its row's unit, so a unit in its cell or header must be that one."""
        heading = self._table.mapping.roles[column].about.unit
        if heading or self._written[column]:
            written = map(self._written[column].get, self.body.columns[column])
            pairs = zip(entries, written, strict=True)
            stated = [(each.unit, unit, heading) if each and each.recovered else () for each, unit in pairs]
            self.body.meanings(stated, _one_unit, column, bad)

    def _sources(self, about: Given) -> dict[str, int]:
        """The columns that qualify these amounts. One under 電気 qualifies only the amounts under 電気."""
        facts = facts_of(about).items()
        scopes = {
            column: {key: value for key, value in facts_of(role.about).items() if key != "unit"}
            for column, role in enumerate(self._table.mapping.roles)
            if role.field not in ("", IGNORE, TOTAL, "quantity")
        }
        fitting = sorted((column for column in scopes if scopes[column].items() <= facts), key=lambda x: len(scopes[x]))
        sources = {self._table.mapping.roles[column].field: column for column in fitting}
        return {
            key: column for key, column in sources.items() if key not in ("site", "activity") or not getattr(about, key)
        }

    def _column(self, column: int) -> Sequence[Any]:
        if column not in self._parsed:
            self._progress(0, 1, "")
            field = self._table.mapping.roles[column].field
            parse = ENTRY_COLUMNS[field].parse
            if field == "recovered":
                parse = partial(self._amount, column)
            elif self._table.exported and parse in (parse_name, parse_text):
                parse = _exported_text if self._table.layout.sheet.name else _exported_csv_text
            self._parsed[column] = self.body.parsed(self.body.columns[column], parse, column, self.body.bad)
        return self._parsed[column]

    def _name_sites(self, values: Values, sources: dict[str, int]) -> None:
        codes = values.pop("site_code", None)
        if codes is not None and "site" not in values:
            values["site"] = self.body.parsed(codes, self._site_with_code, sources["site_code"], self.body.bad)

    def _site_with_code(self, code: str | None) -> str:
        name = self._sites.with_code(code) if code else ""
        if code and not name:
            raise ParseError(_("No one site has the code “{code}”. Import the site list first.").format(code=code))
        return name

    def _amount(self, column: int, cell: Cell) -> Decimal | None:
        amount, unit = parse_quantity(cell)
        if unit:
            self._written[column][cell] = _checked_unit(cell, unit)
        return amount

    def _amounts(self, column: int, unit_cells: Sequence[str] | None, heading: str, bad: set[int]) -> Values:
        number, written = partial(self._amount, column), self._written[column]
        cells = self.body.columns[column]
        amounts: list[Decimal | None] = []
        for first in range(0, len(cells), _BLOCK):
            self._progress(first, len(cells), "")
            block = cells[first : first + _BLOCK]
            amounts += plain_numbers(block) or self.body.parsed(block, number, column, bad, first)
        self.amounts[column] = amounts
        values: Values = {"quantity": amounts}
        if written or (heading and unit_cells is not None):
            stated = list(zip(map(written.get, cells), unit_cells or repeat(""), repeat(heading), strict=False))
            values["unit"] = self.body.parsed(stated, _one_unit, column, bad)
        return values


def _exported_text(cell: object) -> str:
    return marks.without_controls(cell) if isinstance(cell, str) else parse_text(cell)


def _exported_csv_text(cell: object) -> str:
    return marks.unguarded(_exported_text(cell))


def _is_purchased(name: str) -> bool:
    activity = catalogue().activities.get(name)
    return activity is None or bool(energy_of(activity.name, known_years()[-1]))


def _checked_unit(cell: Cell, unit: str) -> str:
    if units().get(unit) is None:
        message = _("“{value}” is not a number with a known unit. Write the number alone, or like 1,000 kWh.")
        raise ParseError(message.format(value=as_text(cell)))
    return unit


def _one_unit(stated: tuple[str | None, ...]) -> str:
    """The unit in the amount's cell, in the unit column and in the header must be the same."""
    names = [name for name in stated if name]
    if len({units().get(name) or name for name in names}) > 1:
        message = _("The amount is given two units, {units}. Keep the right one.")
        raise ParseError(message.format(units=" / ".join(dict.fromkeys(names))))
    return names[0] if names else ""


def _only_totals(
    reader: _Reader, column: int, rows: list[int], series: dict[int, list[Entry | None]]
) -> list[Entry | None]:
    """Where no month is filled in, the total is the year's amount."""
    body = reader.body
    months = totals.summed_by(body, column)
    about = msgspec.structs.replace(body.table.mapping.roles[months[0]].about, month=0)
    known = len(body.outcome.problems)
    yearly = reader.entries(column, about)
    del body.outcome.problems[known:]
    entries: list[Entry | None] = [None] * body.size
    for row in rows:
        if yearly[row] is None:
            body.report(Level.ERROR, "cell", _("The total cannot stand for the year. Check its unit."), row, column)
        else:
            message = _("No month is filled in, so the total counts for the year.")
            body.report(Level.NOTE, "total_only", message, row, column)
        entries[row] = yearly[row]
        for month in months:
            series[month][row] = None
    return entries


def _drop_unused_activities(table: Table, series: list[list[Entry | None]], outcome: Outcome) -> None:
    """With activities across, a site that has no figure at all for one does not do it. A gap in its months stays."""
    if len({table.mapping.roles[column].about.activity for column in table.columns_of("quantity")}) < 2:
        return
    key = attrgetter("site", "activity")
    used = {key(entry) for entries in series for entry in entries if entry and entry.quantity is not None}
    active = {site for site, _activity in used}
    unused = 0
    for entries in series:
        for row, entry in enumerate(entries):
            if entry and entry.site in active and key(entry) not in used:
                entries[row] = None
                unused += 1
    if unused:
        message = _("{count:,} empty cells are of activities that their site has no figure for. They make no entry.")
        outcome.report(Level.NOTE, "unused", message.format(count=unused))


def _check_split_fields(body: Body) -> None:
    """In a CSV file, 1,000 without quotation marks falls into two cells and pushes the rest along."""
    layout = body.table.layout
    counts = layout.sheet.field_counts
    if counts is None or not layout.header or max(counts) <= (width := max(counts[row] for row in layout.header)):
        return
    amounts = [column for column in body.table.columns_of("quantity", *_PER_ROW) if column < width]
    for row in compress(range(body.size), map(width.__lt__, counts[body.start : body.start + body.size])):
        pairs = {
            column: ",".join(as_text(cells[row]) for cells in body.columns[column : column + 2]) for column in amounts
        }
        split = [column for column, pair in pairs.items() if re.fullmatch(r"-?[0-9]+,[0-9][0-9.]*", pair)]
        beyond = [column for column in range(width, len(body.columns)) if not is_blank(body.columns[column][row])]
        if (split or beyond) and row not in body.dropped:
            message = _("The line has more cells than the header. Put a value that holds a comma in quotation marks.")
            body.report(Level.ERROR, "split", message, row, (split or beyond)[0])
            body.dropped.add(row)
