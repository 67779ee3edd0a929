"""Workbooks of Excel 97 to 2003. xlrd reads them, because calamine hides their errors, formats and hidden rows."""

import io
from typing import Any

import xlrd

from santei.exchange.reading import limits
from santei.exchange.reading.formats import Display, display_of, struck_out
from santei.exchange.reading.sheet import Cell, Merge, Progress, ReadError, Sheet
from santei.exchange.reading.xlsx import damaged
from santei.i18n import _


def read_xls(data: bytes, progress: Progress) -> list[Sheet]:
    """An .xlsx workbook with a password is also wrapped in this older container."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked()
    limits.check_bytes(len(data), limits.SIDE_PART_BYTES)
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd fails on a damaged file in every way there is
        raise _locked() if "encrypted" in str(error) else damaged() from None
    limits.check_rows(sum(sheet.nrows for sheet in book.sheets()))
    limits.check_cells(sum(sheet.nrows * sheet.ncols for sheet in book.sheets()), limits.CELLS)
    codes = {key: item.format_str or "" for key, item in book.format_map.items()}
    struck = {number for number, font in enumerate(book.font_list) if font.struck_out}
    displays = {
        number: struck_out if style.font_index in struck else display_of(codes.get(style.format_key, ""))
        for number, style in enumerate(book.xf_list)
    }
    sheets = []
    for number, values in enumerate(book.sheets()):
        progress(number, book.nsheets, "")
        sheet = Sheet(values.name, hidden=bool(values.visibility))
        rows = [[_value(cell, book.datemode, displays.get(cell.xf_index)) for cell in row] for row in values.get_rows()]
        sheet.extend(rows)
        sheet.merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in values.merged_cells]
        sheet.hidden_rows = {row for row, about in values.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column for column, about in values.colinfo_map.items() if about.hidden}
        sheets.append(sheet)
    return sheets


def _locked() -> ReadError:
    return ReadError(_("The workbook is protected by a password. Open it in Excel and save a copy without one."))


def _value(cell: Any, date_system: int, display: Display | None) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:  # up to the year 9999
        moment = xlrd.xldate_as_datetime(cell.value, date_system)
        return moment if cell.value % 1 else moment.date()
    return display(cell.value) if display and cell.ctype == xlrd.XL_CELL_NUMBER else cell.value
