"""Files that are dragged onto a window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QTimer
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget


def local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def accept_as_copy(event: QDropEvent) -> None:
    """Never as a move, after which Explorer would delete the files."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.setAccepted(bool(local_files(event.mimeData())))


def take_drop(window: QWidget, event: QDropEvent, take: Callable[[list[Path]], None]) -> None:
    accept_as_copy(event)
    paths = local_files(event.mimeData())
    QTimer.singleShot(0, window, lambda: take(paths))  # Explorer waits until the drop returns
