"""The total of each year set against the plan's base year and target."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from santei.engine import answers, municipal
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Inventory
from santei.i18n import _, sentences
from santei.model.finding import Finding, Level
from santei.model.municipal import PastTotal, Plan
from santei.model.text import grouped
from santei.rules.categories import MUNICIPAL
from santei.rules.editions import NoEdition

_PERCENT = 100
_UNLIKE = 3  # a rule of thumb: years this many times apart are more likely incomplete than real
_ROUNDING = len(MUNICIPAL)  # t-CO2: each gas may have been published in whole tonnes


@dataclass(frozen=True)
class YearTotal:
    year: int
    total: Fraction
    gases: dict[str, Fraction]  # those that are known
    inventory: Inventory | None  # None for a year entered as totals


@dataclass(frozen=True)
class Progress:
    plan: Plan
    current: YearTotal | None
    base: YearTotal | None

    @property
    def target(self) -> Fraction | None:
        """The t-CO2 to reach in the target year."""
        plan = self.plan
        if self.base is None or plan.reduction is None or (plan.target_year or 0) <= self.base.year:
            return None
        return self.base.total * (1 - Fraction(plan.reduction) / _PERCENT)

    def path(self, year: int) -> Fraction | None:
        """Where a straight line from the base year to the target stands."""
        base, target, end = self.base, self.target, self.plan.target_year
        if base is None or target is None or end is None or not base.year <= year <= end:
            return None
        return base.total + (target - base.total) * Fraction(year - base.year, end - base.year)


def percent_change(value: Fraction | None, before: Fraction | None) -> Fraction | None:
    return (value / before - 1) * _PERCENT if value is not None and before else None


def _gases(record: PastTotal) -> dict[str, Fraction]:
    return {gas: Fraction(value) for gas in MUNICIPAL if (value := getattr(record, gas)) is not None}


def _entered(plan: Plan, year: int) -> YearTotal | None:
    for record in plan.totals:
        gases = _gases(record)
        if record.year == year and (gases or record.total is not None):
            total = sum(gases.values(), ZERO) if record.total is None else Fraction(record.total)
            return YearTotal(year, total, gases, None)
    return None


def _calculated(calculator: Calculator, year: int) -> YearTotal | None:
    try:
        result = municipal.calculate(calculator, year)
    except NoEdition:
        return None
    gases = {gas: value for gas, value in result.tco2e.items() if gas in result.inventory.totals}
    return YearTotal(year, result.total_tco2e, gases, result.inventory) if result.answered else None


def past_total(calculator: Calculator, year: int) -> YearTotal | None:
    """Totals that the user entered are the published ones, so they stand before whatever entries the year has."""
    return _entered(calculator.project.plan, year) or _calculated(calculator, year)


def progress(calculator: Calculator, year: int) -> Progress:
    plan, current = calculator.project.plan, _calculated(calculator, year)
    if plan.base_year is None or plan.base_year > year:
        return Progress(plan, current, None)
    return Progress(plan, current, current if plan.base_year == year else past_total(calculator, plan.base_year))


def _earlier_years(calculator: Calculator, year: int) -> list[int]:
    plan = calculator.project.plan
    known = {*calculator.years(), *(record.year for record in plan.totals if record.year)}
    first = plan.base_year if plan.base_year and plan.base_year < year else 0
    return sorted(one for one in known if first <= one < year)


def trend(calculator: Calculator, year: int) -> list[YearTotal]:
    """Every known year from the base year up to `year`."""
    earlier = (past_total(calculator, one) for one in _earlier_years(calculator, year))
    return [total for total in (*earlier, _calculated(calculator, year)) if total]


def check(calculator: Calculator, year: int, body: str = "") -> list[Finding]:
    """What the published report needs beyond this year's own figures."""
    plan = calculator.project.plan
    findings = [*_check_plan(calculator, year), *_check_totals(plan), *_check_years(calculator, year)]
    return answers.apply(findings, calculator.project.year(year).answers)


