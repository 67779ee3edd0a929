"""Reads a table, and says everything about it that is not read or is not as expected."""

import re
from itertools import islice
from operator import attrgetter

from msgspec.structs import replace

from santei.exchange.columns import ENTRY_COLUMNS
from santei.exchange.importing import own
from santei.exchange.importing.entries import read_entries
from santei.exchange.importing.labels import activity_in, narrow, period_in
from santei.exchange.importing.layout import is_number
from santei.exchange.importing.proposal import claim_of
from santei.exchange.importing.site_book import SiteBook
from santei.exchange.importing.sites import read_sites
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.reading.sheet import Progress, column_name
from santei.i18n import _, listing, sentences
from santei.model.finding import Level
from santei.model.imports import IGNORE, TOTAL, Role, Target
from santei.model.parse import is_blank, quoted
from santei.model.text import fold

_SAMPLE = 500  # cells
_LISTED = 6
_TELLING = re.compile("量|係数|回収|単位|年月|事業者|メニュー|区分|設備|quantity|factor|unit|supplier")
_REFERENCE = re.compile(r"(?:番号|コード|code|(?<![a-z])(?:no\.?|id))$")
_PAPERWORK = re.compile("入力|作成|更新|提出|登録|承認|created|updated")


def read_table(table: Table, year: int, sites: SiteBook, progress: Progress) -> Outcome:
    outcome = Outcome()
    mapping, proposed = table.mapping, table.proposed
    if (mapping.target, mapping.given.site) == (proposed.target, proposed.given.site) and not table.remembered:
        outcome.problems += table.doubts
    if mapping.target is Target.SKIP:
        _say_skipped(table, outcome)
    elif _is_mapped(table, outcome):
        if mapping.target is Target.SITES:
            read_sites(table, outcome)
        else:
            read_entries(table, year, sites, outcome, progress)
            own.tidy(table, outcome)
            _say_calendar_order(table, outcome)
            _say_monthly_rate(table, outcome)
            _say_rows_above(table, outcome)
            _say_breakdown(table, outcome)
        _say_swallowed(table, outcome)
        _say_unmapped(table, outcome)
        _say_hidden(table, outcome)
        if not (outcome.entries or outcome.sites or outcome.problems):
            outcome.report(Level.WARNING, "no_rows", _("The table has a header but no rows."))
    return outcome


def _filled(table: Table, column: int) -> list[object]:
    body = table.layout.body
    cells = dict.fromkeys(table.layout.sheet.columns[column][body.start : body.stop])
    return [cell for cell in islice(cells, _SAMPLE) if not is_blank(cell)]


def _say_skipped(table: Table, outcome: Outcome) -> None:
    if outcome.problems:
        return
    if table.proposed.target is not Target.SKIP or table.remembered:
        outcome.report(Level.NOTE, "sheet_skipped", _("The sheet is not read, as you chose."))
        return
    cells = [cell for column in range(table.layout.sheet.width) for cell in _filled(table, column)]
    figures = sum(map(is_number, cells))
    may_count = figures > 1 or (figures == 1 and any(activity_in(narrow(cell)) for cell in cells))
    level = Level.WARNING if may_count and not table.layout.sheet.hidden else Level.NOTE
    message = _("No header such as 事業所, 活動, 数量, 単位 was found, so the sheet is not read.")
    outcome.report(level, "no_table", message)


def _is_mapped(table: Table, outcome: Outcome) -> bool:
    known = len(outcome.problems)
    for key in _missing(table):
        message = _("No column holds “{column}”. Add one, or say in the import window which it is.")
        outcome.report(Level.ERROR, "column_missing", message.format(column=ENTRY_COLUMNS[key].label))
    claims: dict[Role, int] = {}
    for column, role in enumerate(table.mapping.roles):
        rival = claims.setdefault(claim_of(role), column)
        # The user may well add up two meters.
        chosen = role.field == "quantity" and table.mapping.roles != table.proposed.roles
        if rival != column and role.field not in ("", IGNORE, TOTAL) and not chosen:
            message = _("It holds the same thing as column {other}. Say how they differ, or leave one out.")
            outcome.report(Level.ERROR, "column_twice", message.format(other=column_name(rival)), None, column)
    return len(outcome.problems) == known


def _missing(table: Table) -> list[str]:
    if table.mapping.target is Target.SITES:
        return [] if table.columns_of("name") else ["site"]
    amounts = table.columns_of("quantity")
    missing = [] if amounts else ["quantity"]
    for key, *others in (("site", "site_code"), ("activity",), ("unit",)):
        lacking = [column for column in amounts if not getattr(table.mapping.roles[column].about, key)]
        if table.columns_of(key, *others) or getattr(table.mapping.given, key):
            continue
        if key == "unit":  # it may be written after each amount
            lacking = [column for column in lacking if all(map(_is_bare, _filled(table, column)))]
        if lacking:
            missing.append(key)
    return missing


def _is_bare(cell: object) -> bool:
    return not isinstance(cell, str) or (cell.strip()[-1:].isdecimal() and not any(map(str.isalpha, cell)))


def _say_unmapped(table: Table, outcome: Outcome) -> None:
    quiet = []
    for column in table.columns_of("", IGNORE):
        heading = table.layout.heading(column)
        cells = _filled(table, column)
        if not cells or table.layout.meanings[column].numbering or heading in own.COLUMNS:
            continue
        name = quoted(heading) or column_name(column)
        if _may_count(table, column, cells):
            message = _("The column “{name}” is not read. If it counts, give it a ledger header or say what it holds.")
            outcome.report(Level.WARNING, "column_unread", message.format(name=name), None, column)
        else:
            quiet.append(name)
    if quiet:
        message = _("Columns not read ({count}): {names}").format(count=len(quiet), names=listing(quiet, _LISTED))
        outcome.report(Level.NOTE, "columns_unread", message)


