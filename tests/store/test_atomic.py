import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from santei.store import atomic
from santei.store.atomic import WriteError, write_atomically


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "RETRY_DELAYS", (0, 0, 0))
    (tmp_path / "a.santei").write_bytes(b"old")
    return tmp_path / "a.santei"


def block_replacing(monkeypatch, times):
    refusals, replace = iter(range(times)), Path.replace

    def blocked(source, target):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "in use by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", blocked)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_save_blocked_for_a_moment_is_retried(path, monkeypatch):
    block_replacing(monkeypatch, 3)
    write_atomically(path, b"new")
    assert contents(path.parent) == {"a.santei": b"new"}


def test_a_save_blocked_for_good_says_so_and_leaves_the_old_file(path, monkeypatch):
    block_replacing(monkeypatch, 99)
    with pytest.raises(WriteError, match="ほかのプログラム"):
        write_atomically(path, b"new")
    assert contents(path.parent) == {"a.santei": b"old"}


def test_a_full_disk_says_so_and_leaves_the_old_file(path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteError, match="空き容量"):
        write_atomically(path, b"new")
    assert contents(path.parent) == {"a.santei": b"old"}


def test_a_missing_folder_and_a_folder_in_the_way_are_explained(tmp_path):
    with pytest.raises(WriteError, match="フォルダーが見つかりません"):
        write_atomically(tmp_path / "gone" / "a.pdf", b"new")
    with pytest.raises(WriteError, match="別の名前"):
        write_atomically(tmp_path, b"new")


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX modes and links")
def test_saving_keeps_a_files_permissions_and_follows_its_link(path):
    path.chmod(0o664)
    link = path.with_name("link.santei")
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o664)


def test_the_file_opens_whole_after_each_of_200_kills_during_saves(tmp_path):
    script = Path(__file__).parents[1] / "support" / "killed_saves.py"
    output = subprocess.run([sys.executable, script, tmp_path / "a.santei", "200"], capture_output=True, check=True)
    outcomes = output.stdout.decode().split()
    assert len(outcomes) == 200
    assert set(outcomes) == {"old", "new"}  # both, so the kills fell on either side of the replacement
