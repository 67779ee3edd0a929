"""How much of a change came from use, and how much from factors.

Use is the change in amount at the earlier year's emissions per unit. The rest is factors: suppliers' factors, a change
of supplier, amendments and GWPs. The two add up to the change exactly.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from santei.engine.municipal_shares import source_label
from santei.engine.result import ZERO, Inventory, by_rate, merged
from santei.rules.catalogue import catalogue
from santei.rules.terms import NONE_GIVEN, terms_of
from santei.rules.units import convert

_Key = tuple[str, str, str, str]  # activity, kind, gas, unit


@dataclass(frozen=True)
class Change:
    """All in t-CO2."""

    name: str
    before: Fraction = ZERO
    after: Fraction = ZERO
    use: Fraction = ZERO

    @property
    def total(self) -> Fraction:
        return self.after - self.before

    @property
    def factors(self) -> Fraction:
        return self.total - self.use

    def __add__(self, other: "Change") -> "Change":
        return Change(self.name, self.before + other.before, self.after + other.after, self.use + other.use)


def split(earlier: Inventory, later: Inventory) -> list[Change]:
    """One change for each source, the largest first."""
    before, after = _amounts(earlier), _amounts(later)
    changes: dict[str, Change] = {}
    for key in before | after:
        (amount0, value0), (amount1, value1) = before.get(key, (ZERO, ZERO)), after.get(key, (ZERO, ZERO))
        # What is new has no earlier factor, so all of it is use.
        use = (amount1 - amount0) * value0 / amount0 if amount0 else value1 - value0
        name = source_label(key[0])
        changes[name] = changes.get(name, Change(name)) + Change(name, value0, value1, use)
    return sorted(changes.values(), key=lambda change: (-abs(change.use) - abs(change.factors), change.name))


def _amounts(inventory: Inventory) -> dict[_Key, tuple[Fraction, Fraction]]:
    """The amount and the t-CO2 of each thing that has a factor of its own."""
    sums: defaultdict[_Key, tuple[Fraction, Fraction]] = defaultdict(lambda: (ZERO, ZERO))
    year = inventory.edition.law_year
    for line in map(merged, by_rate(inventory.lines())):
        rate = line.rate
        unit, scale = _comparable(rate.activity, rate.kind, rate.entered_unit, rate.unit, year)
        key = (rate.activity, rate.kind if _kind_decides(rate.activity, year) else "", rate.gas, unit)
        amount, value = sums[key]
        sums[key] = amount + line.amount * scale, value + line.value
    return dict(sums)


@cache
def _comparable(activity: str, kind: str, entered: str, of_term: str, year: int) -> tuple[str, Fraction]:
    """A unit that no edition changes, and how many of it one unit of the term is."""
    row = catalogue().activities.rows.get(activity)
    common = convert(entered, row.unit, year, activity, kind) if row else None
    used = convert(entered, of_term, year, activity, kind)
    return (row.unit, common.scale / used.scale) if row and common and used else (of_term, Fraction(1))


@cache
def _kind_decides(activity: str, year: int) -> bool:
    """A kind that may be left out must not make the same thing look like two."""
    terms = [term for term in terms_of("municipal", activity, year) if term.gives_figure]
    return all(term.kinds and NONE_GIVEN not in term.kinds for term in terms)
