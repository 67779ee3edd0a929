"""The chosen year at a glance: each report's duty, deadline, open work and totals, and the tools."""

import datetime
from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout

from santei.engine import filing
from santei.i18n import _
from santei.model.finding import SanteiError
from santei.ui.kit.figure import FigureRow
from santei.ui.kit.status import ReportStatus
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Badge, Banner, Card, Tile, button, label, restyle, row
from santei.ui.registry import Report, Tool
from santei.ui.session import Session
from santei.ui.years import date_text, year_label

_TODO_SHOWN = 3
_TOOLS_ACROSS = 4
_COUNTDOWN = 120  # days


def deadline_text(deadline: datetime.date, today: datetime.date) -> str:
    left, date = (deadline - today).days, date_text(deadline)
    if 0 <= left <= _COUNTDOWN:
        return _("Deadline: {date} (days left: {days})").format(date=date, days=left)
    return _("Deadline: {date}").format(date=date)


class ReportCard(Card):
    def __init__(self, session: Session, report: Report) -> None:
        super().__init__()
        self._session, self.report = session, report
        self.setAccessibleName(_(report.title))
        self.badge, self.figures = Badge(), FigureRow()
        self.reason, self.todo, self.deadline = label(), label(role="muted"), label(role="muted", wrap=False)
        self.open_button = button(_("Open the report"), partial(session.open_page, report.key))
        self.open_button.setAccessibleName(_("Open: {report}").format(report=_(report.title)))
        names, head = QVBoxLayout(), QHBoxLayout()
        names.setSpacing(5)
        names.addWidget(label(_(report.title), "heading"))
        names.addWidget(label(_(report.law), "small"))
        head.addLayout(names, 1)
        head.addWidget(self.badge)
        self.body.setSpacing(9)
        self.body.addLayout(head)
        for widget in (self.figures, self.reason, self.todo):
            self.add(widget)
        self.body.addStretch()
        self.add(row(self.deadline, None, self.open_button))

    def refresh(self) -> None:
        session = self._session
        try:
            status = self.report.status(session)
        except SanteiError as error:
            status = ReportStatus(None, str(error))
        filed = filing.latest(session.project, self.report.key, session.year, session.body)
        verdicts = {True: (_("Due"), "accent"), False: (_("Not due"), "plain"), None: (_("Not known yet"), "plain")}
        self.badge.set(
            *(_("Filed {date}").format(date=date_text(filed.filed_on)), "good") if filed else verdicts[status.due]
        )
        self.reason.set(status.reason)
        self.figures.set(status.totals)
        self.figures.setVisible(bool(status.totals))
        lines = [f"□ {task}" for task in status.todo[:_TODO_SHOWN]]
        if more := len(status.todo) - len(lines):
            lines[-1] += _(" (and {count} more)").format(count=more)
        self.todo.set("\n".join(lines))
        waiting = status.deadline if status.due is not False and not filed else None
        self.deadline.setText(deadline_text(waiting, datetime.date.today()) if waiting else "")
        restyle(self.open_button, "role", "primary" if status.due and not filed else "")


class HomePage(Step):
    def __init__(self, session: Session, reports: Sequence[Report], tools: Sequence[Tool]) -> None:
        super().__init__(session, _("Home"), guide="start")
        self._first_steps = self.add(Banner())
        self._first_steps.add_button(_("Start here"), partial(session.open_page, reports[0].key))
        self.cards = {report.key: ReportCard(session, report) for report in reports}
        self._add_grid(list(self.cards.values()), 2)
        self.add(label(_("Tools"), "heading")).setContentsMargins(0, 8, 0, 0)
        tiles = [Tile(_(tool.title), _(tool.detail), partial(session.open_page, tool.key)) for tool in tools]
        self._add_grid(tiles, _TOOLS_ACROSS)

    def _add_grid(self, widgets: Sequence[Card | Tile], across: int) -> None:
        grid = QGridLayout()
        grid.setSpacing(14)
        for number in range(across):
            grid.setColumnStretch(number, 1)
        for number, widget in enumerate(widgets):
            grid.addWidget(widget, *divmod(number, across))
        self.body.addLayout(grid)

    def refresh(self) -> None:
        session, project = self.session, self.session.project
        self.title_label.setText(_("Reports for {year}").format(year=year_label(session.year)))
        period = _("Emissions from April {year} to March {next}").format(year=session.year, next=session.year + 1)
        self.intro_label.set("　".join(filter(None, (project.filer_of(session.body).name, period))))
        advice = _(
            "Open a report and follow its steps, or drop your spreadsheets here. What you enter serves them all."
        )
        self._first_steps.set("" if project.sites or project.entries else advice)
        for card in self.cards.values():
            card.refresh()
