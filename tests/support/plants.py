"""Short ways to run a calculator and to put its result in a ledger."""

from santei.methods.plant.declared import methods
from santei.methods.plant.outcome import Outcome
from santei.methods.plant.runs import Run, entries_of


def _parts(command):
    name, *words = command.split()
    return name, tuple(tuple(word.split("=")) for word in words)


def outcome(command):
    """From "ipcc-4.31 C=2"."""
    name, inputs = _parts(command)
    return Outcome(methods()[name], inputs)


def result(command, site="本所", year=2025, note=""):
    name, inputs = _parts(command)
    entries = entries_of(Run(name, site, year, inputs, note))
    assert entries, outcome(command).findings
    return entries
