from decimal import Decimal

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from santei.model.entry import FISCAL_MONTHS, Entry, MethodRun
from santei.model.filer import Filer, Site
from santei.model.project import Project
from santei.ui.kit.entry_table import EntryTable
from santei.ui.session import Session
from support.window import (
    CTRL,
    Key,
    add_row,
    answering,
    cell,
    click,
    paste,
    press,
    select,
    set_cell,
    show,
    type_text,
)

KEROSENE = Entry("本庁舎", "灯油", Decimal(1000), "L", 2025)


@pytest.fixture
def ledger(qtbot):
    def make(*entries, sites=("本庁舎",), **options):
        session = Session(Project(sites=tuple(map(Site, sites)), entries=entries), 2025)
        return show(qtbot, EntryTable(session, **options))

    return make


def columns(table):
    return [field.path for field in table.model.fields]


def test_a_typed_row_shows_its_emission(ledger):
    table = ledger()
    add_row(table, activity="灯油", quantity="１，０００ ℓ")
    assert table.session.project.entries == (KEROSENE,)
    assert cell(table, 0, "figure") == "2.502"  # 1 kL × 36.5 GJ × 0.0187 t-C × 44/12


def test_columns_appear_as_the_activities_need_them(ledger):
    table = ledger(KEROSENE)
    assert "supplier" not in columns(table)
    add_row(table, activity="電力")
    assert {"supplier", "menu"} <= set(columns(table))
    assert not table.model.can_edit(0, table.column_of("supplier"))
    assert "factor" not in columns(table)
    click(table, "すべての列")
    assert "factor" in columns(table)


def test_a_column_that_holds_a_value_is_never_hidden(ledger):
    table = ledger(replace(KEROSENE, factor=Decimal("2.4")))
    assert cell(table, 0, "factor") == "2.4"


def test_an_ambiguous_activity_lists_candidates_and_is_not_guessed(ledger):
    table = ledger()
    set_cell(table, 0, "activity", "重油")
    assert table.session.project.entries == ()
    assert "A重油" in table.banner.text()


def test_the_name_of_a_kind_finds_its_activity(ledger):
    table = ledger()
    select(table, 0, "activity")
    type_text("乳用牛")
    for _step in range(table.view.editor.listed().index("家畜の飼養 / 乳用牛") + 1):
        press(Key.Key_Down)
    press(Key.Key_Return)
    entry = table.session.project.entries[0]
    assert (entry.activity, entry.kind, entry.unit) == ("家畜の飼養", "乳用牛", "頭")


def test_changing_the_activity_never_changes_the_unit_of_an_entered_amount(ledger):
    table = ledger(KEROSENE)
    set_cell(table, 0, "activity", "電気")
    assert cell(table, 0, "unit") == "L"
    assert table.model.finding_at(0, table.column_of("unit")).level == "error"


def test_the_first_keystroke_of_japanese_joins_the_composition(ledger):
    table = ledger(KEROSENE)
    select(table, 0, "note")
    assert table.view.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
    for text in ("ｋ", "か"):
        QApplication.sendEvent(QApplication.focusWidget(), QInputMethodEvent(text, []))
    done = QInputMethodEvent()
    done.setCommitString("課")
    QApplication.sendEvent(QApplication.focusWidget(), done)
    press(Key.Key_Return)
    assert cell(table, 0, "note") == "課"


def test_a_negative_amount_is_refused_unless_it_is_a_correction(ledger):
    table = ledger(KEROSENE, replace(KEROSENE, correction=True))
    set_cell(table, 0, "quantity", "△5")
    press(Key.Key_Escape)
    set_cell(table, 1, "quantity", "△5")
    assert [entry.quantity for entry in table.session.project.entries] == [1000, -5]


