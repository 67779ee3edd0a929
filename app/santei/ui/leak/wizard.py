"""The refrigerant leak report, step by step."""

from santei.forms import leak_information, leak_report
from santei.i18n import _, pgettext
from santei.model.filer import Filer, Site
from santei.model.finding import Finding
from santei.ui.common import filer, sites
from santei.ui.kit.findings import ChecksStep
from santei.ui.kit.preview import Document, PreviewStep
from santei.ui.kit.wizard import State, StepSpec, Wizard, state_of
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
        StepSpec("checks", pgettext("step", "Checks"), _checks, _checks_state),
        StepSpec("preview", pgettext("step", "Preview and print"), _preview),
    ]
    return Wizard(session, _("Refrigerant leaks"), steps, totals)


def _findings(session: Session) -> list[Finding]:
    """The form's error about an unanswered year says all that the engine's warning does."""
    return [one for one in state.findings(session) if one.code != "leak.unanswered"] + state.form_findings(session)


def _checks(session: Session) -> ChecksStep:
    return ChecksStep(session, lambda: _findings(session))


def _checks_state(session: Session) -> State:
    return state_of(_findings(session)) if state.result(session).answered else State.TODO


def _preview(session: Session) -> PreviewStep:
    notice = _(
        "This layout carries every item that the law asks for, but has not been compared with the ministry's sheet."
    )
    documents = [
        Document(leak_report.NAME, leak_report.render, notice=notice),
        Document(
            leak_information.NAME,
            leak_information.render,
            lambda session: state.bind_details(session).get().attach_information,
            notice,
        ),
    ]
    return PreviewStep(session, documents, "leak", "leak")
