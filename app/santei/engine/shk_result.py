"""Every figure of the SHK report."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import msgspec

from santei.engine.result import Inventory, sum_of
from santei.i18n import _, sentences
from santei.model.filer import Industry
from santei.model.finding import Finding
from santei.model.text import grouped
from santei.rules.categories import DUTIES
from santei.rules.factors import Factor


class Duty(msgspec.Struct, frozen=True):
    gas: str  # a key of rules.categories.DUTIES
    due: bool
    amount: Fraction  # kL for energy, otherwise t-CO2
    threshold: Factor
    verdict: str

    @property
    def reason(self) -> str:
        if self.gas == "energy":
            reached = _("Energy use is {amount} kL of crude oil equivalent, which reaches {threshold} kL.")
            below = _("Energy use is {amount} kL of crude oil equivalent, which is below {threshold} kL.")
        else:
            reached = _("Emissions are {amount} t-CO2, which reaches {threshold} t-CO2.")
            below = _("Emissions are {amount} t-CO2, which is below {threshold} t-CO2.")
        text = reached if self.amount >= self.threshold.value else below
        comparison = text.format(amount=grouped(self.amount, 1), threshold=grouped(self.threshold.value))
        return sentences(comparison, self.verdict)


class Figures(msgspec.Struct, frozen=True):
    """The figures of the filer, or of one site."""

    tco2e: dict[str, Fraction]  # every category, after deductions
    crude_oil_kl: Fraction
    duties: dict[str, Duty]
    reported: dict[str, int]  # whole tonnes, only the categories with a duty
    before_allocation: Fraction | None  # only for power and heat plants
    captured: Fraction

    @property
    def must_report(self) -> list[str]:
        return [gas for gas, duty in self.duties.items() if duty.due]

    def of_gas(self, gas: str) -> Fraction:
        """All the categories of one duty together."""
        return sum_of(self.tco2e, DUTIES[gas])


@dataclass(frozen=True)
class IndustryTotal:
    industry: Industry
    sites: list[str]
    tco2e: dict[str, Fraction]
    before_allocation: Fraction | None


@dataclass(frozen=True)
class Step:
    """One signed amount on the way to a figure."""

    key: str  # "credit.domestic", "credit.overseas", "certificate", "forest", "wood", "sold", "capture", "gas", ...
    label: str
    tonnes: Fraction
    basis: str = ""
    record: object = None  # the credit, certificate, capture or stock behind it
    offsets: str = ""  # "electricity" or "heat" if the CO2 of that purchase caps it


@dataclass(frozen=True)
class SupplierUse:
    """A row of the form's tables of supplier factors."""

    energy: str  # "electricity", "gas" or "heat"
    supplier: str
    basic: Factor
    adjusted: Factor
    sites: list[str]
    amount: Fraction
    unit: str


@dataclass(frozen=True)
class DifferingMethod:
    category: str
    gas: str
    description: str
    sites: list[str]


@dataclass(frozen=True)
class ShkResult:
    """`engine.shk_tables` derives the tables that only the forms need: industries, supplier uses, methods."""

    year: int
    body: str
    inventory: Inventory
    energy: Inventory
    filer: Figures
    sites: Mapping[str, Figures]
    deductions: dict[str, list[Step]]  # by category: captures and certificates taken off the basic figures
    adjusted_steps: list[Step]
    adjusted_tco2e: Fraction
    deadline: datetime.date
    findings: list[Finding]  # about the figures; engine.filer_checks has those about the forms' own fields

    def figures(self, site: str | None = None) -> Figures:
        """With no site, the filer's."""
        return self.filer if site is None else self.sites[site]
