"""An unexpected error, on any thread, is logged and explained calmly. The window stays, so the work can be saved."""

import sys
import threading
import time
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QThread, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QLineEdit

from santei.i18n import _
from santei.model.finding import SanteiError
from santei.store import error_log
from santei.ui.kit import dialogs
from santei.ui.kit.widgets import button, label

_QUIET_SECONDS = 5


class ErrorDialog(dialogs.Dialog):
    def __init__(self, log: Path | None) -> None:
        super().__init__(QApplication.activeWindow(), _("Santei could not finish that"))
        advice = _(
            "This is a fault in Santei, and nothing that you did wrong. Your saved file is as it was. "
            "Save your work, then close Santei and open it again before you rely on the figures shown."
        )
        self.add(label(advice))
        if log:
            self.add(label(_("When you report it, please attach this log. It holds no figures and no names."), "muted"))
            self.add(QLineEdit(str(log), readOnly=True)).setAccessibleName(_("Log file"))
            folder = QUrl.fromLocalFile(str(log.parent))
            self.buttons.insertWidget(0, button(_("Open the log's folder"), lambda: QDesktopServices.openUrl(folder)))
        self.setMinimumWidth(560)
        self.accept_button.setFocus()


class _Reporter(QObject):
    """Logs at once, but shows the dialog on the interface thread after the failed call has unwound."""

    _failed = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self._last_seen: dict[str, float] = {}
        self._showing = False
        self._failed.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        trace = error_log.trace(error)
        # A fault in a timer or in painting recurs by itself, and must not keep the user from saving.
        recurring = trace in self._last_seen and time.monotonic() - self._last_seen[trace] < _QUIET_SECONDS
        self._last_seen[trace] = time.monotonic()
        if not recurring:
            self._failed.emit(error, error_log.record(error))
        if QThread.currentThread() is self.thread() and not self.thread().loopLevel():
            QApplication.sendPostedEvents(self)  # starting up failed, and no event loop will come

    def _show(self, error: BaseException, log: Path | None) -> None:
        if self._showing:
            return
        self._showing = True
        try:
            if isinstance(error, SanteiError):
                dialogs.warn(QApplication.activeWindow(), str(error))
            else:
                ErrorDialog(log).run()
        finally:
            self._showing = False
            self._last_seen[error_log.trace(error)] = time.monotonic()


_reporter: _Reporter | None = None


def install() -> None:
    global _reporter
    _reporter = _Reporter()
    sys.excepthook = _hook
    threading.excepthook = lambda failure: _hook(failure.exc_type, failure.exc_value or failure.exc_type(), None)


def report(error: BaseException) -> None:
    """Safe to call from any thread."""
    if _reporter is None:
        sys.excepthook(type(error), error, error.__traceback__)
    else:
        _reporter.report(error)


def _hook(_kind: type[BaseException], error: BaseException, _traceback: TracebackType | None) -> None:
    if not isinstance(error, KeyboardInterrupt | SystemExit):
        report(error)
