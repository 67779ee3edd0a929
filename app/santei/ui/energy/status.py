"""The energy sheet's card on the home page."""

from santei.engine import energy
from santei.forms.energy_chapters import explain_total
from santei.i18n import _
from santei.model.finding import has_errors
from santei.model.text import grouped
from santei.ui.common import topics
from santei.ui.common.todo import entry_tasks
from santei.ui.kit.figure import Total
from santei.ui.kit.status import ReportStatus
from santei.ui.session import Session


def status(session: Session) -> ReportStatus:
    """No report is called unnecessary while something that could change that is still open."""
    result = session.result(energy.calculate)
    due: bool | None = result.must_report if result.answered else None
    reason = result.reason
    open_topics = topics.any_open(session, ("energy",))
    if due is False and (open_topics or has_errors(result.findings)):
        due, reason = None, _("No report is due so far, but some answers or entries are still open.")
    return ReportStatus(
        due, reason, result.deadline, entry_tasks(session, ("energy",), result.findings), totals(session)
    )


def totals(session: Session) -> list[Total]:
    result = session.result(energy.calculate)
    if not result.answered:
        return []
    note = _("Threshold: {amount} {unit}").format(amount=grouped(result.threshold.value), unit="kL")
    value = grouped(result.crude_oil_kl, 1, pad=True)
    return [Total(_("Crude oil equivalent"), value, "kL", lambda: explain_total(result), note)]
