"""A calculator's entries are worked out again from their inputs, since a workbook can change one and not the other."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from santei.engine.result import Line
from santei.i18n import _
from santei.methods.plant.declared import methods
from santei.methods.plant.runs import Run, by_run, entries_of
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry

_TOLERANCE = Fraction(1, 10**12)  # a spreadsheet keeps 15 digits


def check_runs(lines: Iterable[Line]) -> Iterator[Finding]:
    entries = {id(entry): entry for line in lines if line.rate.shape == "method" for entry in line.entries}
    for run, members in by_run(entries.values()).items():
        if any(entry.month for entry in members):
            message = _("A calculator's result stands in for the whole year, so it cannot have a month.")
            yield at_entry(members[0], Level.ERROR, "method.month", message, "month")
        if run.name in methods():
            yield from _check(run, members)


def _check(run: Run, members: list[Entry]) -> Iterator[Finding]:
    for one in run.outcome().findings:
        yield at_entry(members[0], one.level, one.code, f"{one.where}: {one.message}")
    expected = entries_of(run)
    agree = all(any(_same(entry, other) for other in expected) for entry in members)
    if expected and not (agree and {one.substance for one in members} == {one.substance for one in expected}):
        message = _(
            "The rows of this result are not what its inputs give. Open it in its calculator, and save it again."
        )
        yield at_entry(members[0], Level.ERROR, "method.altered", message, "quantity")


def _same(entry: Entry, expected: Entry) -> bool:
    def facts(one: Entry) -> tuple[object, ...]:
        return one.activity, one.kind, one.substance, one.unit, one.method and one.method.replaces

    tonnes = Fraction(expected.quantity or 0)
    return facts(entry) == facts(expected) and abs(Fraction(entry.quantity or 0) - tonnes) <= tonnes * _TOLERANCE
