"""Entries under the ledger's own headers, which import again unchanged."""

import csv
import io
from collections.abc import Sequence
from decimal import Decimal

from santei.engine.calculator import Calculator
from santei.exchange import marks
from santei.exchange.columns import LEDGER, ledger_row
from santei.exchange.reading.sheet import Progress, no_progress
from santei.model.entry import Entry
from santei.rules.editions import NoEdition

_STEP = 2_000  # rows


def entries_of(calculator: Calculator, year: int, body: str) -> list[Entry]:
    """The body's entries of the year, and those of January to March before it that the year's report counts."""
    try:
        lines = list(calculator.inventory("shk", year, body).lines())
    except NoEdition:
        lines = []
    earlier = {id(entry) for line in lines for entry in line.entries if entry.year != year}
    sites = {name for name in calculator.ledger.sites(year) if calculator.body_of(name) == body}
    return [
        entry
        for entry in calculator.project.entries
        if (entry.year == year and entry.site in sites) or id(entry) in earlier
    ]


def to_csv(entries: Sequence[Entry], progress: Progress = no_progress) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    text = io.StringIO(newline="")
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(column.header for column in LEDGER)
    for start in range(0, len(entries), _STEP):
        progress(start, len(entries), "")
        writer.writerows(map(_csv_cell, ledger_row(entry)) for entry in entries[start : start + _STEP])
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(value: object) -> object:
    if isinstance(value, str):
        return marks.guarded(value)
    return f"{value:f}" if isinstance(value, Decimal) else value
