"""The SHK report's card on the home page."""

from santei.engine.topics import SHK
from santei.i18n import _
from santei.model.finding import has_errors
from santei.rules import categories
from santei.ui.common.todo import entry_tasks
from santei.ui.kit.status import ReportStatus
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.totals import totals


def status(session: Session) -> ReportStatus:
    due, reason = verdict(session)
    return ReportStatus(due, reason, progress.result(session).deadline, _todo(session, due), totals(session))


def verdict(session: Session) -> tuple[bool | None, str]:
    """No report is called unnecessary while something that could change that is still open."""
    now, details = progress.result(session), session.project.shk(session.year, session.body)
    due = now.filer.must_report
    names = _(", ").join(map(categories.label, due))
    if due and details.employees is None and "energy" not in due:
        return None, now.filer.duties[due[0]].reason
    if due == ["energy"] and details.energy_report:
        return True, _(
            "Energy CO2 is due. Your periodic report under the Energy Conservation Act stands in for 様式第1."
        )
    if due:
        return True, _("A report is due for: {gases}").format(gases=names)
    if not progress.has_figures(session):
        return None, _("Enter what you used and did, and Santei says whether a report is due.")
    if has_errors(now.findings) or progress.has_open_topics(session):
        return None, _("No report is due so far, but some answers or entries are still open.")
    reached = [duty for duty in now.filer.duties.values() if duty.amount >= duty.threshold.value]
    if reached:
        return False, f"{categories.label(reached[0].gas)}: {reached[0].reason}"
    return False, _("No gas reaches its threshold, so no report is due.")


def _todo(session: Session, due: bool | None) -> list[str]:
    tasks = []
    if due is not False and has_errors(progress.filer_findings(session)):
        tasks.append(_("Complete the filer's details"))
    if session.project.shk(session.year, session.body).employees is None:
        tasks.append(_("Enter the number of employees"))
    tasks += entry_tasks(session, SHK, progress.result(session).findings)
    if has_errors(progress.site_findings(session)):
        tasks.append(_("Complete the sites' details"))
    return tasks
