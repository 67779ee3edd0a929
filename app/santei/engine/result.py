"""What a calculation gives: lines that carry their whole trace, summed by site."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import msgspec

from santei.engine import subtotals
from santei.engine.groups import Group
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.sums import Share, by_name, share, total
from santei.rules.categories import CALENDAR_YEAR
from santei.rules.editions import Edition
from santei.rules.factors import Factor

ZERO = Fraction(0)

Remark = tuple[Level, str, str, str]  # level, code, message and field
Shares = tuple[list[Share], list[Share]]  # of the totals, and of the subtotals


def times(quantity: Decimal, rate: Fraction) -> Fraction:
    """Twice as quick as `Fraction(quantity) * rate`."""
    (top, bottom), (rate_top, rate_bottom) = quantity.as_integer_ratio(), rate.as_integer_ratio()
    return Fraction(top * rate_top, bottom * rate_bottom)


def sum_of(totals: dict[str, Fraction], names: Iterable[str]) -> Fraction:
    found = None
    for name in names:
        if name in totals:
            found = totals[name] if found is None else found + totals[name]
    return ZERO if found is None else found


class Rate(msgspec.Struct, frozen=True, dict=True):
    """One term of the law, resolved for entries that are alike."""

    activity: str  # catalogue names, whatever the entries call them
    kind: str
    equipment: str
    substance: str
    gas: str  # "GJ" in the energy scheme
    category: str
    shape: str
    provision: str
    entered_unit: str
    unit: str  # the term's
    scale: Fraction  # from the entered unit to the term's, with any blend share and part of a year
    conversions: tuple[str, ...]  # the steps of `scale`, in words
    factors: tuple[Factor, ...]
    formula: str  # the factors' values with their operators: "36.5 × 0.0187 × 44/12"
    per_unit: Fraction  # tonnes of gas for each `unit`; negative for a deduction
    weight: Factor  # the GWP, or kL of crude oil for each GJ
    adjusted: Factor | None = None  # the factor for the adjusted total, for purchased energy
    supplier: str = ""  # with its menu
    retail: bool = False  # bought from a named retailer
    differing: str = ""  # describes a factor or method that differs from the statute's
    against: tuple[str, ...] = ()
    recovery_scale: Fraction = ZERO  # tonnes of gas for each entered unit recovered, where the formula subtracts it

    @cached_property
    def value_per_entered_unit(self) -> Fraction:
        return self.scale * self.per_unit * self.weight.value

    @cached_property
    def ratio(self) -> tuple[int, int]:
        return self.value_per_entered_unit.as_integer_ratio()

    @cached_property
    def rough_value(self) -> Decimal:
        """For each entered unit. It tells which lines need a closer look, and never enters a figure."""
        return Decimal(self.value_per_entered_unit.numerator) / self.value_per_entered_unit.denominator

    @cached_property
    def shares(self) -> Shares:
        """What each entered unit adds."""
        return Line("", self, (), Decimal(1), ZERO).shares


class Line(msgspec.Struct, frozen=True, gc=False):
    """The entries of one site that share a rate."""

    site: str
    rate: Rate
    entries: Sequence[Entry]
    quantity: Decimal  # in the entered unit
    recovered: Fraction  # tonnes of gas

    @property
    def value(self) -> Fraction:
        """t-CO2e, or kL of crude oil in the energy scheme."""
        gross = times(self.quantity, self.rate.value_per_entered_unit)
        return gross if self.recovered is ZERO else gross - self.recovered * self.rate.weight.value

    @property
    def amount(self) -> Fraction:
        """The quantity in the term's unit."""
        return times(self.quantity, self.rate.scale)

    @property
    def output(self) -> Fraction:
        """Tonnes of gas, or GJ in the energy scheme."""
        return self.amount * self.rate.per_unit - self.recovered

    @property
    def shares(self) -> Shares:
        return [share(self.rate.category, self.value)], [share(*part) for part in subtotals.parts(self)]

    def value_of(self, entry: Entry) -> Fraction:
        """The part of `value` that one of its entries gives."""
        rate = self.rate
        emitted = Fraction(entry.quantity or 0) * rate.scale * rate.per_unit
        return (emitted - Fraction(entry.recovered or 0) * rate.recovery_scale) * rate.weight.value


