"""Who must report which gas (施行令 第5条), and which sites are listed (第6条)."""

from fractions import Fraction

from santei.engine.result import ZERO
from santei.engine.shk_result import Duty
from santei.i18n import _
from santei.model.text import grouped
from santei.rules.categories import DUTIES
from santei.rules.factors import COMMON, Factor, factor


def _tested(gas: str, totals: dict[str, Fraction], crude_oil: Fraction, year: int) -> tuple[Fraction, Factor, str]:
    """The amount, its threshold, and how they compare. Captured CO2 is not taken off for this test."""
    if gas == "energy":
        amount, threshold = crude_oil, factor(COMMON, "threshold.crude_oil", year)
        reached = _("Energy use is {amount} kL of crude oil equivalent, which reaches {threshold} kL.")
        below = _("Energy use is {amount} kL of crude oil equivalent, which is below {threshold} kL.")
    else:
        amount = sum((totals.get(category, ZERO) for category in DUTIES[gas]), ZERO)
        threshold = factor(COMMON, "threshold.tco2e", year)
        reached = _("Emissions are {amount} t-CO2, which reaches {threshold} t-CO2.")
        below = _("Emissions are {amount} t-CO2, which is below {threshold} t-CO2.")
    text = reached if amount >= threshold.value else below
    return amount, threshold, text.format(amount=grouped(amount, 1), threshold=grouped(threshold.value))


def of_filer(totals: dict[str, Fraction], crude_oil: Fraction, employees: int | None, year: int) -> dict[str, Duty]:
    """With the employees unknown, a gas over its threshold is taken as due: a missed duty is the worse mistake."""
    fewest = factor(COMMON, "threshold.employees", year)
    duties = {}
    for gas in DUTIES:
        amount, threshold, reason = _tested(gas, totals, crude_oil, year)
        due = amount >= threshold.value
        if not due:
            verdict = _("No report is needed.")
        elif gas == "energy":
            verdict = _("A report is due.")
        elif employees is None:
            verdict = _("A report is due if there are {fewest} or more employees. Enter their number.")
        elif employees >= fewest.value:
            verdict = _("With {employees} employees ({fewest} or more), a report is due.")
        else:
            due, verdict = False, _("But with {employees} employees (fewer than {fewest}), no report is needed.")
        verdict = verdict.format(employees=grouped(employees or 0), fewest=fewest.text)
        duties[gas] = Duty(gas, due, amount, threshold, f"{reason} {verdict}")
    return duties


def of_site(totals: dict[str, Fraction], crude_oil: Fraction, filer: dict[str, Duty], year: int) -> dict[str, Duty]:
    duties = {}
    for gas in DUTIES:
        amount, threshold, reason = _tested(gas, totals, crude_oil, year)
        reached = amount >= threshold.value
        if not reached:
            verdict = _("The site is not listed on its own.")
        elif filer[gas].due:
            verdict = _("The site is listed on a sheet of its own.")
        else:
            verdict = _("But the filer has no duty for this gas, so the site is not listed.")
        duties[gas] = Duty(gas, reached and filer[gas].due, amount, threshold, f"{reason} {verdict}")
    return duties
