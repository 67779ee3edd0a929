"""The inputs workbook of the regional estimator, out and in."""

from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from santei.exchange.reading import read_file
from santei.exchange.reading.sheet import Sheet, column_name
from santei.ods import names
from santei.ods.cells import is_whole
from santei.ods.inputs import CONTENTS_SHEET, ROWS_ABOVE_HEADINGS, SOURCE_HEADING, Grid, Inputs, bundled
from santei.ods.schema import TableSpec, layout

if TYPE_CHECKING:
    from santei.exchange.writing import Book, Value

_WIDTHS = {"constant": 58, "model": 40, "key": 36, "method": 38, "building": 30, "rule": 26, "correction": 26}
_WIDTHS |= {"substance": 24, "part": 20, "split": 18, "item": 18, "source": 74}
_LAST_ROW = 5000  # of the drop-down lists
_HOW_TO = """\
各シートの値を書き換えるか、表の下に行を足してから、Santei の「オゾン層破壊物質の推計」で読み込みます。
シート名と見出し（単位を含む）は変えないでください。行の順序は自由で、メモの列を足してもかまいません。
空欄は 0 とはみなしません。ないことが分かっている量には 0 を入力してください。
「年」は発泡剤の使用や機器の出荷の年、「年度」は排出量を推計する年度です。
同梱の値の出典は「PRTR 届出外排出量の推計方法」の2001年度版と2014年度版です。"""


def read_inputs(path: Path) -> Inputs:
    source = read_file(path)
    return Inputs({sheet.name: _unmerged(sheet) for sheet in source.sheets}, source.name)


def _unmerged(sheet: Sheet) -> Grid:
    """A name merged down several rows belongs to each. A merged figure is not repeated: that could count it twice."""
    rows, names_of_keys = sheet.rows, set(layout().dimensions.values())
    for merge in sheet.merges:
        if merge.left < sheet.width and names_of_keys & set(map(str, sheet.columns[merge.left][: merge.top])):
            for row in rows[merge.top + 1 : merge.bottom + 1]:
                row[merge.left] = rows[merge.top][merge.left]
    return rows


def inputs_workbook() -> bytes:
    """The bundled inputs, to edit or extend."""
    from santei.exchange.writing import Book, Column

    book, specs = Book("オゾン層破壊物質の推計の入力"), layout().tables.values()
    contents = book.sheet(CONTENTS_SHEET, landscape=True)
    contents.title("オゾン層破壊物質の推計の入力")
    contents.note(_HOW_TO)
    contents.row += 1
    written = contents.table([Column("シート", 28), Column("内容", 112)], [(spec.sheet, spec.about) for spec in specs])
    for number, spec in zip(written, specs, strict=True):
        _link(contents.worksheet.cell(number, 1), spec.sheet)
        _write_table(book, spec)
    return book.to_bytes()


def _link(cell: Any, sheet: str) -> None:
    from openpyxl.styles import Font
    from openpyxl.worksheet.hyperlink import Hyperlink

    cell.hyperlink = Hyperlink(cell.coordinate, location=f"'{sheet}'!A1")
    cell.font = Font(name=cell.font.name, size=cell.font.size, color="1F5FA8", underline="single")


def _write_table(book: "Book", spec: TableSpec) -> None:
    from openpyxl.worksheet.datavalidation import DataValidation

    from santei.exchange.writing import Column

    sheet = book.sheet(spec.sheet, landscape=True)
    sheet.title(spec.sheet)
    sheet.note(spec.about)
    sheet.row = ROWS_ABOVE_HEADINGS + 1
    headings = {**spec.headings, "source": SOURCE_HEADING}
    rows = [
        [_value(spec, column, str(cell)) for column, cell in zip(headings, row, strict=True)]
        for row in bundled().sheets[spec.sheet][ROWS_ABOVE_HEADINGS + 1 :]
    ]
    columns = [Column(heading, _WIDTHS.get(name, 15)) for name, heading in headings.items()]
    written = sheet.table(columns, [*rows, *[[None] * len(columns)] * 3], freeze=True)
    sheet.worksheet.freeze_panes = f"A{written.start}"
    for index, name in enumerate(spec.dimensions):
        if name in names.CLOSED and name != "constant":
            choices = ",".join(names.japanese(name, key) for key in names.members(name))
            rule = DataValidation("list", f'"{choices}"', allow_blank=True)
            rule.add(f"{column_name(index)}{written.start}:{column_name(index)}{_LAST_ROW}")
            sheet.worksheet.add_data_validation(rule)


def _value(spec: TableSpec, column: str, text: str) -> "Value":
    if not text or column == "source":
        return text
    if column in spec.numbers:
        return {"yes": "はい", "no": "いいえ"}.get(text) or Decimal(text)
    return int(text) if is_whole(column) else names.japanese(column, text)
