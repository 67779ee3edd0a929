"""Making a file that the user asked for, and saying where it went."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from santei.i18n import _
from santei.model.bulk import commit
from santei.store.atomic import write_atomically
from santei.ui.kit import dialogs
from santei.ui.kit.tasks import Progress, run_task
from santei.ui.session import Session

WORKBOOK, PDF = "Excel (*.xlsx)", "PDF (*.pdf)"

Make = Callable[[Progress], bytes]  # runs on another thread


def write(parent: QWidget, title: str, path: Path, make: Make) -> bool:
    """False if it failed, which is explained, or was cancelled, which leaves no file."""

    def work(progress: Progress) -> bool:
        write_atomically(path, make(progress))
        commit()
        return True

    return bool(run_task(parent, title.rstrip("…"), work))


def save(parent: QWidget, session: Session, title: str, name: str, filters: str, make: Make) -> None:
    """Ask where, proposing `name`."""
    path = dialogs.save_file(parent, title, name, filters)
    if path and write(parent, title, path, make):
        session.notify(_("Saved {name}").format(name=path))
