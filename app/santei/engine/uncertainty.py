"""Uncertainty by propagation of error. Sources are taken as independent, and each side is combined on its own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from santei.engine.leak_result import Leak, by, tonnes
from santei.engine.result import ZERO, Inventory, Line, total_of
from santei.i18n import _
from santei.methods.plant.declared import methods
from santei.model.leak import FILL
from santei.model.quality import Quality, Uncertainty
from santei.model.text import grouped, slashed
from santei.rules import categories
from santei.rules.catalogue import catalogue

_ROOTS = Context(prec=28)


class Spread(NamedTuple):
    """How far the true value may lie below and above."""

    minus: Fraction
    plus: Fraction

    def percent_of(self, whole: Fraction) -> "Spread | None":
        return Spread(self.minus * 100 / abs(whole), self.plus * 100 / abs(whole)) if whole else None

    def written(self, places: int = 1) -> str:
        minus, plus = (grouped(round(side, places), places, pad=True) for side in self)
        return f"±{plus}" if minus == plus else f"−{minus} / +{plus}"


def combined(spreads: Iterable[Spread]) -> Spread:
    """The root of the sum of squares: of per cents for a product, and of tonnes for a sum."""
    parts = list(spreads)
    return Spread(_root(part.minus for part in parts), _root(part.plus for part in parts))


def _root(sides: Iterable[Fraction]) -> Fraction:
    squares = sum((side * side for side in sides), ZERO)
    return Fraction(_ROOTS.sqrt(_ROOTS.divide(squares.numerator, squares.denominator)))


class Key(NamedTuple):
    """One factor serves all sites, so a source's error does not average out between them."""

    activity: str
    kind: str
    gas: str
    method: str


def key_of(stated: Uncertainty) -> Key:
    return Key(stated.activity, stated.kind, stated.gas, stated.method)


@dataclass(frozen=True)
class Source:
    stated: Uncertainty
    group: str  # the gas as the report names it
    tco2e: Fraction
    has_factor: bool = True
    lines: Sequence[Line] = ()

    @property
    def label(self) -> str:
        stated, book = self.stated, catalogue()
        activity, kind = book.activities.rows.get(stated.activity), book.kinds(stated.activity).rows.get(stated.kind)
        name = activity.label if activity else stated.activity
        if stated.method:
            name = str(methods()[stated.method].title) if stated.method in methods() else f"{name} / {stated.method}"
        return slashed(name, kind.label if kind else stated.kind)

    @property
    def factor(self) -> Spread | None:
        return _stated(self.stated.factor_minus, self.stated.factor)

    @property
    def amount(self) -> Spread | None:
        return _stated(self.stated.amount_minus, self.stated.amount)

    @property
    def lacking(self) -> str:
        """What has yet to be stated. A source with no factor needs only the figure for its amount."""
        factor, amount = self.has_factor and self.factor is None, self.amount is None
        if factor and amount:
            return _("Factor and activity")
        if factor:
            return _("Factor only")
        return _("Activity only") if amount else ""

    @property
    def percent(self) -> Spread | None:
        return None if self.lacking else combined(filter(None, (self.factor, self.amount)))

    @property
    def spread(self) -> Spread | None:
        """In t-CO2. A deduction that proves larger makes the total smaller."""
        percent = self.percent
        if percent is None:
            return None
        minus, plus = (side * abs(self.tco2e) / 100 for side in percent)
        return Spread(minus, plus) if self.tco2e >= 0 else Spread(plus, minus)


def _stated(minus: Decimal | None, plus: Decimal | None) -> Spread | None:
    return None if plus is None else Spread(abs(Fraction(plus if minus is None else minus)), abs(Fraction(plus)))


@dataclass(frozen=True)
class Assessment:
    """Sources with no stated uncertainty are in neither side of the ratio, so they never pass as certain."""

    sources: Sequence[Source]

    @property
    def ranked(self) -> list[Source]:
        """The stated sources, the widest range first."""
        return sorted((one for one in self.sources if one.spread), key=lambda one: -max(one.spread or ()))

    @property
    def unstated(self) -> list[Source]:
        return [one for one in self.sources if one.lacking]

    @property
    def tco2e(self) -> Fraction:
        return sum((one.tco2e for one in self.sources), ZERO)

    @property
    def covered(self) -> Fraction:
        return sum((one.tco2e for one in self.sources if not one.lacking), ZERO)

    @property
    def spread(self) -> Spread | None:
        spreads = list(filter(None, (one.spread for one in self.sources)))
        return combined(spreads) if spreads else None

    @property
    def percent(self) -> Spread | None:
        spread = self.spread
        return spread and spread.percent_of(self.covered)

    def by_gas(self) -> dict[str, "Assessment"]:
        order = dict.fromkeys(("co2", *categories.DUTIES))
        parts = {gas: [one for one in self.sources if one.group == gas] for gas in order}
        return {gas: Assessment(sources) for gas, sources in parts.items() if sources}


def assess(lines: Iterable[Line], quality: Quality) -> Assessment:
    """The largest source comes first."""
    stated = {key_of(one): one for one in quality.uncertainties}
    members: dict[tuple[Key, str], list[Line]] = {}
    for line in lines:
        rate, run = line.rate, line.entries[0].method
        key = Key(rate.activity, rate.kind, catalogue().substances.rows[rate.gas].family, run.name if run else "")
        members.setdefault((key, categories.DUTY_OF.get(rate.category, rate.category)), []).append(line)
    sources = [
        Source(
            stated.get(key) or Uncertainty(*key),
            group,
            total_of(found),
            bool(key.method) or any(line.rate.factors for line in found),
            found,
        )
        for (key, group), found in members.items()
    ]
    return Assessment(sorted(sources, key=lambda one: -abs(one.tco2e)))


def assess_leaks(leaks: Iterable[Leak], quality: Quality) -> Assessment:
    """Each refrigerant is a source. A leak is an amount filled, so it has no factor."""
    stated = {key_of(one): one for one in quality.uncertainties}
    found = {Key(FILL, "", name, ""): part for name, part in by(leaks, lambda leak: leak.refrigerant).items()}
    return Assessment(
        [Source(stated.get(key) or Uncertainty(*key), "", tonnes(part), False) for key, part in found.items()]
    )


def beside(inventory: Inventory) -> list[Line]:
    return [line for site in inventory.sites.values() for line in site.beside]
