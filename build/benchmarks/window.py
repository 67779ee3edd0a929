"""Santei's real window, started as the `santei` command starts it. Each function runs as a process of its own."""

import os
import sys
import time
from typing import TYPE_CHECKING

from painted import report_when
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from santei.cli import main

if TYPE_CHECKING:
    from santei.ui.main_window import MainWindow

# Each page with a table of entries, and the step of its wizard that has it.
PAGES = {"ledger": "", "shk": "energy", "municipal": "energy", "energy": "energy", "leak": "services"}
_EDITS = 25


def launch(*file: str) -> None:
    """To the welcome page, or to a project's home page with the figures of its four reports."""
    report_when(QApplication([]), lambda: _showing("home" if file else "welcome"))
    main(file)


def edit(file: str) -> None:
    def start() -> None:
        if window := _showing("home"):
            timer.stop()
            for key, step in PAGES.items():
                print(key, *_time_edits(window, key, step), flush=True)
            os._exit(0)

    timer = QTimer(QApplication([]), interval=20)
    timer.timeout.connect(start)
    timer.start()
    main([file])


def _showing(key: str) -> "MainWindow | None":
    from santei.ui.main_window import MainWindow

    windows = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, MainWindow))
    return next((window for window in windows if window.current_key == key), None)


def _time_edits(window: "MainWindow", key: str, step: str) -> list[float]:
    """Type a quantity into rows all over the table. Each time runs from Enter until nothing is left to paint."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    from santei.ui.kit.entry_table import EntryTable

    page = window.open_page(key, step)
    assert page
    window.activateWindow()
    QTest.qWait(100)
    table = next(table for table in page.findChildren(EntryTable) if table.isVisible())
    column, times = table.column_of("quantity"), []
    assert column is not None
    for number in range(_EDITS):
        row = len(table.model.rows) * number // _EDITS
        quantity = table.model.record(row).quantity + 1
        table.view.setFocus()
        table.view.move_to(row, column)
        for digit in str(quantity):
            QTest.keyClicks(window.focusWidget(), digit)
        QTest.qWait(10)
        if number == _EDITS // 2:  # the worst moment for an edit
            window.files.keeper.autosave()
        start = time.perf_counter()
        QTest.keyClick(window.focusWidget(), Qt.Key.Key_Return)
        for _round in range(3):  # a layout asks for a repaint in the round after its own
            QApplication.processEvents()
        times.append(time.perf_counter() - start)
        assert window.session.calculator.project.entries[table.model.rows[row]].quantity == quantity
    return times


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