def _check_plan(calculator: Calculator, year: int) -> Iterator[Finding]:
    plan = calculator.project.plan

    def finding(level: Level, code: str, message: str, field: str) -> Finding:
        return Finding(level, f"plan.{code}", message, _("Base year and target"), plan, field)

    if plan.base_year is None:
        message = _("No base year is entered, so the report compares the total with no base year or target.")
        yield finding(Level.WARNING, "no_base", message, "base_year")
    elif plan.base_year > year:
        yield finding(Level.NOTE, "later_base", _("This year lies before the base year."), "base_year")
    elif plan.base_year < year and past_total(calculator, plan.base_year) is None:
        message = _("The base year has no figures. Enter its totals, or choose fiscal {year} and enter its amounts.")
        yield finding(Level.ERROR, "base_empty", message.format(year=plan.base_year), "base_year")
    if plan.base_year and (plan.target_year is None or plan.reduction is None):
        message = _("Enter the target year and the reduction, so that the report can show the target.")
        yield finding(Level.WARNING, "no_target", message, "reduction" if plan.target_year else "target_year")
    if plan.base_year and plan.target_year and plan.target_year <= plan.base_year:
        yield finding(Level.ERROR, "target_year", _("The target year must come after the base year."), "target_year")
    if plan.reduction is not None and not 0 <= plan.reduction <= _PERCENT:
        yield finding(Level.ERROR, "reduction", _("The reduction must lie between 0 and 100 %."), "reduction")


def _check_totals(plan: Plan) -> Iterator[Finding]:
    seen: set[int | None] = set()
    for record in plan.totals:
        if problem := _problem_of(record, seen):
            where = f"{_('Years entered as totals')} {record.year or ''}".strip()
            yield Finding(Level.ERROR, "plan.totals", problem[0], where, record, problem[1])
        seen.add(record.year)


def _problem_of(record: PastTotal, seen: set[int | None]) -> tuple[str, str] | None:
    gases = _gases(record)
    if record.year is None or (record.total is None and not gases):
        return _("Enter the year and its total or its gases, or remove the row."), "total" if record.year else "year"
    if record.year in seen:
        return _("This year is entered twice. Remove one of the rows."), "year"
    if negative := next((name for name in ("total", *gases) if (getattr(record, name) or 0) < 0), None):
        return _("The number cannot be negative."), negative
    added = sum(gases.values(), ZERO)
    if record.total is not None and gases and abs(added - Fraction(record.total)) > _ROUNDING:
        message = _("The gases add up to {sum} t-CO2, which is not the total. Correct them, or clear the total.")
        return message.format(sum=grouped(added, 3)), "total"
    return None


def _check_years(calculator: Calculator, year: int) -> Iterator[Finding]:
    """The report prints other years' totals too, so their faults are its own."""
    current = _calculated(calculator, year)
    for one in _earlier_years(calculator, year):
        where = _("Fiscal {year}").format(year=one)
        if not _entered(calculator.project.plan, one):
            yield from _check_entries(calculator, one, where)
        elif calculated := _calculated(calculator, one):
            message = _("The totals entered for this year are used, not the {total} t-CO2 that its entries give.")
            yield Finding(Level.NOTE, "plan.totals_win", message.format(total=grouped(calculated.total, 1)), where)
        earlier = past_total(calculator, one)
        if current and current.total > 0 and earlier and not 1 / _UNLIKE < earlier.total / current.total < _UNLIKE:
            message = _(
                "The report compares {now} t-CO2 with {then} t-CO2 for this year. Check that both years are complete "
                "and in tonnes, and that no row has the wrong date."
            ).format(now=grouped(current.total, 1), then=grouped(earlier.total, 1))
            yield Finding(Level.WARNING, "plan.unlike_year", message, where)


def _check_entries(calculator: Calculator, year: int, where: str) -> Iterator[Finding]:
    try:
        found = municipal.calculate(calculator, year).findings
    except NoEdition as error:
        yield Finding(Level.WARNING, "plan.no_edition", sentences(error, _("Enter this year as totals.")), where)
        return
    if errors := [finding for finding in found if finding.level is Level.ERROR]:
        message = _(
            "This year is in the trend but has {count} errors, such as: {message} Mend them, or enter the year "
            "as totals."
        ).format(count=len(errors), message=errors[0].message)
        yield Finding(Level.ERROR, "plan.past_errors", message, where, errors[0].subject, errors[0].field)
