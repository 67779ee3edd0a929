"""A report's chapters on screen: the same tables and charts as in its PDF and workbook."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from santei.engine.calculator import Calculator
from santei.forms.chapters import Chapter, Figures, Item, Report, Words
from santei.i18n import _
from santei.model.finding import Level, SanteiError, has_errors
from santei.ui.ahead import calculated
from santei.ui.kit import saving
from santei.ui.kit.chart import ChartView
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import Progress
from santei.ui.kit.widgets import Banner, Live, clear, column, label, scrolling, tab_widget
from santei.ui.kit.wizard import Findings
from santei.ui.session import Session

_MOST_ROWS = 30  # a longer table scrolls by itself
_TABLE_HEIGHT = 380

Compose = Callable[[Session], Sequence[Chapter]]


class ChapterView(Live):
    """Nothing is worked out until it is shown."""

    def __init__(self, session: Session, compose: Compose) -> None:
        super().__init__(session.changed)
        self._session, self._compose = session, compose
        self._layout = column(self)
        self._layout.setContentsMargins(0, 12, 8, 8)

    def refresh(self) -> None:
        clear(self._layout)
        try:
            items = [item for chapter in self._compose(self._session) for item in chapter.items]
        except SanteiError:  # the page says why nothing can be calculated
            items = []
        for item in items or [Words(_("There is nothing to show yet."), small=True)]:
            if not isinstance(item, Words):
                self._layout.addWidget(label(item.title, "strong"))
            widget = _widget(item)
            self._layout.addWidget(widget, int(isinstance(item, Figures) and len(item.rows) > _MOST_ROWS))
            widget.show()  # at once, so that the page does not flicker
        self._layout.addStretch()


def _widget(item: Item) -> QWidget:
    if isinstance(item, Words):
        return label(item.text, "small" if item.small else "")
    return _table(item) if isinstance(item, Figures) else ChartView(item)


def _table(figures: Figures) -> ResultTable:
    columns = [ResultColumn(column.heading, column.places) for column in figures.columns]
    explain, short = figures.explain, len(figures.rows) <= _MOST_ROWS
    table = ResultTable(columns, explain=explain and (lambda row, _column: explain(row)), name=figures.title, fit=short)
    table.set_rows(figures.rows, [figures.total] if figures.total else [])
    if not short:
        table.setMinimumHeight(_TABLE_HEIGHT)
    return table


class ChaptersStep(Step):
    """A tab for each part of a result. Errors are said above the figures, which they make untrustworthy."""

    def __init__(
        self,
        session: Session,
        guide: str,
        tabs: Sequence[tuple[str, Compose]],
        findings: Findings,
    ) -> None:
        intro = _("Double-click a row of green figures, or press Enter on it, to see how it is worked out.")
        super().__init__(session, _("Results"), intro, guide, scroll=False)
        self._findings = findings
        self.banner = self.add(Banner())
        self.tabs = self.add(tab_widget(self.title), 1)
        for title, compose in tabs:
            self.tabs.addTab(scrolling(ChapterView(session, compose)), title)

    def refresh(self) -> None:
        message = _("There are errors, so these figures are not final. See the checks.")
        self.banner.set(message if has_errors(list(self._findings(self.session))) else "", Level.ERROR)


def save_workbook(page: Step, compose: Callable[[Calculator, int, str], Report], name: str) -> None:
    commit_typing()
    session = page.session
    project, year, body = session.project, session.year, session.body

    def make(progress: Progress) -> bytes:
        from santei.exchange.report_workbook import workbook

        return workbook(lambda: compose(calculated(project, year, body, progress), year, body))

    saving.save(page, session, _("Save as a workbook…"), f"{name}_{year}年度.xlsx", saving.WORKBOOK, make)
