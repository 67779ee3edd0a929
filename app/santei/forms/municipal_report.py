"""The yearly report that a municipality publishes on its own operations (温対法 第21条第16項)."""

from msgspec.structs import replace

from santei.engine import municipal_plan
from santei.engine.calculator import Calculator
from santei.forms import municipal_breakdown as breakdown
from santei.forms import municipal_progress as progress
from santei.forms import quality_chapters
from santei.forms.chapter_pages import document
from santei.forms.chapters import Chapter, Report, Words
from santei.forms.document import Printout, produce
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.municipal_method import method
from santei.forms.municipal_view import View
from santei.forms.notice import provisional_notice
from santei.i18n import _
from santei.model.finding import Finding, Level

TITLE = "温室効果ガス総排出量の報告"


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: document(compose(calculator, year), contents=True))


def compose(calculator: Calculator, year: int, body: str = "") -> Report:
    view, project = View(calculator, year), calculator.project
    measures = project.plan.measures.get(year, "").strip()
    chapters = [
        *(build(view) for build in (progress.summary, progress.trend, breakdown.gases, breakdown.sources)),
        *(build(view) for build in (breakdown.departments, breakdown.largest_sites, progress.causes)),
        Chapter("措置の実施状況", [Words(measures)] if measures else []),
        method(view),
        *quality_chapters.if_stated(view.result.inventory, project.year(year).quality),
        breakdown.all_sites(view),
    ]
    plan_name = project.plan.name.strip() or f"{project.filer.name}　地方公共団体実行計画（事務事業編）".strip()
    contact = project.filer.contact
    return Report(
        f"{era_fiscal_year(year)}（{year}年度）{TITLE}",
        plan_name,
        [chapter for chapter in chapters if chapter.items],
        figure_findings(calculator, year),
        check(calculator, year),
        provisional_notice(view.result.inventory.edition, view.result.findings),
        "　".join(filter(None, (project.filer.name, contact.department, contact.phone))),
    )


def figure_findings(calculator: Calculator, year: int, body: str = "") -> list[Finding]:
    """With nothing entered there is no total to publish, so that warning becomes an error."""
    own = View(calculator, year).result.findings
    found = [replace(one, level=Level.ERROR) if one.code == "municipal.unanswered" else one for one in own]
    return found + municipal_plan.check(calculator, year)


def check(calculator: Calculator, year: int, body: str = "") -> list[Finding]:
    """What the report says beside its figures."""
    project, findings = calculator.project, []
    if not project.filer.name.strip():
        message = _("Enter the municipality's name. The report is published under it.")
        findings.append(Finding(Level.ERROR, "filer.missing", message, _("Filer"), project.filer, "name"))
    if not project.plan.measures.get(year, "").strip():
        message = _("The law asks that the measures taken be published with the total. Write them here or elsewhere.")
        findings.append(Finding(Level.NOTE, "measures.missing", message, _("Measures taken")))
    return findings
