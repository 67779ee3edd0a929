"""What the leak report's forms need beyond their figures."""

from collections.abc import Iterator
from operator import attrgetter

from santei.engine import filer_checks, leak
from santei.engine.calculator import Calculator
from santei.engine.leak_result import LeakResult
from santei.i18n import _
from santei.model.codes import LEAK_CODE
from santei.model.entry import fiscal_year
from santei.model.filer import Filer, Industry
from santei.model.finding import Finding, Level
from santei.model.leak import LeakInformation

_NOT_ASKED = ("emitter_code", "energy_number", "corporate_number")
_PLACE = ("address.prefecture", "address.city", "address.street")


def check(calculator: Calculator, year: int, body: str = "") -> list[Finding]:
    result = leak.calculate(calculator, year, body)
    filer = calculator.project.filer_of(body)
    return [*check_filer(filer), *_check_sites(calculator, result), *_check_details(calculator, result)]


def check_filer(filer: Filer) -> Iterator[Finding]:
    yield from (finding for finding in filer_checks.check_filer(filer, "current") if finding.field not in _NOT_ASKED)
    if problem := LEAK_CODE.problem(filer.leak_code):
        yield Finding(Level.WARNING, "filer.wrong", problem, _("Filer"), filer, "leak_code")


def _check_sites(calculator: Calculator, result: LeakResult) -> Iterator[Finding]:
    # Ranking every site after each edit is slow, and only these can have a finding.
    unplaced = dict.fromkeys(one.site for one in result.leaks if not one.prefecture)
    for name in {**dict.fromkeys(result.listed_sites), **unplaced}:
        site = calculator.site(name)
        if name in unplaced:
            message = _("The report divides leaks by prefecture. Give this site its prefecture in the list of sites.")
            yield Finding(Level.ERROR, "site.prefecture", message, name, site, _PLACE[0])
        if name in result.listed_sites:
            needed = (*_PLACE[1:], *(("industry.name",) if site.industry != Industry() else ()))
            for field in (field for field in needed if not attrgetter(field)(site).strip()):
                message = _("{field} is empty. The form asks for it.").format(field=_(filer_checks.LABELS[field]))
                yield Finding(Level.ERROR, "site.missing", message, name, site, field)


def _check_details(calculator: Calculator, result: LeakResult) -> Iterator[Finding]:
    details = leak.details_of(calculator.project, result.year, result.body)
    if not result.answered:
        message = _("The form cannot show a total of zero until you confirm that there was no servicing.")
        yield Finding(Level.ERROR, "leak.unanswered", message, "様式第1")
    day = details.filing_date
    if day and fiscal_year(day.year, day.month) <= result.year:
        message = _("The filing date is before the end of fiscal {year}, the year reported. Check the date.")
        yield Finding(Level.WARNING, "paper.date", message.format(year=result.year), "様式第1", details, "filing_date")
    if details.attach_information and details.information == LeakInformation():
        message = _("様式第2 is to be attached, but nothing is written on it. Write it, or do not attach it.")
        yield Finding(Level.ERROR, "paper.empty", message, "様式第2", details, "attach_information")
