"""Tell a window that is still running from one that crashed, by a hold that the system drops when a process ends."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from santei.store.local import subfolder


class Presence:
    """One window's sign of life. Its token names that window's lock and autosave."""

    def __init__(self) -> None:
        self.token = os.urandom(8).hex()
        self._path = _path_of(self.token)
        self._file = self._path.open("wb")
        with suppress(OSError):  # a profile on a share may have no locks
            _hold(self._file)

    def end(self) -> None:
        self._file.close()
        with suppress(OSError):
            self._path.unlink()


def is_running(token: str) -> bool:
    try:
        with _path_of(token).open("r+b") as file:
            _hold(file)
    except FileNotFoundError:
        return False
    except OSError:
        return True
    return False


def _path_of(token: str) -> Path:
    return subfolder("running") / token


def _hold(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
