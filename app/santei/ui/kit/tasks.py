"""Long work runs on another thread, behind a dialog with progress and Cancel."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from santei import i18n
from santei.i18n import _, pgettext
from santei.model.finding import SanteiError
from santei.ui.kit import dialogs
from santei.ui.kit.widgets import label

T = TypeVar("T")

_QUICK = 0.15  # seconds; work that ends sooner shows no dialog
_POLL = 40  # ms
_SCALE = 1000


class Cancelled(Exception):
    """Raised inside the work by `progress` once the user has cancelled."""


class Progress:
    def __init__(self) -> None:
        self.state = (0, 0, "")
        self.cancelled = False

    def __call__(self, done: int = 0, total: int = 0, text: str = "") -> None:
        if self.cancelled:
            raise Cancelled
        self.state = (done, total, text)


class _Worker(threading.Thread, Generic[T]):
    def __init__(self, work: Callable[[Progress], T]) -> None:
        super().__init__(daemon=True)
        self._work, self._language = work, i18n.language()
        self.progress = Progress()
        self.result: T | None = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            with i18n.using(self._language):
                self.result = self._work(self.progress)
        except Exception as error:
            self.error = error


class ProgressDialog(dialogs.Dialog):
    """Stays until the work has stopped, so that nothing else touches what the work is using."""

    def __init__(self, parent: QWidget | None, title: str, worker: _Worker[T], cancellable: bool) -> None:
        super().__init__(parent, title)
        self._worker, self._cancellable = worker, cancellable
        self._text, self._bar = self.add(label(role="muted")), self.add(QProgressBar())
        self._bar.setAccessibleName(title)
        self.accept_button.setText(pgettext("dialog", "Cancel"))
        self.accept_button.setDefault(False)
        self.accept_button.setVisible(cancellable)
        timer = QTimer(self, interval=_POLL)
        timer.timeout.connect(self._poll)
        timer.start()

    def _poll(self) -> None:
        done, total, text = self._worker.progress.state
        self._bar.setRange(0, _SCALE if total else 0)
        self._bar.setValue(_SCALE * min(done, total) // total if total else 0)
        self._text.setText(_("Stopping…") if self._worker.progress.cancelled else text)
        if not self._worker.is_alive():
            self.done(0)

    def accept(self) -> None:
        self.reject()

    def reject(self) -> None:
        self._worker.progress.cancelled = self._cancellable
        self.accept_button.setEnabled(False)


class Background(QObject):
    """Work that blocks nothing. One job runs at a time, and only the latest one's outcome is reported."""

    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker: _Worker[object] | None = None
        self._next: _Worker[object] | None = None
        self._timer = QTimer(self, interval=_POLL)
        self._timer.timeout.connect(self._poll)

    def start(self, work: Callable[[], object]) -> None:
        self._next = _Worker(lambda progress: work())
        self._timer.start()
        self._poll()

    def wait(self, parent: QWidget, title: str) -> None:
        while (worker := self._worker) is not None:
            run_task(parent, title, lambda progress: worker.join(), cancellable=False)
            self._poll()

    def _poll(self) -> None:
        if self._worker is not None and self._worker.is_alive():
            return
        done, self._worker, self._next = self._worker, self._next, None
        if self._worker is not None:
            self._worker.start()
            return
        self._timer.stop()
        if done is not None and done.error is None:
            self.finished.emit(done.result)
        elif done is not None and done.error is not None:
            expected = isinstance(done.error, SanteiError)
            self.failed.emit(str(done.error) if expected else _("This could not be prepared."))
            if not expected:
                raise done.error


def run_task(parent: QWidget | None, title: str, work: Callable[[Progress], T], cancellable: bool = True) -> T | None:
    """The work's result; None if it was cancelled or raised a SanteiError, which is shown. It must touch no widget."""
    worker = _Worker(work)
    worker.start()
    worker.join(_QUICK)
    while worker.is_alive():
        ProgressDialog(parent, title, worker, cancellable).run()
    if isinstance(worker.error, SanteiError) and not worker.progress.cancelled:
        dialogs.warn(parent, _("Could not finish: {task}").format(task=title), str(worker.error))
    elif worker.error is not None and not isinstance(worker.error, Cancelled | SanteiError):
        raise worker.error
    return None if worker.progress.cancelled else worker.result
