"""The sheets of an export that hold its entries."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache

from santei.exchange.columns import LEDGER, ledger_row
from santei.exchange.exporting.package import Package, xml_text
from santei.exchange.reading.sheet import Progress, column_name, no_progress
from santei.exchange.writing import Book, Column
from santei.i18n import _
from santei.model.entry import Entry

SHEET_ROWS = 1_000_000  # Excel holds 1,048,576
_EXACT_DIGITS = 15  # of a number in Excel
_STEP = 2_000  # rows
_WIDTHS = {"site": 30, "activity": 22, "kind": 22, "supplier": 28, "equipment": 24, "factor_basis": 28, "note": 30}


class EntrySheets:
    """openpyxl lays out each sheet with one row as a pattern, and the rows go straight into its XML.

    For 120,000 entries, openpyxl's own cells would take a minute and over a gigabyte.
    """

    def __init__(self, book: Book, entries: Sequence[Entry]) -> None:
        self._total, self._done = len(entries), 0
        self._parts: dict[str, Sequence[Entry]] = {}
        columns = [
            Column(column.header, _WIDTHS.get(column.key, max(12, 2 * len(column.header) + 5))) for column in LEDGER
        ]
        for number, start in enumerate(range(0, max(len(entries), 1), SHEET_ROWS), 1):
            sheet = book.sheet("入力データ" + (f" ({number})" if number > 1 else ""), landscape=True)
            sheet.table(columns, [[None] * len(columns)], freeze=True)
            self._parts[sheet.worksheet.title] = part = entries[start : start + SHEET_ROWS]
            sheet.worksheet.auto_filter.ref = f"A1:{column_name(len(columns) - 1)}{len(part) + 1}"

    def into(self, workbook: bytes, progress: Progress = no_progress) -> bytes:
        package = Package(workbook)
        parts = {package.sheets()[name]: entries for name, entries in self._parts.items()}
        return package.with_parts({part: self._sheet(package.text(part), parts[part], progress) for part in parts})

    def _sheet(self, xml: str, entries: Sequence[Entry], progress: Progress) -> Iterator[str]:
        pattern = re.search(r'<row r="2".*?<c [^>]*?( s="[0-9]+").*?</row>', xml, re.DOTALL)
        assert pattern
        letters = [column_name(index) for index in range(len(LEDGER))]
        extent = f'<dimension ref="A1:{letters[-1]}{len(entries) + 1}"'
        yield re.sub('<dimension ref="[^"]*"', extent, xml[: pattern.start()], count=1)
        for start in range(0, len(entries), _STEP):
            progress(self._done + start, self._total, _("Writing the entries"))
            rows = enumerate(entries[start : start + _STEP], start + 2)
            yield "".join(_row(number, entry, letters, pattern[1]) for number, entry in rows)
        self._done += len(entries)
        yield xml[pattern.end() :]


def _row(number: int, entry: Entry, letters: list[str], style: str) -> str:
    cells = (
        f'<c r="{letter}{number}"{style}{_rest(value)}'
        for letter, value in zip(letters, ledger_row(entry), strict=True)
    )
    return f'<row r="{number}">{"".join(cells)}</row>'


def _rest(value: object) -> str:
    """A cell from the end of its attributes. A figure that Excel would round goes in as text."""
    if value is None or value == "":
        return "/>"
    if isinstance(value, str):
        return _text(value)
    digits = f"{value:f}" if isinstance(value, Decimal) else str(value)
    exact = len(digits) <= _EXACT_DIGITS or len(digits.replace(".", "").strip("-0")) <= _EXACT_DIGITS
    return f"><v>{digits}</v></c>" if exact else _text(digits)


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return f' t="inlineStr"><is><t xml:space="preserve">{xml_text(text)}</t></is></c>'
