"""Santei's own workbooks coming back: a department's return, and exported entries."""

from collections import defaultdict
from dataclasses import dataclass

from msgspec.structs import replace

from santei.exchange import marks
from santei.exchange.columns import LEDGER
from santei.exchange.importing.labels import narrow
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.importing.titles import title_lines
from santei.exchange.importing.totals import figure
from santei.exchange.sources import Source, source_of
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Level
from santei.model.imports import IGNORE, TOTAL, Role, Target
from santei.model.parse import as_text, is_blank, quoted

COLUMNS = (narrow(marks.LAST_YEAR), marks.STATE)  # of a return, for its writer's eyes only
_HEADERS = [column.header for column in LEDGER]


@dataclass(frozen=True)
class Origin:
    """What kind of Santei's own files a file is."""

    is_return: bool
    department: str = ""


def _is_return(table: Table) -> bool:
    headings = {table.layout.heading(column) for column in range(table.layout.sheet.width)}
    return table.layout.header != range(0) and (
        headings.issuperset(COLUMNS) or any(narrow(marks.RETURN) in line for line in title_lines(table.layout))
    )


def _is_export(table: Table) -> bool:
    layout = table.layout
    return len(layout.header) == 1 and layout.sheet.row(layout.header.start)[: len(_HEADERS)] == _HEADERS


def recognise(table: Table) -> None:
    """Exported rows are taken as they stand, so that a site may be called 合計. A return's own columns are not read."""
    table.exported = _is_export(table)
    if _is_return(table):
        roles = enumerate(table.mapping.roles)
        chosen = tuple(Role(IGNORE) if table.layout.heading(column) in COLUMNS else role for column, role in roles)
        table.mapping = table.proposed = replace(table.mapping, roles=chosen)


def origin_of(tables: list[Table]) -> Origin | None:
    read = [table for table in tables if table.mapping.target is Target.ENTRIES]
    returns = list(filter(_is_return, read))
    if not returns:
        return Origin(False) if any(table.exported for table in read) else None
    label = narrow(marks.DEPARTMENT)
    texts = (text for line in title_lines(returns[0].layout) for text in line)
    return Origin(True, next((text.removeprefix(label).strip() for text in texts if text.startswith(label)), ""))


def tidy(table: Table, outcome: Outcome) -> None:
    """A return's empty cells that ask for nothing make no entry, and a row left empty makes one instead of twelve."""
    if table.mapping.target is not Target.ENTRIES or not _is_return(table):
        return
    rows: dict[int, list[Entry]] = defaultdict(list)
    for entry in outcome.entries:
        rows[entry.row - 1].append(entry)
    answered = {row: entries for row, entries in rows.items() if any(one.quantity is not None for one in entries)}
    _review_problems(table, outcome, answered)
    places = _settled_places(answered)
    outcome.entries = []
    for row, entries in rows.items():
        for entry in entries if row in answered else _unanswered(table, outcome, row, entries[0]):
            place = source_of(entry), entry.month
            if entry.quantity is not None or place not in places:
                outcome.entries.append(entry)
                places.add(place)
    if not any(entry.quantity is not None for entry in outcome.entries):
        outcome.report(Level.WARNING, "unanswered", _("No amount is filled in, so it does not count as an answer."))


def _settled_places(answered: dict[int, list[Entry]]) -> set[tuple[Source, int]]:
    """After a change of supplier, each of the two rows answers the months that the other leaves empty."""
    return {
        (source_of(entry), entry.month)
        for entries in answered.values()
        for entry in entries
        if entry.quantity is not None
    }


def _unanswered(table: Table, outcome: Outcome, row: int, entry: Entry) -> list[Entry]:
    if entry.note:
        message = _("The row has no amount, but a remark: “{text}”").format(text=quoted(entry.note))
        outcome.report(Level.WARNING, "remark", message, row, table.columns_of("note")[0])
    for column in table.columns_of(TOTAL):
        cell = table.cell(row, column)
        if figure(cell) == 0:  # the sheet's own formula gives no zero
            return [replace(entry, month=0, quantity=figure(cell))]
        if isinstance(cell, str) and not is_blank(cell) and figure(cell) is None:
            message = _("“{value}” cannot be read as a number. Write it like 1,234.5.").format(value=quoted(cell))
            outcome.report(Level.ERROR, "cell", message, row, column)
    optional = any(as_text(table.cell(row, column)) == marks.OPTIONAL for column in table.columns_of(IGNORE))
    return [] if optional or not entry.activity else [replace(entry, month=0)]


def _review_problems(table: Table, outcome: Outcome, answered: dict[int, list[Entry]]) -> None:
    """A spare row is under the last site's rows by chance, so it does not take that site's name."""
    outcome.problems = [one for one in outcome.problems if one.code != "import.filled_down"]
    if len({entry.site for entry in outcome.entries}) > 1:
        for column in table.columns_of("site"):
            merged = [range(one.top, one.bottom + 1) for one in table.layout.sheet.merges if one.left == column]
            for row in answered:
                if is_blank(table.cell(row, column)) and not any(row in rows for rows in merged):
                    outcome.report(Level.ERROR, "cell", _("Choose the site."), row, column)
