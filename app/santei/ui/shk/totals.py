"""The figures shown under every step and on the home page."""

from fractions import Fraction
from functools import partial

from santei.engine import explain
from santei.engine.shk import LEFT_OUT_OF_ADJUSTED
from santei.engine.shk_result import Duty, ShkResult
from santei.i18n import _
from santei.model.text import grouped
from santei.rules import categories
from santei.ui.kit.figure import Total
from santei.ui.session import Session
from santei.ui.shk.progress import result

PLACES = 1


def short_name(gas: str) -> str:
    return categories.label(gas) if "energy" in gas else gas.upper()


def unit_of(duty: Duty) -> str:
    return "kL" if duty.gas == "energy" else "t-CO2"


def distance(duty: Duty) -> str:
    """What is left is rounded up, so that it and the figure, which is cut, add up to the threshold."""
    threshold, unit = grouped(duty.threshold.value), unit_of(duty)
    if duty.amount >= duty.threshold.value:
        return _("{threshold} {unit} reached").format(threshold=threshold, unit=unit)
    left = duty.threshold.value - Fraction(int(duty.amount * 10**PLACES), 10**PLACES)
    return _("{left} {unit} to the threshold").format(left=grouped(left, PLACES), unit=unit)


def tested(now: ShkResult, gas: str) -> Total:
    """The amount that is compared with a threshold."""
    duty = now.filer.duties[gas]
    name = _("Energy use (crude oil)") if gas == "energy" else short_name(gas)
    if gas != "energy" and any(now.deductions.get(key) for key in categories.DUTIES[gas]):
        name = _("{gas}, before capture").format(gas=name)
    value = grouped(duty.amount, PLACES, pad=True)
    return Total(name, value, unit_of(duty), partial(explain.shk_duty, now, gas), distance(duty))


def emitted(now: ShkResult, gas: str) -> Total:
    value = grouped(now.filer.of_gas(gas), PLACES, pad=True)
    return Total(short_name(gas), value, "t-CO2", partial(explain.shk_gas, now, gas))


def has_amount(now: ShkResult, gas: str) -> bool:
    return any(key in now.inventory.totals for key in categories.DUTIES[gas]) or bool(now.filer.duties[gas].amount)


def totals(session: Session, first: str = "") -> list[Total]:
    """The gas `first`, then the others by how near they are to their thresholds."""
    now = result(session)
    duties = [duty for gas, duty in now.filer.duties.items() if has_amount(now, gas)]
    duties.sort(key=lambda duty: (duty.gas != first, -duty.amount / duty.threshold.value))
    found = []
    for duty in duties:
        found += [tested(now, duty.gas), *([emitted(now, "energy")] if duty.gas == "energy" else [])]
    return found


def adjusted(now: ShkResult) -> Total:
    if not now.filer.must_report:
        return Total(_("Adjusted total"), "", note=_("Only where a report is due"))
    value = grouped(now.adjusted_tco2e, PLACES, pad=True)
    left_out = any(now.filer.reported.get(key) for key in LEFT_OUT_OF_ADJUSTED)
    note = _("Without the CO2 of waste used as fuel or burned with heat recovery") if left_out else ""
    return Total(_("Adjusted total"), value, "t-CO2", partial(explain.adjusted, now), note)
