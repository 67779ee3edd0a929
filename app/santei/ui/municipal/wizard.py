"""The municipal total, step by step."""

from collections.abc import Callable

from santei.engine import municipal
from santei.forms import municipal_breakdown as breakdown
from santei.forms import municipal_progress as progress
from santei.forms import municipal_report
from santei.forms.chapters import Chapter
from santei.forms.municipal_view import View
from santei.i18n import _
from santei.model.filer import Filer
from santei.model.finding import Finding
from santei.ui.common import amounts, filer, questions, sites, topics
from santei.ui.farm import crops, herds
from santei.ui.kit.chapters import ChaptersStep, Compose, save_workbook
from santei.ui.kit.findings import checks_spec
from santei.ui.kit.preview import Document, PreviewStep, preview_spec
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.methods.steps import quality
from santei.ui.municipal import plan
from santei.ui.municipal.status import totals
from santei.ui.session import Session
from santei.ui.waste import incinerators

SCHEME = "municipal"


def build(session: Session) -> Wizard:
    pages = (("energy", _("Energy use")), ("other", _("Other activities")))
    steps = [
        filer.spec(SCHEME, _filer_findings),
        sites.spec(),
        questions.spec((SCHEME,)),
        *(source.spec(SCHEME) for source in (herds, crops, incinerators)),
        *(amounts.Page(key, title, SCHEME, _entry_findings).spec() for key, title in pages),
        plan.spec(),
        StepSpec("results", _("Results"), _results),
        plan.measures_spec(),
        quality(SCHEME),
        checks_spec(_findings, lambda session: session.result(municipal.calculate).answered),
        preview_spec(_preview),
    ]
    return Wizard(session, _("Municipal total"), steps, totals)


def _entry_findings(session: Session) -> list[Finding]:
    return session.result(municipal.calculate).findings


def _figure_findings(session: Session) -> list[Finding]:
    return session.result(municipal_report.figure_findings)


def _filer_findings(session: Session) -> list[Finding]:
    return [finding for finding in session.result(municipal_report.check) if isinstance(finding.subject, Filer)]


def _findings(session: Session) -> list[Finding]:
    return [
        *_figure_findings(session),
        *topics.unanswered_findings(session, (SCHEME,)),
        *session.result(municipal_report.check),
    ]


def _tab(*chapters: Callable[[View], Chapter]) -> Compose:
    def compose(session: Session) -> list[Chapter]:
        view = session.memo(View, lambda: View(session.calculator, session.year))
        return [chapter(view) for chapter in chapters] if view.result.answered else []

    return compose


def _results(session: Session) -> ChaptersStep:
    tabs = [
        (_("Trend and target"), _tab(progress.trend, progress.summary)),
        (_("By gas"), _tab(breakdown.gases)),
        (_("By source"), _tab(breakdown.sources)),
        (_("By department"), _tab(breakdown.departments)),
        (_("Largest sites"), _tab(breakdown.largest_sites)),
        (_("By facility"), _tab(breakdown.all_sites)),
        (_("Causes of the change"), _tab(progress.causes)),
    ]
    return ChaptersStep(session, SCHEME, tabs, _figure_findings)


def _preview(session: Session) -> PreviewStep:
    page = PreviewStep(session, [Document(_("Municipal total"), municipal_report.render)], SCHEME, SCHEME)
    page.add_button(
        _("Save as a workbook…"), lambda: save_workbook(page, municipal_report.compose, municipal_report.TITLE)
    )
    return page
