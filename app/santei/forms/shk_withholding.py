"""様式第1の2: the request that a figure not be published (法 第27条, 報告命令 第6条)."""

from collections.abc import Iterator

from santei.engine import filer_checks
from santei.engine.calculator import Calculator
from santei.engine.shk_cells import OLD_FORM, gas_amounts
from santei.engine.shk_result import ShkResult
from santei.forms.document import Document, Printout, produce
from santei.forms.heading import contact_fields
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.kit.layout import Fields, Value, fill
from santei.forms.shk_case import Case, case_with_form, layout_note
from santei.forms.shk_offset_fields import credit_totals, offset_steps, stock_totals
from santei.i18n import N_, _
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.shk_forms import Withholding
from santei.rules import categories

NAME = "様式第1の2"
TITLE = "権利利益の保護に係る請求書"

# 報告命令 第6条第1項第2号 allows these for the filer, but only gases for a site.
_OTHER_ITEMS = {
    "adjusted": N_("Adjusted greenhouse-gas emissions"),
    "credits": N_("Totals of credits and certificates"),
    "capture": N_("CO2 deducted as captured"),
    "carbon_stock": N_("Change in forest and wood carbon"),
}


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: _compose(case_with_form(calculator, year, body)))


def _compose(case: Case) -> Document:
    findings = [*filer_checks.check_filer(case.filer, case.form), *check(case.project, case.result), layout_note(NAME)]
    if not case.details.forms.withholdings:
        message = _("Nothing is requested. Add each figure that should not be published.")
        findings.append(Finding(Level.ERROR, "withholding.empty", message, NAME, case.details.forms, "withholdings"))
    blocks = fill("shk-withholding", fields(case))
    return Document(f"{NAME}　{TITLE}", blocks, case.result.findings, findings, case.notice)


def fields(case: Case) -> dict[str, Value]:
    filer = case.filer
    requests = case.details.forms.withholdings or (Withholding(),)
    return {
        **case.heading("様式第１の２（第６条関係）", TITLE, "請求者"),
        **contact_fields(filer.contact),
        "request_article": case.articles.request,
        "report_article": case.articles.report,
        "has_corporate_number": case.form != OLD_FORM,
        "corporate_number": filer.corporate_number,
        "emitter_code": filer.emitter_code,
        "year": era_fiscal_year(case.result.year),
        "requests": [_request_fields(case, request, number) for number, request in enumerate(requests, 1)],
    }


def _request_fields(case: Case, request: Withholding, number: int) -> Fields:
    amounts = _amounts(case, request.site).get(request.item, {})
    lines = [f"{label}　{tonnes:,} t-CO2" for label, tonnes in amounts.items()]
    alone = list(amounts) == [_label(request.item)]
    return {
        "number": number,
        "scope": case.scope(request.site),
        "item": _label(request.item),
        "amount": f"{sum(amounts.values()):,} t-CO2" if alone else "\n".join(lines),
        "reason": request.reason,
        "facts": request.facts,
    }


def _label(item: str) -> str:
    if item in categories.DUTIES:
        return categories.label(item)
    return _(_OTHER_ITEMS[item]) if item in _OTHER_ITEMS else item


def _amounts(case: Case, site: str) -> dict[str, dict[str, int]]:
    """For each item that can be withheld, the figures that the report gives for it."""
    if site and site not in case.site_numbers:
        return {}
    figures = case.figures(site)
    items = {
        gas: {label: int(value) for label, value in gas_amounts(case.result, site, gas).items()}
        for gas in figures.must_report
    }
    if site or not items:
        return items
    steps = offset_steps(case)
    others = {
        "adjusted": {_label("adjusted"): int(case.result.adjusted_tco2e)},
        "credits": credit_totals(steps),
        "capture": {_label("capture"): int(figures.captured)} if figures.captured else {},
        "carbon_stock": stock_totals(steps),
    }
    return items | {item: amounts for item, amounts in others.items() if amounts}


def choices(project: Project, result: ShkResult, site: str = "") -> list[tuple[str, str]]:
    """The items that the filer, or one of its sites, can ask to withhold, with their labels."""
    return [(item, _label(item)) for item in _amounts(Case(project, result), site)]


def check(project: Project, result: ShkResult) -> list[Finding]:
    case = Case(project, result)
    requests = case.details.forms.withholdings
    return [
        Finding(Level.ERROR, f"withholding.{field}", message, f"{NAME} / {number + 1}", request, field)
        for number, request in enumerate(requests)
        for field, message in _problems(case, request, requests[:number])
    ]


def _problems(case: Case, request: Withholding, earlier: tuple[Withholding, ...]) -> Iterator[tuple[str, str]]:
    if request.site and request.site not in case.site_numbers:
        yield "site", _("This site has no sheet of its own in the report, so none of its figures is published.")
    elif request.item not in _amounts(case, request.site):
        yield "item", _("Choose a figure that the report gives.")
    elif any((other.site, other.item) == (request.site, request.item) for other in earlier):
        yield "item", _("This figure is requested twice. Remove one of the rows.")
    if not request.reason.strip():
        yield "reason", _("Say why publishing the figure would harm your rights or interests.")
    if not request.facts.strip():
        yield "facts", _("Give the facts on which the reason rests.")
