"""Garbage is collected on the interface thread only, between events: Qt objects must not die on a worker."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from santei.ui.kit.tasks import ProgressDialog

_INTERVAL = 500  # ms
_GROWTH = 2

_settled = 0  # blocks of memory in use after the last full collection


def install(owner: QObject) -> None:
    global _settled
    gc.disable()
    _settled = sys.getallocatedblocks()
    timer = QTimer(owner, interval=_INTERVAL)
    timer.timeout.connect(_collect)
    timer.start()


def settle() -> None:
    """A full collection of a large project is a visible pause, so it belongs at the end of long work."""
    global _settled
    gc.collect()
    _settled = sys.getallocatedblocks()


def _collect() -> None:
    if isinstance(QApplication.activeModalWidget(), ProgressDialog):  # the work's result is still growing
        return
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if sys.getallocatedblocks() > _settled * _GROWTH:
        settle()
    elif counts[0] > thresholds[0]:
        gc.collect(1 if counts[1] > thresholds[1] else 0)
