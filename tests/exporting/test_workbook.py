import csv
import io
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from santei import i18n
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.exchange.exporting import entry_sheets
from santei.exchange.exporting.entries import to_csv
from santei.exchange.exporting.workbook import workbook
from santei.exchange.importing.repeats import Action
from santei.exchange.writing import Book
from santei.forms import shk_report
from santei.model.entry import Entry, MethodRun
from santei.model.project import Project
from santei.model.text import fold
from santei.samples import farm
from support import filers, pdf
from support.departments import amount, load, months, review
from support.sheets import Read, needs_libreoffice, resaved

AWKWARD = [
    "=1+1",
    "+81",
    "-",
    "@a",
    "'=x",
    "<b>A&B</b>",
    "..\\x",
    "合計",
    "本庁舎計",
    "例",
    "※注",
    "同上",
    "事業所",
    "0121",
]
AWKWARD += ["_x000D_", '="a"', "#REF!", " 前後 ", "二\n行", "𠮷田", 'a,"b"', "TRUE", "2025/4"]


def exported(project, year=2025, body=""):
    return openpyxl.load_workbook(io.BytesIO(workbook(Calculator(project), year, body)))


def rows(sheet):
    return {row[0]: row[1:] for row in sheet.values if row[0]}


def bare(entries):
    return [replace(entry, file="", sheet="", row=0) for entry in entries]


def save(project, path, year=2025):
    path.write_bytes(workbook(Calculator(project), year))
    return path


def test_three_sites_of_six_tenths_of_a_tonne_make_one_tonne_everywhere():
    entries = [filers.electricity(1200, site=name) for name in "甲乙丙"] + [filers.entry("A重油", 2000, "kL")]
    project = filers.project(entries)
    book = exported(project)
    assert rows(book["ガス別"])["エネルギー起源CO2（電気・熱）"][1:] == (1.8, 1)
    assert rows(book["EEGS転記用"])["エネルギー起源CO2(電気・熱)"][0] == 1
    assert pdf.numbered_cells(pdf.text(shk_report.render(Calculator(project), 2025).pdf), "特定排出者全体")["③"] == 1


def test_a_figure_just_under_a_whole_tonne_is_never_shown_as_that_tonne():
    book = exported(filers.project([filers.electricity("5999999.9999")]))
    assert rows(book["事業所別"])[filers.WORKS][1] == 2999.999


def test_the_sheet_for_eegs_has_the_printed_figures_in_the_forms_order_and_claims_no_upload():
    project = filers.project([filers.entry("炭素電極の使用", 900, "t")])
    lines = [row[:2] for row in exported(project)["EEGS転記用"].values]
    names = [name for name, _value in lines]
    order = [
        "法人番号",
        "名称",
        "非エネルギー起源CO2",
        "事業分類1.事業コード",
        "調整後排出量",
        "事業所1.非エネルギー起源CO2",
    ]
    assert sorted(order, key=names.index) == order
    values = dict(lines)
    assert [values[name] for name in order] == ["8000000000001", filers.FILER.name, 3300, "2121", 3300, 3300]
    assert (values["メタン"], values["郵便番号"], values["従業員数"]) == (None, "000-0000", 120)
    assert any("アップロードすることはできません" in str(name) for name in names)


@pytest.mark.parametrize("year", [2010, 2025, 2026])
def test_every_whole_tonne_of_the_transcript_is_on_the_printed_form(year):
    project = filers.everything(year)
    printed = pdf.text(shk_report.render(Calculator(project), year).pdf)
    tonnes = [
        row[1] for row in exported(project, year)["EEGS転記用"].values if row[2] == "t-CO2" and row[1] is not None
    ]
    assert len(tonnes) > 10
    assert [value for value in tonnes if f"{value:,}" not in printed] == []


def test_months_deductions_and_the_calendar_year_of_f_gases_add_up_to_the_total():
    gas = {"substance": "SF6", "factor_basis": "実測"}
    entries = [
        *months(filers.WORKS, "電気", 1000, "kWh", 2025, factor=Decimal("0.0005"), factor_basis="通知"),
        filers.electricity(4000),
        filers.entry("排出量の実測", 1, "kg", year=2024, month=2, **gas),
        filers.entry("排出量の実測", 7, "kg", year=2025, month=2, **gas),
    ]
    book = exported(filers.project(entries))
    table = rows(book["月別"])
    # 施行令 第4条 gives SF6 23,500. February 2026 belongs to the next report.
    assert [table[name][:3] for name in ("2025年2月", "2026年2月", "月の指定なし（年間の値）", "合計")] == [
        (None, 23.5, 23.5),
        (0.5, None, 0.5),
        (2, None, 2),
        (8, 23.5, 31.5),
    ]
    assert book["入力データ"].max_row == 1 + len(entries)
    table = rows(exported(filers.everything(2026), 2026)["月別"])
    parts = [row[-1] or 0 for name, row in table.items() if name[:2] in ("20", "月の", "回収")]
    assert sum(parts) == pytest.approx(table["合計"][-1], abs=0.01)


def test_the_factors_come_with_their_provisions():
    listed = list(exported(filers.project([filers.entry("灯油", 1, "kL")]))["係数"].values)
    assert any(row[3] == "36.5" and row[5].startswith("算定省令 別表第1") for row in listed)


