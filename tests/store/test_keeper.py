"""The window's side, with each question answered as a user would."""

import datetime
import os
import sys
import threading
from unittest.mock import Mock

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from santei.model.filer import Filer
from santei.model.filing import Filing
from santei.model.project import Project
from santei.store import atomic, backups, project_file, recovery
from santei.ui.kit import dialogs
from santei.ui.safety import errors
from santei.ui.safety.backups import BackupsDialog, choose_backup
from santei.ui.safety.banner import LockBanner
from santei.ui.safety.history import HistoryDialog
from santei.ui.safety.keeper import Keeper

SAVED, EDITED = Project(filer=Filer(name="架空町")), Project(filer=Filer(name="架空市"))


class User:
    """Presses the buttons named in `answers`, in turn, and remembers what was said."""

    def __init__(self):
        self.answers, self.told = [], []

    def choose(self, _parent, title, text, answers, **_options):
        self.told.append(title + text)
        answer = self.answers.pop(0)
        return None if answer == "キャンセル" else answers.index(answer)

    def hear(self, _parent, title, text=""):
        self.told.append(title + text)


@pytest.fixture(autouse=True)
def user(monkeypatch):
    person = User()
    monkeypatch.setattr(dialogs, "choose", person.choose)
    monkeypatch.setattr(dialogs, "warn", person.hear)
    monkeypatch.setattr(dialogs, "inform", person.hear)
    monkeypatch.setattr(BackupsDialog, "exec", lambda dialog: dialog.accept() or dialog.result())
    yield person
    assert person.answers == []


@pytest.fixture
def path(tmp_path):
    project_file.save(tmp_path / "a.santei", SAVED)
    return tmp_path / "a.santei"


@pytest.fixture
def new_keeper(qapp):
    keepers = []

    def make():
        keepers.append(Keeper(QWidget()))
        return keepers[-1]

    yield make
    for keeper in keepers:
        keeper.close()


def content(project):
    return replace(project, history=())


def crash_after_editing(keeper, path):
    keeper.open(path)
    keeper.edited(EDITED, "名称")
    keeper.autosave()
    keeper.wait()
    keeper._presence.end()


def test_edits_come_back_after_a_crash_with_their_history(new_keeper, path, user):
    crash_after_editing(new_keeper(), path)
    keeper, user.answers = new_keeper(), ["復元する"]
    project = keeper.recover()
    assert (content(project), keeper.path, keeper.recovered, keeper.read_only) == (EDITED, path, True, False)
    assert HistoryDialog(keeper).table.texts()[0][2:] == ["名称", "架空町 → 架空市"]
    assert keeper.save(project)
    keeper.close()
    assert (content(project_file.load(path)), recovery.orphans()) == (EDITED, [])


def test_an_edit_is_autosaved_with_no_further_action(new_keeper, qtbot, user_folder, monkeypatch):
    monkeypatch.setattr("santei.ui.safety.keeper.AUTOSAVE_SECONDS", 0)
    new_keeper().edited(EDITED, "名称")
    qtbot.waitUntil(lambda: any(user_folder.glob("recovery/*.santei")), timeout=60_000)
    assert content(project_file.load(next(user_folder.glob("recovery/*.santei")))) == EDITED


def test_opening_the_file_offers_its_recovery_and_declining_loses_nothing(new_keeper, path, user):
    crash_after_editing(new_keeper(), path)
    user.answers = ["復元しない"]
    assert new_keeper().open(path) == SAVED
    assert content(project_file.load(backups.backups_of(path)[0].path)) == EDITED


def test_recovered_edits_do_not_overwrite_what_was_saved_since_the_crash(new_keeper, path, user):
    crash_after_editing(new_keeper(), path)
    project_file.save(path, Project())
    keeper, user.answers = new_keeper(), ["復元する", "キャンセル"]
    assert not keeper.save(keeper.recover())
    assert project_file.load(path) == Project()


