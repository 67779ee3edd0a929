import os
import time
from pathlib import Path

import pytest

from santei.model.filer import Filer
from santei.model.project import Project
from santei.store import backups, lock, project_file
from santei.store.document import ChangedOnDisk, Document, InUse
from santei.store.presence import Presence


def named(name):
    return Project(filer=Filer(name=name))


@pytest.fixture
def path(tmp_path):
    project_file.save(tmp_path / "架空町.santei", named("元"))
    return tmp_path / "架空町.santei"


@pytest.fixture
def opened_by(path, monkeypatch, tmp_path_factory):
    """Open the file as a person at a PC of their own."""

    def opened(user):
        monkeypatch.setenv("LOGNAME", user)
        monkeypatch.setenv("SANTEI_HOME", str(tmp_path_factory.mktemp("pc")))
        document = Document(path, os.urandom(8).hex())
        document.open()
        return document

    return opened


def fall_silent(document):
    long_ago = time.time() - lock.STALE_SECONDS - 5
    os.utime(document.lock.path, (long_ago, long_ago))


def test_a_second_person_gets_the_file_read_only_and_is_told_who_has_it(opened_by, path):
    first, second = opened_by("架空 一"), opened_by("架空 二")
    assert (first.read_only, second.read_only, second.holder.stale) == (False, True, False)
    with pytest.raises(InUse, match="架空 一 さん"):
        second.save(named("二"), overwrite=True)
    assert project_file.load(path) == named("元")


def test_only_the_holder_frees_the_file_by_closing_it(opened_by, path):
    first = opened_by("架空 一")
    opened_by("架空 二").close()
    assert first.lock.path.exists()
    first.close()
    first.refresh_lock()
    assert list(path.parent.iterdir()) == [path]


def test_a_lock_goes_stale_unless_it_is_refreshed(opened_by):
    first = opened_by("架空 一")
    fall_silent(first)
    assert opened_by("架空 二").holder.stale
    first.refresh_lock()
    assert not opened_by("架空 二").holder.stale


def test_after_a_takeover_the_former_holder_cannot_overwrite_in_silence(opened_by, path):
    first = opened_by("架空 一")
    fall_silent(first)
    second = opened_by("架空 二")
    second.lock.take_over()
    second.save(named("二"))
    with pytest.raises(InUse, match="架空 二"):
        first.save(named("一"))
    second.close()
    with pytest.raises(ChangedOnDisk):
        first.save(named("一"))
    assert project_file.load(path) == named("二")


def test_an_unreadable_lock_still_locks(opened_by):
    opened_by("架空 一").lock.path.write_bytes(b"\xff{")
    assert str(opened_by("架空 二").holder) == "ほかの利用者"


def test_ones_own_lock_holds_while_its_window_runs_and_not_after_a_crash(path):
    running = Presence()
    Document(path, running.token).open()
    second = Document(path, "ab")
    second.open()
    assert second.read_only
    running.end()
    second.open()
    assert not second.read_only


def test_a_folder_that_takes_no_lock_opens_read_only(path, monkeypatch):
    def refuse(_lock):
        raise PermissionError

    monkeypatch.setattr(lock.Lock, "acquire", refuse)
    document = Document(path, "ab")
    assert (document.open(), document.read_only, document.holder) == (named("元"), True, None)


def test_overwriting_a_file_that_changed_on_disk_keeps_a_backup_of_it(opened_by, path):
    document = opened_by("架空 一")
    project_file.save(path, named("同期"))
    with pytest.raises(ChangedOnDisk):
        document.save(named("一"))
    document.save(named("一"), overwrite=True)
    assert [project_file.load(one.path) for one in backups.backups_of(path)] == [named("一"), named("同期")]


def test_a_file_that_was_only_touched_has_not_changed(opened_by, path):
    document = opened_by("架空 一")
    os.utime(path, (10**9, 10**9))
    document.save(named("一"))
    assert project_file.load(path) == named("一")


def test_opening_clears_what_a_killed_save_left_and_nothing_else(opened_by, path):
    leftover, other = (Path(path.parent, name) for name in (f"~{path.name}.0123abcd.tmp", "~memo.0123abcd.tmp"))
    leftover.touch()
    other.touch()
    opened_by("架空 一")
    assert (leftover.exists(), other.exists()) == (False, True)
