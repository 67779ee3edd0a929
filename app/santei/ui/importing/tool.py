"""The ways into the import window."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from santei.i18n import _
from santei.ui.importing.dialog import ImportDialog
from santei.ui.kit import dialogs
from santei.ui.session import Session


def open_tool(session: Session, parent: QWidget | None) -> None:
    import_files(session, parent, [])


def import_files(session: Session, parent: QWidget | None, paths: Iterable[Path], pasted: bool = False) -> None:
    if session.read_only:
        dialogs.inform(parent, _("This file is open read-only. Use Save as, then import into the copy."))
        return
    dialog = ImportDialog(session, parent)
    if files := list(paths):
        QTimer.singleShot(0, dialog, lambda: dialog.add_files(files))
    if pasted:
        QTimer.singleShot(0, dialog, dialog.paste)
    dialog.run()
