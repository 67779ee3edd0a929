"""A copy of every save, in the user's own folder, thinned out as the copies age."""

import datetime
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from santei.model.finding import SanteiError
from santei.store import local
from santei.store.atomic import write_atomically
from santei.store.project_file import SUFFIX

LATEST, DAYS, MONTHS = 10, 14, 24

_ORIGIN = "origin.txt"
_TIME = "%Y%m%dT%H%M%S.%f%z"


@dataclass(frozen=True)
class Backup:
    path: Path
    origin: str  # the project's own path; empty for one that was never saved
    saved_at: datetime.datetime
    unsaved: bool  # an autosave that the user chose not to recover


def keep(origin: Path | None, data: bytes, saved_at: datetime.datetime, unsaved: bool = False) -> bool:
    """Add a backup. Failing to is no reason to fail a save, so it is only reported."""
    try:
        folder = _folder_of(origin)
        folder.mkdir(exist_ok=True)
        write_atomically(folder / _ORIGIN, str(origin or "").encode("utf-8", "replace"))
        ending = f"_{local.digest(data)}{'_unsaved' if unsaved else ''}{SUFFIX}"
        if not any(folder.glob(f"*{ending}")):
            write_atomically(folder / f"{saved_at:{_TIME}}{ending}", data)
            _thin_out(_backups_in(folder))
    except (OSError, SanteiError):
        return False
    return True


def backups_of(origin: Path) -> list[Backup]:
    return _backups_in(_folder_of(origin))


def all_backups() -> list[Backup]:
    return _newest_first([backup for folder in local.subfolder("backups").iterdir() for backup in _backups_in(folder)])


def modified(path: Path) -> datetime.datetime:
    try:
        return datetime.datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    except (OSError, OverflowError, ValueError):
        return local.now()


def _folder_of(origin: Path | None) -> Path:
    return local.subfolder("backups") / (local.path_key(origin) if origin else "untitled")


def _backups_in(folder: Path) -> list[Backup]:
    origin, found = "", []
    with suppress(OSError):
        origin = (folder / _ORIGIN).read_text(encoding="utf-8", errors="replace")
    for path in folder.glob(f"*{SUFFIX}"):
        with suppress(ValueError):
            saved_at = datetime.datetime.strptime(path.name.partition("_")[0], _TIME)
            found.append(Backup(path, origin, saved_at, path.stem.endswith("_unsaved")))
    return _newest_first(found)


def _newest_first(backups: list[Backup]) -> list[Backup]:
    return sorted(backups, key=lambda backup: backup.saved_at, reverse=True)


def _thin_out(backups: list[Backup]) -> None:
    """Count days and months of work, not of the calendar: a yearly report lies untouched for most of the year."""
    kept = {
        *backups[:LATEST],
        *_last_of_each(backups, lambda time: time.date())[:DAYS],
        *_last_of_each(backups, lambda time: (time.year, time.month))[:MONTHS],
    }
    for backup in set(backups) - kept:
        with suppress(OSError):
            backup.path.unlink()


def _last_of_each(backups: list[Backup], period: Callable[[datetime.datetime], object]) -> list[Backup]:
    last: dict[object, Backup] = {}
    for backup in backups:
        last.setdefault(period(backup.saved_at), backup)
    return list(last.values())
