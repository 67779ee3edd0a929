"""A calculator's result as entries of the ledger, one for each gas, and back."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from santei.methods.plant.declared import methods
from santei.methods.plant.outcome import Outcome
from santei.methods.plant.wording import description
from santei.model.entry import Entry, MethodRun
from santei.model.project import Project
from santei.model.text import plain
from santei.rules.catalogue import catalogue

_PLACES = 9  # of a quantity that is no exact decimal: a milligram


class Run(NamedTuple):
    """What the entries of one result share."""

    name: str
    site: str
    year: int
    inputs: tuple[tuple[str, str], ...] = ()  # as typed: defaults are not among them
    note: str = ""

    def outcome(self) -> Outcome:
        return Outcome(methods()[self.name], self.inputs)


def run_of(entry: Entry) -> Run | None:
    return Run(entry.method.name, entry.site, entry.year, entry.method.inputs, entry.note) if entry.method else None


def by_run(entries: Iterable[Entry]) -> dict[Run, list[Entry]]:
    runs: dict[Run, list[Entry]] = {}
    for entry in entries:
        if entry.method and (run := run_of(entry)):
            runs.setdefault(run, []).append(entry)
    return runs


def entries_of(run: Run) -> list[Entry]:
    """None while the inputs hold an error."""
    outcome, substances = run.outcome(), catalogue().substances
    sums: dict[str, tuple[Fraction, list[str]]] = {}
    for gas, tonnes in outcome.tonnes.items():  # CF4 can be both the gas used, as PFC-14, and its by-product
        name = substances.find(gas, gas).name
        total, texts = sums.get(name, (Fraction(0), []))
        sums[name] = (total + tonnes, [*texts, description(outcome, gas)])
    return [
        Entry(
            site=run.site,
            year=run.year,
            activity=outcome.source[0],
            kind=outcome.source[1],
            substance=name,
            quantity=_quantity(tonnes),
            unit="t",
            note=run.note,
            method=MethodRun(run.name, run.inputs, "".join(texts), outcome.substance_used),
        )
        for name, (tonnes, texts) in sums.items()
    ]


def _quantity(tonnes: Fraction) -> Decimal:
    exact = Decimal(plain(tonnes))
    return exact if Fraction(exact) == tonnes else Decimal(plain(tonnes, _PLACES))


def with_run(project: Project, old: Run | None, new: Run | None) -> Project:
    """Put one run's entries in the place of another's. With no `old` it adds, and with no `new` it removes."""
    entries = project.entries
    places = [place for place, entry in enumerate(entries) if entry.method and run_of(entry) == old]
    first = min(places, default=len(entries))
    rest = (entry for place, entry in enumerate(entries[first:], first) if place not in places)
    return replace(project, entries=(*entries[:first], *(entries_of(new) if new else ()), *rest))


def carried(run: MethodRun) -> MethodRun:
    """For the next year: the choices stay, and the amounts go."""
    method = methods().get(run.name)
    choices = {item.symbol for item in method.inputs if item.is_choice} if method else set()
    return replace(run, inputs=tuple(pair for pair in run.inputs if pair[0] in choices), description="")
