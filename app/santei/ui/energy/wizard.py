"""The energy sheet, step by step."""

from collections.abc import Callable
from functools import partial

from santei.engine import energy, shk
from santei.engine.energy import EnergyResult
from santei.engine.shk_result import ShkResult
from santei.forms import energy_chapters, energy_sheet
from santei.forms.chapters import Chapter
from santei.i18n import _
from santei.model.finding import Finding
from santei.ui.common import amounts, filer, questions, sites, topics
from santei.ui.energy.status import totals
from santei.ui.kit.chapters import ChaptersStep, Compose, save_workbook
from santei.ui.kit.findings import checks_spec
from santei.ui.kit.preview import Document, PreviewStep, preview_spec
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.session import Session

SCHEME = "energy"


def build(session: Session) -> Wizard:
    steps = [
        filer.spec(SCHEME),
        sites.spec(),
        questions.spec((SCHEME,)),
        amounts.Page("energy", _("Energy use"), SCHEME, _sheet_findings).spec(),
        StepSpec("results", _("Results"), _results),
        checks_spec(_findings, lambda session: session.result(energy.calculate).answered),
        preview_spec(_preview),
    ]
    return Wizard(session, _("Energy sheet"), steps, totals)


def _sheet_findings(session: Session) -> list[Finding]:
    return session.result(energy.sheet_findings)


def _findings(session: Session) -> list[Finding]:
    return [*_sheet_findings(session), *topics.unanswered_findings(session, (SCHEME,))]


def _tab(chapters: Callable[[EnergyResult, ShkResult], list[Chapter]]) -> Compose:
    def compose(session: Session) -> list[Chapter]:
        result = session.result(energy.calculate)
        return chapters(result, session.result(shk.calculate)) if result.answered else []

    return compose


def _results(session: Session) -> ChaptersStep:
    tabs = [
        (_("By type of energy"), _tab(lambda used, _co2: [energy_chapters.by_type(used)])),
        (
            _("Size tests"),
            _tab(lambda used, co2: [energy_chapters.tests(used), energy_chapters.designated_sites(used, co2)]),
        ),
        (_("CO2 emissions"), _tab(lambda _used, co2: [energy_chapters.carbon_dioxide(co2)])),
        (_("By site"), _tab(lambda used, co2: [energy_chapters.by_site(used, co2)])),
    ]
    return ChaptersStep(session, SCHEME, tabs, _sheet_findings)


def _preview(session: Session) -> PreviewStep:
    notice = _("This is a working sheet to type from. It is not the periodic report's form, and cannot be filed.")
    page = PreviewStep(session, [Document(_("Energy sheet"), energy_sheet.render, notice=notice)], SCHEME, SCHEME)
    in_full = partial(energy_sheet.compose, in_full=True)

    def save() -> None:
        save_workbook(page, in_full, "_".join(filter(None, (energy_sheet.TITLE, session.body))))

    page.add_button(_("Save as a workbook…"), save)
    return page
