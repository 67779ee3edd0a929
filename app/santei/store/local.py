"""This user and this computer."""

import datetime
import getpass
import hashlib
import os
from pathlib import Path

from santei.paths import user_folder


def subfolder(name: str) -> Path:
    folder = user_folder() / name
    folder.mkdir(exist_ok=True)
    return folder


def user_name() -> str:
    try:
        return getpass.getuser()
    except (ImportError, KeyError, OSError):
        return ""


def now() -> datetime.datetime:
    return datetime.datetime.now().astimezone()


def path_key(path: Path) -> str:
    """A name for a file that is the same however its path is spelled."""
    return digest(os.fsencode(os.path.normcase(os.path.realpath(path))))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
