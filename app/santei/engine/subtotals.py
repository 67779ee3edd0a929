"""Parts of the energy CO2 figures that the caps, the adjusted total and the figure before allocation need."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from santei.rules.categories import FUELS
from santei.rules.terms import DEDUCTIONS

if TYPE_CHECKING:
    from santei.engine.result import Line, Rate

ELECTRICITY = "electricity"
RETAIL = "retail"  # electricity from a named retailer
HEAT = "heat"
BURNT = "burnt"  # all fuel, before what is supplied to others is taken off


def adjustment(name: str) -> str:
    """The key of what adjusted supplier factors add to a subtotal or a category."""
    return f"{name}.adjustment"


def passed_on(name: str) -> str:
    """The key of what was bought and then supplied to others, which is negative."""
    return f"{name}.passed_on"


def _names(rate: "Rate") -> tuple[str, ...]:
    deducted = rate.shape in DEDUCTIONS
    if rate.category != "energy_indirect":
        return (BURNT,) if rate.category in FUELS and not deducted else ()
    if deducted:
        return (passed_on(ELECTRICITY if rate.unit == "kWh" else HEAT),)
    if rate.shape != "electricity":
        return (HEAT,)
    return (ELECTRICITY, RETAIL) if rate.retail else (ELECTRICITY,)


def parts(line: "Line") -> Iterator[tuple[str, Fraction]]:
    rate = line.rate
    names = _names(rate)
    for name in names:
        yield name, line.value
    if rate.adjusted and rate.adjusted.value != abs(rate.per_unit):
        adjusted = -rate.adjusted.value if rate.shape in DEDUCTIONS else rate.adjusted.value
        difference = line.amount * (adjusted - rate.per_unit) * rate.weight.value
        for name in (*names, rate.category):
            yield adjustment(name), difference
