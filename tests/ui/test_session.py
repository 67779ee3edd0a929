from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.filer import Filer
from santei.model.project import Project
from santei.ui.kit.binding import bind_filer, bind_shk
from santei.ui.session import Session

pytestmark = pytest.mark.usefixtures("qapp")


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 3), st.integers(0, 3)), max_size=8))
def test_undo_and_redo_pass_through_every_earlier_ledger(splices):
    session, versions = Session(), [Project()]
    for step, (start, removed, added) in enumerate(splices):
        old, new = session.project.entries, tuple(Entry(row=step, month=month) for month in range(added))
        versions.append(replace(session.project, entries=old[:start] + new + old[start + removed :]))
        session.edit("edit", versions[-1])
    for expected in reversed(versions[:-1]):
        session.undo_stack.undo()
        assert session.project == expected
    for expected in versions[1:]:
        session.undo_stack.redo()
        assert session.project == expected


def test_undoing_back_to_the_saved_state_is_clean_again(tmp_path):
    session = Session()
    bind_filer(session).at("name").set("name", "架空町")
    session.mark_saved(tmp_path / "a.santei")
    bind_filer(session).at("address.city").set("city", "架空郡")
    assert session.dirty
    session.undo_stack.undo()
    assert not session.dirty
    assert session.project.filer == Filer(name="架空町")


def test_a_read_only_project_refuses_edits_and_says_so(qtbot):
    session = Session()
    session.load(Project(), read_only=True)
    with qtbot.waitSignal(session.noticed) as notice:
        assert not bind_shk(session).at("employees").set("employees", 30)
    assert session.project == Project()
    assert "読み取り専用" in notice.args[0]


def test_undo_returns_to_the_year_and_body_of_the_edit():
    session = Session(Project(bodies={"水道局": Filer()}), 2024)
    session.choose(body="水道局")
    bind_shk(session).at("employees").set("employees", 30)
    assert session.project.shk(2024, "水道局").employees == 30
    session.choose(2025, "")
    session.undo_stack.undo()
    assert (session.year, session.body) == (2024, "水道局")


def test_a_result_is_calculated_once_for_each_change():
    session, calls = Session(year=2025), []

    def count_entries(calculator, year, body):
        calls.append(year)
        return len(calculator.ledger.at(year, "a"))

    assert session.result(count_entries) == session.result(count_entries) == 0
    session.edit("add", Project(entries=(Entry("a", "灯油", Decimal(1), "L", 2025),)))
    assert session.result(count_entries) == 1
    assert calls == [2025, 2025]


def test_a_saved_state_that_can_no_longer_be_reached_is_never_taken_for_the_present_one(qapp, tmp_path):
    session = Session()
    session.edit("one", Project().with_shk(2025, employees=1))
    session.mark_saved(tmp_path / "a.santei")
    session.undo_stack.undo()
    assert session.dirty
    session.undo_stack.redo()
    assert not session.dirty
    session.undo_stack.undo()
    session.edit("other", Project().with_shk(2025, employees=2))
    assert session.dirty


def test_undoing_all_that_a_long_history_has_kept_is_not_the_saved_state(qapp):
    session = Session()
    for count in range(501):
        session.edit("edit", Project().with_shk(2025, employees=count))
    while session.undo_stack.done:
        session.undo_stack.undo()
    assert (session.dirty, session.project.shk(2025).employees) == (True, 0)
