"""A report of chapters as a workbook: a sheet for each chapter, with Excel's own charts."""

from collections.abc import Callable
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference

from santei import i18n
from santei.exchange.marks import draft_notice
from santei.exchange.writing import Book, Column, Sheet
from santei.forms.chapters import Figures, Item, Report, Words
from santei.forms.charts.columns import ColumnChart
from santei.forms.charts.ranked import RankedChart
from santei.forms.charts.scale import exact
from santei.forms.charts.shapes import INKS, SERIES
from santei.model.finding import Level

_ROWS_PER_CM = 1.9  # at Excel's usual row height
_CHART_WIDTH = 18  # cm


def workbook(compose: Callable[[], Report]) -> bytes:
    """The workbook is Japanese whatever the window's language, and marked as a draft as the PDF would be."""
    with i18n.using("ja"):
        report = compose()
    errors = [finding for finding in (*report.findings, *report.form_findings) if finding.level is Level.ERROR]
    draft = draft_notice(errors)
    book = Book(report.title)
    sheets = [book.sheet(chapter.title) for chapter in report.chapters]
    drawn = any(not isinstance(item, Words | Figures) for chapter in report.chapters for item in chapter.items)
    data = book.sheet("グラフの元データ") if drawn else sheets[0]
    for sheet, chapter in zip(sheets, report.chapters, strict=True):
        sheet.title(chapter.title)
        sheet.note(f"{report.title}\n{report.subtitle}")
        sheet.note("\n".join(filter(None, (draft, report.notice))), "alert")
        for item in chapter.items:
            _write(sheet, item, data)
    if errors:
        reasons = book.sheet("下書きの理由")
        reasons.table([Column("場所", 40), Column("内容", 70)], ((error.where, error.message) for error in errors))
    return book.to_bytes()


def _write(sheet: Sheet, item: Item, data: Sheet) -> None:
    if isinstance(item, Words):
        sheet.note(item.text, "note" if item.small else "text")
        return
    sheet.heading(item.title)
    if isinstance(item, Figures):
        columns = [Column(column.heading, column.size + 2, column.places) for column in item.columns]
        sheet.table(columns, item.rows, item.total or None)
        return
    data.heading(item.title)
    chart = _columns(item, data) if isinstance(item, ColumnChart) else _ranked(item, data)
    chart.width = _CHART_WIDTH
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.tickLblPos = "low"
    chart.y_axis.title, chart.y_axis.number_format = item.unit, "#,##0"
    chart.y_axis.title.overlay = False
    sheet.worksheet.add_chart(chart, f"A{sheet.row}")
    sheet.row += round(chart.height * _ROWS_PER_CM) + 2


def _plot(chart: Any, data: Sheet, rows: range, first: int, count: int) -> Any:
    if count:
        chart.add_data(
            Reference(data.worksheet, first, rows[0] - 1, first + count - 1, rows[-1]), titles_from_data=True
        )
        chart.set_categories(Reference(data.worksheet, 1, rows[0], 1, rows[-1]))
    for number, series in enumerate(chart.series):
        series.graphicalProperties.solidFill = INKS[SERIES[number % len(SERIES)]].removeprefix("#")
        series.invertIfNegative = False
    return chart


def _columns(item: ColumnChart, data: Sheet) -> Any:
    every = [*item.columns, *item.lines]
    values = ([None if value is None else exact(value) for value in series.values] for series in every)
    columns = [Column("", 30), *(Column(series.name, 16, 1) for series in every)]
    rows = data.table(columns, zip(item.categories, *values, strict=True))
    chart = _plot(BarChart(grouping="stacked", overlap=100, gapWidth=60), data, rows, 2, len(item.columns))
    if item.lines:
        lines = _plot(LineChart(), data, rows, 2 + len(item.columns), len(item.lines))
        for series, line in zip(lines.series, item.lines, strict=True):
            series.smooth = False
            series.graphicalProperties.line.solidFill = INKS["text"].removeprefix("#")
            series.graphicalProperties.line.width = 15000
            series.graphicalProperties.line.dashStyle = "dash" if line.dashed else "solid"
        chart += lines
    chart.height, chart.legend.position = 9, "b"
    return chart


def _ranked(item: RankedChart, data: Sheet) -> Any:
    columns = [Column("", 30), Column(item.unit, 16, item.places)]
    rows = data.table(columns, ((bar.label, exact(bar.value)) for bar in item.bars))
    chart = _plot(BarChart(barDir="bar", gapWidth=50), data, rows, 2, 1)
    chart.x_axis.scaling.orientation = "maxMin"
    chart.height, chart.legend = 3 + 0.55 * len(item.bars), None
    return chart
