"""The user's preferences. Losing them is harmless, so a file that cannot be read or written is passed over."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from santei.paths import user_folder

_RECENT_FILES = 8


def _file() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def get(key: str) -> str:
    value = _file().value(key)
    return value if isinstance(value, str) else ""


def put(key: str, value: str) -> None:
    _file().setValue(key, value)


def folder() -> str:
    """Where file dialogs start."""
    return get("folder") or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)


def recent_files() -> list[Path]:
    """Not checked for existence: a share that is offline would stall the start."""
    return [Path(line) for line in get("recent").splitlines()]


def remember_file(path: Path) -> None:
    _set_recent([path, *(other for other in recent_files() if other != path)])


def forget_file(path: Path) -> None:
    _set_recent([other for other in recent_files() if other != path])


def _set_recent(paths: list[Path]) -> None:
    put("recent", "\n".join(map(str, paths[:_RECENT_FILES])))
