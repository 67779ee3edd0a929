"""Formatted workbooks out. This module loads openpyxl, so import it where a workbook is written."""

import datetime
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter

from santei.exchange.marks import without_controls
from santei.model.bulk import give_way
from santei.model.text import plain

Value = str | int | Decimal | Fraction | datetime.date | None

_FONT = "游ゴシック"
_NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]'\x00-\x1f]")
_LONGEST_SHEET_NAME = 31
_LINE_POINTS = 16.5
_TALLEST_ROW = 409  # points: Excel's limit
_BOLD = ("title", "heading", "alert", "header", "total")
_NOTE_WIDTH = 90  # characters


@dataclass(frozen=True)
class Column:
    label: str
    width: int = 14  # half-width characters
    places: int | None = None  # figures are cut to this many decimals, as on screen; None keeps them whole
    grouped: bool = True  # False for years and other numbers that take no separator

    @property
    def number_format(self) -> str:
        if self.places is None:
            return "General"
        return ("#,##0" if self.grouped else "0") + ("." + "0" * self.places if self.places else "")


def put(cell: Any, value: Value, places: int | None = None) -> None:
    """Text stays text even if it starts with "=". Figures are cut here, because Excel would round them."""
    if isinstance(value, str):
        cell.value = without_controls(value) or None
        if cell.value is not None:
            cell.data_type = "s"
            if cell.value[0] in "=+-@":
                cell.quotePrefix = True
    elif isinstance(value, Fraction | Decimal):
        cell.value = Decimal(plain(value) if places is None else plain(value, places))
    else:
        cell.value = value


class Book:
    def __init__(self, title: str = "") -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.workbook.properties.creator = "Santei"
        self.workbook.properties.title = without_controls(title)

    def sheet(self, name: str, landscape: bool = False) -> "Sheet":
        """A new A4 sheet, one page wide. A name that Excel would refuse is mended."""
        name = _NOT_IN_SHEET_NAMES.sub("_", without_controls(name)).strip() or "Sheet"
        if len(name) > _LONGEST_SHEET_NAME:
            name = name[: _LONGEST_SHEET_NAME - 3]  # openpyxl numbers a repeated name
        worksheet = self.workbook.create_sheet(name)
        worksheet.sheet_view.showGridLines = False
        worksheet.page_setup.paperSize = worksheet.PAPERSIZE_A4
        worksheet.page_setup.orientation = "landscape" if landscape else "portrait"
        worksheet.page_setup.fitToHeight = 0
        worksheet.sheet_properties.pageSetUpPr.fitToPage = True
        return Sheet(self, worksheet)

    def style(self, role: str, number_format: str = "General") -> str:
        """The name of a shared style: setting each cell's font and border apart is many times slower."""
        name = f"Santei {role} {number_format}"
        if name not in self.workbook.named_styles:
            self.workbook.add_named_style(_style(name, role, number_format))
        return name

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        self.workbook.save(buffer)
        return buffer.getvalue()


class Sheet:
    """Written from the top down. `row` is the next free row, and `worksheet` is openpyxl's own."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book = book
        self.worksheet = worksheet
        self.row = 1
        self._widths: dict[int, int] = {}

    def title(self, text: str) -> None:
        self.line(text, "title")

    def heading(self, text: str) -> None:
        self.row += 1
        self.line(text, "heading")

    def note(self, text: str, role: str = "note") -> None:
        """One row for each line, since Excel does not grow a row for text that spills over its neighbours."""
        for paragraph in text.splitlines():
            for line in _wrapped(paragraph, _NOTE_WIDTH):
                self.line(line, role)

    def table(
        self,
        columns: Sequence[Column],
        rows: Iterable[Sequence[Value]],
        total: Sequence[Value] | None = None,
        freeze: bool = False,
    ) -> range:
        """Write a ruled table and return the numbers of its data rows. `freeze` keeps its header in view."""
        for index, column in enumerate(columns, 1):
            self._widths[index] = max(self._widths.get(index, 0), column.width)
            self.worksheet.column_dimensions[get_column_letter(index)].width = self._widths[index]
        self._cells(columns, [column.label for column in columns], self._styles(columns, "header"))
        first = self.row
        if freeze:
            self.worksheet.freeze_panes = f"B{first}"
            self.worksheet.print_title_rows = f"{first - 1}:{first - 1}"
        styles = self._styles(columns, "body")
        for values in rows:
            give_way()
            self._cells(columns, values, styles)
        written = range(first, self.row)
        if total is not None:
            self._cells(columns, total, self._styles(columns, "total"))
        return written

    def _styles(self, columns: Sequence[Column], role: str) -> list[str]:
        return [self.book.style(role, column.number_format) for column in columns]

    def _cells(self, columns: Sequence[Column], values: Sequence[Value], styles: Sequence[str]) -> None:
        for index, (column, value, style) in enumerate(zip(columns, values, styles, strict=True), 1):
            cell = self.worksheet.cell(self.row, index)
            cell.style = style
            put(cell, value, column.places)
            if isinstance(value, datetime.date):
                cell.number_format = "yyyy/m/d"
        # Not every spreadsheet program grows a row to fit its wrapped text.
        lines = max(
            (_lines(text, self._widths[i]) for i, text in enumerate(values, 1) if isinstance(text, str)), default=1
        )
        if lines > 1:
            self.worksheet.row_dimensions[self.row].height = min(_LINE_POINTS * lines + 2, _TALLEST_ROW)
        self.row += 1

    def line(self, text: str, role: str) -> None:
        cell = self.worksheet.cell(self.row, 1)
        cell.style = self.book.style(role)
        put(cell, text)
        self.row += 1


def _style(name: str, role: str, number_format: str) -> Any:
    """Roles: title, heading, text, note and alert for lines; header, body, total, input and shut for tables."""
    size = {"title": 14, "heading": 11}.get(role, 10)
    colour = {"note": "52606D", "alert": "B42318"}.get(role, "1F2933")
    style = NamedStyle(name, Font(name=_FONT, size=size, bold=role in _BOLD, color=colour))
    style.number_format = number_format
    ruled = role in ("header", "body", "total", "input", "shut")
    side = Side("thin", color="B8C2CC") if ruled else Side()
    style.border = Border(left=side, right=side, top=side, bottom=side)
    style.alignment = Alignment("center" if role == "header" else None, "center", wrap_text=ruled)
    style.protection = Protection(locked=role != "input")
    if fill := {"header": "E4ECF4", "total": "F3F5F7", "input": "FFFBE6", "shut": "EEF1F4"}.get(role):
        style.fill = PatternFill("solid", fgColor=fill)
    return style


def _lines(text: str, width: int) -> int:
    return sum(1 if 2 * len(part) < width else len(_wrapped(part, width - 1)) for part in text.split("\n"))


def _wrapped(text: str, width: int) -> list[str]:
    lines, used = [""], 0
    for char in text:
        size = 2 if unicodedata.east_asian_width(char) in "WFA" else 1
        if used + size > width and char not in "、。）」":
            lines.append("")
            used = 0
        lines[-1] += char
        used += size
    return lines