def _may_count(table: Table, column: int, cells: list[object]) -> bool:
    """Whether a column that is not read could change the figures."""
    heading, meaning, roles = fold(table.layout.heading(column)), table.layout.meanings[column], table.mapping.roles
    figures = sum(map(is_number, cells)) * 2 > len(cells) and not (meaning.site_field or _is_index(table, column))
    if roles[column].field == IGNORE and table.proposed.roles[column].field != IGNORE:  # the user's choice
        return False
    if table.mapping.target is Target.SITES:  # names with nothing but figures may be a ledger with unknown headers
        return figures and {role.field for role in roles} <= {"name", "code", "", IGNORE}
    if roles[column].field == IGNORE:  # 灯油 換算(L) is only an aside if there are other figures for 灯油
        activity = meaning.facts.get("activity")
        read = {role.about.activity for role in roles if role.field == "quantity"}
        return figures and bool(activity and "unit" in meaning.facts and "" not in read and activity not in read)
    dates = sum(bool(period_in(narrow(cell))) for cell in cells) * 2 > len(cells)
    if dates and not table.columns_of("month", "year") and not _PAPERWORK.search(heading):
        return True
    return figures or bool(meaning.field) or _TELLING.search(heading) is not None


def _is_index(table: Table, column: int) -> bool:
    """Slip numbers, or the unheaded row numbers that programs write first."""
    if heading := fold(table.layout.heading(column)):
        return _REFERENCE.search(heading) is not None
    return column == 0 and list(map(narrow, table.cells(0)[:2])) in (["0"], ["1"], ["0", "1"], ["1", "2"])


def _say_rows_above(table: Table, outcome: Outcome) -> None:
    """Sorting a sheet can leave its header among the rows."""
    layout = table.layout
    for row in range(layout.top, layout.header.start):
        amount = any(is_number(table.cell(row, column)) for column in table.columns_of("quantity"))
        if amount and any(activity_in(narrow(table.cell(row, column))) for column in table.columns_of("activity")):
            message = _("The row is above the header, so it is not read. If it counts, move it below.")
            outcome.report(Level.WARNING, "above_header", message, row)


def _say_breakdown(table: Table, outcome: Outcome) -> None:
    """灯油 beside 灯油 ボイラー is either all the kerosene or the rest of it."""
    abouts = {column: claim_of(table.mapping.roles[column]).about for column in table.columns_of("quantity")}
    wholes = {replace(about, equipment="", kind="") for about in abouts.values() if about.equipment or about.kind}
    for column in (column for column, about in abouts.items() if about in wholes):
        message = _("The column is added to those by equipment or kind. If it is their total, leave it out.")
        outcome.report(Level.WARNING, "double", message, None, column)


def _say_swallowed(table: Table, outcome: Outcome) -> None:
    for row, column in table.layout.sheet.swallowing:
        if table.layout.top <= row < table.layout.end:
            message = _('The cell seems to hold whole rows, which are not read. Look for a stray quotation mark (").')
            outcome.report(Level.WARNING, "swallowed", message, row, column)


def _say_monthly_rate(table: Table, outcome: Outcome) -> None:
    for column in table.columns_of("quantity"):
        rate = re.search(r"/(?:月|month)", fold(table.layout.heading(column)))
        if rate and not table.mapping.roles[column].about.month and 0 in map(attrgetter("month"), outcome.entries):
            message = _("The header says “per month”, but an amount with no month counts as the whole year's.")
            outcome.report(Level.WARNING, "per_month", message, None, column)


def _say_hidden(table: Table, outcome: Outcome) -> None:
    sheet, body = table.layout.sheet, table.layout.body
    rows = sorted(row for row in sheet.hidden_rows - table.left_out if row in body and any(sheet.row(row)))
    if rows:
        message = _(
            "Hidden rows are read like the others ({count:,}, from this one). Leave them out if they do not count."
        )
        outcome.report(Level.WARNING, "hidden_rows", message.format(count=len(rows)), rows[0])
    for column in sorted(sheet.hidden_columns.intersection(table.columns_of("quantity"))):
        message = _("The column is hidden, but is read like the others. Leave it out if it does not count.")
        outcome.report(Level.WARNING, "hidden_column", message, None, column)


def _say_calendar_order(table: Table, outcome: Outcome) -> None:
    months = [role.about.month for role in table.mapping.roles if role.about.month and not role.about.year]
    if months[:1] == [1] and 4 in months and not table.columns_of("calendar_year"):
        message = _(
            "The months start in January, but are read as one fiscal year, which ends in March. "
            "If they are a calendar year, write the year in their headers."
        )
        outcome.report(Level.WARNING, "calendar_order", message)


def say_other_years(outcome: Outcome, year: int) -> None:
    for other in sorted(set(map(attrgetter("year"), outcome.entries))):
        if other != year:
            entries = [entry for entry in outcome.entries if entry.year == other]
            message = _(
                "{count:,} entries, from this row, are dated in fiscal {other}, not {year}. "
                "They are kept for their own year."
            )
            message = message.format(count=len(entries), other=other, year=year)
            if any(entry.calendar_year == year for entry in entries):
                aside = _("(The SHK report counts HFCs, PFCs, SF6 and NF3 by calendar year, from January.)")
                message = sentences(message, aside)
            outcome.report(Level.WARNING, "other_year", message, entries[0].row - 1)
