"""The three tools, through the real widgets."""

import openpyxl
import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QComboBox

from santei.engine.next_year import carry_forward
from santei.forms import shk_report
from santei.model.entry import FISCAL_MONTHS
from santei.model.project import Project
from santei.ui.kit.results import ResultTable
from support import filers, pdf
from support.departments import YEAR, Form, amount, hand_out, load, months, town
from support.sheets import Read, write_xlsx
from support.supplier_tables import electricity
from support.window import (
    Key,
    answering,
    choosing_file,
    click,
    fill,
    find,
    focus,
    open_window,
    press,
    text_of,
    type_text,
    unnamed_controls,
)

TOWN = town({"学校教育課": ["第一小学校"], "総務課": ["本庁舎"]})
PLANT = filers.project([filers.entry("炭素電極の使用", 900, "t")])


def when_reviewed(qtbot, act):
    """The import window reads its files just after it opens."""

    def answer(dialog):
        qtbot.waitUntil(lambda: dialog.review is not None, timeout=60_000)
        act(dialog)

    return answer


def import_all(dialog):
    assert not dialog.review.errors, dialog.summary.text()
    dialog.accept_button.click()


@pytest.mark.parametrize("key", ["collect", "suppliers", "export"])
def test_each_tool_opens_on_an_empty_project_with_named_controls(qtbot, key):
    page = open_window(qtbot, Project(), YEAR).open_page(key)
    assert page.guide == key and unnamed_controls(page) == []


def test_twenty_departments_messy_returns_become_a_printed_report(qtbot, tmp_path):
    departments = {f"第{number}課": [f"施設{number}甲", f"施設{number}乙"] for number in range(1, 21)}
    window = open_window(qtbot, carry_forward(town(departments), YEAR - 1), YEAR)
    page = window.open_page("collect")
    with choosing_file(tmp_path), answering("保存先を選ぶ", "OK"):
        click(page, "調査票を作成")
    forms = {form.department: form for form in map(Form, (tmp_path / "2025年度調査票").iterdir())}
    assert forms.keys() == departments.keys()
    for name, form in forms.items():
        for site in departments[name]:
            form.fill_all(site, kwh=1000, litres=4000)
            form.put(form.row(site, "電気"), 供給事業者="ｲｰﾚｯｸｽ㈱")
    forms["第1課"].fill("施設1甲", "灯油", "４，０００").fill("施設1乙", "灯油", "4,000 ℓ")
    forms["第2課"].fill("施設2甲", "灯油", 4).put(forms["第2課"].row("施設2甲", "灯油"), 単位="kL")
    forms["第3課"].fill("施設3甲", "灯油", None).put(forms["第3課"].row("施設3甲", "灯油"), 年間合計=48000)
    forms["第4課"].sheet.insert_rows(1, 2)
    forms["第5課"].sheet.title = "回答(第5課)"
    forms["第6課"].fill("施設6甲", "灯油", 400)
    forms["第7課"].fill("施設7乙", "電気", None, FISCAL_MONTHS[10:])
    inbox = tmp_path / "回収"
    for number, (name, form) in enumerate(forms.items()):
        if name != "第20課":
            form.save(inbox / name / "回答.xlsx" if number % 2 else inbox / f"【返送】{number}.xlsx")
    (inbox / "コピー.xlsx").write_bytes(next(inbox.glob("【返送】*")).read_bytes())
    (inbox / "~$回答.xlsx").write_bytes(b"lock")

    with choosing_file(inbox), answering(when_reviewed(qtbot, import_all)):
        click(page, "回答のフォルダー")
    assert [row[:2] for row in page.table.texts()[:2]] == [["第20課", "× 未回答"], ["第7課", "△ 一部回答"]]
    assert "完了 18部署" in page.banner.text()
    page.table.selectRow(1)
    click(page, "催促用にコピー")
    assert "施設7乙" in QApplication.clipboard().text() and "2月、3月" in QApplication.clipboard().text()
    assert shk_report.render(window.session.calculator, YEAR).draft

    forms["第6課"].fill("施設6甲", "灯油", 4000).save(inbox / "訂正版.xlsx")
    forms["第7課"].fill("施設7乙", "電気", 1000).save(inbox / "再提出.xlsx")
    forms["第20課"].save(inbox / "遅くなりました.xlsx")
    with choosing_file(inbox), answering(when_reviewed(qtbot, import_all)):
        click(page, "回答のフォルダー")
    assert "完了 20部署" in page.banner.text()
    printout = shk_report.render(window.session.calculator, YEAR)
    # 1,920 kL × 36.5 GJ × 0.0187 tC × 44/12 = 4,805.152 (算定省令 別表第1); 480,000 kWh × 0.000422 = 202.56.
    assert pdf.numbered_cells(pdf.text(printout.pdf), "特定排出者全体") == {"①": 4805, "②": 0, "③": 202}
    assert not printout.draft
    window.session.undo_stack.undo()
    assert "完了 18部署" in page.banner.text()


