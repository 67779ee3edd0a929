"""The table of months in a department's workbook, with its locks, checks and drop-downs."""

from collections.abc import Iterable
from typing import Any

from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles import Alignment, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.datavalidation import DataValidation

from santei.exchange import marks
from santei.exchange.collecting import choices
from santei.exchange.collecting.requests import Row, is_stock
from santei.exchange.columns import ENTRY_COLUMNS
from santei.exchange.reading.sheet import column_name
from santei.exchange.writing import Column, Sheet, Value
from santei.model.entry import FISCAL_MONTHS, calendar_year

_SPARE_ROWS = 15
_WIDTHS = {
    "site": 24,
    "activity": 13,
    "kind": 17,
    "equipment": 15,
    "substance": 10,
    "unit": 6,
    "supplier": 20,
    "menu": 11,
}
_SOURCE = ("site", "activity", "kind", "equipment", "substance")
_PART_YEAR = ("days", "months")


def group_digits(worksheet: Any, cells: str) -> None:
    """No one format shows both 1,200 and 0.25 as typed, so whole numbers get theirs by a rule."""
    first = cells.partition(":")[0]
    for test, number, code in (("=", 3, "#,##0"), ("<>", 200, "#,##0.0#####")):
        style = DifferentialStyle(numFmt=NumberFormat(number, code))
        worksheet.conditional_formatting.add(
            cells, Rule("expression", dxf=style, formula=[f"{first}{test}INT({first})"])
        )


