import threading
from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine import calculator, shk
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.project import Project
from santei.ui.session import QUICK_ENTRIES
from support.scenarios import worked
from support.window import open_window

SMALL = Project(sites=(Site("甲"),), entries=(Entry("甲", "灯油", Decimal(1), "kL", 2025),))
LARGE = replace(SMALL, entries=tuple(replace(SMALL.entries[0], note=str(number)) for number in range(QUICK_ENTRIES)))


@pytest.fixture
def on_interface_thread(monkeypatch):
    """For each time that the large ledger is indexed, whether the window had to wait for it."""
    seen, index = [], calculator.Ledger

    def noting(entries):
        if len(entries) >= QUICK_ENTRIES:
            seen.append(threading.current_thread() is threading.main_thread())
        return index(entries)

    monkeypatch.setattr(calculator, "Ledger", noting)
    return seen


def test_a_large_edit_and_its_redo_are_calculated_off_the_interface_thread(qtbot, on_interface_thread):
    session = open_window(qtbot, SMALL).session
    session.edit("import", LARGE)
    session.undo_stack.undo()
    session.undo_stack.redo()
    assert on_interface_thread == [False, False]
    assert session.result(shk.calculate).filer.tco2e["energy_fuel"] == QUICK_ENTRIES * worked("36.5 * 0.0187 * 44/12")


def test_deleting_distant_rows_of_a_large_ledger_does_not_start_afresh(qtbot, on_interface_thread):
    session = open_window(qtbot, LARGE).session
    session.edit("delete", replace(LARGE, entries=LARGE.entries[1:-1]))
    assert len(session.calculator.ledger.at(2025, "甲")) == QUICK_ENTRIES - 2
    session.undo_stack.undo()
    assert len(session.calculator.ledger.at(2025, "甲")) == QUICK_ENTRIES
    assert on_interface_thread == [False]
