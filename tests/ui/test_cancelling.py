"""Cancel, pressed in the real progress dialog while the work is held at a chosen step."""

import os
import threading
from contextlib import contextmanager
from decimal import Decimal
from unittest import mock

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from santei.engine import shk
from santei.exchange.writing import Sheet
from santei.forms import energy_sheet
from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.store import atomic, backups, encoding, project_file, recovery
from santei.ui import ahead, next_year
from santei.ui.kit.chapters import save_workbook
from santei.ui.kit.tasks import Background, ProgressDialog
from santei.ui.session import QUICK_ENTRIES
from support.scenarios import worked
from support.window import answering, choosing_file, open_window

SMALL = Project(sites=(Site("甲"),), entries=(Entry("甲", "灯油", Decimal(1), "kL", 2025),))
ROWS = tuple(replace(SMALL.entries[0], note=str(number)) for number in range(QUICK_ENTRIES))
LARGE = replace(SMALL, entries=(replace(ROWS[0], year=2024), *ROWS))
KEROSENE = worked("36.5 * 0.0187 * 44/12")


@contextmanager
def cancelling(owner=ahead, name="calculated"):
    """Hold a task at a function until Cancel has been pressed. It then runs on, and must stop by itself."""
    reached, pressed, real, calls = threading.Event(), threading.Event(), getattr(owner, name), []

    def held(*arguments, **options):
        if threading.current_thread().daemon:  # not an autosave
            calls.append(arguments)
            reached.set()
            assert pressed.wait(60)
        return real(*arguments, **options)

    def press():
        if reached.is_set() and isinstance(dialog := QApplication.activeModalWidget(), ProgressDialog):
            assert dialog.accept_button.isVisible()
            dialog.accept_button.click()
            pressed.set()

    timer = QTimer(interval=5, timeout=press)
    timer.start()
    try:
        with mock.patch.object(owner, name, held):
            yield calls
    finally:
        timer.stop()
    assert pressed.is_set()


def state(window):
    session, keeper = window.session, window.files.keeper
    edits = (list(session.undo_stack.done), list(session.undo_stack.undone), keeper.journal.changes(), session.dirty)
    return id(session.project), session.year, window.current_key, window.chooser.years.currentData(), keeper.path, edits


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.fixture
def path(tmp_path):
    project_file.save(tmp_path / "a.santei", SMALL)
    return tmp_path / "a.santei"


@pytest.fixture
def edited(qtbot, path):
    window = open_window(qtbot)
    window.files.open(path)
    window.session.edit("名称", replace(SMALL, filer=Filer(name="架空町")))
    return window


@pytest.mark.parametrize("step", [(encoding, "encode_entries"), (atomic.shutil, "copymode"), (os, "fsync")])
def test_a_cancelled_save_leaves_the_old_file_and_the_unsaved_edits(edited, path, user_folder, step):
    edited.files.keeper.autosave()
    edited.files.keeper.wait()
    before, old = state(edited), path.read_bytes()
    with cancelling(*step):
        assert not edited.files.save()
    edited.files.keeper.wait()
    assert (state(edited), path.read_bytes(), names(path.parent)) == (before, old, ["a.santei", "a.santei.lock"])
    assert project_file.load(next(user_folder.glob("recovery/*.santei"))).filer.name == "架空町"
    assert not any(user_folder.rglob("*.tmp"))
    assert "保存を中止" in edited.toast.text()
    assert edited.files.save()
    assert project_file.load(path).filer.name == "架空町"


def test_a_save_under_a_new_name_that_is_cancelled_once_written_leaves_nothing_there(edited, path):
    with choosing_file(path.with_name("b.santei")), cancelling(os, "fsync"):
        assert not edited.files.save_as()
    assert (edited.session.path, names(path.parent)) == (path, ["a.santei", "a.santei.lock"])


def test_the_window_stays_open_when_the_save_before_closing_is_cancelled(edited):
    with answering("保存する"), cancelling(encoding, "encode_entries"):
        assert not edited.close()
    assert edited.isVisible() and edited.session.dirty


