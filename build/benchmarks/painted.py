"""The moment at which a launch is over, taken in the same way for Santei and for the empty window."""

import os
import time
from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget


def report_when(application: QApplication, ready: Callable[[], QWidget | None]) -> None:
    """End the process once `ready` gives a window, and that window is on the screen and painted."""

    def look() -> None:
        window = ready()
        if window and window.windowHandle() and window.windowHandle().isExposed():
            window.repaint()
            print("seconds", time.time() - float(os.environ["BENCHMARK_START"]), flush=True)
            os._exit(0)

    timer = QTimer(application, interval=2)
    timer.timeout.connect(look)
    timer.start()
