"""The command, and the files that go in and out."""

import csv
import io

import openpyxl
import pytest

from santei import i18n
from santei.cli import main
from santei.exchange.ods_inputs import read_inputs
from santei.exchange.ods_results import results_workbook
from santei.forms import ods_charts, ods_report
from santei.ods.inputs import bundled
from santei.ods.reading import read_tables
from santei.ods.views import Selection
from support import pdf
from support.ods import Edit, kg, published_run

DISCLAIMER = "全国の統計による推計値です。事業者の報告には算入しません。"


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("ods") / "入力.xlsx"
    assert main(["ods", "--write-inputs", str(path)]) == 0
    return path


def test_csv_has_the_promised_columns_and_the_published_total(capsys):
    assert main(["ods", "--year", "2001", "--csv"]) == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert list(rows[0]) == ["model", "stage", "substance", "sector", "prefecture", "kg"]
    assert len(rows) == 2 * 3 * 47
    assert sum(float(row["kg"]) for row in rows if row["substance"] == "CFC-12") == pytest.approx(344_846, abs=8.91)


def test_a_year_that_is_not_covered_exits_1_with_the_reason_alone(capsys):
    assert main(["ods", "--year", "1990", "--csv"]) == 1
    said = capsys.readouterr()
    assert said.out == ""
    assert "1990年度の排出量を推計できません" in said.err


def test_the_exported_workbook_reads_back_as_the_bundled_inputs_cell_for_cell(exported):
    tables, findings = read_tables(read_inputs(exported))
    assert findings == []
    assert {name: table.lines for name, table in tables.items()} == {
        name: table.lines for name, table in read_tables(bundled())[0].items()
    }


def test_files_that_may_hold_edits_are_never_overwritten(exported):
    assert main(["ods", "--write-inputs", str(exported)]) == 2
    assert main(["ods", "--year", "2014", "--inputs", str(exported), "-o", str(exported)]) == 2


def test_an_edited_workbook_is_read_as_its_author_sees_it(exported, tmp_path, capsys):
    book = openpyxl.load_workbook(exported)
    book["ポリスチレン生産量2001"]["C5"] = 0.04
    book["ポリスチレン生産量2001"]["C5"].number_format = "0.0%"
    book["エアゾール"]["C5"] = "=1+1"  # never calculated
    towns = book["市区町村の指標"]
    for cell, value in {"A5": 2001, "B5": "岩手県", "C5": "架空市", "E5": 3, "C6": "架空町", "E6": 1}.items():
        towns[cell] = value
    towns.merge_cells("A5:A6")
    towns.merge_cells("B5:B6")
    book.save(path := tmp_path / "編集.xlsx")
    assert main(["ods", "--year", "2001", "--inputs", str(path), "--csv", "--municipalities"]) == 1
    said = capsys.readouterr()
    assert [line.split(": ")[1] for line in said.err.splitlines() if "エラー" in line] == ["編集.xlsx [エアゾール] C5"]
    city = sum(float(row["kg"]) for row in csv.DictReader(io.StringIO(said.out)) if row["municipality"] == "架空市")
    assert city == pytest.approx(kg(published_run(2001).cells, prefecture="03") * 0.75)


def test_another_kind_of_file_is_refused(tmp_path, capsys):
    (path := tmp_path / "台帳.csv").write_text("事業所,活動\n本庁,灯油\n", encoding="utf-8")
    assert main(["ods", "--year", "2014", "--inputs", str(path)]) == 1
    assert "入力のシートが1つもありません" in capsys.readouterr().err


def test_every_page_and_sheet_says_that_it_is_an_estimate():
    result, years = published_run(2014), range(2014, 2017)
    printout = ods_report.render(result, Selection(prefecture="03"), years)
    assert not printout.draft
    assert "print.glyph" not in {one.code for one in printout.findings}
    assert all(DISCLAIMER in pdf.squash(page) for page in pdf.pages(printout.pdf))
    assert "2014年度岩手県" in pdf.squash(pdf.text(printout.pdf))
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(result, Selection(prefecture="03"), years)))
    assert all(DISCLAIMER in next(sheet.iter_cols(values_only=True)) for sheet in book if "グラフ" not in sheet.title)
    detail = {row[:2]: row[5] for row in book["明細"].values}
    assert detail["家庭用エアコン", "使用時"] == pytest.approx(3243, abs=2.53)  # table 6-9


def test_errors_make_a_draft_that_is_japanese_in_any_language():
    with i18n.using("en"):
        result = Edit("room_ac").set("room_ac", "recovered", 3000).run()
        printout = ods_report.render(result, Selection(), range(2014, 2015))
    assert printout.draft
    assert "推計方法には、この場合の定めがありません" in pdf.squash(pdf.text(printout.pdf))
    assert "no rule" in printout.findings[0].message


def test_the_map_gives_each_prefecture_a_tile_of_its_own_with_its_figure():
    chart = ods_charts.tile_map(published_run(2014), Selection(model="room_ac", stage="in_use", prefecture="03"))
    assert len({(tile.column, tile.row) for tile in chart.tiles}) == 47
    (iwate,) = (tile for tile in chart.tiles if tile.marked)
    assert (iwate.name, float(iwate.value)) == ("岩手県", pytest.approx(3243, abs=2.53))  # table 6-9