def test_a_second_window_reads_only_until_the_first_closes(new_keeper, path, user, monkeypatch):
    monkeypatch.setenv("LOGNAME", "架空 一")
    first, second = new_keeper(), new_keeper()
    first.open(path)
    banner, user.answers = LockBanner(second), ["読み取り専用で開く"]
    assert (second.open(path), second.read_only) == (SAVED, True)
    assert "架空 一 さん" in banner.text()
    first.save(EDITED)
    first.close()
    banner.retry_button.click()
    assert (second.read_only, banner.text(), second.journal.project) == (False, "", EDITED)


def test_one_whose_stale_lock_was_taken_over_is_told_and_can_save_elsewhere(new_keeper, path, user, qtbot):
    first, second = new_keeper(), new_keeper()
    first.open(path)
    first.edited(EDITED, "名称")
    banner, user.answers = LockBanner(first), ["編集を引き継ぐ"]
    os.utime(first.document.lock.path, (10**9, 10**9))
    assert (second.open(path), second.read_only) == (SAVED, False)
    first.refresh_lock()
    qtbot.waitUntil(lambda: "引き継ぎました" in banner.text(), timeout=60_000)
    assert not first.save(EDITED)
    assert first.save(EDITED, path.with_name("b.santei"))
    assert (project_file.load(path), first.read_only, second.document.lock.path.exists()) == (SAVED, False, True)


def test_opening_the_same_file_again_keeps_its_lock(new_keeper, path):
    keeper = new_keeper()
    keeper.open(path)
    keeper.open(path)
    assert keeper.document.lock.path.exists()


def test_a_failed_save_keeps_the_old_file_and_the_autosave(new_keeper, path, user, monkeypatch, user_folder):
    keeper = new_keeper()
    keeper.open(path)
    keeper.edited(EDITED, "名称")
    keeper.autosave()
    keeper.wait()
    monkeypatch.setattr(atomic, "RETRY_DELAYS", ())
    monkeypatch.setattr(type(path), "replace", Mock(side_effect=PermissionError))
    assert not keeper.save(EDITED)
    assert "ほかのプログラム" in user.told[0]
    assert project_file.load(path) == SAVED
    assert content(project_file.load(next(user_folder.glob("recovery/*.santei")))) == EDITED


def test_a_damaged_file_is_left_alone_and_its_backup_opens_as_a_copy(new_keeper, path, user):
    keeper = new_keeper()
    keeper.open(path)
    keeper.save(EDITED)
    keeper.start(Project())
    path.write_bytes(b"")
    user.answers = ["バックアップを見る", "復元する"]
    assert (keeper.open(path), keeper.path, keeper.recovered) == (EDITED, None, True)
    assert [(file.name, file.read_bytes()) for file in path.parent.iterdir()] == [(path.name, b"")]


def test_the_version_before_a_save_can_be_restored_and_unfiles_no_report(new_keeper, path, user, monkeypatch):
    keeper, user.answers = new_keeper(), ["復元する"]
    keeper.open(path)
    filings = (Filing("shk", 2025, datetime.date(2026, 7, 31)),)
    keeper.edited(replace(EDITED, filings=filings), "提出")
    keeper.save(keeper.journal.project)
    monkeypatch.setattr(BackupsDialog, "exec", lambda box: box.table.selectRow(1) or box.accept() or box.result())
    assert choose_backup(keeper) == replace(SAVED, filings=filings)


def test_an_error_on_another_thread_shows_the_calm_dialog_and_is_logged(qtbot, monkeypatch, user_folder):
    shown = []
    for owner, name in ((sys, "excepthook"), (threading, "excepthook"), (errors, "_reporter")):
        monkeypatch.setattr(owner, name, getattr(owner, name))
    monkeypatch.setattr(errors.ErrorDialog, "exec", lambda dialog: shown.append(words_in(dialog)))
    errors.install()
    threading.Thread(target=lambda: {}["架空町"]).start()
    qtbot.waitUntil(lambda: bool(shown), timeout=60_000)
    log = (user_folder / "logs" / "errors.log").read_text(encoding="utf-8")
    assert ("処理を完了できませんでした" in shown[0], "KeyError" in shown[0]) == (True, False)
    assert ("KeyError" in log, "架空町" in log) == (True, False)


def words_in(dialog: QDialog):
    return "".join(label.text() for label in dialog.findChildren(QLabel))