def test_a_cancel_that_comes_after_the_file_is_replaced_is_too_late(edited, path):
    with choosing_file(new := path.with_name("b.santei")), cancelling(backups, "keep"):
        assert edited.files.save_as()
    assert not edited.session.dirty
    assert project_file.load(new).filer.name == "架空町"
    assert len(backups.backups_of(new)) == 1


def test_a_cancelled_edit_changes_nothing_and_keeps_what_could_be_redone(edited):
    session = edited.session
    session.undo_stack.undo()
    before = state(edited)
    with cancelling():
        assert not session.edit("取り込み", LARGE)
    assert state(edited) == before
    assert session.result(shk.calculate).filer.tco2e["energy_fuel"] == KEROSENE
    assert "計算を中止" in edited.toast.text()


def test_a_cancelled_undo_or_redo_can_be_tried_again(qtbot):
    window = open_window(qtbot, LARGE)
    session = window.session
    session.edit("倍", replace(LARGE, entries=tuple(replace(row, quantity=Decimal(2)) for row in ROWS)))
    for step, litres in ((session.undo_stack.undo, 1), (session.undo_stack.redo, 2)):
        before = state(window)
        with cancelling():
            step()
        assert state(window) == before
        step()
        assert session.result(shk.calculate).filer.tco2e["energy_fuel"] == litres * QUICK_ENTRIES * KEROSENE


@pytest.mark.parametrize(
    ("move", "answers"),
    [
        (lambda window: window.go_to(Finding(Level.ERROR, "code", "理由", subject=LARGE.entries[0])), []),
        (lambda window: window.chooser.choose_year(2024), []),
        (lambda window: window.chooser.choose_year(2040), ["暫定"]),
        (lambda window: next_year.open_tool(window.session, window), ["引き継ぐ"]),
    ],
)
def test_a_cancelled_move_to_another_year_stays_where_it_was(qtbot, move, answers):
    window = open_window(qtbot, LARGE)
    before = state(window)
    with answering(*answers), cancelling():
        move(window)
    assert state(window) == before
    assert "計算を中止" in window.toast.text()


@pytest.mark.parametrize("step", [(encoding, "decode_entries"), (ahead, "calculated")])
def test_a_cancelled_opening_stops_midway_and_keeps_the_open_project(qtbot, path, monkeypatch, step):
    monkeypatch.setattr(encoding, "BLOCK_SIZE", 1000)
    project_file.save(path, LARGE)
    window = open_window(qtbot, SMALL)
    before = state(window)
    with cancelling(*step) as calls:
        window.files.open(path)
    assert (state(window), names(path.parent), len(calls)) == (before, ["a.santei"], 1)
    assert "中止" in window.toast.text()


@pytest.mark.parametrize("step", [(project_file, "load"), (ahead, "calculated")])
@pytest.mark.parametrize("by_opening", [False, True])
def test_a_cancelled_recovery_is_offered_again(qtbot, path, step, by_opening):
    recovery.Autosave("dead", str(path)).write(LARGE)
    window = open_window(qtbot)
    with answering("復元する"), cancelling(*step):
        window.files.open(path) if by_opening else window.files.recover()
    assert (window.files.is_open, names(path.parent)) == (False, ["a.santei"])
    assert "中止" in window.toast.text()
    with answering("復元する"):
        window.files.recover()
    assert window.session.project.entries == LARGE.entries and window.session.dirty


def test_a_cancelled_workbook_stops_midway_and_replaces_no_file(qtbot, tmp_path):
    window, target = open_window(qtbot, SMALL), tmp_path / "a.xlsx"
    target.write_bytes(b"old")
    with choosing_file(target), cancelling(Sheet, "table") as calls:
        save_workbook(window.open_page("export"), energy_sheet.compose, "集計")
    assert (target.read_bytes(), names(tmp_path), len(calls)) == (b"old", ["a.xlsx"], 1)


def test_the_wait_for_a_preview_can_be_cancelled_and_the_preview_still_comes(qtbot):
    window, drawn = open_window(qtbot), threading.Event()
    job = Background(window)
    job.start(lambda: drawn.wait(60))
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    job.wait(window, "作業")
    with qtbot.waitSignal(job.finished, timeout=60_000) as outcome:
        drawn.set()
    assert outcome.args == [True]
