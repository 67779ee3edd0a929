"""Service certificates of refrigeration equipment, as entries."""

from msgspec.structs import replace

from santei.engine import leak
from santei.engine.calculator import Calculator
from santei.model.leak import FILL, RECOVERY, LeakDetails
from support import filers


def fill(kg, substance="R-404A", kind="整備時", unit="kg", **details):
    return filers.entry(FILL, kg, unit, kind=kind, substance=substance, **details)


def recovery(kg, substance="R-404A", kind="整備時", **details):
    return filers.entry(RECOVERY, kg, "kg", kind=kind, substance=substance, **details)


def project(*entries, year=2025, assets=(), sites=(), **details):
    made = replace(filers.project(entries, year, sites), assets=tuple(assets))
    return made.with_year(year, leak={"": LeakDetails(**details)})


def leaks(*entries, year=2025, **details):
    return leak.calculate(Calculator(project(*entries, year=year, **details)), year)
