"""Long work runs on another thread, behind a dialog with progress and Cancel."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from santei import i18n
from santei.i18n import _, pgettext
from santei.model.bulk import Cancelled, Watcher, watched
from santei.model.finding import SanteiError
from santei.ui.kit import dialogs
from santei.ui.kit.widgets import label

T = TypeVar("T")

_QUICK = 0.15  # seconds; work that ends sooner shows no dialog
_POLL = 40  # ms
_SCALE = 1000


class Progress(Watcher):
    """The work calls it, or `give_way` from any depth. Both raise `Cancelled` once the user has cancelled."""

    def __init__(self) -> None:
        self.state = (0, 0, "")
        self._asked_to_stop = False

    @property
    def cancelled(self) -> bool:
        return self._asked_to_stop and not self.committed

    def cancel(self) -> None:
        self._asked_to_stop = True

    def __call__(self, done: int = 0, total: int = 0, text: str = "") -> None:
        self.state = (done, total, text)
        self.heed(done, total)

    def heed(self, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        if total:
            self.state = (done, total, self.state[2])


class _Worker(threading.Thread, Generic[T]):
    def __init__(self, work: Callable[[Progress], T]) -> None:
        super().__init__(daemon=True)
        self._work, self._language = work, i18n.language()
        self.progress = Progress()
        self.result: T | None = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            with i18n.using(self._language), watched(self.progress):
                self.result = self._work(self.progress)
        except Exception as error:
            self.error = error

    def await_end(self, progress: Progress) -> bool:
        while self.is_alive():
            progress()
            self.join(_POLL / 1000)
        return True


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
        if self._cancellable:
            self._worker.progress.cancel()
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
        """Cancel ends the waiting, and the job goes on."""
        while self._worker is not None and run_task(parent, title, self._worker.await_end):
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
    with suppress(Cancelled):
        return attempt(parent, title, work, cancellable)
    return None


def attempt(parent: QWidget | None, title: str, work: Callable[[Progress], T], cancellable: bool = True) -> T | None:
    """As `run_task`, but raises `Cancelled`, for a caller that must tell it from a failure."""
    worker = _Worker(work)
    worker.start()
    worker.join(_QUICK)
    while worker.is_alive():
        ProgressDialog(parent, title, worker, cancellable).run()
    if worker.error is not None and not isinstance(worker.error, Cancelled | SanteiError):
        raise worker.error
    if worker.progress.cancelled:
        raise Cancelled
    if worker.error is not None:
        dialogs.warn(parent, _("Could not finish: {task}").format(task=title), str(worker.error))
    return worker.result
