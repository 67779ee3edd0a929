"""The leak report's card on the home page."""

from santei.engine import leak_explain
from santei.i18n import _
from santei.model.filer import Filer, Site
from santei.model.finding import Level, has_errors
from santei.model.text import grouped
from santei.rules import refrigerants
from santei.ui.kit.figure import Total
from santei.ui.kit.status import ReportStatus
from santei.ui.leak import state
from santei.ui.session import Session


def status(session: Session) -> ReportStatus:
    if session.year < refrigerants.first_year():
        return ReportStatus(
            False, _("The leak report began with fiscal {year}.").format(year=refrigerants.first_year())
        )
    result = state.result(session)
    errors = sum(finding.level is Level.ERROR for finding in result.findings)
    due: bool | None = result.must_report if result.answered else None
    reason = result.reason
    if due is False and errors:
        due, reason = None, _("No report is due so far, but some answers or entries are still open.")
    tasks = (
        (not result.answered, _("Enter the service certificates, or confirm that there were none")),
        (errors, _("Mend the errors in the entries ({count})").format(count=errors)),
        (due and has_errors(state.form_findings(session, Filer)), _("Complete the filer's details")),
        (due and has_errors(state.form_findings(session, Site)), _("Complete the sites' details")),
    )
    return ReportStatus(due, reason, result.deadline, [text for needed, text in tasks if needed], totals(session))


def totals(session: Session) -> list[Total]:
    result = state.result(session)
    if not result.answered:
        return []
    note = _("Threshold: {amount} {unit}").format(amount=grouped(result.threshold.value), unit="t-CO2")
    value = grouped(result.total_tco2e, 1, pad=True)
    return [Total(_("Calculated leaks"), value, "t-CO2", lambda: leak_explain.total(result), note)]
