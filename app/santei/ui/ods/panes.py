"""The tabs of the workspace. Each is drawn only while it is in sight."""

from PySide6.QtWidgets import QWidget

from santei.forms import ods_charts
from santei.i18n import _, pgettext, sentences
from santei.ods import views
from santei.ods.estimate import METHOD_SOURCE, Estimate
from santei.ui.kit.chart import ChartView
from santei.ui.kit.findings import level_name
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.widgets import Badge, Card, Live, clear, column, label, row, scrolling
from santei.ui.ods.controls import Chooser, YearChooser, dimensions
from santei.ui.ods.state import Workspace

_FINDINGS_SHOWN = 100
_NAMES_WIDTH, _FIGURE_WIDTH = 360, 130  # pixels


class Pane(Live):
    """Shows nothing while there is no estimate, so that no figure stands beside a year that it is not of."""

    def __init__(self, workspace: Workspace, scroll: bool = False) -> None:
        super().__init__(workspace.changed)
        self.workspace, self._content = workspace, QWidget()
        self.body = column(self._content, 10, 8)
        column(self).addWidget(scrolling(self._content) if scroll else self._content)

    def refresh(self) -> None:
        self._content.setVisible(self.workspace.estimate is not None)
        if self.workspace.estimate:
            self.present(self.workspace.estimate)

    def present(self, estimate: Estimate) -> None:
        raise NotImplementedError


class TablePane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        rows, columns = pgettext("ods", "Rows"), pgettext("ods", "Columns")
        self._down = Chooser(rows, dimensions(*views.FILTERS, "municipality"), self._turn, "substance")
        self._across = Chooser(columns, dimensions("stage", "sector", "substance", "model"), self._turn)
        self.table, self._hint = ResultTable([], name=_("Estimated emissions")), label(role="small", wrap=False)
        self.body.addWidget(row(label(rows, "muted"), self._down, label(columns, "muted"), self._across, self._hint))
        self.body.addWidget(self.table, 1)

    def _turn(self, _key: str) -> None:
        self.invalidate()

    def present(self, estimate: Estimate) -> None:
        selection, down = self.workspace.selection, self._down.currentData()
        pivot = views.pivot(estimate, selection, down, self._across.currentData())
        columns = [ResultColumn(views.heading(down)), *(ResultColumn(title, 0) for title in pivot.headings)]
        footer = [(pgettext("ods", "Total"), *pivot.total)] if pivot.rows else []
        self.table.set_rows([(name, *figures) for name, figures in pivot.rows], footer, columns)
        self.table.setMaximumWidth(_NAMES_WIDTH + _FIGURE_WIDTH * len(pivot.headings))  # or the eye loses the row
        self._hint.setText(
            _("In {unit}. A dash is not applicable, or not estimated.").format(unit=views.UNITS[selection.unit])
        )
        if not pivot.rows and down == "municipality":
            message = _(
                "To go on to municipalities, export the inputs, fill in the sheet {sheet}, and load the workbook."
            )
            self.table.placeholder = message.format(sheet=estimate.tables["municipal_keys"].spec.sheet)
        elif not pivot.rows:
            self.table.placeholder = _("No estimate matches these filters.")


class TrendPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, scroll=True)
        title = pgettext("ods", "Split by")
        self._by = Chooser(title, dimensions("model", "substance", "stage", "sector"), lambda key: self.invalidate())
        self._first = YearChooser(_("First year of the trend"), workspace.years[0], self._span)
        self._last = YearChooser(_("Last year of the trend"), workspace.years[-1], self._span)
        self.chart, self._caveat = ChartView(), label(role="small")
        period = (label(pgettext("ods", "Years"), "muted"), self._first, label("–"), self._last)
        for widget in (row(label(title, "muted"), self._by, *period), self.chart, self._caveat):
            self.body.addWidget(widget)
        self.body.addStretch()

    def _span(self) -> None:
        first, last = self._first.year(), self._last.year()
        if first == self.workspace.years[0]:  # the box that was not touched gives way
            first = min(first, last)
        self.workspace.show_years(range(first, max(first, last) + 1))

    def present(self, estimate: Estimate) -> None:
        years, selection = self.workspace.years, self.workspace.selection
        self._first.show_key(str(years[0]))
        self._last.show_key(str(years[-1]))
        cells = self.workspace.over_years()
        trend = None if cells is None else views.trend(cells, selection, years)
        self.chart.setVisible(bool(trend and trend.years))
        if trend and trend.years:
            self.chart.set_chart(ods_charts.trend_chart(trend, selection.unit, self._by.currentData(), 124))
            self._caveat.setText(trend.caveat)
        else:
            self._caveat.setText(_("No estimate matches these filters.") if trend else _("Estimating…"))


class MapPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, scroll=True)
        self.chart = ChartView()
        self.body.setContentsMargins(10, 6, 10, 0)
        self.body.addWidget(self.chart)
        self.body.addStretch()

    def present(self, estimate: Estimate) -> None:
        self.chart.set_chart(ods_charts.tile_map(estimate, self.workspace.selection, 23))


class CoveragePane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        texts = (views.heading("model"), views.heading("stage"), pgettext("ods", "Status"))
        columns = [*map(ResultColumn, texts), ResultColumn(_("All Japan"), 0, "kg")]
        self.table, self._about = ResultTable(columns), label(role="muted")
        self._methods: list[str] = []
        self.table.selectionModel().currentChanged.connect(self._explain)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self._about)

    def present(self, estimate: Estimate) -> None:
        rows = views.coverage(estimate)
        self._methods = [one[-1] for one in rows]
        self.table.set_rows(one[:-1] for one in rows)
        self._explain()

    def _explain(self) -> None:
        number = self.table.current_row()
        invitation = sentences(_(METHOD_SOURCE), _("Choose a row to see how it is worked out."))
        self._about.setText(invitation if number is None else self._methods[number])


class FindingsPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, scroll=True)

    def present(self, estimate: Estimate) -> None:
        clear(self.body)
        for finding in estimate.findings[:_FINDINGS_SHOWN]:
            card = Card()
            card.body.setContentsMargins(14, 8, 14, 10)
            card.body.setSpacing(4)
            card.setAccessibleName(f"{level_name(finding.level)} {finding.where} {finding.message}")
            card.add(row(Badge(level_name(finding.level), finding.level), label(finding.where, "small", wrap=False)))
            card.add(label(finding.message))
            self.body.addWidget(card)
        if (more := len(estimate.findings) - _FINDINGS_SHOWN) > 0:
            self.body.addWidget(label(_("{count} more are in the results workbook.").format(count=more), "muted"))
        if not estimate.findings:
            self.body.addWidget(label(_("The checks found no errors and no warnings."), "muted"))
        self.body.addStretch()
