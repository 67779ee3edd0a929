"""The frame that the wizards of 様式第1の2, 様式第2 and 様式第3 share."""

from collections.abc import Callable

from santei.i18n import _
from santei.model.finding import Finding
from santei.ui.common import filer
from santei.ui.kit.fields import Option
from santei.ui.kit.preview import Document, PreviewStep, preview_spec
from santei.ui.kit.step import Step
from santei.ui.kit.wizard import StepSpec, Wizard, state_of
from santei.ui.session import Session
from santei.ui.shk import documents, progress, submission


def findings_about(session: Session, record_type: type) -> list[Finding]:
    return [finding for finding in documents.form_findings(session) if isinstance(finding.subject, record_type)]


def spec(
    key: str, title: str, build: Callable[[Session], Step], record_type: type, complete: Callable[[Session], bool]
) -> StepSpec:
    """The step in which the records of one form are written."""
    return StepSpec(
        key,
        title,
        build,
        lambda session: state_of(findings_about(session, record_type), complete(session)),
        owns=lambda finding: isinstance(finding.subject, record_type),
    )


def wizard(session: Session, step: StepSpec, document: Document) -> Wizard:
    def preview(session: Session) -> PreviewStep:
        page = PreviewStep(session, [document], "other-forms")
        page.add_button(_("Back to the report"), lambda: session.open_page("shk", "submission"))
        return page

    steps = [
        step,
        filer.spec("shk", progress.filer_findings),
        preview_spec(preview),
    ]
    return Wizard(session, document.title.replace("\u3000", "\n"), steps)


def scope_options(session: Session) -> list[Option]:
    """The filer, and the sites that have a sheet of their own."""
    return [Option("", _("The filer as a whole")), *map(Option, submission.case(session).site_numbers)]
