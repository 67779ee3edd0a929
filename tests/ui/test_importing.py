import threading
from fractions import Fraction

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from santei.exchange.importing import batch
from santei.forms import shk_report
from santei.model.project import Project
from santei.ui.guide import GuideWindow
from santei.ui.importing.dialog import ImportDialog
from santei.ui.importing.tool import import_files
from santei.ui.kit.tasks import ProgressDialog
from santei.ui.session import Session
from support import filers, pdf
from support import window as user
from support.returns import DEPARTMENTS, write_returns
from support.sheets import HEADER, write_csv


@pytest.fixture
def session():
    return Session(Project(), year=2025)


def opened(qtbot, session, *paths):
    dialog = ImportDialog(session)
    user.show(qtbot, dialog)
    dialog.closeEvent = lambda event: event.accept()  # the test's end is not the user's Cancel
    if paths:
        with user.choosing_file(*paths):
            user.click(dialog, "フォルダーを追加" if paths[0].is_dir() else "ファイルを追加")
    return dialog


def settle():
    QApplication.processEvents()


def facts(session):
    return [(entry.site, entry.activity, entry.quantity, entry.unit) for entry in session.project.entries]


def test_a_messy_folder_of_twenty_departments_becomes_a_finished_report_with_no_cell_retyped(qtbot, tmp_path):
    session = Session(filers.project([], employees=300), year=2025)
    dialog = opened(qtbot, session, write_returns(tmp_path / "回答"))
    assert "PDF" in dialog.files.banner.text()
    assert not dialog.accept_button.isEnabled()
    user.click(dialog, "ファイルを除外")
    dialog.tabs.setCurrentWidget(dialog.names)
    assert user.cell(dialog.names.table, 0, "written") == "重油"
    user.set_cell(dialog.names.table, 0, "answer", "A重油")
    settle()
    assert not any(table.fixes for table in dialog.batch.tables)
    user.click(dialog, "取り込む")

    assert (len(session.project.sites), len(session.project.entries)) == (DEPARTMENTS, DEPARTMENTS * 24)
    # 算定省令 別表第一: kerosene 36.5 GJ/kL and 0.0187 tC/GJ; heavy oil A 38.9 and 0.0193.
    carbon = 120 * Fraction("36.5") * Fraction("0.0187") + 24 * Fraction("38.9") * Fraction("0.0193")
    tonnes = int(DEPARTMENTS * carbon * Fraction(44, 12))
    printout = shk_report.render(session.calculator, 2025)
    assert (printout.draft, f"{tonnes:,}t-CO2" in pdf.text(printout.pdf)) == (False, True)
    session.undo_stack.undo()
    assert (session.project.entries, session.project.sites) == ((), ())


def test_bad_cells_are_shown_where_they_are_and_block_the_import_until_settled(qtbot, session, tmp_path):
    rows = [HEADER, ["本庁舎", "灯油", "約500", "L"], ["本庁舎", "軽油", "#REF!", "L"], ["本庁舎", "電気", 5, "kg"]]
    dialog = opened(qtbot, session, write_csv(tmp_path / "a.csv", rows))
    pane = dialog.files.pane
    assert "約500" in pane.model.index(1, 2).data(Qt.ItemDataRole.ToolTipRole)
    assert "kg" in pane.model.index(3, 3).data(Qt.ItemDataRole.ToolTipRole)
    assert (pane.grid.currentIndex().row(), pane.grid.currentIndex().column()) == (1, 2)
    assert user.unnamed_controls(dialog) == []

    user.focus(pane.grid)
    user.type_text("500")
    user.press(Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: dialog.review.errors == 1)
    assert (dialog.accept_button.isEnabled(), session.project.entries) == (False, ())
    pane.problems.setCurrentRow(0)
    user.click(dialog, "行を除外")
    user.click(dialog, "取り込む")
    assert facts(session) == [("本庁舎", "灯油", 500, "L"), ("本庁舎", "電気", 5, "kg")]


