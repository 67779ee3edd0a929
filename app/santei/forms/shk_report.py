"""様式第1, with a 別紙 for each listed site (報告命令 第4条)."""

from collections.abc import Iterator

from santei.engine import answers, filer_checks
from santei.engine.calculator import Calculator
from santei.engine.shk_cells import OLD_FORM
from santei.engine.shk_result import ShkResult
from santei.forms.document import Document, Printout, produce
from santei.forms.kit.layout import fill
from santei.forms.shk_case import Case, case_with_form, layout_note
from santei.forms.shk_fields import TITLE, report_fields
from santei.i18n import _
from santei.model.entry import fiscal_year
from santei.model.filer import Site
from santei.model.finding import Finding, Level
from santei.model.project import Project

NAME = "様式第1"


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: _compose(case_with_form(calculator, year, body)))


def _compose(case: Case) -> Document:
    result = case.result
    why = "省エネ法の定期報告で足りる" if case.stood_in else "報告義務のある温室効果ガスがない"
    idle = "" if case.printed(result.filer) else f"【参考】{why}ため、提出は不要です。"
    return Document(
        f"{NAME}　{TITLE}",
        fill(f"shk-report-{case.form}", report_fields(case)),
        result.findings,
        [*filer_checks.check(case.project, result), *check(case.project, result)],
        notice=case.notice + idle,
    )


def check(project: Project, result: ShkResult) -> list[Finding]:
    """What concerns this paper as a whole. `engine.filer_checks` has the filer's and sites' details."""
    case = Case(project, result)
    findings = [*_duty_notes(case), *_date_findings(case)]
    findings += answers.apply(_site_findings(case), project.year(result.year).answers)
    if case.details.employees is None and set(result.filer.must_report) - {"energy"}:
        message = _("Enter the number of employees. The form asks for it when a gas other than energy CO2 is reported.")
        findings.append(Finding(Level.ERROR, "form.employees", message, _("Filer"), case.details, "employees"))
    return findings if case.form in ("", OLD_FORM) else [*findings, layout_note(NAME)]


def _duty_notes(case: Case) -> list[Finding]:
    if not case.result.filer.must_report:
        code = "form.not_due"
        message = _("On what is entered, no report is due for this year. The form is printed for reference only.")
    elif not case.stood_in:
        return []
    elif case.prints_adjusted:
        code = "form.stood_in"
        message = _(
            "Energy CO2 is left blank, because the periodic report under the Energy Conservation Act stands in for "
            "it. The adjusted total is printed, since the law does not exempt it. If the periodic report asks for it "
            "too, give the same figure."
        )
    elif case.printed(case.result.filer):
        code = "form.stood_in"
        message = _(
            "Energy CO2, the adjusted total and the credits are left blank, because they go in the periodic report "
            "under the Energy Conservation Act. The calculation statement has their figures."
        )
    else:
        code = "form.not_due"
        message = _(
            "Only energy CO2 is due, and the periodic report under the Energy Conservation Act stands in for it. "
            "This form need not be filed."
        )
    return [Finding(Level.NOTE, code, message, NAME)]


def _site_findings(case: Case) -> Iterator[Finding]:
    """Ticks that decide what the form holds."""
    plants = case.result.inventory.edition.feature("plant_industries")
    assert plants
    plant_codes = plants.items_of("value")
    for site in (site for site in case.project.sites if site.name in case.result.sites):
        if site.franchisee and not case.filer.franchisor:
            message = _(
                "This site is a franchisee's, but the filer is not marked as a franchisor. Only a franchisor counts "
                "such sites, and gives its trademark. Correct one of the two."
            )
            yield Finding(Level.WARNING, "site.franchisee", message, site.name, site, "franchisee")
        code = site.industry.code or case.filer.industry.code
        if code.startswith(plant_codes) and _may_be_a_plant(case, site):
            message = _(
                "This site's business is electricity or heat, and it burns fuel. If it is a power station or heat "
                "plant, tick that in the list of sites: the figure before allocation must then be reported too."
            )
            yield Finding(Level.WARNING, "site.power_plant", message, site.name, site, "power_plant")


def _may_be_a_plant(case: Case, site: Site) -> bool:
    figures = case.figures(site.name)
    return not site.power_plant and "energy_fuel" in case.printed(figures) and figures.tco2e["energy_fuel"] > 0


def _date_findings(case: Case) -> list[Finding]:
    forms = case.details.forms
    day = forms.filing_date
    if day is None or fiscal_year(day.year, day.month) > case.result.year:
        return []
    message = _("The filing date is before the end of fiscal {year}, the year reported. Check the date.")
    return [Finding(Level.WARNING, "form.date", message.format(year=case.result.year), NAME, forms, "filing_date")]
