"""様式第2: further information that the filer chooses to have published (法 第32条, 報告命令 第11条)."""

from santei.engine import filer_checks
from santei.engine.calculator import Calculator
from santei.engine.shk_result import ShkResult
from santei.forms.document import Document, Printout, produce
from santei.forms.heading import contact_fields
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.kit.layout import Fields, fill
from santei.forms.shk_case import Case, case_with_form, layout_note
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.shk_forms import Information
from santei.model.text import slashed
from santei.rules import offices

NAME = "様式第2"
TITLE = "温室効果ガス算定排出量の増減の状況に関する情報その他の情報"

_FILER_FIELDS = ("name", "emitter_code", "industry.code", "address.prefecture", "contact.name", "contact.phone")


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: _compose(case_with_form(calculator, year, body)))


def _compose(case: Case) -> Document:
    forms = case.details.forms
    filer = [one for one in filer_checks.check_filer(case.filer, case.form) if one.field in _FILER_FIELDS]
    findings = [*filer, *check(case.project, case.result), layout_note(NAME)]
    sheets = [sheet for sheet in forms.information if sheet.filled]
    if not sheets:
        message = _("No information is entered. Write at least one part, or leave this form out.")
        findings.append(Finding(Level.ERROR, "information.empty", message, NAME, forms, "information"))
    sheets.sort(key=lambda sheet: case.site_numbers.get(sheet.site, 0))
    blocks = [block for sheet in sheets or [Information()] for block in fill("shk-information", fields(case, sheet))]
    return Document(f"{NAME}　{TITLE}", blocks, case.result.findings, findings, case.notice)


def fields(case: Case, sheet: Information) -> Fields:
    subject = case.site(sheet.site) if sheet.site else case.filer
    return {
        "title": TITLE,
        "article": case.articles.information,
        "year": era_fiscal_year(case.result.year),
        "filer": case.filer.name,
        "emitter_code": case.filer.emitter_code,
        "scope": case.scope(sheet.site),
        "prefecture_code": offices.prefecture_code(subject.address.prefecture),
        "industry_code": subject.industry.code,
        "change": sheet.change,
        "intensity": sheet.intensity,
        "measures": sheet.measures,
        "method": sheet.method,
        "other": sheet.other,
        **contact_fields(subject.contact),
    }


def check(project: Project, result: ShkResult) -> list[Finding]:
    case = Case(project, result)
    forms = case.details.forms
    findings, seen = [], set()
    for sheet in (sheet for sheet in forms.information if sheet.filled):
        where = slashed(NAME, sheet.site)
        if sheet.site and sheet.site not in case.site_numbers:
            message = _("This site has no sheet of its own in the report. Move the text to the filer's information.")
            findings.append(Finding(Level.ERROR, "information.site", message, where, sheet, "site"))
        elif sheet.site in seen:
            message = _("There are two sheets for the same filer or site. Merge them into one.")
            findings.append(Finding(Level.ERROR, "information.twice", message, where, sheet, "site"))
        if forms.withholdings and (sheet.change.strip() or sheet.intensity.strip()):
            message = _("This text is published. Make sure that it does not reveal a figure that you ask to withhold.")
            findings.append(Finding(Level.WARNING, "information.reveals", message, where, sheet, "change"))
        seen.add(sheet.site)
    return findings
