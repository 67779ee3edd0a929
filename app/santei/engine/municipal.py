"""A municipality's total for one year (温室効果ガス総排出量, 施行令 第3条)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from santei.engine import topics
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Inventory
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.text import grouped, plain
from santei.rules import categories


@dataclass(frozen=True)
class MunicipalResult:
    year: int
    inventory: Inventory
    tco2e: dict[str, Fraction]  # every gas
    total_tco2e: Fraction
    findings: list[Finding]

    @property
    def answered(self) -> bool:
        return bool(self.inventory.totals)


def calculate(calculator: Calculator, year: int, body: str = "") -> MunicipalResult:
    """The total covers the whole municipality, so it is the same for every body."""
    return calculator.memo(("municipal", year), lambda: _calculate(calculator, year))


def _calculate(calculator: Calculator, year: int) -> MunicipalResult:
    inventory = calculator.inventory("municipal", year)
    tco2e = {gas: inventory.totals.get(gas, ZERO) for gas in categories.MUNICIPAL}
    findings = inventory.findings + topics.check(calculator, year, ("municipal",))
    if not inventory.totals:
        message = _("Nothing that the municipal total counts is entered for fiscal {year}.").format(year=year)
        findings.append(Finding(Level.WARNING, "municipal.unanswered", message, _("Municipal total")))
    return MunicipalResult(year, inventory, tco2e, sum(tco2e.values(), ZERO), findings)


def to_json(result: MunicipalResult) -> dict[str, Any]:
    return {
        "year": result.year,
        "tco2e": {gas: plain(value) for gas, value in result.tco2e.items()},
        "total_tco2e": plain(result.total_tco2e),
    }


def summary(result: MunicipalResult) -> list[tuple[str, str]]:
    rows = [(categories.label(gas), value) for gas, value in result.tco2e.items() if gas in result.inventory.totals]
    return [(name, f"{grouped(value, 6)} t-CO2") for name, value in (*rows, (_("Total emissions"), result.total_tco2e))]
