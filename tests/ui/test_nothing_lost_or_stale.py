"""Typing is never lost in silence, and nothing stays on screen that belongs to another record or state."""

from decimal import Decimal

import pytest
import shiboken6
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from santei.engine.result import Explanation
from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.project import Project
from santei.rules.editions import known_years
from santei.ui.importing.dialog import ImportDialog
from santei.ui.kit.explanation import show_explanation
from santei.ui.session import Session
from support.window import (
    CTRL,
    Key,
    answering,
    click,
    fill,
    open_window,
    press,
    select,
    set_cell,
    show,
    text_of,
    type_text,
)

KEROSENE = Entry("本庁舎", "灯油", Decimal(1000), "L", 2025)
TOWN = Project(Filer("架空町"), sites=(Site("本庁舎"), Site("図書館")), entries=(KEROSENE,))


def test_closing_from_another_program_asks_about_the_cell_that_was_being_typed(qtbot):
    window = open_window(qtbot, TOWN)
    select(window.open_page("ledger").table, 0, "quantity")
    type_text("42")
    show(qtbot, QWidget())
    with answering("キャンセル"):
        assert not window.close()
    assert window.session.project.entries[0].quantity == 42


def test_twelve_months_are_not_entered_over_an_amount_that_was_just_refused(qtbot):
    window = open_window(qtbot, TOWN)
    select(window.open_page("ledger").table, 0, "quantity")

    def mistype(dialog):
        set_cell(dialog.table, 0, "1", "10")
        type_text("約20")
        click(dialog, dialog.accept_button.text())
        assert dialog.isVisible()
        assert "約20" in dialog.table.banner.text()
        set_cell(dialog.table, 1, "1", "20")
        click(dialog, dialog.accept_button.text())

    with answering(mistype):
        press(Key.Key_M, CTRL)
    assert [entry.quantity for entry in window.session.project.entries] == [10, 20]


def test_refused_text_does_not_follow_the_user_to_another_site(qtbot):
    window = open_window(qtbot, TOWN)
    page = window.open_page("sites")
    row = fill(page, "address.postal_code", "123")
    assert row.refusal
    select(page.table, 1, "name")
    assert (row.editor.text(), row.refusal) == ("", "")
    assert "郵便番号" in window.toast.text()


def test_undoing_a_provisional_calculation_takes_its_figures_away(qtbot):
    year = known_years()[-1] + 1
    window = open_window(qtbot, replace(TOWN, entries=(replace(KEROSENE, year=year),)), year)
    window.open_page("shk", "thresholds")
    window.session.edit("", window.session.project.with_year(year, provisional=True))
    assert "kL" in text_of(window.current_page().current_page())
    window.session.undo_stack.undo()
    assert window.current_page().current_key == "thresholds"
    assert "kL" not in text_of(window.current_page().current_page())


def test_the_page_that_opened_an_explanation_outlives_a_jump_to_another_year(qtbot):
    earlier = replace(KEROSENE, year=2024)
    window = open_window(qtbot, replace(TOWN, entries=(earlier, KEROSENE)))
    wizard = window.open_page("municipal")

    def go_to_entry(dialog):
        dialog.entry_button.click()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    with answering(go_to_entry):
        show_explanation(wizard, Explanation("灯油", entry=earlier))
    assert shiboken6.isValid(wizard)
    assert (window.current_key, window.session.year) == ("ledger", 2024)


@pytest.mark.parametrize("target", ["window", "import"])
def test_a_file_dragged_with_shift_is_copied_and_never_moved(qtbot, tmp_path, target):
    widget = open_window(qtbot, TOWN) if target == "window" else show(qtbot, ImportDialog(Session(TOWN)))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "回答.xlsx"))])
    actions = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        event = kind(QPoint(5, 5), actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
        event.setDropAction(Qt.DropAction.MoveAction)
        QApplication.sendEvent(widget, event)
        assert event.dropAction() == Qt.DropAction.CopyAction
    with answering(lambda dialog: dialog.reject()) if target == "window" else answering():
        QTest.qWait(50)


def test_an_edit_made_in_answer_to_another_is_undone_first(qtbot):
    session, kept = Session(TOWN), []
    second = replace(KEROSENE, site="図書館")

    def answer():
        session.changed.disconnect(answer)
        session.edit("second", replace(session.project, entries=(second,)))

    session.changed.connect(answer)
    session.edited.connect(lambda project, _label: kept.append(project))
    session.edit("first", replace(TOWN, entries=()))
    assert kept[-1] is session.project
    session.undo_stack.undo()
    assert session.project.entries == ()
    session.undo_stack.undo()
    assert session.project == TOWN


def test_the_projects_year_is_out_of_sight_on_a_tool_that_has_its_own(qtbot):
    window = open_window(qtbot, TOWN)
    window.open_page("ods")
    assert not window.chooser.isVisible()
    window.open_page("home")
    assert window.chooser.isVisible()
