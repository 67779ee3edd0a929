"""Who must report which gas (施行令 第5条), and which sites are listed (第6条)."""

from fractions import Fraction
from functools import cache

from santei import i18n
from santei.engine.result import ZERO, sum_of
from santei.engine.shk_result import Duty
from santei.i18n import _
from santei.model.text import grouped
from santei.rules.categories import DUTIES
from santei.rules.factors import COMMON, Factor, factor


def _tested(gas: str, totals: dict[str, Fraction], crude_oil: Fraction, year: int) -> tuple[Fraction, Factor]:
    """The amount and its threshold. Captured CO2 is not taken off for this test."""
    if gas == "energy":
        return crude_oil, factor(COMMON, "threshold.crude_oil", year)
    return sum_of(totals, DUTIES[gas]), factor(COMMON, "threshold.tco2e", year)


def of_filer(totals: dict[str, Fraction], crude_oil: Fraction, employees: int | None, year: int) -> dict[str, Duty]:
    """With the employees unknown, a gas over its threshold is taken as due: a missed duty is the worse mistake."""
    return {gas: _of_filer(gas, totals, crude_oil, employees, year) for gas in DUTIES}


def _of_filer(gas: str, totals: dict[str, Fraction], crude_oil: Fraction, employees: int | None, year: int) -> Duty:
    amount, threshold = _tested(gas, totals, crude_oil, year)
    if amount < threshold.value:
        return Duty(gas, False, amount, threshold, _("No report is needed."))
    if gas == "energy":
        return Duty(gas, True, amount, threshold, _("A report is due."))
    due, fewest = True, factor(COMMON, "threshold.employees", year)
    if employees is None:
        verdict = _("A report is due if there are {fewest} or more employees. Enter their number.")
    elif employees >= fewest.value:
        verdict = _("With {employees} employees ({fewest} or more), a report is due.")
    else:
        due, verdict = False, _("But with {employees} employees (fewer than {fewest}), no report is needed.")
    return Duty(gas, due, amount, threshold, verdict.format(employees=grouped(employees or 0), fewest=fewest.text))


def of_site(totals: dict[str, Fraction], crude_oil: Fraction, filer: dict[str, Duty], year: int) -> dict[str, Duty]:
    language = i18n.language()
    return {
        gas: _of_site(gas, totals, crude_oil, filer[gas].due, year)
        if gas == "energy" or not totals.keys().isdisjoint(categories)
        else _without(gas, year, language)
        for gas, categories in DUTIES.items()
    }


@cache
def _without(gas: str, year: int, _language: str) -> Duty:
    """Most sites have none of most gases, and share this answer."""
    return _of_site(gas, {}, ZERO, False, year)


def _of_site(gas: str, totals: dict[str, Fraction], crude_oil: Fraction, filer_due: bool, year: int) -> Duty:
    amount, threshold = _tested(gas, totals, crude_oil, year)
    reached = amount >= threshold.value
    if not reached:
        verdict = _("The site is not listed on its own.")
    elif filer_due:
        verdict = _("The site is listed on a sheet of its own.")
    else:
        verdict = _("But the filer has no duty for this gas, so the site is not listed.")
    return Duty(gas, reached and filer_due, amount, threshold, verdict)
