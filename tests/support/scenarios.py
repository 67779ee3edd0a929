"""Short ways to state a ledger and the arithmetic that the statute prescribes for it."""

from decimal import Decimal
from fractions import Fraction
from math import prod

from msgspec.structs import replace

from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Level
from santei.model.project import Project

_NUMBERS = ("recovered", "factor", "heat_value", "days", "months")


def worked(arithmetic):
    """The exact value of a sum of products, such as "900 * 44/12 + 1"."""
    return sum(prod(map(Fraction, term.split("*"))) for term in arithmetic.split(" + "))


def row(activity, amount, kind="", site="本所", **qualifiers):
    quantity, unit = amount.split()
    numbers = {name: Decimal(qualifiers[name]) for name in _NUMBERS if name in qualifiers}
    return Entry(site, activity, Decimal(quantity), unit, kind=kind, **(qualifiers | numbers))


def calculator(entries, year, employees=21):
    sites = tuple(Site(name) for name in dict.fromkeys(entry.site for entry in entries))
    dated = tuple(replace(entry, year=entry.year or year) for entry in entries)
    return Calculator(Project(sites=sites, entries=dated).with_shk(year, employees=employees))


def report(*entries, year=2025, employees=21):
    return shk.calculate(calculator(entries, year, employees), year)


def inventory(*entries, year=2025, scheme="shk"):
    return calculator(entries, year).inventory(scheme, year)


def codes(result, level=Level.ERROR):
    return [finding.code for finding in result.findings if finding.level is level]


def tonnes(*entries, year=2025, scheme="shk"):
    return by_gas(inventory(*entries, year=year, scheme=scheme))


def by_gas(result):
    """Tonnes of each gas (GJ in the energy scheme) from an inventory that must hold no error."""
    assert codes(result) == []
    sums = {}
    for line in result.lines():
        sums[line.rate.gas] = sums.get(line.rate.gas, 0) + line.output
    return sums


def expected(text):
    """Tonnes by gas from "CO2 = 2 * 0.5; CH4 = 0.1"."""
    return {gas.strip(): worked(arithmetic) for gas, arithmetic in (part.split("=") for part in text.split(";"))}
