"""Write a file so that it is always either wholly old or wholly new."""

import errno
import glob
import os
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from santei.i18n import _
from santei.model.bulk import give_way
from santei.model.finding import SanteiError

T = TypeVar("T")

# Seconds. A virus scanner or a sync client lets go of a file within a moment; Excel does not.
RETRY_DELAYS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
_NAP = 0.05  # seconds
PIECE = 2**20  # bytes read or written between two chances to cancel
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_WINDOWS_QUOTA = (1295, 1816)


class WriteError(SanteiError):
    """The file was not written, and whatever was there before is intact."""


def patiently(action: Callable[[], T]) -> T:
    """Run a file operation, waiting out another program's brief hold on the file."""
    for delay in RETRY_DELAYS:
        try:
            return action()
        except OSError as error:
            if not _is_blocked(error):
                raise
        _pause(delay)
    return action()


def _pause(seconds: float) -> None:
    ends = time.monotonic() + seconds
    while time.monotonic() < ends:
        time.sleep(_NAP)
        give_way()


def write_atomically(path: str | Path, data: bytes) -> None:
    """It can be cancelled until the new file takes the old one's place."""
    path = Path(path)
    try:
        target = path.resolve() if path.is_symlink() else path
        _check_replaceable(target)
        _replace(target, data)
    except OSError as error:
        message = _("{path} could not be saved. {cause} The file that was there is unchanged.")
        raise WriteError(message.format(path=path, cause=_cause(error))) from error


def remove_leftovers(path: Path) -> None:
    """Delete what killed saves left beside a file. Only the holder of its lock may call this."""
    with suppress(OSError):
        for leftover in path.parent.glob(glob.escape(_temporary_prefix(path)) + "????????.tmp"):
            leftover.unlink()


def _temporary_prefix(path: Path) -> str:
    return f"~{path.name[:60]}."


def _check_replaceable(path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not os.access(path, os.W_OK):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))


def _replace(path: Path, data: bytes) -> None:
    temporary = path.with_name(f"{_temporary_prefix(path)}{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            for start in range(0, len(data), PIECE):
                give_way()
                file.write(data[start : start + PIECE])
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, temporary)
        give_way()
        patiently(lambda: temporary.replace(path))
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    _sync_folder(path.parent)


def _sync_folder(folder: Path) -> None:
    """Make the rename itself survive a power cut, where the system allows it."""
    if sys.platform != "win32":
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def _is_blocked(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def _cause(error: OSError) -> str:
    if error.errno in _FULL or getattr(error, "winerror", None) in _WINDOWS_QUOTA:
        return _("The disk is full. Free some space, or save to another drive.")
    if error.errno == errno.EROFS:
        return _("It is read-only. Save under another name or in another folder.")
    if _is_blocked(error):
        return _("Another program has it open, or you may not write there. Close that program, or save elsewhere.")
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return _("Its folder cannot be found. Check the network or the drive, or save elsewhere.")
    if isinstance(error, IsADirectoryError):
        return _("That name belongs to a folder or a device. Choose another name.")
    return _("The system reported: {reason}. Try again, or save elsewhere.").format(reason=error.strerror)
