"""What the workspace shows. None of it belongs to the project: the user's inputs live in their workbook."""

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from santei.exchange.ods_inputs import read_inputs
from santei.ods import views
from santei.ods.estimate import Estimate, estimate
from santei.ods.inputs import bundled, latest_year
from santei.ods.table import Frame
from santei.ods.views import Selection
from santei.ui.kit.tasks import Background


@dataclass(frozen=True)
class Request:
    year: int
    path: Path | None = None  # None for the bundled inputs
    corrected: bool = True

    def run(self) -> Estimate:
        """The workbook is read afresh, so that the figures never lag behind what was saved in Excel."""
        return estimate(read_inputs(self.path) if self.path else bundled(), self.year, self.corrected)


class Workspace(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.request, self.selection = Request(latest_year()), Selection()
        self.years = views.usual_years(self.request.year)  # of the trend
        self.estimate: Estimate | None = None  # None while it is being worked out, or if it was refused
        self.refusal = ""
        self._over_years: tuple[Estimate, range, Frame] | None = None
        self._asked: tuple[Estimate, range] | None = None
        self._estimating, self._projecting = Background(self), Background(self)
        self._estimating.finished.connect(self._take)
        self._estimating.failed.connect(self._refuse)
        self._projecting.finished.connect(self._take_years)

    def ask(self, request: Request) -> None:
        if request.year not in self.years:
            self.years = views.usual_years(request.year)
        self.request, self.estimate, self.refusal = request, None, ""
        self._estimating.start(request.run)
        self.changed.emit()

    def select(self, **filters: str) -> None:
        self.selection = replace(self.selection, **filters)
        self.changed.emit()

    def show_years(self, years: range) -> None:
        self.years = years
        self.changed.emit()

    def over_years(self) -> Frame | None:
        """The cells of the trend, or None until they are ready."""
        result, years = self.estimate, self.years
        if self._over_years and self._over_years[:2] == (result, years):
            return self._over_years[2]
        if result and self._asked != (result, years):
            self._asked = (result, years)
            self._projecting.start(lambda: (result, years, result.over(years)))
        return None

    def _take(self, result: Estimate) -> None:
        self.estimate = result
        self.changed.emit()

    def _refuse(self, reason: str) -> None:
        self.refusal = reason
        self.changed.emit()

    def _take_years(self, found: tuple[Estimate, range, Frame]) -> None:
        self._over_years = found
        self.changed.emit()
