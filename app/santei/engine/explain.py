"""Figures explained down to entries, factors and provisions. Branches are built when they are opened."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from santei.engine.calculator import Calculator
from santei.engine.result import Explanation, Inventory, Line, total_of
from santei.engine.shk import site_deductions
from santei.engine.shk_result import ShkResult, Step
from santei.i18n import _, language, using
from santei.model.entry import Entry
from santei.model.finding import locate
from santei.model.text import grouped, slashed
from santei.rules import categories
from santei.rules.catalogue import catalogue
from santei.rules.factors import Factor

_PLACES = 6


class Branches(Sequence[Explanation]):
    def __init__(self, build: Callable[[], Iterable[Explanation]]) -> None:
        self._build, self._language = build, language()

    @cached_property
    def _items(self) -> list[Explanation]:
        with using(self._language):
            return list(self._build())

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __len__(self) -> int:
        return len(self._items)


def amount(value: Fraction, unit: str = "t-CO2") -> str:
    """A value with its unit. An ellipsis shows that digits follow."""
    places = _PLACES if abs(value) >= 1 else 2 * _PLACES
    return f"{grouped(value, places)}{'' if (value * 10**places).denominator == 1 else '…'} {unit}"


def _unit(line: Line) -> str:
    return "kL" if line.rate.gas == "GJ" else "t-CO2"


def title(line: Line) -> str:
    rate, book = line.rate, catalogue()
    activity = book.activities.rows.get(rate.activity)
    kind, equipment = book.kinds(rate.activity).rows.get(rate.kind), book.equipment.rows.get(rate.equipment)
    names = [
        row.label if row else text for row, text in ((activity, rate.activity), (kind, rate.kind), (equipment, ""))
    ]
    text = slashed(*names, rate.substance if rate.substance != rate.gas else "", rate.supplier)
    return text if rate.gas in ("CO2", "GJ") else f"{text} ({rate.gas})"


def working(line: Line) -> str:
    """The whole sum in one line."""
    rate = line.rate
    text = amount(line.amount, rate.unit) + (f" × {rate.formula}" if rate.factors else "")
    if line.recovered:
        text = f"({text} − {amount(line.recovered, 't')})"
    sign = "− " if rate.per_unit < 0 else ""
    return sign + text + (f" × {rate.weight.text}" if rate.weight.value != 1 else "")


def factor(item: Factor) -> Explanation:
    return Explanation(item.label, f"{item.text} {item.unit}".strip(), item.provision)


def _entry(entry: Entry) -> Explanation:
    value = f"{grouped(entry.quantity or 0)} {entry.unit}"
    if entry.recovered:
        value += _(" (recovered {amount})").format(amount=grouped(entry.recovered))
    inputs = [Explanation(name, text) for name, text in entry.method.inputs] if entry.method else []
    return Explanation(locate(entry), value, entry.derivation or entry.note, inputs, entry)


def _parts(line: Line) -> Iterable[Explanation]:
    rate = line.rate
    entries = Branches(lambda: map(_entry, line.entries))
    yield Explanation(_("Calculation"), amount(line.value, _unit(line)), working(line))
    yield Explanation(_("Quantity entered"), f"{grouped(line.quantity)} {rate.entered_unit}", children=entries)
    if rate.conversions:
        yield Explanation(_("Converted"), amount(line.amount, rate.unit), "; ".join(rate.conversions))
    yield from map(factor, rate.factors)
    if rate.differing:
        yield Explanation(_("Differs from the statute"), basis=rate.differing)
    if line.recovered:
        yield Explanation(_("Recovered and treated"), amount(-line.recovered, f"t-{rate.gas}"))
    if rate.gas != "CO2":
        unit = "GJ" if rate.gas == "GJ" else f"t-{rate.gas}"
        yield Explanation(_("Heat") if rate.gas == "GJ" else _("Gas emitted"), amount(line.output, unit))
        yield factor(rate.weight)


def line(one: Line) -> Explanation:
    return Explanation(title(one), amount(one.value, _unit(one)), one.rate.provision, Branches(lambda: _parts(one)))


def _by_site(found: list[Line]) -> list[Explanation]:
    sites: dict[str, list[Line]] = {}
    for one in sorted(found, key=lambda one: -one.value):
        sites.setdefault(one.site, []).append(one)
    if len(sites) == 1:
        return [line(one) for members in sites.values() for one in members]
    ordered = sorted(sites.items(), key=lambda item: -total_of(item[1]))
    return [_site(name, members) for name, members in ordered]


def _site(name: str, members: list[Line]) -> Explanation:
    return Explanation(
        name, amount(total_of(members), _unit(members[0])), children=Branches(lambda: map(line, members))
    )


def lines(label: str, found: Iterable[Line], inventory: Inventory) -> Explanation:
    """The sum of any lines of an inventory, by site."""
    members = list(found)
    value = amount(total_of(members), "kL" if inventory.scheme == "energy" else "t-CO2")
    return Explanation(label, value, inventory.edition.name, Branches(lambda: _by_site(members)))


def entry_lines(calculator: Calculator, scheme: str, year: int, entry: Entry) -> list[Line]:
    """The lines that one entry gives, as if it stood alone."""
    site = calculator.site_inventory(scheme, year, entry.site)
    return [
        Line(one.site, one.rate, [entry], entry.quantity, Fraction(entry.recovered or 0) * one.rate.recovery_scale)
        for one in (site.lines if site else ())
        if entry.quantity is not None and any(member is entry for member in one.entries)
    ]


def _step(step: Step) -> Explanation:
    return Explanation(step.label, amount(step.tonnes), step.basis)


def shk_figure(result: ShkResult, key: str, site: str | None = None) -> Explanation:
    """One category of the SHK report, for the filer or a site."""
    figures = result.figures(site)
    deductions = result.deductions if site is None else site_deductions(result.deductions, result.inventory, site)

    def parts() -> Iterable[Explanation]:
        if key in figures.reported:
            yield Explanation(
                _("On the form"),
                f"{figures.reported[key]:,} t-CO2",
                _("Decimals are dropped once, from the exact sum."),
            )
        yield from _by_site(list(result.inventory.lines(key, site=site)))
        yield from map(_step, deductions.get(key, ()))

    return Explanation(
        categories.label(key), amount(figures.tco2e[key]), result.inventory.edition.name, Branches(parts)
    )


def crude_oil(result: ShkResult, site: str | None = None) -> Explanation:
    return lines(_("Crude oil equivalent"), result.energy.lines(*categories.ENERGY, site=site), result.energy)


def shk_gas(result: ShkResult, gas: str, site: str | None = None) -> Explanation:
    """All the figures of one duty together: the three of energy CO2, say."""
    parts = [shk_figure(result, key, site) for key in categories.DUTIES[gas]]
    if len(parts) == 1:
        return parts[0]
    value = amount(result.figures(site).of_gas(gas))
    return Explanation(categories.label(gas), value, result.inventory.edition.name, parts)


def shk_duty(result: ShkResult, gas: str, site: str | None = None) -> Explanation:
    duty = result.figures(site).duties[gas]
    tested = result.inventory.lines(*categories.DUTIES[gas], site=site)
    source = crude_oil(result, site) if gas == "energy" else lines(categories.label(gas), tested, result.inventory)
    return Explanation(categories.label(gas), source.value, duty.reason, [factor(duty.threshold), source])


def adjusted(result: ShkResult) -> Explanation:
    basis = _(
        "Only gases with a duty count, and the total is never below zero. The notice behind this is not confirmed."
    )
    return Explanation(_("Adjusted total"), amount(result.adjusted_tco2e), basis, [*map(_step, result.adjusted_steps)])
