"""The rows of a table as a person reads them: which are data, which are totals, and what a blank name stands for."""

import re
from collections import Counter
from itertools import pairwise

from santei.exchange.importing.body import Body, rows_holding
from santei.exchange.importing.labels import is_remark, names_total, spans_months
from santei.exchange.importing.layout import NAMING
from santei.exchange.reading.sheet import Cell
from santei.i18n import _
from santei.model.finding import Level
from santei.model.imports import IGNORE, TOTAL
from santei.model.parse import as_text, is_blank, quoted
from santei.model.text import fold

_DITTO = frozenset({"〃", "同上", "々", "″", "↑"})
_EXAMPLE = re.compile(r"[(【]?(?:記入|入力|記載)?例(?:[)】:].*)?")
_LAST_YEAR = re.compile(r"\(?[前昨]年度?(?:実績|同月|分)?\)?")
_PLACEHOLDER = re.compile("[○〇◯△□×]{2}")
# A column that calls some rows actual calls others something that is not to be counted.
_ACTUAL = re.compile(r"\(?(?:実績値?|[今本当]年度?(?:実績)?|使用量|数量|actual)\)?")
_NOT_ACTUAL = re.compile(r"\(?(?:[前昨]年.*|(?:計画|目標)値?|予算|(?:金額|料金)(?:\(.*)?|plan|target|budget)\)?")
_MONEY = frozenset({"円", "千円", "万円"})
_QUALIFIERS = ("kind", "supplier", "menu", "equipment", "substance")
_YEARS = ("year", "calendar_year")
_FEW = 20  # distinct values, in a column that sorts rows into kinds
_HEADING_MARKS = "■●◆【"


def _spans(cell: Cell) -> bool:
    return isinstance(cell, str) and spans_months(cell)


def _says(pattern: re.Pattern[str], cell: Cell) -> bool:
    return isinstance(cell, str) and pattern.fullmatch(fold(cell)) is not None


