"""Energy use for one body and year, as the 省エネ法 counts it (施行令 第2条, 施行規則 第4条)."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from santei.engine import shk, topics
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Inventory, Line
from santei.i18n import _, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.shk import Capture, Certificate, Credit
from santei.model.text import grouped, plain
from santei.rules import categories
from santei.rules.catalogue import catalogue
from santei.rules.factors import Factor, factor
from santei.rules.terms import categories_of

SUPPLIED = "supplied"  # shown, but not part of the total

_ORDER = (*categories.ENERGY, SUPPLIED)


@dataclass(frozen=True)
class Use:
    """One type of energy."""

    category: str
    name: str
    unit: str
    lines: list[Line]

    @property
    def amount(self) -> Fraction:
        return sum((line.amount for line in self.lines), ZERO)


def gigajoules(lines: Iterable[Line]) -> Fraction:
    return sum((line.output for line in lines), ZERO)


@dataclass(frozen=True)
class EnergyResult:
    year: int
    body: str
    inventory: Inventory
    crude_oil_kl: Fraction
    threshold: Factor
    site_thresholds: tuple[Factor, Factor]  # 第一種, 第二種
    deadline: datetime.date
    findings: list[Finding]

    @property
    def answered(self) -> bool:
        return bool(self.inventory.totals)

    @property
    def must_report(self) -> bool:
        return self.crude_oil_kl >= self.threshold.value

    @property
    def reason(self) -> str:
        if not self.answered:
            return _("No energy use is entered for this year.")
        if self.must_report:
            text = _("Energy use is {amount} kL of crude oil equivalent, which reaches {threshold} kL.")
            verdict = _("That is the size at which a business is designated and reports every year.")
        else:
            text = _("Energy use is {amount} kL of crude oil equivalent, which is below {threshold} kL.")
            verdict = _("No report is needed, unless you are still designated from an earlier year.")
        return sentences(
            text.format(amount=grouped(self.crude_oil_kl, 1), threshold=grouped(self.threshold.value)), verdict
        )

    def site_kl(self, name: str) -> Fraction:
        return shk.crude_oil(self.inventory.sites[name].totals)

    def site_class(self, name: str) -> int | None:
        """1 or 2 for a site of the size of an エネルギー管理指定工場等 of that class."""
        reached = (rank for rank, least in enumerate(self.site_thresholds, 1) if self.site_kl(name) >= least.value)
        return next(reached, None)

    def sites(self) -> list[str]:
        """Those that use energy, the largest first."""
        names = (name for name, site in self.inventory.sites.items() if site.lines)
        return sorted(names, key=lambda name: (-self.site_kl(name), name))

    def uses(self, site: str | None = None) -> list[Use]:
        """In the order of the categories, and within one in that of the catalogue."""
        groups: defaultdict[tuple[str, str, str, str], list[Line]] = defaultdict(list)
        for line in self.inventory.lines(site=site):
            rate = line.rate
            kind = rate.kind if rate.category == "electricity" else ""
            groups[rate.category, rate.activity, kind, rate.unit].append(line)
        places = {name: place for place, name in enumerate(catalogue().activities.rows)}
        keys = sorted(groups, key=lambda key: (_ORDER.index(key[0]), places[key[1]], key))
        return [Use(key[0], _name(key[1], key[2]), key[3], groups[key]) for key in keys]


def _name(activity: str, kind: str) -> str:
    name = catalogue().activities.rows[activity].label
    return f"{name} / {catalogue().kinds(activity).rows[kind].label}" if kind else name


def calculate(calculator: Calculator, year: int, body: str = "") -> EnergyResult:
    inventory = calculator.inventory("energy", year, body)
    law_year = inventory.edition.law_year
    findings = inventory.findings + topics.check(calculator, year, ("energy",))
    if not inventory.totals:
        message = _("No energy use is entered for this year.")
        findings.append(Finding(Level.WARNING, "energy.unanswered", message, _("Energy use")))
    return EnergyResult(
        year=year,
        body=body,
        inventory=inventory,
        crude_oil_kl=shk.crude_oil(inventory.totals),
        threshold=factor("energy", "threshold.crude_oil", law_year),
        site_thresholds=(
            factor("energy", "threshold.site_class1", law_year),
            factor("energy", "threshold.site_class2", law_year),
        ),
        deadline=inventory.edition.deadline(year),  # the end of July too (施行規則 第36条)
        findings=findings,
    )


def sheet_findings(calculator: Calculator, year: int, body: str = "") -> list[Finding]:
    """Those of the energy use, and those of SHK that touch the CO2 figures printed beside it."""
    own = calculate(calculator, year, body).findings
    said = {(finding.code, finding.message, id(finding.subject)) for finding in own}
    law_year = calculator.edition(year).law_year
    return own + [
        finding
        for finding in shk.calculate(calculator, year, body).findings
        if (finding.code, finding.message, id(finding.subject)) not in said and _touches_co2(finding, law_year)
    ]


def _touches_co2(finding: Finding, year: int) -> bool:
    subject = finding.subject
    if not isinstance(subject, Entry):
        return isinstance(subject, Capture | Certificate | Credit)
    activity = catalogue().activities.get(subject.activity)
    return activity is not None and not categories_of(activity.name, year).isdisjoint(categories.DUTIES["energy"])


def to_json(result: EnergyResult) -> dict[str, Any]:
    return {
        "year": result.year,
        "gj": plain(gigajoules(result.inventory.lines(*categories.ENERGY))),
        "crude_oil_kl": plain(result.crude_oil_kl),
        "must_report": result.must_report,
        "sites": {
            name: {"crude_oil_kl": plain(result.site_kl(name)), "class": result.site_class(name)}
            for name in result.sites()
        },
    }


def summary(result: EnergyResult) -> list[tuple[str, str]]:
    totals = result.inventory.totals
    rows = [(categories.label(key), totals[key]) for key in categories.ENERGY if key in totals]
    figures = [(name, f"{grouped(kl, 3)} kL") for name, kl in (*rows, (_("Crude oil equivalent"), result.crude_oil_kl))]
    return [*figures, (_("Duty"), result.reason)]
