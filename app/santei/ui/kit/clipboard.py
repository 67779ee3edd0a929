"""Blocks of cells, in the tab-separated text that spreadsheets put on the clipboard."""

import csv
import io
from collections.abc import Iterable, Sequence

from PySide6.QtWidgets import QApplication

from santei.i18n import _
from santei.model.finding import SanteiError


def copy_block(rows: Iterable[Sequence[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows([_inert(cell) for cell in row] for row in rows)
    QApplication.clipboard().setText(text.getvalue())


def pasted_block() -> list[list[str]]:
    text = QApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:  # a stray quotation mark is then just a character
        rows = [line.split("\t") for line in text.splitlines()]
    if any(len(cell) > 32_767 for row in rows for cell in row):
        raise SanteiError(_("The clipboard does not hold cells. Copy the cells again."))
    return [[cell[1:] if _is_formula(cell[1:]) and cell[0] == "'" else cell for cell in row or [""]] for row in rows]


def _is_formula(text: str) -> bool:
    """Whether a spreadsheet would run the text. A signed number it would only read."""
    return len(text) > 1 and text[0] in "=+-@" and (text[0] in "=@" or bool(text[1:].strip("0123456789,.% ")))


def _inert(text: str) -> str:
    return f"'{text}" if _is_formula(text) else text
