"""様式第3 of the 2011 edition: the slip that goes with a report handed in on a disk."""

from santei.engine import filer_checks
from santei.engine.calculator import Calculator
from santei.engine.shk_cells import OLD_FORM
from santei.engine.shk_result import ShkResult
from santei.forms.document import Document, Printout, produce
from santei.forms.heading import contact_fields
from santei.forms.kit.layout import Fields, fill
from santei.forms.shk_case import Case, case_with_form
from santei.i18n import _
from santei.model.finding import Finding, Level, SanteiError
from santei.model.project import Project

NAME = "様式第3"
TITLE = "磁気ディスク提出票"

_PROOF_OF_CREDITS = "第５表に記載したクレジット等の移転又は償却を確認できる資料"
_NOT_ON_THE_SLIP = ("emitter_code", "corporate_number", "energy_number", "trademark", "industry.code", "industry.name")


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    if calculator.edition(year).form != OLD_FORM:
        message = _("Santei prints 様式第3 only with the 2011 edition of the forms, which fiscal {year} does not use.")
        raise SanteiError(message.format(year=year))
    return produce(calculator, lambda calculator: _compose(case_with_form(calculator, year, body)))


def _compose(case: Case) -> Document:
    filer = [one for one in filer_checks.check_filer(case.filer, case.form) if one.field not in _NOT_ON_THE_SLIP]
    findings = [*filer, *check(case.project, case.result)]
    return Document(
        f"{NAME}　{TITLE}", fill("shk-disk-slip", fields(case)), case.result.findings, findings, case.notice
    )


def fields(case: Case) -> Fields:
    forms, articles = case.details.forms, case.articles
    occasions = [f"{articles.report}の規定による報告"]
    contents = [
        "様式第１（特定排出者単位の報告）",
        *(f"様式第１　別紙　{case.scope(name)}" for name in case.site_numbers),
    ]
    if forms.withholdings:
        occasions.append(f"{articles.request}の請求")
        contents.append("様式第１の２")
    if any(sheet.filled for sheet in forms.information):
        occasions.append(f"{articles.information}の規定による提供")
        contents.append("様式第２")
    return {
        **case.heading("様式第３（第21条関係）", TITLE, "提出者"),
        **contact_fields(case.filer.contact),
        "occasions": "及び".join(filter(None, ("、".join(occasions[:-1]), occasions[-1]))),
        "contents": forms.disk.contents.strip() or "\n".join(contents),
        "enclosures": forms.disk.enclosures.strip() or (_PROOF_OF_CREDITS if case.details.credits else ""),
    }


def check(project: Project, result: ShkResult) -> list[Finding]:
    if result.filer.must_report:
        return []
    message = _("On what is entered, no report is due for this year. The form is printed for reference only.")
    return [Finding(Level.NOTE, "form.not_due", message, NAME)]
