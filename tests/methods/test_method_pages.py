"""The calculators, uncertainty and completeness, through the real widgets."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine.calculator import Calculator
from santei.engine.next_year import carry_forward
from santei.forms import municipal_report, shk_report
from santei.methods.plant.declared import methods
from santei.methods.plant.runs import Run
from santei.store.project_file import load, save
from santei.ui.methods.calculator import CalculatorDialog
from santei.ui.session import Session
from support import filers, pdf
from support.plants import result
from support.window import (
    Key,
    add_row,
    answering,
    cell,
    click,
    fill,
    open_window,
    press,
    select,
    set_cell,
    show,
    text_of,
    unnamed_controls,
)

CASTING = filers.entry("マグネシウム合金の鋳造", 5, "t", substance="SF6")
SAVE = "結果を保存"


def own(command):
    return result(command, site=filers.WORKS)


def test_questions_lead_to_a_calculator_whose_result_replaces_the_row_and_is_explained_on_the_form(qtbot, tmp_path):
    window = open_window(qtbot, filers.project([CASTING]))
    wizard = window.open_page("shk", "methods")

    def choose(dialog):
        dialog.groups.setCurrentRow(3)
        for question, answer in (("measured", False), ("sf6", True), ("consumed", False)):
            fill(dialog, question, answer)
        assert unnamed_controls(dialog) == []
        click(dialog, "この方法で計算する")

    def calculate(dialog):
        fill(dialog, "MGc", "2,000")
        assert dialog.results.texts() == [["SF6", "2.000000", "47,000.000"]]
        assert "117,500 t-CO2 に代えて" in text_of(dialog)
        assert "範囲 0.7～1.3" in text_of(dialog)
        click(dialog, SAVE)

    with answering(choose, calculate):
        click(wizard, "新しく計算する")
    assert wizard.page("methods").table.texts()[0][-2:] == ["47,000.000", "報告に含む"]
    save(tmp_path / "a.santei", window.session.project)
    text = pdf.text(shk_report.render(Calculator(load(tmp_path / "a.santei")), 2025).pdf)
    assert "47,000" in text
    assert "マグネシウム鋳造のSF6（Tier1）" in text


def test_a_result_is_changed_from_the_ledger_only_through_its_calculator(qtbot):
    window = open_window(qtbot, filers.project(own("ipcc-4.26 MP=1000 AEM=1 cell=CWPB")))
    table = window.open_page("ledger").table
    assert not any(table.model.can_edit(0, column) for column in range(len(table.model.fields)))

    def change(dialog):
        assert dialog.form.editor("MP").text() == "1,000"
        fill(dialog, "MP", "2000")
        click(dialog, SAVE)

    select(table, 1, "quantity")
    with answering(change):
        press(Key.Key_Return)
    assert [entry.quantity for entry in window.session.project.entries] == [Decimal("0.286"), Decimal("0.034606")]
    window.session.undo_stack.undo()
    assert window.session.project.entries[0].quantity == Decimal("0.143")


def test_an_impossible_or_missing_input_keeps_the_calculator_open_and_says_why(qtbot):
    session = Session(filers.project([]), 2025)
    dialog = show(qtbot, CalculatorDialog(None, session, Run("ipcc-4.27", filers.WORKS, 2025), saved=False))
    assert "空欄は0とは扱いません" not in text_of(dialog)
    assert "0.95 ではなく 95" in fill(dialog, "CE", "0.95").message.text()
    click(dialog, SAVE)
    assert dialog.isVisible()
    assert "空欄は0とは扱いません" in dialog.form.rows["MP"].message.text()


def test_an_input_that_a_choice_puts_out_of_use_is_not_saved(qtbot):
    inputs = (("gas", "HFC-134a"), ("equipment", "vending_machine"), ("B", "10"), ("x", "1"))
    run = Run("refrigeration-use", filers.WORKS, 2025, inputs)
    dialog = show(qtbot, CalculatorDialog(None, Session(filers.project([]), 2025), run, saved=True))
    fill(dialog, "equipment", "カーエアコン")
    assert dict(dialog.current().inputs) == {"gas": "HFC-134a", "equipment": "car_air_conditioner"}


@pytest.mark.parametrize("name", methods())
def test_every_calculator_opens_with_named_controls(qtbot, name):
    dialog = show(qtbot, CalculatorDialog(None, Session(filers.project([]), 2025), Run(name, "", 2025), saved=False))
    assert dialog.form.rows.keys() == {item.symbol for item in methods()[name].inputs}
    assert unnamed_controls(dialog) == []


def test_a_carried_result_is_filled_in_and_can_be_deleted(qtbot):
    window = open_window(qtbot, carry_forward(filers.project(own("ipcc-4.25 MP=1000 cell=SWPB")), 2025), 2026)
    page = window.open_page("methods")

    def complete(dialog):
        fill(dialog, "MP", "500")
        click(dialog, SAVE)

    with answering(complete):
        click(page, "結果を開く")
    assert [row[2] for row in page.table.texts()] == ["PFC-14 0.8 t、PFC-116 0.2 t"]
    with answering("削除する"):
        click(page, "結果を削除")
    assert {entry.year for entry in window.session.project.entries} == {2025}


def test_a_small_filer_sees_neither_step(qtbot):
    window = open_window(qtbot, filers.project([filers.entry("灯油", 1000, "L")]))
    assert {"methods", "quality"}.isdisjoint(window.open_page("shk").shown_keys())


def test_uncertainties_and_keys_are_entered_combined_and_printed(qtbot):
    entries = [filers.entry("灯油", 1000, "kL"), filers.entry("電気機械器具の使用", 100, "kg")]
    window = open_window(qtbot, filers.project(entries, filer=replace(filers.FILER, municipality=True)))
    page = window.open_page("quality")
    set_cell(page.sources, 0, "factor", "3")
    assert cell(page.sources, 0, "combined") == "未入力"
    set_cell(page.sources, 0, "amount", "4")
    assert cell(page.sources, 0, "combined") == "±5.0"
    click(page, "文献の値を入れる")
    assert [cell(page.sources, row, "combined") for row in (0, 1)] == ["±5.0", "±64.0"]
    page.scopes.setCurrentIndex(1)
    page.tabs.setCurrentIndex(1)
    assert "の不確実性は ±5.0 %" in text_of(page)
    page.tabs.setCurrentIndex(2)
    add_row(page.notations, activity="浄化槽", key="NE")
    select(page.notations, 0, "reason")
    assert "理由が必要" in page.notations.status.text()
    set_cell(page.notations, 0, "reason", "人数が不明")
    assert unnamed_controls(page) == []
    text = pdf.text(municipal_report.render(Calculator(window.session.project), 2025).pdf)
    assert "不確実性は±5.0%" in text
    assert "NE算定していない人数が不明" in text


def test_leaks_are_assessed_by_refrigerant_from_their_amounts_alone(qtbot):
    fill_row = filers.entry("冷媒の充塡", 100, "kg", kind="整備時", substance="R-22", month=6)
    page = open_window(qtbot, filers.project([fill_row])).open_page("quality")
    page.scopes.setCurrentIndex(page.scopes.findData("leak"))
    click(page, "文献の値を入れる")
    assert "文献の値はありません" in page.sources.banner.text()
    set_cell(page.sources, 0, "amount", "10")
    page.tabs.setCurrentIndex(1)
    assert "の不確実性は ±10.0 %" in text_of(page)


def test_both_pages_say_so_when_the_year_has_no_law(qtbot):
    entries = result("ipcc-4.31 C=2", site=filers.WORKS, year=2040)
    window = open_window(qtbot, replace(filers.project([]), entries=tuple(entries)), 2040)
    assert "2040" in text_of(window.open_page("quality"))
    assert "2040" in text_of(window.open_page("methods"))
