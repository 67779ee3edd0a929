"""Garbage is collected on the interface thread only, between events: Qt objects must not die on a worker."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from santei.ui.kit.tasks import ProgressDialog

_INTERVAL = 500  # ms
_GROWTH = 1.25


def install(owner: QObject) -> None:
    gc.disable()
    _Collector(owner).start()


class _Collector(QTimer):
    """A full collection of a large project is a visible pause, so like Python's own it waits for memory to grow."""

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner, interval=_INTERVAL)
        self._blocks = sys.getallocatedblocks()
        self.timeout.connect(self._collect)

    def _collect(self) -> None:
        if isinstance(QApplication.activeModalWidget(), ProgressDialog):  # the work's result is still growing
            return
        counts, thresholds = gc.get_count(), gc.get_threshold()
        if sys.getallocatedblocks() > self._blocks * _GROWTH:
            gc.collect()
            self._blocks = sys.getallocatedblocks()
        elif counts[0] > thresholds[0]:
            gc.collect(1 if counts[1] > thresholds[1] else 0)