@pytest.mark.parametrize("enter", [set_cell, paste])
@pytest.mark.parametrize(("text", "year"), [("2025", 2025), ("R7", 2025), ("令和６", 2024), ("2026", 2026)])
def test_a_bare_year_is_that_fiscal_year_as_a_whole_and_a_move_is_said(ledger, enter, text, year):
    table = ledger(replace(KEROSENE, month=1))
    enter(table, 0, "month", text)
    assert table.session.project.entries == (replace(KEROSENE, year=year),)
    assert (f"{year}年度（4月～翌年3月）" in table.banner.text()) == (year != 2025)


@pytest.mark.parametrize("text", ["2025年", "H1", "1999", "2504"])
def test_a_doubtful_year_is_refused_as_in_a_file(ledger, text):
    table = ledger(KEROSENE)
    paste(table, 0, "month", text)
    assert table.session.project.entries == (KEROSENE,)
    assert text in table.banner.text()


def test_a_month_of_another_year_is_kept_for_that_year_and_said_so(ledger):
    table = ledger(KEROSENE)
    set_cell(table, 0, "month", "R6.3.31")
    entry = table.session.project.entries[0]
    assert (entry.year, entry.month) == (2023, 3)
    assert "別の年度" in table.banner.text()


def test_only_the_chosen_year_and_body_are_listed(qtbot):
    entries = (KEROSENE, replace(KEROSENE, year=2024), replace(KEROSENE, site="小学校"))
    sites = (Site("本庁舎"), Site("小学校", body="教育委員会"))
    session = Session(Project(bodies={"教育委員会": Filer()}, sites=sites, entries=entries), 2025)
    table = show(qtbot, EntryTable(session))
    assert table.shown_records() == [entries[0]]
    session.choose(body="教育委員会")
    assert table.shown_records() == [entries[2]]


def test_a_page_of_fluorinated_gases_lists_the_calendar_years_first_quarter(ledger):
    check = Entry("本庁舎", "電気機械器具の点検", Decimal(1), "kg", 2024, 2, recovered=Decimal(0))
    table = ledger(check, replace(check, month=5), categories=("sf6",))
    assert table.shown_records() == [check]
    assert cell(table, 0, "figure") == "23.500"  # 施行令 第4条: SF6 is 23,500


def test_twelve_months_pasted_across_replace_the_yearly_row(ledger):
    table = ledger(KEROSENE)
    select(table, 0, "quantity")

    def paste_months(dialog):
        assert "1,000 L" in dialog.banner.text()
        paste(dialog.table, 0, "1", "\t".join(map(str, range(1, 13))))
        dialog.accept_button.click()

    with answering(paste_months):
        press(Key.Key_M, CTRL)
    entries = table.session.project.entries
    assert [(entry.month, entry.quantity) for entry in entries] == list(zip(FISCAL_MONTHS, range(1, 13), strict=True))


def test_a_rows_figure_opens_its_explanation(ledger):
    table = ledger(KEROSENE)
    select(table, 0, "figure")
    seen = []
    with answering(lambda dialog: (seen.append(dialog.explanation), dialog.reject())):
        press(Key.Key_Return)
    assert seen[0].value.startswith("2.502683")
    assert "算定省令" in seen[0].children[0].basis or "施行令" in seen[0].children[0].basis


def test_an_edit_and_its_undo_do_not_filter_the_whole_ledger_again(ledger):
    asked = []
    entries = [replace(KEROSENE, site=str(number % 50)) for number in range(2000)]
    table = ledger(*entries, keep=lambda entry: asked.append(entry) is None)
    asked.clear()
    set_cell(table, 7, "quantity", "5")
    table.session.undo_stack.undo()
    assert cell(table, 7, "quantity") == "1,000"
    assert len(asked) < 10


def test_a_calculators_result_cannot_be_pasted_over(ledger):
    result = replace(KEROSENE, method=MethodRun("ipcc-4.21"))
    table = ledger(result)
    paste(table, 0, "quantity", "5")
    assert table.session.project.entries == (result,)
    assert "変更できません" in table.banner.text()
