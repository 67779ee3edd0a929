"""The fiscal year and month of each row, from its 年月, 年度 and 年."""

from collections.abc import Sequence
from typing import Any

from santei.exchange.importing.body import Body, rows_holding
from santei.exchange.importing.labels import month_of
from santei.exchange.reading.sheet import Cell, Unreadable
from santei.i18n import _
from santei.model.entry import fiscal_year
from santei.model.finding import Level
from santei.model.parse import ParseError, Period, bare_year, parse_month, parse_year, quoted

DATING = ("month", "year", "calendar_year")


class Periods:
    """It serves every column of amounts in a table, and voices its doubts once."""

    def __init__(self, body: Body) -> None:
        self._body = body
        self._said: set[str] = set()

    def read(self, columns: dict[str, int], given: Period, bad: set[int]) -> dict[str, Sequence[Any]]:
        """`columns` are by the keys of DATING, and `given` serves the rows that do not say."""
        body = self._body
        if not columns:
            return {"year": [given.year] * body.size}
        first, *others = columns.values()

        def period(cells: Any, default: Period = given) -> Period:
            return _period(dict(zip(columns, cells if others else [cells], strict=True)), default)

        # One column is taken as it is: making a tuple for each of a million rows would show.
        cells = list(zip(*(body.columns[n] for n in columns.values()), strict=True)) if others else body.columns[first]
        periods = body.meanings(cells, period, first, bad)
        read = {cell: each for cell, each in periods.items() if each}
        if given.year and any(each.year != given.year for each in read.values()):
            self._say_undated(cells, {cell for cell in read if not period(cell, Period(0, 0)).year}, given.year)
        if "month" in columns:
            self._say_bare_years(columns["month"])
        years = {cell: each.year if each else 0 for cell, each in periods.items()}
        months = {cell: each.month if each else 0 for cell, each in periods.items()}
        return {"year": list(map(years.__getitem__, cells)), "month": list(map(months.__getitem__, cells))}

    def _rows_to_mention(self, code: str, cells: Sequence[Any], values: set[Any]) -> list[int]:
        if code in self._said:
            return []
        self._said.add(code)
        return [row for row in rows_holding(cells, values) if row not in self._body.dropped]

    def _say_undated(self, cells: Sequence[Any], undated: set[Any], year: int) -> None:
        """In a table of several years, a blank may have been meant as “the same as above”."""
        if rows := self._rows_to_mention("undated", cells, undated):
            message = _(
                "{count:,} rows, from this one, name no year and are counted in fiscal {year}, "
                "though the table holds other years. Write the year on each row."
            )
            self._body.report(Level.WARNING, "undated", message.format(count=len(rows), year=year), rows[0])

    def _say_bare_years(self, column: int) -> None:
        """Among months, a bare year may have lost its month."""
        body, cells = self._body, self._body.columns[column]
        bare = set(filter(bare_year, body.distinct(column)))
        if rows := self._rows_to_mention("whole_year", cells, bare):
            message = _(
                "“{value}” names no month, so it counts as the whole fiscal year, April to March "
                "({count:,} rows, from this one)."
            )
            level = Level.WARNING if any(map(month_of, body.distinct(column))) else Level.NOTE
            message = message.format(value=quoted(cells[rows[0]]), count=len(rows))
            body.report(level, "whole_year", message, rows[0], column)


def _period(cells: dict[str, Cell], given: Period) -> Period:
    for cell in cells.values():
        if isinstance(cell, Unreadable):
            raise ParseError(cell.reason)
    fiscal, calendar = parse_year(cells.get("year")), parse_year(cells.get("calendar_year"))
    if whole := bare_year(cells.get("month")):
        dated, month = whole, 0
    else:
        dated, month = parse_month(cells.get("month")) or Period(0, given.month)
    if calendar and not dated:
        dated = fiscal_year(calendar, month) if month else calendar
    if fiscal and dated and fiscal != dated:
        message = _("The date is in fiscal {dated}, but the row's fiscal year is {fiscal}. Correct one of them.")
        raise ParseError(message.format(dated=dated, fiscal=fiscal))
    return Period(dated or fiscal or given.year, month)
