"""Unsaved edits, kept in the user's own folder until they are saved or given up."""

import datetime
from contextlib import suppress
from operator import is_
from pathlib import Path

import msgspec

from santei.model.entry import Entry
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import backups, encoding, local, presence, project_file
from santei.store.atomic import write_atomically


class Blocks:
    """Encoding holds up the window even from another thread, so an autosave encodes only the blocks that changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[tuple[Entry, ...], bytes]] = {}

    def __call__(self, name: str, entries: tuple[Entry, ...]) -> bytes:
        before, data = self._known.get(name, ((), b""))
        if len(before) != len(entries) or not all(map(is_, before, entries)):
            data = project_file.checked_block(name, entries)
            self._known[name] = entries, data
        return data


class Autosave(msgspec.Struct, frozen=True):
    token: str  # of the window that writes it
    origin: str = ""  # the project's own path; empty for one that was never saved
    digest: str = ""  # of the file that the edits were made to

    @property
    def path(self) -> Path:
        return local.subfolder("recovery") / f"{self.token}{project_file.SUFFIX}"

    @property
    def saved_at(self) -> datetime.datetime:
        return backups.modified(self.path)

    def write(self, project: Project, blocks: Blocks | None = None) -> None:
        data = project_file.to_bytes(project, blocks or Blocks())
        write_atomically(self.path.with_suffix(".json"), encoding.encode(self))
        write_atomically(self.path, data)

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self.path.with_suffix(".json").unlink(missing_ok=True)

    def set_aside(self) -> None:
        """Stop offering it, but keep it among the backups in case the user was wrong to decline."""
        with suppress(SanteiError):
            origin = Path(self.origin) if self.origin else None
            if backups.keep(origin, project_file.read_bytes(self.path), self.saved_at, unsaved=True):
                self.discard()


def orphans(origin: Path | None = None) -> list[Autosave]:
    """What windows that crashed left behind, newest first: all of it, or only that of one file."""
    files = local.subfolder("recovery").glob(f"*{project_file.SUFFIX}")
    found = [_described(path) for path in files if not presence.is_running(path.stem)]
    if origin:
        found = [each for each in found if each.origin and local.path_key(Path(each.origin)) == local.path_key(origin)]
    return sorted(found, key=lambda autosave: autosave.saved_at, reverse=True)


def _described(path: Path) -> Autosave:
    try:
        return encoding.decode(path.with_suffix(".json").read_bytes(), Autosave)
    except (OSError, ValueError):
        return Autosave(path.stem)