def test_a_corrected_mapping_serves_every_file_with_those_headers_and_comes_back(qtbot, session, tmp_path):
    paths = [
        write_csv(tmp_path / f"{site}.csv", [["施設名", "単位", "項目", "入荷"], [site, "L", "灯油", 7]])
        for site in "abc"
    ]
    dialog = opened(qtbot, session, *paths[:2])
    assert dialog.review.errors == 2

    def say_amount(column_dialog):
        user.fill(column_dialog, "field", "数量")
        user.click(column_dialog, "OK")

    dialog.files.pane.grid.setCurrentIndex(dialog.files.pane.model.index(0, 3))
    with user.answering(say_amount):
        user.click(dialog, "列の内容")
    user.click(dialog, "取り込む")
    again = opened(qtbot, session, paths[2])
    assert "前回" in again.files.banner.text()
    user.click(again, "取り込む")
    assert facts(session) == [(site, "灯油", 7, "L") for site in "abc"]


def test_a_pasted_block_takes_its_site_from_the_user(qtbot, session):
    dialog = opened(qtbot, session)
    QApplication.clipboard().setText("月\t灯油(L)\n4月\t1,000\n")
    user.press(Qt.Key.Key_V, user.CTRL)

    def name_site(given_dialog):
        user.fill(given_dialog, "site", "本庁舎")
        user.click(given_dialog, "OK")

    with user.answering(name_site):
        user.click(dialog, "表全体の設定")
    user.click(dialog, "取り込む")
    assert facts(session) == [("本庁舎", "灯油", 1000, "L")]


def test_a_dropped_file_that_was_imported_before_replaces_it_unless_the_user_adds_it(qtbot, session, tmp_path):
    path = write_csv(tmp_path / "a.csv", [HEADER, ["本庁舎", "灯油", 1, "L"]])
    user.click(opened(qtbot, session, path), "取り込む")
    dialog, data = opened(qtbot, session), QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    dialog.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    qtbot.waitUntil(lambda: dialog.review is not None)
    assert ("取り込み済み" in dialog.files.banner.text(), len(dialog.review.project.entries)) == (True, 1)
    user.click(dialog, "別のデータとして追加")
    user.click(dialog, "取り込む")
    assert len(session.project.entries) == 2


def test_names_left_open_are_imported_only_after_a_question(qtbot, session, tmp_path):
    dialog = opened(qtbot, session, write_csv(tmp_path / "a.csv", [HEADER, ["本庁舎", "重油", 1, "L"]]))
    with user.answering("キャンセル"):
        user.click(dialog, "取り込む")
    assert (facts(session), dialog.tabs.currentWidget()) == ([], dialog.names)
    with user.answering("このまま取り込む"):
        user.click(dialog, "取り込む")
    assert facts(session) == [("本庁舎", "重油", 1, "L")]


def test_reading_runs_off_the_interface_thread_and_can_be_cancelled(qtbot, session, tmp_path, monkeypatch):
    threads = []

    def endless(path, progress):
        threads.append(threading.current_thread())
        while True:
            progress(1, 2, "")
            threading.Event().wait(0.005)

    def cancel():
        if isinstance(shown := QApplication.activeModalWidget(), ProgressDialog):
            shown.reject()

    monkeypatch.setattr(batch, "read_file", endless)
    timer = QTimer(interval=10, timeout=cancel)
    timer.start()
    dialog = opened(qtbot, session, write_csv(tmp_path / "a.csv", [HEADER]))
    timer.stop()
    assert threads != [threading.main_thread()]
    assert (len(threads), dialog.batch.files, len(session.undo_stack.done)) == (1, [], 0)


def test_the_main_window_opens_the_import_and_f1_its_guide(qtbot):
    def ask_for_help(dialog):
        user.press(Qt.Key.Key_F1)
        assert dialog.findChild(GuideWindow).topic == "import"
        dialog.reject()

    window = user.open_window(qtbot, Project(), 2025)
    with user.answering(ask_for_help):
        window.open_page("import")


def test_a_read_only_project_is_told_before_any_work_is_done(qtbot, session):
    session.read_only = True
    with user.answering(lambda box: box.accept()) as said:
        import_files(session, None, [])
    assert "読み取り専用" in said[0]
