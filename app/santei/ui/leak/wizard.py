"""The refrigerant leak report, step by step."""

from santei.forms import leak_information, leak_report
from santei.i18n import _
from santei.model.filer import Filer, Site
from santei.model.finding import Finding
from santei.ui.common import filer, sites
from santei.ui.kit.findings import checks_spec
from santei.ui.kit.preview import Document, PreviewStep, preview_spec, uncompared_notice
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.leak import gwps, papers, register, results, services, state
from santei.ui.leak.status import totals
from santei.ui.session import Session


def build(session: Session) -> Wizard:
    steps = [
        filer.spec("leak", lambda session: state.form_findings(session, Filer)),
        sites.spec(lambda session: state.form_findings(session, Site)),
        register.spec(),
        services.spec(),
        gwps.spec(),
        StepSpec("results", _("Results"), results.step),
        papers.spec(),
        checks_spec(_findings, lambda session: state.result(session).answered),
        preview_spec(_preview),
    ]
    return Wizard(session, _("Refrigerant leaks"), steps, totals)


def _findings(session: Session) -> list[Finding]:
    """The form's error about an unanswered year says all that the engine's warning does."""
    return [one for one in state.findings(session) if one.code != "leak.unanswered"] + state.form_findings(session)


def _preview(session: Session) -> PreviewStep:
    notice = uncompared_notice()
    documents = [
        Document(leak_report.NAME, leak_report.render, notice=notice),
        Document(
            leak_information.NAME,
            leak_information.render,
            lambda session: state.bind_details(session).get().attach_information,
            notice,
            attached=True,
        ),
    ]
    return PreviewStep(session, documents, "leak", "leak")
