"""The results of the regional estimator as a workbook: the report's chapters, and every row behind them."""

from collections.abc import Sequence
from dataclasses import replace

from santei.exchange.report_workbook import workbook
from santei.forms import ods_report
from santei.forms.chapters import Chapter, Col, Figures, Report
from santei.i18n import _
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, TITLE, Estimate
from santei.ods.table import Frame
from santei.ods.views import FILTERS, UNITS, Selection

_PLACES = 3  # of the detail, which is there to be summed again
_WIDTHS = {"model": 38, "substance": 22, "municipality": 22}


def results_workbook(estimate: Estimate, selection: Selection, years: range) -> bytes:
    """`years` are those of the trend."""
    return workbook(lambda: _report(estimate.in_japanese(), selection, years))


def _report(estimate: Estimate, selection: Selection, years: range) -> Report:
    nationwide = [replace(selection.nationwide(), unit=unit) for unit in UNITS]
    by_substance = [ods_report.pivot_table(estimate, one, "prefecture", "substance") for one in nationwide]
    chapters = [
        *ods_report.chapters(estimate, selection, years),
        Chapter("都道府県・物質別", by_substance),
        Chapter("明細", [_detail(selection.of(estimate.cells), FILTERS)]),
    ]
    if not (towns := selection.of(estimate.towns)).empty:
        chapters.append(Chapter("市区町村の明細", [_detail(towns, (*FILTERS, "municipality"))]))
    return Report(_(TITLE), ods_report.subtitle(estimate, selection), chapters, estimate.findings, notice=_(DISCLAIMER))


def _detail(cells: Frame, dimensions: Sequence[str]) -> Figures:
    columns = [Col(views.heading(name), width=_WIDTHS.get(name, 12)) for name in dimensions]
    rows = [
        [*(names.label(name, row[name]) for name in dimensions), *(views.rounded(row[unit], _PLACES) for unit in UNITS)]
        for row in cells.to_dict("records")
    ]
    return Figures("", [*columns, *(Col(name, _PLACES) for name in UNITS.values())], rows)
