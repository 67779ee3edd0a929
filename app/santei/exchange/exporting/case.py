"""The figures and findings that an export rests on: the same as those of 様式第1."""

from santei import i18n
from santei.engine import filer_checks, shk
from santei.engine.calculator import Calculator
from santei.exchange.reading.sheet import Progress, no_progress
from santei.forms import shk_report
from santei.forms.shk_case import Case
from santei.i18n import _
from santei.model.finding import Finding


def case_of(calculator: Calculator, year: int, body: str, progress: Progress = no_progress) -> Case:
    """Site by site, so that a large ledger shows progress and can be cancelled."""
    sites, doing = list(calculator.ledger.sites(year)), _("Calculating")
    with i18n.using("ja"):
        for number, site in enumerate(sites):
            progress(number, len(sites), doing)
            if calculator.body_of(site) == body:
                calculator.work_out("shk", year, site)
                calculator.work_out("energy", year, site)
        return Case(calculator.project, shk.calculate(calculator, year, body))


def findings_of(case: Case) -> list[Finding]:
    project, result = case.project, case.result
    return [*result.findings, *filer_checks.check(project, result), *shk_report.check(project, result)]
