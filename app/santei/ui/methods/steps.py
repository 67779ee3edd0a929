"""Steps for a report's wizard. They show only where they apply; the home page's tools always lead to them."""

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.quality import Notation, Quality
from santei.ui.common import topics
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.methods.quality import QualityStep, notation_findings
from santei.ui.methods.runs import RunsStep, run_findings, saved_runs
from santei.ui.session import Session

_INDUSTRIAL = frozenset(("minerals", "electronics", "fluorocarbons"))


def calculators() -> StepSpec:
    return StepSpec(
        "methods",
        _("A plant's own methods"),
        RunsStep,
        lambda session: state_of(run_findings(session)) if saved_runs(session) else State.NONE,
        lambda session: bool(saved_runs(session) or _INDUSTRIAL & topics.chosen(session)),
        lambda finding: isinstance(finding.subject, Entry) and finding.subject.method is not None,
    )


def quality(scheme: str) -> StepSpec:
    def begun(session: Session) -> bool:
        return session.facts.quality != Quality()

    return StepSpec(
        "quality",
        _("Uncertainty and completeness"),
        lambda session: QualityStep(session, scheme),
        lambda session: state_of(notation_findings(session, scheme)) if begun(session) else State.NONE,
        lambda session: begun(session) or bool(saved_runs(session)),
        lambda finding: isinstance(finding.subject, Notation),
    )
