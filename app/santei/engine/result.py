"""What a calculation gives: lines that carry their whole trace, summed by site."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import msgspec

from santei.model.entry import Entry
from santei.model.finding import Finding
from santei.rules.editions import Edition
from santei.rules.factors import Factor

ZERO = Fraction(0)


def times(quantity: Decimal, rate: Fraction) -> Fraction:
    """Twice as quick as `Fraction(quantity) * rate`."""
    (top, bottom), (rate_top, rate_bottom) = quantity.as_integer_ratio(), rate.as_integer_ratio()
    return Fraction(top * rate_top, bottom * rate_bottom)


def sum_of(totals: dict[str, Fraction], names: Iterable[str]) -> Fraction:
    values = [totals[name] for name in names if name in totals]
    return sum(values[1:], values[0]) if values else ZERO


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


class Line(msgspec.Struct, frozen=True, gc=False):
    """The entries of one site that share a rate."""

    site: str
    rate: Rate
    entries: Sequence[Entry]
    quantity: Decimal  # in the entered unit
    recovered: Fraction  # tonnes of gas
    value: Fraction  # t-CO2e, or kL of crude oil in the energy scheme

    @property
    def amount(self) -> Fraction:
        """The quantity in the term's unit."""
        return times(self.quantity, self.rate.scale)

    @property
    def output(self) -> Fraction:
        """Tonnes of gas, or GJ in the energy scheme."""
        return self.amount * self.rate.per_unit - self.recovered

    def value_of(self, entry: Entry) -> Fraction:
        """The part of `value` that one of its entries gives."""
        rate = self.rate
        emitted = Fraction(entry.quantity or 0) * rate.scale * rate.per_unit
        return (emitted - Fraction(entry.recovered or 0) * rate.recovery_scale) * rate.weight.value


def total_of(lines: Iterable[Line]) -> Fraction:
    return sum((line.value for line in lines), ZERO)


class Outside(msgspec.Struct, frozen=True, gc=False):
    """Entries that the scheme does not count."""

    site: str
    activity: str
    entries: Sequence[Entry]
    reason: str


class SiteInventory(msgspec.Struct):
    name: str
    lines: list[Line] = []
    totals: dict[str, Fraction] = {}  # by category; absent where nothing was entered
    subtotals: dict[str, Fraction] = {}  # see engine.subtotals
    findings: list[Finding] = []
    remarks: list[Finding] = []  # warnings and notes that many sites may share
    outside: list[Outside] = []
    beside: list[Line] = []  # a plant's own figures for sources the statute does not list
    replaced: list[Line] = []  # statutory lines that a plant's own method stands in for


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
