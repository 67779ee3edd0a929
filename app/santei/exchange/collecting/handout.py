"""The workbook that a department fills in. The importer reads it like any other table of months."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, count
from pathlib import Path
from typing import Any

from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles import Alignment, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.datavalidation import DataValidation

from santei.exchange import marks
from santei.exchange.collecting import choices
from santei.exchange.collecting.requests import Letter, Request, Row, is_stock
from santei.exchange.columns import ENTRY_COLUMNS
from santei.exchange.reading.sheet import Progress, column_name, no_progress
from santei.exchange.writing import Book, Column, Sheet, Value
from santei.forms.kit.dates import era_date, era_fiscal_year
from santei.i18n import _
from santei.model.entry import FISCAL_MONTHS
from santei.model.project import Project
from santei.store.atomic import WriteError, write_atomically

_SPARE_ROWS = 15
_LONGEST_NAME = 60  # characters of a department in a file's name
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f]')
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

_INSTRUCTIONS = {
    "記入するところ": (
        "「調査票」シートの黄色の欄だけに記入してください。灰色の欄は記入不要です。",
        "検針票や請求書の使用量を、「単位」の欄の単位で記入します（金額ではありません）。",
        "使わなかった月は 0 と記入してください。空欄のままだと「未回答」として扱われます。",
        "月別の値が分からないときは、月の欄を空けたまま「年間合計」に直接記入してください。",
        "1年を通じて使わなかったものは、「年間合計」に 0 と記入してください。",
        f"前年度実績の欄に「{marks.OPTIONAL}」とある行は、使っていなければ空欄のままで構いません。",
    ),
    "契約先やメニューが変わったとき": (
        "年度の初めから変わったときは、「供給事業者」と「メニュー」を書き換えてください。",
        "年度の途中で変わったときは、変更後の月だけを、表の下の空いた行に記入してください。",
    ),
    "表にないものを使ったとき": (
        "表の下の空いた行で「事業所」「活動」「単位」を選び、使用量を記入してください。",
        "公道を走る車の燃料は、「設備」で「自動車」を選んでください。",
    ),
    "提出する前に": (
        "右端の「記入状況」がすべて「済」になっているかご確認ください。",
        "「前年度と大きな差」と出たら桁と単位を確かめ、正しければ備考に理由をお書きください。",
        "提出後に誤りに気付いたときは、同じファイルを直して、そのまま再提出してください。",
    ),
}


def hand_out(
    project: Project,
    year: int,
    requests: Sequence[Request],
    letter: Letter,
    parent: Path,
    progress: Progress = no_progress,
) -> Path:
    """Write the workbooks into a new folder, so that no return is ever overwritten. Cancelling leaves nothing."""
    files: dict[str, tuple[str, bytes]] = {}
    for number, request in enumerate(requests):
        progress(number, len(requests), request.department)
        safe = _NOT_IN_FILE_NAMES.sub("_", request.department)[:_LONGEST_NAME].strip(". ")
        name = next(each for each in _numbered(f"{year}年度調査票_{safe}") if each.casefold() not in files)
        files[name.casefold()] = f"{name}.xlsx", workbook(project, year, request, letter)
    try:
        folder = next(parent / name for name in _numbered(f"{year}年度調査票") if not (parent / name).exists())
        folder.mkdir()
    except OSError as error:
        message = _("No folder could be made in {folder} ({reason}). Choose another place.")
        raise WriteError(message.format(folder=parent, reason=error.strerror)) from None
    for name, data in files.values():
        write_atomically(folder / name, data)
    return folder


def _numbered(name: str) -> Iterable[str]:
    return chain([name], (f"{name} ({number})" for number in count(2)))


def workbook(project: Project, year: int, request: Request, letter: Letter) -> bytes:
    title = f"{era_fiscal_year(year)}（{year}年度）エネルギー使用量等の調査票"
    book = Book(title)
    sheet = book.sheet("調査票", landscape=True)
    sheet.title(title)
    sheet.line(f"{marks.DEPARTMENT}{request.department}", "heading")
    asks = [
        f"提出期限：{era_date(letter.deadline)}" if letter.deadline else "",
        letter.contact and f"問合せ先：{letter.contact}",
    ]
    sheet.note("　　".join(filter(None, asks)), "text")
    sheet.note(f"※黄色の欄に記入してください。使わなかった月は 0 とします（空欄は未回答）。\n{marks.RETURN}")
    form = _Form(sheet, year, request.rows)
    _instructions(book.sheet("記入のしかた"))
    if any(row.last_year for row in request.rows):
        _last_year(book.sheet("前年度の実績", landscape=True), year, request.rows)
    form.offer(
        _reference(book.sheet("選択肢"), "ドロップダウンの選択肢"), choices.lists(project, year, request, form.height)
    )
    for worksheet in book.workbook:
        _protect(worksheet)
    return book.to_bytes()


def _protect(worksheet: Any) -> None:
    """Against slips only: there is no password."""
    protection = worksheet.protection
    protection.sheet = True
    protection.formatColumns = protection.formatRows = False


def _reference(sheet: Sheet, title: str) -> Sheet:
    sheet.title(title)
    sheet.note(marks.NOT_READ)
    return sheet


def _instructions(sheet: Sheet) -> None:
    _reference(sheet, "記入のしかた").worksheet.column_dimensions["A"].width = 100
    for heading, lines in _INSTRUCTIONS.items():
        sheet.heading(heading)
        sheet.note("\n".join(f"・{line}" for line in lines), "text")


def _last_year(sheet: Sheet, year: int, rows: list[Row]) -> None:
    """Its headers say 前年度, so that it is not read even if its mark is lost."""
    _reference(sheet, f"前年度（{era_fiscal_year(year - 1)}）の実績")
    columns = [Column("事業所", 24), Column("活動", 40), Column("単位", 6)]
    columns += [Column(f"前年度\n{month}月", 10) for month in FISCAL_MONTHS] + [Column("前年度\n年間", 12)]
    written = sheet.table(
        columns,
        (
            [one.site, " / ".join(filter(None, (one.activity, one.kind, one.equipment))), one.unit]
            + [row.last(month) for month in (*FISCAL_MONTHS, None)]
            for row in rows
            if row.last_year
            for one in [row.pattern]
        ),
        freeze=True,
    )
    _group_digits(sheet.worksheet, f"D{written[0]}:{column_name(len(columns) - 1)}{written[-1]}")


def _group_digits(worksheet: Any, cells: str) -> None:
    """No one format shows both 1,200 and 0.25 as typed, so whole numbers get theirs by a rule."""
    first = cells.partition(":")[0]
    for test, number, code in (("=", 3, "#,##0"), ("<>", 200, "#,##0.0#####")):
        style = DifferentialStyle(numFmt=NumberFormat(number, code))
        worksheet.conditional_formatting.add(
            cells, Rule("expression", dxf=style, formula=[f"{first}{test}INT({first})"])
        )


class _Form:
    def __init__(self, sheet: Sheet, year: int, rows: list[Row]) -> None:
        self._worksheet, self._year = sheet.worksheet, year
        qualifiers = [key for key in _SOURCE[2:] if key == "equipment" or _is_used(key, rows)]
        keys = ["site", "activity", "unit", *qualifiers, "supplier", "menu"]
        extras = [key for key in ("heat_recovery", "asset", *_PART_YEAR) if _is_used(key, rows)]
        months = {str(month): Column(f"{year + (month < 4)}年\n{month}月", 9) for month in FISCAL_MONTHS}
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
        amounts.errorTitle, amounts.error = (
            "数値で記入してください",
            "0 以上の数値だけを記入してください。単位は不要です。",
        )
        amounts.add(self._range("4", "total"))
        self._worksheet.add_data_validation(amounts)
        _group_digits(self._worksheet, self._range("last", "total"))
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
            rule.errorTitle, rule.error = (
                "一覧にない名前です",
                "一覧に当てはまるものがなければ、「はい」でそのまま記入できます。",
            )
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
    return value if value is None or isinstance(value, str) else "有" if value else "無"
