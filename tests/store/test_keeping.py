"""Backups, autosaves, the history and the error log."""

import datetime
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.project import Project
from santei.store import backups, encoding, error_log, history, project_file, recovery
from santei.store.document import Document
from santei.store.presence import Presence

ORIGIN = Path("架空町.santei").absolute()
ROWS = tuple(Entry("本庁", "灯油", Decimal(1000 + month), "L", 2025, month) for month in range(4, 13))
PROJECT = Project(filer=Filer(name="架空町"), sites=(Site(name="本庁"),), entries=ROWS)


def test_backups_keep_the_latest_ten_and_the_last_of_each_day_and_month():
    times = [datetime.datetime(2026, 4, day, 9, tzinfo=datetime.UTC) for day in (1, 2)]
    times += [datetime.datetime(2026, 7, day, hour, tzinfo=datetime.UTC) for day in range(1, 21) for hour in (9, 17)]
    for time in times:
        backups.keep(ORIGIN, str(time).encode(), time)
    kept = [(one.saved_at.month, one.saved_at.day, one.saved_at.hour) for one in backups.backups_of(ORIGIN)]
    latest = [(7, day, hour) for day in range(20, 15, -1) for hour in (17, 9)]
    assert kept == [*latest, *((7, day, 17) for day in range(15, 6, -1)), (4, 2, 9)]


def test_a_save_goes_through_when_no_backup_can_be_made(tmp_path, user_folder):
    (user_folder / "backups").write_bytes(b"")
    document = Document(tmp_path / "a.santei", "ab")
    document.save(PROJECT)
    assert (project_file.load(document.path), document.backed_up) == (PROJECT, False)


def test_an_autosave_is_offered_only_once_its_window_is_gone_and_only_for_its_file():
    window = Presence()
    autosave = recovery.Autosave(window.token, str(ORIGIN))
    autosave.write(PROJECT)
    assert recovery.orphans() == []
    window.end()
    assert recovery.orphans() == recovery.orphans(ORIGIN) == [autosave]
    assert recovery.orphans(Path("other.santei")) == []


def test_an_autosave_that_reuses_unchanged_blocks_still_holds_every_edit(monkeypatch):
    monkeypatch.setattr(encoding, "BLOCK_SIZE", 4)
    autosave, blocks = recovery.Autosave("ab"), recovery.Blocks()
    retyped = replace(ROWS[5], quantity=ROWS[5].quantity * Decimal("1.0"))  # equal, but written otherwise
    for rows in (ROWS, (*ROWS[:5], retyped, *ROWS[6:]), ROWS[1:], ROWS[:6]):
        autosave.write(replace(PROJECT, entries=rows), blocks)
        assert repr(project_file.load(autosave.path).entries) == repr(rows)


def test_a_declined_autosave_moves_to_the_backups():
    autosave = recovery.Autosave("ab")
    autosave.write(PROJECT)
    autosave.set_aside()
    [backup] = backups.all_backups()
    assert (recovery.orphans(), backup.unsaved, project_file.load(backup.path)) == ([], True, PROJECT)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"entries": (*ROWS[:2], replace(ROWS[2], quantity=Decimal(0)), *ROWS[3:])}, ["灯油", "1,006 → 0"]),
        ({"entries": (*ROWS[:2], replace(ROWS[2], quantity=None), *ROWS[3:])}, ["1,006 → （空欄）"]),
        ({"entries": ROWS[:2] + ROWS[3:]}, ["削除", "1,006 L"]),
        ({"entries": (Entry("本庁", "軽油"), *ROWS)}, ["追加", "軽油"]),
        ({"entries": ROWS[:1]}, ["8 行を削除"]),
        ({"filer": Filer(name="架空市")}, ["架空町 → 架空市"]),
        ({"years": Project().with_shk(2025, employees=21).years}, ["（空欄） → 21"]),
    ],
)
def test_the_history_says_what_an_edit_changed(changes, words):
    [detail] = history.describe(PROJECT, replace(PROJECT, **changes))
    assert all(word in detail for word in words)


def test_a_wide_edit_is_cut_short_in_the_history():
    details = history.describe(PROJECT, PROJECT.rename_site("本庁", "本庁舎"))
    assert (len(details), details[-1]) == (history.MAX_DETAILS + 1, "…")


def test_undoing_adds_to_the_history_and_the_file_keeps_it(monkeypatch):
    monkeypatch.setenv("LOGNAME", "架空 一")
    journal = history.Journal(PROJECT)
    journal.note(replace(PROJECT, entries=()), "削除")
    journal.note(PROJECT, "元に戻す")
    reopened = project_file.from_bytes(project_file.to_bytes(journal.attach(PROJECT)), "a")
    changes = history.Journal(reopened).changes()
    assert [(change.user, change.label) for change in changes] == [("架空 一", "削除"), ("架空 一", "元に戻す")]


def test_the_error_log_says_where_but_holds_no_figure_name_or_path(tmp_path):
    try:
        try:
            (tmp_path / "架空町" / "98765.csv").read_bytes()
        except OSError as cause:
            raise KeyError("架空町 98765.4") from cause
    except KeyError as error:
        error.add_note("架空町")
        text = error_log.record(error).read_text(encoding="utf-8")
    assert all(word in text for word in ("KeyError", "FileNotFoundError (errno 2)", "in test_the_error_log"))
    assert not any(word in text for word in ("架空", "98765", "/", "\\"))