def test_a_workbook_can_be_made_again_for_one_department(qtbot, tmp_path):
    def choose(dialog):
        find(dialog, QComboBox).setCurrentText("総務課")
        fill(dialog, "deadline", "R8.5.15")
        click(dialog, "保存先を選ぶ")

    with choosing_file(tmp_path), answering(choose, "OK"):
        click(open_window(qtbot, TOWN, YEAR).open_page("collect"), "調査票を作成")
    (form,) = map(Form, tmp_path.rglob("*.xlsx"))
    assert form.department == "総務課" and "令和8年5月15日" in form.sheet["A3"].value


def test_a_return_that_meets_typed_amounts_waits_for_the_users_word(qtbot, tmp_path):
    path = Form(hand_out(TOWN, tmp_path)["総務課"]).fill_all("本庁舎").save()
    typed = months("本庁舎", "灯油", 77, "L", YEAR, only=[4])
    window = open_window(qtbot, replace(TOWN, entries=(*TOWN.entries, *typed)), YEAR)

    def keep(dialog):
        assert not dialog.accept_button.isEnabled() and "77 L" in text_of(dialog)
        click(dialog, "今の値を残す")
        import_all(dialog)

    with choosing_file(path), answering(when_reviewed(qtbot, keep)):
        click(window.open_page("collect"), "ファイルを選んで")
    assert amount(window.session.project, "灯油") == 77 + 11 * 50
    assert load(window.session.project, path).entries == window.session.project.entries


def test_a_supplier_table_is_previewed_loaded_removed_and_undone(qtbot, tmp_path):
    window = open_window(qtbot, filers.project([filers.entry("電気", 1_000_000, "kWh", supplier="架空電力")]), YEAR)
    page, session = window.open_page("suppliers"), window.session

    def look(dialog):
        assert not session.project.supplier_tables and unnamed_controls(dialog) == []
        assert dialog.figures.texts()[0][3:] == ["0.000", "422.000", "422.000"]
        assert dialog.contracts.texts() == [["架空電力", "新規", "—", "0.000422", "—", "0.000422"]]
        click(dialog, "読み込む")

    with choosing_file(electricity(tmp_path / "a.xlsx")), answering("キャンセル", look):
        click(page, "係数表を読み込む")
        click(page, "係数表を読み込む")
    assert len(session.undo_stack.done) == 1 and page.used.texts()[0][1] == "読み込んだ表"
    with answering("削除する") as said:
        click(page, "選んだ表を削除")
    assert "架空電力" in said[0] and page.loaded.texts() == []
    session.undo_stack.undo()
    assert page.loaded.texts()[0][3] == "5"


def test_a_table_that_names_no_year_is_asked_about_and_another_year_is_pointed_out(qtbot, tmp_path):
    window = open_window(qtbot, TOWN, YEAR)

    def answer(dialog):
        fill(dialog, "year", 2024)
        click(dialog, "OK")

    with choosing_file(electricity(tmp_path / "a.xlsx", use="")), answering(answer, "読み込む") as said:
        click(window.open_page("suppliers"), "係数表を読み込む")
    assert "表示中の2025年度の算定用ではありません" in said[1]
    assert [table.year for table in window.session.project.supplier_tables] == [2024]


