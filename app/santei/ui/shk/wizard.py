"""The SHK report, step by step."""

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.rules import categories
from santei.ui.common import filer, questions, sites
from santei.ui.farm import crops, herds
from santei.ui.kit.findings import checks_spec
from santei.ui.kit.preview import PreviewStep, preview_spec
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.methods import steps as methods
from santei.ui.session import Session
from santei.ui.shk import credits, documents, gases, progress, stand_in, submission, thresholds
from santei.ui.shk.totals import totals
from santei.ui.waste import incinerators


def build(session: Session) -> Wizard:
    steps = [*_who(), *_sources(), credits.spec(), *_outcome()]
    wizard: Wizard = Wizard(session, _("SHK report"), steps, lambda session: totals(session, wizard.current_key))
    return wizard


def _who() -> list[StepSpec]:
    return [filer.spec("shk", progress.filer_findings), sites.spec(progress.site_findings), questions.spec()]


def _sources() -> list[StepSpec]:
    """The calculators come before the tables, which then only need what is left."""
    calculators = [herds.spec("shk"), crops.spec("shk"), incinerators.spec("shk"), methods.calculators()]
    return [*calculators, *map(gases.spec, categories.DUTIES)]


def _outcome() -> list[StepSpec]:
    return [
        thresholds.spec(),
        methods.quality("shk"),
        stand_in.spec(),
        submission.spec(),
        checks_spec(_all_findings, progress.has_figures),
        preview_spec(ReportPreview),
    ]


def _all_findings(session: Session) -> list[Finding]:
    found = documents.form_findings(session)
    # The form's error about the employees says all that the engine's warning does.
    said = {"employees.unknown"} if any(finding.code == "form.employees" for finding in found) else set()
    return [finding for finding in progress.findings(session) if finding.code not in said] + found


class ReportPreview(PreviewStep):
    def __init__(self, session: Session) -> None:
        super().__init__(session, documents.report_set(), report="shk")

    def lists(self, finding: Finding) -> bool:
        return progress.concerns_report(finding)

    def refresh(self) -> None:
        super().refresh()
        session = self.session
        lines = [submission.summary(session)] if progress.form_edition(session) else []
        if progress.has_open_topics(session):
            lines.append(
                _("Some questions or amounts are still open, so the figures may be incomplete. See the checks.")
            )
        self.intro_label.set("\n".join(lines), Level.WARNING if progress.has_open_topics(session) else "")