class RowSorter:
    """Looks only at rows that hold something unusual, found through each column's distinct values."""

    def __init__(self, body: Body) -> None:
        self._body, table = body, body.table
        self._amounts = table.columns_of("quantity", TOTAL)
        self._site = min(table.columns_of("site") or table.columns_of("site_code"), default=None)
        self._activity = min(table.columns_of("activity"), default=None)
        self._month = min(table.columns_of("month"), default=None)
        self._naming = table.columns_of(*NAMING, "kind")
        first = min(self._amounts)
        self._margins = [
            column for column in table.columns_of("", IGNORE, "note", "unit", "year") if column < max(3, first)
        ]
        self._notes = table.columns_of("note")
        self._comparing = [
            column
            for column in table.columns_of("", IGNORE)
            if len(cells := body.distinct(column)) < _FEW and any(_says(_ACTUAL, cell) for cell in cells)
        ]
        self._last_site: Cell = ""
        self._above: int | None = None  # the last data row
        self._in_totals = False
        self._inherited: list[int] = []

    def sort(self) -> None:
        body, previous = self._body, -1
        for row in sorted(self._unusual_rows()):
            if row > previous + 1:
                self._note_data(row - 1)
            if row not in body.dropped:
                self._sort(row)
            elif self._site is not None:
                self._last_site = self._cell(row, self._site) or self._last_site
            previous = row
        self._find_yearly_totals()
        body.dropped.update(body.totals, body.unnamed)
        if self._inherited:
            self._say_inherited()

    def _say_inherited(self) -> None:
        body = self._body
        if doubtful := self._doubtful_blanks():
            message = _(
                "{count:,} rows with a blank name, from this one, are counted under the name above. "
                "If one is another site's, or a total, write that in."
            )
            body.report(Level.WARNING, "filled_down", message.format(count=len(doubtful)), doubtful[0])
        else:
            message = _("{count:,} rows with a blank name take it from the row above.")
            body.report(Level.NOTE, "filled_down", message.format(count=len(self._inherited)), self._inherited[0])

    def _doubtful_blanks(self) -> list[int]:
        """A block names its site once, and something tells its rows apart. Otherwise a blank may be an omission."""
        body, table = self._body, self._body.table
        rows = [row for row in self._inherited if row not in body.dropped]
        if self._site is not None and not table.layout.sheet.merges:
            written = table.cells(self._site)
            flat = any(one == two and not is_blank(one) and one not in _DITTO for one, two in pairwise(written))
            if flat and (unnamed := [row for row in rows if is_blank(written[row])]):
                return unnamed
        telling = table.columns_of(*NAMING, *_QUALIFIERS, *_YEARS, "asset", "note")
        keys = list(zip(*(body.columns[column] for column in telling), strict=True))
        alike = Counter(body.kept(keys))
        return [row for row in rows if alike[keys[row]] > 1]

    def _unusual_rows(self) -> set[int]:
        body = self._body
        rows = set(body.dropped)
        required = [column for column in (self._site, self._activity) if column is not None]
        required = required or self._naming[:1] or self._amounts[:1]
        for column in {*self._naming, *self._margins, *required, *body.table.columns_of("unit", *_QUALIFIERS)}:
            unusual = {
                cell
                for cell in body.distinct(column)
                if isinstance(cell, str)
                and not cell.isdecimal()
                and (
                    (column in required and is_blank(cell))
                    or cell.strip() in _DITTO
                    or names_total(cell)
                    or is_remark(cell)
                    or _says(_EXAMPLE, cell)
                    or _says(_LAST_YEAR, cell)
                )
            }
            rows.update(rows_holding(body.columns[column], unusual))
        for column in self._comparing:
            others = {cell for cell in body.distinct(column) if _says(_NOT_ACTUAL, cell)}
            rows.update(rows_holding(body.columns[column], others))
        return rows

    def _cell(self, row: int, column: int | None) -> Cell:
        cell = "" if column is None else self._body.columns[column][row]
        return "" if is_blank(cell) else cell

    def _note_data(self, row: int) -> None:
        self._above, self._in_totals = row, False
        self._last_site = self._cell(row, self._site)

    def _sort(self, row: int) -> None:
        body = self._body
        filled = {column: cells[row] for column, cells in enumerate(body.columns) if not is_blank(cells[row])}
        has_amount = any(column in filled for column in self._amounts)
        names = [filled[column] for column in self._naming if column in filled]
        margin = [filled[column] for column in self._margins if column in filled]
        partly_named = any(column not in filled for column in (self._site, self._activity) if column is not None)
        # Whether a named row for 年間合計 is a total depends on there being months.
        summing = [name for name in names if partly_named or name != self._cell(row, self._month) or not _spans(name)]
        if any(_says(_EXAMPLE, filled.get(key)) for key in (*self._naming, *self._margins) if key not in self._notes):
            # People do type their own figures over an example and leave its mark.
            plain = not has_amount or any(_PLACEHOLDER.search(as_text(name)) for name in names)
            message = _("The row is an example, so it is not read.")
            body.report(Level.NOTE if plain else Level.WARNING, "example", message, row)
            body.dropped.add(row)
        elif any(map(names_total, summing)) or ((partly_named or not names) and any(map(names_total, margin))):
            body.totals.append(row)
            self._in_totals |= self._heads_totals(row)
        elif not has_amount and (not names or (len(filled) == 1 and (partly_named or is_remark(names[0])))):
            self._sort_text(row, filled)
        elif not names and (money := [cell for cell in margin if cell in _MONEY]):
            self._pass_over(row, money[0], Level.NOTE)
        elif not names and self._naming and not self._mark(filled):
            body.unnamed.append(row)
        elif self._in_totals and not self._cell(row, self._site):
            body.totals.append(row)
        else:
            self._inherit(row)
            self._note_data(row)
            if mark := self._mark(filled):
                self._pass_over(row, mark, Level.WARNING)

    def _mark(self, filled: dict[int, Cell]) -> Cell:
        """What says that a row is last year's, a plan or money, and stands there only for comparison."""
        for column, cell in filled.items():
            if column not in self._notes and _says(_NOT_ACTUAL if column in self._comparing else _LAST_YEAR, cell):
                return cell
        return ""

    def _pass_over(self, row: int, mark: Cell, level: Level) -> None:
        message = _("The row is marked “{mark}”, so it is not counted.").format(mark=quoted(mark))
        self._body.report(level, "comparison", message, row)
        self._body.dropped.add(row)

    def _heads_totals(self, row: int) -> bool:
        """合計 as the name of a block, with a row for each activity."""
        other = self._cell(row, self._activity)
        return names_total(self._cell(row, self._site)) and other != "" and not names_total(other)

    def _sort_text(self, row: int, filled: dict[int, Cell]) -> None:
        """A row with no figures: empty, a site's heading, an activity not yet entered, or a remark."""
        body = self._body
        asks = any(self._cell(row, column) != "" for column in (self._activity, self._month))
        if asks and not any(map(is_remark, filled.values())):
            self._inherit(row)
            self._note_data(row)
            return
        body.dropped.add(row)
        text = next((as_text(cell) for cell in filled.values() if isinstance(cell, str) and not cell.isdecimal()), "")
        heading = self._site in filled and (not is_remark(text) or text[0] in _HEADING_MARKS)
        if heading:
            self._last_site, self._above, self._in_totals = text.strip(_HEADING_MARKS + "】 　"), None, False
            body.distinct(self._site or 0).add(self._last_site)
        if text and not (heading and row + 1 < body.size and not self._cell(row + 1, self._site)):
            message = _("“{text}” has no amount beside it, so the row is not read.").format(text=quoted(text))
            level = Level.WARNING if heading or text[0] in _HEADING_MARKS else Level.NOTE
            body.report(level, "row_unread", message, row)

    def _inherit(self, row: int) -> None:
        columns, table, above = self._body.columns, self._body.table, self._above
        same_site = self._site is None or self._cell(row, self._site) == ""
        taken = []
        if self._site is not None and same_site and self._last_site != "":
            columns[self._site][row] = self._last_site
            self._inherited.append(row)
        if above is None:
            return
        # Only a row that something else tells apart, such as its month, continues the activity above.
        if self._activity is not None and self._cell(row, self._activity) == "" and self._continues(row, same_site):
            qualifiers = table.columns_of(*_QUALIFIERS)
            taken = [self._activity, *(column for column in table.columns_of("unit") if not self._cell(row, column))]
            if not any(self._cell(row, column) for column in qualifiers):
                taken += qualifiers
            if self._inherited[-1:] != [row]:
                self._inherited.append(row)
        for column, cells in enumerate(columns):
            ditto = isinstance(cell := cells[row], str) and cell.strip() in _DITTO
            if (ditto or column in taken) and column not in self._amounts:
                cells[row] = cells[above]

    def _continues(self, row: int, same_site: bool) -> bool:
        return same_site and any(
            self._cell(row, column) != "" for column in self._body.table.columns_of("month", "kind")
        )

    def _find_yearly_totals(self) -> None:
        """A row for 年間 beside the months of the same site and activity is their total."""
        body = self._body
        if self._month is None:
            return
        months = body.columns[self._month]
        yearly = set(filter(_spans, body.distinct(self._month)))
        if not yearly:
            return
        names = [body.columns[column] for column in self._naming if column != self._month]
        details = [body.columns[column] for column in body.table.columns_of(*_YEARS, "equipment", "substance")]
        rows = sorted(set(range(body.size)) - body.dropped - set(body.totals))

        def key(row: int, columns: list[list[Cell]]) -> tuple[Cell, ...]:
            return tuple(cells[row] for cells in columns)

        dated = [row for row in rows if months[row] != "" and months[row] not in yearly]
        monthly = {key(row, columns) for row in dated for columns in (names, names + details)}
        body.totals += [
            row
            for row in rows
            if months[row] in yearly and key(row, names + details if any(key(row, details)) else names) in monthly
        ]