def test_the_unadjusted_table_is_refused_in_the_window(qtbot, tmp_path):
    window = open_window(qtbot, TOWN, YEAR)
    with choosing_file(electricity(tmp_path / "a.xlsx", title="未調整排出係数一覧")), answering("OK") as said:
        click(window.open_page("suppliers"), "係数表を読み込む")
    assert "報告には使えません" in said[0] and not window.session.dirty


@pytest.mark.parametrize(("text", "name"), [("Excel", "a.xlsx"), ("CSV", "a.csv")])
def test_what_the_export_page_saves_imports_again(qtbot, tmp_path, text, name):
    page = open_window(qtbot, PLANT, YEAR).open_page("export")
    with choosing_file(tmp_path / name):
        click(page, text)
    assert Read(tmp_path / name).facts() == [(filers.WORKS, "炭素電極の使用", 900, "t")]


def test_a_workbook_filled_while_an_error_is_outstanding_says_so_whatever_its_name(qtbot, tmp_path, monkeypatch):
    page = open_window(qtbot, filers.project([filers.entry("灯油", -1, "L")]), YEAR).open_page("export")
    source = write_xlsx(tmp_path / "様式.xlsx", [["{{名称}}"]])
    monkeypatch.setattr("santei.ui.kit.dialogs.open_file", lambda *_arguments: source)
    with choosing_file(tmp_path / "提出.xlsx"):
        click(page, "様式を選んで")
    assert openpyxl.load_workbook(tmp_path / "提出.xlsx").active["A1"].value.startswith("【下書き】未解決のエラーが")


def test_a_workbook_filled_for_a_provisional_year_says_so_whatever_its_name(qtbot, tmp_path, monkeypatch):
    later = replace(
        PLANT, entries=tuple(replace(one, year=2040) for one in PLANT.entries), years={2040: PLANT.year(YEAR)}
    )
    page = open_window(qtbot, later.with_year(2040, provisional=True), 2040).open_page("export")
    assert "暫定の値" in page.banner.text()
    source = write_xlsx(tmp_path / "様式.xlsx", [["{{名称}}"]])
    monkeypatch.setattr("santei.ui.kit.dialogs.open_file", lambda *_arguments: source)
    with choosing_file(tmp_path / "提出.xlsx"):
        click(page, "様式を選んで")
    assert openpyxl.load_workbook(tmp_path / "提出.xlsx").active["A1"].value.startswith("【暫定】")


def test_a_field_name_is_found_copied_and_filled_into_a_copy(qtbot, tmp_path, monkeypatch):
    page = open_window(qtbot, PLANT, YEAR).open_page("export")

    def copy(dialog):
        focus(dialog.search)
        type_text("調整後排出量")
        focus(dialog.table)
        dialog.table.setCurrentIndex(dialog.table.model().index(0, 0))
        press(Key.Key_Return)
        click(dialog, "閉じる")

    with answering(copy):
        click(page, "項目名の一覧")
    source = write_xlsx(tmp_path / "様式.xlsx", [[QApplication.clipboard().text()]])
    with choosing_file(source), answering("OK") as said:
        click(page, "様式を選んで")
    assert "上書きできません" in said[0]
    monkeypatch.setattr("santei.ui.kit.dialogs.open_file", lambda *_arguments: source)
    with choosing_file(tmp_path / "提出.xlsx"):
        click(page, "様式を選んで")
    values = [openpyxl.load_workbook(path).active["A1"].value for path in (source, tmp_path / "提出.xlsx")]
    assert values == ["{{調整後排出量}}", 3300]


def test_unknown_field_names_are_listed_by_cell(qtbot, tmp_path):
    def look(dialog):
        assert find(dialog, ResultTable).texts()[0][0] == "[Sheet1] B1"
        click(dialog, "閉じる")

    with choosing_file(write_xlsx(tmp_path / "様式.xlsx", [["{{名称}}", "{{なまえ}}"]])), answering(look):
        click(open_window(qtbot, PLANT, YEAR).open_page("export"), "様式を選んで")