class Form:
    """Writes the table. Only the cells that ask for something are open."""

    def __init__(self, sheet: Sheet, year: int, rows: list[Row]) -> None:
        self._worksheet, self._year = sheet.worksheet, year
        qualifiers = [key for key in _SOURCE[2:] if key == "equipment" or _is_used(key, rows)]
        keys = ["site", "activity", "unit", *qualifiers, "supplier", "menu"]
        extras = [key for key in ("heat_recovery", "asset", *_PART_YEAR) if _is_used(key, rows)]
        months = {str(month): Column(f"{calendar_year(year, month)}年\n{month}月", 9) for month in FISCAL_MONTHS}
        columns = {key: Column(ENTRY_COLUMNS[key].header, _WIDTHS.get(key, 9)) for key in (*keys, *extras)}
        columns |= {"last": Column(marks.LAST_YEAR, 12), **months, "total": Column("年間合計", 12)}
        columns |= {"note": Column("備考", 24), "state": Column(marks.STATE, 17)}
        self._letters = {key: column_name(index) for index, key in enumerate(columns)}
        lines = [*rows, *[None] * (_SPARE_ROWS + len(rows) // 10)]
        self.height = len(lines)
        values = ([_value(row, key) for key in columns] for row in lines)
        self._numbers = sheet.table(list(columns.values()), values, freeze=True)
        self._worksheet.freeze_panes = f"D{self._numbers[0]}"
        self._worksheet.sheet_view.zoomScale = 90
        self._worksheet.page_margins.left = self._worksheet.page_margins.right = 0.3
        self._styles = {is_open: sheet.book.style("input" if is_open else "shut") for is_open in (True, False)}
        for number, row in zip(self._numbers, lines, strict=True):
            self._prepare(number, row)
        self._check_amounts()
        self._mark_sites()

    def _range(self, first: str, last: str = "") -> str:
        return f"{self._letters[first]}{self._numbers[0]}:{self._letters[last or first]}{self._numbers[-1]}"

    def _prepare(self, number: int, row: Row | None) -> None:
        for key, letter in self._letters.items():
            cell = self._worksheet[f"{letter}{number}"]
            quoted = cell.quotePrefix
            if row is None or key not in _SOURCE:
                cell.style, cell.quotePrefix = self._styles[self._is_open(key, row)], quoted
            else:
                cell.alignment = Alignment(vertical="center", shrink_to_fit=True)
        self._worksheet.row_dimensions[number].height = 21
        at = {key: f"{letter}{number}" for key, letter in self._letters.items()}
        months, total, last = f"{at['4']}:{at['3']}", at["total"], at["last"]
        if row and len(row.given) == len(FISCAL_MONTHS):
            self._worksheet[at["state"]] = "済（記入不要）"
            return
        # The mean of a stock is no total, and the importer would take it for a wrong one.
        if row is None or (row.monthly and not is_stock(row.pattern.activity)):
            self._worksheet[total] = f'=IF(COUNT({months})=0,"",SUM({months}))'
        wanted = len(FISCAL_MONTHS) - len(row.given) if row else 1
        empty = "未記入" if row and not row.optional else ""
        whole = f"IF(COUNT({total})*COUNT({last})=1,OR({total}>2*{last},2*{total}<{last}))"
        self._worksheet[at["state"]] = (
            f'=IF(COUNT({months},{total})=0,"{empty}",IF(AND(COUNT({months})>0,COUNT({months})<{wanted}),"空欄の月あり",'
            f'IF({"FALSE" if row and row.given else whole},"前年度と大きな差","済")))'
        )

    def _is_open(self, key: str, row: Row | None) -> bool:
        if key in ("last", "state"):
            return False
        if row is None or key == "note":
            return True
        if len(row.given) == len(FISCAL_MONTHS):
            return False
        if key.isdecimal():
            return row.monthly and int(key) not in row.given
        if key == "total":
            return not row.given
        return key not in ("supplier", "menu") or bool(choices.energy_of(row.pattern.activity, self._year))

    def _check_amounts(self) -> None:
        amounts = DataValidation("decimal", "0", operator="greaterThanOrEqual", allow_blank=True, showErrorMessage=True)
        amounts.errorTitle = "数値で記入してください"
        amounts.error = "0 以上の数値だけを記入してください。単位は不要です。"
        amounts.add(self._range("4", "total"))
        self._worksheet.add_data_validation(amounts)
        group_digits(self._worksheet, self._range("last", "total"))
        first = self._range("state").partition(":")[0]
        alert = FormulaRule([f'LEFT({first},1)<>"済"'], font=Font(color="B42318", bold=True))
        self._worksheet.conditional_formatting.add(self._range("state"), alert)

    def _mark_sites(self) -> None:
        top = self._numbers[0]
        first = FormulaRule([f"A{top}<>A{top - 1}"], font=Font(bold=True))
        self._worksheet.conditional_formatting.add(self._range("site"), first)

    def offer(self, sheet: Sheet, lists: Iterable[choices.Choices]) -> None:
        """The lists are on a hidden sheet: one written into the rule holds only 255 characters."""
        sheet.worksheet.sheet_state = "hidden"
        wanted = [one for one in lists if one.key in self._letters]
        longest = max(len(one.names) for one in wanted)
        rows = zip(*([*one.names, *[""] * (longest - len(one.names))] for one in wanted), strict=True)
        top = sheet.table([Column(f"一覧{number}", 28) for number in range(1, len(wanted) + 1)], rows).start
        for index, one in enumerate(wanted):
            letter = column_name(index)
            source = f"'{sheet.worksheet.title}'!${letter}${top}:${letter}${top + len(one.names) - 1}"
            rule = DataValidation("list", source, allow_blank=True, showErrorMessage=True, errorStyle="warning")
            rule.errorTitle = "一覧にない名前です"
            rule.error = "一覧に当てはまるものがなければ、「はい」でそのまま記入できます。"
            rule.sqref = " ".join(f"{self._letters[one.key]}{self._numbers[row]}" for row in one.rows)
            self._worksheet.add_data_validation(rule)


def _is_used(key: str, rows: list[Row]) -> bool:
    return any(getattr(one, key) not in ("", None) for row in rows for one in (row.pattern, *row.last_year))


def _value(row: Row | None, key: str) -> Value:
    if row is None or key in ("total", "note", "state", *_PART_YEAR) or key.isdecimal():
        return None
    if key == "last":
        return marks.OPTIONAL if row.optional else row.last()
    value: str | bool | None = getattr(row.pattern, key)
    if isinstance(value, bool):
        return "有" if value else "無"
    return value
