"""Garbage is collected on the interface thread only, between events: Qt objects must not die on a worker."""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL = 500  # ms


def install(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner, interval=_INTERVAL)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    if due := [generation for generation, (count, threshold) in enumerate(counts) if count > threshold]:
        gc.collect(due[-1])
