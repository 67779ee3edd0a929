"""The page of the regional estimator."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from santei.exchange.ods_inputs import inputs_workbook
from santei.i18n import _, pgettext
from santei.model.finding import Level, has_errors
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, TITLE, Estimate
from santei.ui.kit import dialogs, saving
from santei.ui.kit.widgets import Banner, Live, button, column, label, row, tab_widget, tooltip
from santei.ui.ods import panes
from santei.ui.ods.controls import Filters, YearChooser
from santei.ui.ods.state import Request, Workspace
from santei.ui.session import Session

_NAME_WIDTH = 150  # pixels


class OdsPage(Live):
    guide = "ods"

    def __init__(self, session: Session) -> None:
        workspace = Workspace(session)
        super().__init__(workspace.changed)
        workspace.setParent(self)
        self.session, self.workspace = session, workspace
        self.setAccessibleName(_(TITLE))
        self.banner, self.tabs = Banner(), tab_widget(pgettext("ods", "Results"))
        layout = column(self, spacing=8)
        layout.setContentsMargins(28, 12, 28, 10)
        for widget in (self._heading(), self._inputs(), self.banner, Filters(workspace)):
            layout.addWidget(widget)
        layout.addWidget(self.tabs, 1)
        self.tabs.addTab(panes.TablePane(workspace), pgettext("ods", "Table"))
        self.tabs.addTab(panes.TrendPane(workspace), pgettext("ods", "Trend"))
        self.tabs.addTab(panes.MapPane(workspace), pgettext("ods", "Map"))
        self.tabs.addTab(panes.CoveragePane(workspace), pgettext("ods", "Coverage and method"))
        self._findings_tab = self.tabs.addTab(panes.FindingsPane(workspace), "")
        workspace.ask(workspace.request)

    def _heading(self) -> QWidget:
        self._exports = [
            button(_("Save the results for Excel…"), self.save_workbook),
            button(_("Save as PDF…"), self.save_pdf),
        ]
        heading = QWidget()
        layout = QHBoxLayout(heading)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(_(TITLE), "title", wrap=False))
        layout.addWidget(label(_(DISCLAIMER), "small"), 1)
        for made in self._exports:
            layout.addWidget(made)
        return heading

    def _inputs(self) -> QWidget:
        self._year = YearChooser(_("Fiscal year to estimate"), self.workspace.request.year, self.run)
        self._corrected = QCheckBox(_("Correct for disasters"))
        self._corrected.setChecked(True)
        self._corrected.toggled.connect(lambda: self.run())
        self._name = label(role="strong", wrap=False)
        self._name.setMinimumWidth(40)  # in a narrow window it gives way to the buttons
        self._own = [button(_("Read it again"), self.run), button(_("Use the bundled inputs"), lambda: self.use(None))]
        return row(
            label(_("Fiscal year"), "muted"),
            self._year,
            self._corrected,
            None,
            label(pgettext("ods", "Inputs:"), "muted"),
            self._name,
            *self._own,
            button(_("Export the inputs…"), self.export_inputs),
            button(_("Load inputs…"), self.load_inputs),
        )

    def run(self) -> None:
        self.use(self.workspace.request.path)

    def use(self, path: Path | None) -> None:
        self.workspace.ask(Request(self._year.year(), path, self._corrected.isChecked()))

    def refresh(self) -> None:
        estimate, path = self.workspace.estimate, self.workspace.request.path
        name = path.name if path else _("Bundled inputs")
        self._name.setText(self._name.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, _NAME_WIDTH))
        self._name.setToolTip(tooltip(str(path or "")))
        for made in self._own:
            made.setVisible(path is not None)
        for made in self._exports:
            made.setEnabled(estimate is not None)
        count = f" ({len(estimate.findings)})" if estimate else ""
        self.tabs.setTabText(self._findings_tab, pgettext("ods", "Findings") + count)
        self.banner.set(*self._standing(estimate))

    def _standing(self, estimate: Estimate | None) -> tuple[str, str]:
        if estimate is None:
            return (self.workspace.refusal, Level.ERROR) if self.workspace.refusal else (_("Estimating…"), Level.NOTE)
        if has_errors(estimate.findings):
            message = _("The inputs have errors, so the figures cannot be trusted. The Findings tab names each cell.")
            return message, Level.ERROR
        if lacking := views.shortfall(estimate):
            return lacking, Level.WARNING
        models = (names.label("model", key) for key in views.keys_of(estimate.cells, "model"))
        return _("The totals are of these sources: {sources}").format(sources=names.some(models, 12)), Level.NOTE

    def load_inputs(self) -> None:
        if path := dialogs.open_file(self, _("Load inputs…"), "Excel (*.xlsx *.xlsm *.xls)"):
            self.use(path)

    def export_inputs(self) -> None:
        self._save(_("Export the inputs…"), "オゾン層破壊物質の推計_入力.xlsx", saving.WORKBOOK, inputs_workbook)

    def save_workbook(self) -> None:
        def workbook(estimate: Estimate) -> bytes:
            from santei.exchange.ods_results import results_workbook

            return results_workbook(estimate, self.workspace.selection, self.workspace.years)

        self._save_results(_("Save the results for Excel…"), ".xlsx", saving.WORKBOOK, workbook)

    def save_pdf(self) -> None:
        def pdf(estimate: Estimate) -> bytes:
            from santei.forms.ods_report import render

            return render(estimate, self.workspace.selection, self.workspace.years).pdf

        self._save_results(_("Save as PDF…"), ".pdf", saving.PDF, pdf)

    def _save_results(self, title: str, suffix: str, filters: str, make: Callable[[Estimate], bytes]) -> None:
        if estimate := self.workspace.estimate:
            draft = "_下書き" if has_errors(estimate.findings) else ""
            name = f"オゾン層破壊物質の推計_{estimate.year}年度{draft}{suffix}"
            self._save(title, name, filters, lambda: make(estimate))

    def _save(self, title: str, name: str, filters: str, make: Callable[[], bytes]) -> None:
        if (path := dialogs.save_file(self, title, name, filters)) is None:
            return
        if path == self.workspace.request.path:
            dialogs.warn(
                self, _("This is the inputs workbook in use."), _("Choose another name, so that your edits are kept.")
            )
        elif saving.write(self, title, path, lambda _progress: make()):
            self.session.notify(_("Saved {name}").format(name=path))
