"""A project file as one window has it open: nobody's work is overwritten without a word."""

import threading
from contextlib import suppress
from pathlib import Path

from santei.i18n import _
from santei.model.bulk import commit
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import backups, local, project_file
from santei.store.atomic import remove_leftovers, write_atomically
from santei.store.lock import Holder, Lock


class InUse(SanteiError):
    pass


class ChangedOnDisk(SanteiError):
    pass


class Document:
    def __init__(self, path: Path, token: str) -> None:
        self.path = path.absolute()
        self.lock = Lock(self.path, token)
        self.holder: Holder | None = None  # whoever else has the file
        self.read_only = False
        self.digest = ""  # of the file as this window last read or wrote it
        self.backed_up = True  # whether the last save also made its backup
        self._closed = False
        self._locking = threading.Lock()  # the lock is refreshed from a worker

    def open(self) -> Project:
        """Lock before reading, so that what is read cannot be out of date already."""
        try:
            self.holder = self.lock.acquire()
            self.read_only = self.holder is not None
        except OSError:
            self.holder, self.read_only = None, True
        data = project_file.read_bytes(self.path)
        project = project_file.from_bytes(data, str(self.path))
        self.digest = local.digest(data)
        if not self.read_only:
            remove_leftovers(self.path)
        return project

    def refresh_lock(self) -> None:
        """Show that this window is alive, and notice if it has been taken for dead."""
        with self._locking, suppress(OSError):  # if the share is out of reach, a save will say so
            if not self._closed:
                self.holder = self.lock.acquire()
                self.read_only = self.holder is not None

    def save(self, project: Project, overwrite: bool = False) -> None:
        data = project_file.to_bytes(project)
        self.refresh_lock()
        if self.holder:
            message = _("{path} is now in use by {holder}, so it was not saved. Save your work under another name.")
            raise InUse(message.format(path=self.path, holder=self.holder))
        if self.path.is_file():
            previous = project_file.read_bytes(self.path)
            if local.digest(previous) != self.digest and not overwrite:
                message = _("{path} has been changed elsewhere since you opened it.")
                raise ChangedOnDisk(message.format(path=self.path))
            backups.keep(self.path, previous, backups.modified(self.path))
        write_atomically(self.path, data)
        commit()
        self.digest = local.digest(data)
        self.backed_up = backups.keep(self.path, data, local.now())

    def close(self) -> None:
        with self._locking:
            self._closed = True
            self.lock.release()
