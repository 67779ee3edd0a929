import io
import zipfile

import openpyxl
import pytest
from msgspec.structs import replace
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation

from santei.engine.calculator import Calculator
from santei.exchange.exporting import template
from santei.exchange.exporting.case import case_of
from santei.exchange.exporting.items import items
from santei.exchange.reading.sheet import ReadError
from support import filers, pdf
from support.sheets import needs_libreoffice, resaved, rewrite, write_csv, write_xlsx


def items_of(project, year=2025):
    return items(case_of(Calculator(project), year, ""))


def plant(name=filers.FILER.name, sites=(filers.WORKS,)):
    entries = [filers.entry("炭素電極の使用", 900, "t", site) for site in sites]
    return items_of(filers.project(entries, filer=replace(filers.FILER, name=name)))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "様式.xlsx"


def sheet_of(filled, **options):
    assert filled.errors == []
    return openpyxl.load_workbook(io.BytesIO(filled.data), **options).active


def test_figures_become_numbers_codes_stay_text_and_what_is_not_due_is_empty(path):
    names = [
        "{{非エネルギー起源CO2}}",
        "｛｛ 特定排出者コード ｝｝",
        "{{メタン}}",
        "{{事業所2.名称}}",
        "{{国内削減量1.明細3.量}}",
    ]
    write_xlsx(path, [[*names, "計 {{非エネルギー起源ＣＯ２}} t（{{排出年度}}）"]])
    (row,) = sheet_of(template.fill(path, plant())).values
    assert row == (3300, "000000001", None, None, None, "計 3,300 t（令和7年度）")


@pytest.mark.parametrize("name", ["=1+1", "<b>A&B</b>", "{{メタン}}", r"\1\g<0>"])
def test_users_text_stays_text(path, name):
    cell = sheet_of(template.fill(write_xlsx(path, [["{{名称}}"]]), plant(name)))["A1"]
    assert (cell.value, cell.data_type) == (name, "s")


def test_a_code_goes_into_a_row_of_boxes_only_if_all_of_it_fits(path):
    write_xlsx(path, [[f"{{{{事業コード#{box}}}}}" for box in range(1, 5)]])
    assert list(sheet_of(template.fill(path, plant())).values) == [tuple("2121")]
    write_xlsx(path, [["{{事業コード#1}}", "{{事業コード#2}}"]])
    assert [place for place, _why in template.fill(path, plant()).errors] == ["[Sheet1] B1"]


def test_everything_but_the_filled_cells_stays_as_it_was(path):
    def dress(sheet):
        sheet["A1"].font = Font(bold=True, size=18)
        sheet.add_data_validation(DataValidation("list", '"有,無"', sqref="D4"))
        chart = BarChart()
        chart.add_data(Reference(sheet, 1, 1, 1, 2))
        sheet.add_chart(chart, "F2")

    write_xlsx(path, [["{{名称}}"], [5]], merge=["A1:C1"], change=dress)
    rewrite(path, lambda _old: b"<anything/>", "customXml/item1.xml")
    filled = template.fill(path, plant())
    old, new = zipfile.ZipFile(io.BytesIO(path.read_bytes())), zipfile.ZipFile(io.BytesIO(filled.data))
    assert old.namelist() == new.namelist()
    changed = {name for name in old.namelist() if old.read(name) != new.read(name)}
    assert changed <= {"xl/worksheets/sheet1.xml", "xl/workbook.xml"}
    tails = [archive.read("xl/worksheets/sheet1.xml").partition(b'<row r="2"')[2] for archive in (old, new)]
    assert tails[0] == tails[1] and b"dataValidation" in tails[0]
    assert sheet_of(filled)["A1"].font.size == 18


def test_a_name_split_over_formats_is_found_and_the_formats_stay(path):
    text = CellRichText(TextBlock(InlineFont(b=True), "名称："), "{{名", TextBlock(InlineFont(i=True), "称}} 殿"))
    cell = sheet_of(template.fill(write_xlsx(path, [[text]]), plant("甲")), rich_text=True)["A1"]
    assert str(cell.value) == "名称：甲 殿" and cell.value[0].font.b


def test_the_reading_that_excel_keeps_beside_japanese_text_is_no_part_of_it(path):
    write_xlsx(path, [["{{従業員数}}"]])
    reading = '</t><rPh sb="2" eb="6"><t>ジュウギョウインスウ</t></rPh><phoneticPr fontId="0"/>'.encode()
    rewrite(path, lambda xml: xml.replace(b"</t>", reading))
    assert sheet_of(template.fill(path, plant()))["A1"].value == 120


def test_unknown_names_are_reported_by_cell_and_nothing_is_written(path):
    write_xlsx(path, {"表紙": [["{{名称}}", "{{法人番後}}"]], "別紙": [["{{事業所0.名称}}"], ["", "", "{{名称}"]]})
    filled = template.fill(path, plant())
    assert [place for place, _why in filled.errors] == ["[表紙] B1", "[別紙] A1", "[別紙] C2"]
    assert "法人番号" in filled.errors[0][1] and not filled.data