def total_of(lines: Iterable[Line]) -> Fraction:
    return sum((merged(alike).value for alike in by_rate(lines)), ZERO)


def by_rate(lines: Iterable[Line]) -> Iterable[list[Line]]:
    alike: defaultdict[int, list[Line]] = defaultdict(list)
    for line in lines:
        alike[id(line.rate)].append(line)
    return alike.values()


def merged(alike: Sequence[Line]) -> Line:
    """The amounts of lines of one rate as one line, whose value costs one product of fractions."""
    recovered = sum((line.recovered for line in alike if line.recovered is not ZERO), ZERO)
    return Line("", alike[0].rate, (), total([line.quantity for line in alike]), recovered)


def by_category(lines: Iterable[Line]) -> dict[str, Fraction]:
    return by_name(
        [
            (line.rate.category, line.quantity, *line.rate.ratio)
            if line.recovered is ZERO
            else (line.rate.category, line.value, 1, 1)
            for line in lines
        ]
    )


class Outside(msgspec.Struct, frozen=True, gc=False):
    """Entries that the scheme does not count."""

    site: str
    activity: str
    entries: Sequence[Entry]
    reason: str


class Workings(msgspec.Struct, gc=False):
    """A site's groups and their rates, multiplied out."""

    name: str
    lines: list[Line] = []
    findings: list[Finding] = []
    remarked: list[tuple[Entry, Remark]] = []  # warnings and notes that many sites may share
    outside: list[Outside] = []
    beside: list[Line] = []  # a plant's own figures for sources the statute does not list
    replaced: list[Line] = []  # statutory lines that a plant's own method stands in for


class SiteInventory(msgspec.Struct, dict=True, eq=False):
    """Its workings are made when asked for. Most sites reach the filer's totals without them: see engine.survey."""

    name: str
    groups: Sequence[Group] = ()
    early: Sequence[Group] = ()  # January to March of the fiscal year before, where the calendar year counts
    regular: bool = False  # no group has a finding, or an amount that is missing, negative or recovered
    work: Callable[["SiteInventory"], Workings] = lambda site: Workings(site.name)

    @cached_property
    def workings(self) -> Workings:
        return self.work(self)

    @property
    def lines(self) -> list[Line]:
        return self.workings.lines

    @property
    def findings(self) -> list[Finding]:
        return self.workings.findings

    @property
    def remarks(self) -> list[Finding]:
        return [at_entry(entry, *remark) for entry, remark in self.workings.remarked]

    @property
    def outside(self) -> list[Outside]:
        return self.workings.outside

    @property
    def beside(self) -> list[Line]:
        return self.workings.beside

    @property
    def replaced(self) -> list[Line]:
        return self.workings.replaced

    @cached_property
    def totals(self) -> dict[str, Fraction]:
        """By category; absent where nothing was entered."""
        return by_category(self.workings.lines)

    @cached_property
    def subtotals(self) -> dict[str, Fraction]:
        """For the SHK scheme: see engine.subtotals."""
        return by_name((name, value, 1, 1) for line in self.lines for name, value in subtotals.parts(line))


@dataclass(frozen=True)
class Inventory:
    """One scheme's lines for one year."""

    scheme: str
    year: int
    edition: Edition
    sites: dict[str, SiteInventory]
    totals: dict[str, Fraction]
    subtotals: dict[str, Fraction]
    findings: list[Finding]  # those of all sites, with each shared remark once
    worked: list[Workings]  # the sites, or parts of sites, that were not simply summed

    def calendar_lines(self) -> Iterator[Line]:
        """Those of the gases that SHK counts by calendar year, without working out the sites that have none."""
        return (line for site in self.worked for line in site.lines if line.rate.category in CALENDAR_YEAR)

    def lines(self, *categories: str, site: str | None = None) -> Iterator[Line]:
        for name in self.sites if site is None else self.sites.keys() & {site}:
            for line in self.sites[name].lines:
                if not categories or line.rate.category in categories:
                    yield line


class Explanation(msgspec.Struct, frozen=True):
    """A figure and what it rests on, as a tree for the window and the calculation statement."""

    label: str
    value: str = ""  # written out, with its unit
    basis: str = ""  # provision or source
    children: Sequence["Explanation"] = ()
    entry: Entry | None = None
