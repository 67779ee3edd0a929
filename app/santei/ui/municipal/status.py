"""The municipal total's card on the home page."""

from santei.engine import municipal, municipal_plan
from santei.forms.municipal_progress import explain_year
from santei.i18n import _
from santei.model.text import grouped
from santei.ui.common.todo import entry_tasks
from santei.ui.kit.figure import Total
from santei.ui.kit.status import ReportStatus
from santei.ui.session import Session

# A filer named so may only have left the box unticked, and must not be told that nothing is due.
_PUBLIC_ENDINGS = (*"都道府県市区町村", "組合", "広域連合", "企業団")


def status(session: Session) -> ReportStatus:
    project = session.project
    if not project.filer.municipality:
        if project.filer.name and not project.filer.name.endswith(_PUBLIC_ENDINGS) and project.plan.base_year is None:
            return ReportStatus(False, _("Only local governments and their associations publish this total."))
        return ReportStatus(
            None, _("A local government publishes this every year. Say on the filer's page if you are one.")
        )
    todo = entry_tasks(session, ("municipal",), session.result(municipal.calculate).findings)
    progress = municipal_plan.progress(session.calculator, session.year)
    if progress.target is None and (project.plan.base_year or 0) <= session.year:
        todo.append(_("Enter the base year and the target"))
    reason = _("Every local government publishes its total once a year (温対法 第21条第16項).")
    return ReportStatus(True, reason, None, todo, totals(session))


def totals(session: Session) -> list[Total]:
    progress = municipal_plan.progress(session.calculator, session.year)
    current, base = progress.current, progress.base
    if current is None:
        return []
    figures = [Total(_("Total emissions"), grouped(current.total, 1, pad=True), "t-CO2", lambda: explain_year(current))]
    if (
        base
        and base is not current
        and (change := municipal_plan.percent_change(current.total, base.total)) is not None
    ):
        text = ("+" if change > 0 else "") + grouped(change, 1, pad=True)
        figures.append(Total(_("Against the base year"), text, "%", lambda: explain_year(base)))
    return figures