def test_a_name_in_a_header_or_a_shape_is_reported(path):
    write_xlsx(path, [["{{名称}}"]], change=lambda sheet: setattr(sheet.oddHeader.center, "text", "{{排出年度}}"))
    rewrite(path, lambda _old: "<a><t>{{提出</t><t>日}}</t></a>".encode(), "xl/drawings/drawing9.xml")
    assert [place for place, _why in template.fill(path, plant()).errors] == ["図形", "[Sheet1]"]


def test_sites_beyond_the_workbooks_rows_are_named(path):
    filled = template.fill(write_xlsx(path, [["{{事業所1.名称}}"]]), plant(sites="甲乙"))
    assert [(item.name, item.value) for item in filled.unplaced] == [("事業所2.名称", "乙")]


def test_a_file_with_nothing_to_fill_says_why(tmp_path, path):
    with pytest.raises(ReadError, match="項目名を書いたセルがありません"):
        template.fill(write_xlsx(path, [["名称"]]), plant())
    with pytest.raises(ReadError, match="xlsx 形式"):
        template.fill(write_csv(tmp_path / "a.csv", [["{{名称}}"]]), plant())


@pytest.mark.parametrize("year", [2010, 2020, 2026])
def test_every_name_on_offer_means_one_value_and_can_be_filled(path, year):
    found = items_of(filers.everything(year), year)
    values = {item.name: item.value for item in found}
    assert [item for item in found if item.value != values[item.name]] == []
    filled = template.fill(write_xlsx(path, [[template.placeholder(item)] for item in found]), found)
    assert (filled.errors, filled.cells, filled.unplaced) == ([], len(found), [])


@needs_libreoffice
def test_the_workbooks_own_formulas_are_worked_out_afresh(tmp_path, path):
    (saved,) = resaved(tmp_path / "first", "xlsx", write_xlsx(path, [["{{非エネルギー起源CO2}}", "=SUM(A1)*2"]]))
    path.write_bytes(template.fill(saved, plant()).data)
    assert openpyxl.load_workbook(path, data_only=True).active["B1"].value is None
    (opened,) = resaved(tmp_path / "second", "csv", path)
    assert opened.read_text(encoding="utf-8").strip() == "3300,6600"


def test_a_draft_opens_on_a_sheet_that_says_so_and_is_headed_so_in_print(path):
    def dress(sheet):
        sheet.oddHeader.left.text = "別紙"
        sheet.print_area = "A1:B2"
        sheet.add_chart(BarChart(), "F2")

    write_xlsx(path, {"下書き": [["{{名称}}"]], "別紙": [[1]]}, change=dress)
    filled = template.fill(path, plant("甲"), draft_notice="【下書き】理由")
    book = openpyxl.load_workbook(io.BytesIO(filled.data))
    assert (book.sheetnames, book.active["A1"].value) == (["下書き", "別紙", "下書き (2)"], "【下書き】理由")
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["下書き (2)"]
    assert [sheet.oddHeader.center.text for sheet in book.worksheets[:2]] == ["【下書き】"] * 2
    assert (book["下書き"]["A1"].value, book["別紙"].print_area) == ("甲", "'別紙'!$A$1:$B$2")
    xml = zipfile.ZipFile(io.BytesIO(filled.data)).read("xl/worksheets/sheet2.xml")
    assert xml.count(b"<headerFooter") == 1 and b"</headerFooter><drawing" in xml


def test_a_provisional_workbook_opens_on_a_sheet_that_says_so_and_keeps_its_own_sheets_as_they_are(path):
    write_xlsx(path, {"様式": [["{{名称}}"]]}, change=lambda sheet: setattr(sheet.oddHeader.left, "text", "別紙"))
    plain, marked = (template.fill(path, plant("甲"), provisional_notice=text).data for text in ("", "【暫定】理由"))
    book = openpyxl.load_workbook(io.BytesIO(marked))
    assert (book.sheetnames, book.active["A1"].value) == (["様式", "暫定"], "【暫定】理由")
    before, after = (zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml") for data in (plain, marked))
    assert after == before.replace(b' tabSelected="1"', b"")


def test_a_provisional_draft_says_both(path):
    write_xlsx(path, [["{{名称}}"]])
    filled = template.fill(path, plant(), draft_notice="【下書き】理由", provisional_notice="【暫定】理由")
    cover = openpyxl.load_workbook(io.BytesIO(filled.data)).active
    assert (cover.title, cover["A1"].value, cover["A3"].value) == ("下書き", "【下書き】理由", "【暫定】理由")


@needs_libreoffice
def test_a_spreadsheet_program_prints_the_draft_mark_on_the_filled_page(tmp_path, path):
    (saved,) = resaved(tmp_path / "first", "xlsx", write_xlsx(path, [["{{非エネルギー起源CO2}}"]]))
    path.write_bytes(template.fill(saved, plant(), draft_notice="【下書き】理由").data)
    (printed,) = resaved(tmp_path / "second", "pdf", path)
    first = pdf.pages(printed.read_bytes())[0]
    assert "3300" in first and "下書き" in pdf.squash(first)