def test_the_workbook_is_japanese_and_marked_as_a_draft_while_there_is_an_error():
    with i18n.using("en"):
        book = exported(filers.project([filers.entry("灯油", 1, "kWh")]))
    assert all("【下書き】" in sheet["A4"].value for sheet in book if sheet.title != "入力データ")
    assert "メタン" in "".join(rows(book["ガス別"])) and "エラー" in rows(book["点検結果"])


def test_a_body_gets_only_its_own_entries():
    entries = [filers.entry("灯油", 1, "kL"), filers.entry("軽油", 1, "kL", "学校")]
    project = filers.project(entries, sites=[filers.site("学校", body="教育委員会")])
    book = exported(replace(project, bodies={"教育委員会": filers.FILER}), body="教育委員会")
    assert list(rows(book["入力データ"])) == ["事業所", "学校"]


def test_users_text_stays_text_in_workbook_and_csv():
    project = filers.project([filers.entry("灯油", 1, "kL", name, note=name) for name in AWKWARD])
    assert not [cell for sheet in exported(project) for row in sheet for cell in row if cell.data_type in "fe"]
    cells = [cell for row in csv.reader(io.StringIO(to_csv(project.entries).decode("utf-8-sig"))) for cell in row]
    assert "'=1+1" in cells and not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


texts = st.sampled_from(["", "", *AWKWARD]) | st.text(st.characters(categories=("L", "N", "P", "S", "Zs")), max_size=8)
numbers = st.none() | st.decimals(-(10**9), 10**12, places=3) | st.decimals(0, 1, places=22)
entries = st.builds(
    Entry,
    quantity=numbers,
    year=st.integers(2009, 2030),
    month=st.integers(0, 12),
    heat_recovery=st.none() | st.booleans(),
    correction=st.booleans(),
    method=st.none() | st.builds(MethodRun, texts, st.just((("MP", "1"),)), texts),
    **dict.fromkeys(("recovered", "factor", "adjusted_factor", "heat_value", "days", "months"), numbers),
    **dict.fromkeys(("site", "activity", "unit", "kind", "supplier", "menu", "equipment", "substance"), texts),
    **dict.fromkeys(("factor_basis", "asset", "link", "note"), texts),
)


@settings(max_examples=40, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(st.lists(entries, min_size=1, max_size=6, unique_by=lambda entry: fold(entry.site)))
def test_exported_entries_import_again_unchanged(tmp_path, written):
    book = Book()
    sheets = entry_sheets.EntrySheets(book, written)
    for name, data in (("a.xlsx", sheets.into(book.to_bytes())), ("a.csv", to_csv(written))):
        (tmp_path / name).write_bytes(data)
        read = Read(tmp_path / name)
        assert (bare(read.entries), read.errors) == (written, [])


def test_only_the_entries_of_the_workbook_are_imported_and_they_give_the_same_figures(tmp_path):
    project = filers.everything(2025)
    read = Read(save(project, tmp_path / "a.xlsx"))
    assert (bare(read.entries), read.findings) == (list(project.entries), [])
    totals = [shk.calculate(Calculator(one), 2025).inventory.totals for one in (project, read.project)]
    assert totals[0] == totals[1]


def test_a_total_line_added_under_an_export_is_no_entry(tmp_path):
    written = months("本庁舎", "灯油", 10, "L", 2025)
    (tmp_path / "a.csv").write_bytes(to_csv(written).replace(b'"2025"', b"2025.0") + "合計,,120\r\n".encode())
    assert bare(Read(tmp_path / "a.csv").entries) == written


def test_more_entries_than_a_sheet_holds_continue_on_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(entry_sheets, "SHEET_ROWS", 5)
    project = filers.project(months("本庁舎", "灯油", 1, "L", 2025))
    assert bare(load(Project(), save(project, tmp_path / "a.xlsx")).entries) == list(project.entries)


def test_derived_entries_are_shown_but_never_imported(tmp_path):
    project = farm.build()
    project = replace(project, entries=(Entry(project.sites[0].name, "灯油", Decimal(1), "kL", 2010),))
    path = save(project, tmp_path / "a.xlsx", 2010)
    assert "家畜の飼養" in [row[1] for row in openpyxl.load_workbook(path)["計算した活動量"].values]
    assert bare(load(project, path, action=Action.REPLACE).entries) == list(project.entries)


def test_an_export_brought_back_into_its_own_project_is_not_doubled(tmp_path):
    project = filers.project([*months("本庁舎", "灯油", 10, "L", 2025), Entry("本庁舎", "軽油", None, "L")])
    path = save(project, tmp_path / "a.xlsx")
    assert review(project, path).errors == 1
    for action in (Action.REPLACE, Action.KEEP):
        after = load(project, path, action=action)
        assert (amount(after, "灯油"), len(after.entries)) == (120, 13)


def test_rows_deleted_from_a_corrected_export_go_with_the_replacement(tmp_path):
    path, written = tmp_path / "a.csv", months("本庁舎", "灯油", 10, "L", 2025)
    path.write_bytes(to_csv(written))
    project = load(Project(), path)
    path.write_bytes(to_csv(written[:5]))
    assert amount(load(project, path, action=Action.REPLACE), "灯油") == 50


@needs_libreoffice
def test_an_export_saved_by_libreoffice_imports_the_same(tmp_path):
    project = filers.project([filers.electricity("1234.5", "0.000416", name, month=1) for name in AWKWARD])
    (path,) = resaved(tmp_path / "saved", "xlsx", save(project, tmp_path / "a.xlsx"))
    assert bare(Read(path).entries) == list(project.entries)
