"""The results of the regional estimator as a workbook. It holds every row, whatever the window's filters are."""

from collections.abc import Sequence

from santei import i18n
from santei.exchange.reading.sheet import column_name
from santei.exchange.writing import Book, Column, Sheet
from santei.i18n import _
from santei.model.finding import Level, has_errors
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, METHOD_SOURCE, TITLE, Estimate
from santei.ods.table import Frame
from santei.ods.views import FILTERS, UNITS, Selection

_PLACES = 3  # of the detail, which is there to be summed again
_WIDTHS = {"model": 38, "substance": 22, "municipality": 22}
_LEVELS = {Level.ERROR: "エラー", Level.WARNING: "警告", Level.NOTE: "参考"}


def results_workbook(estimate: Estimate, years: range) -> bytes:
    """`years` are those of the trend."""
    estimate = estimate.in_japanese()
    with i18n.using("ja"):
        book = Book(_(TITLE))
        _overview(_sheet(book, "概要", estimate), estimate)
        for unit, name in UNITS.items():
            sheet = _sheet(book, f"都道府県別 {name}", estimate)
            _pivot(sheet, estimate, Selection(unit=unit), "prefecture", "substance")
        _detail(_sheet(book, "明細", estimate), estimate.cells, FILTERS)
        if not estimate.towns.empty:
            _pivot(_sheet(book, "市区町村別 kg", estimate), estimate, Selection(), "municipality", "substance")
            _detail(_sheet(book, "市区町村の明細", estimate), estimate.towns, (*FILTERS, "municipality"))
        _trend(_sheet(book, "推移", estimate), estimate, years)
        _basis(_sheet(book, "範囲と方法", estimate), estimate)
        rows = [(_LEVELS[one.level], one.where, one.message) for one in estimate.findings]
        columns = [Column("種別", 10), Column("場所", 44), Column("内容", 100)]
        _sheet(book, "確認事項", estimate).table(columns, rows)
        return book.to_bytes()


def _sheet(book: Book, name: str, estimate: Estimate) -> Sheet:
    sheet = book.sheet(name, landscape=True)
    sheet.title(f"{_(TITLE)}　{estimate.year}年度　{name}")
    sheet.note(_(DISCLAIMER))
    if has_errors(estimate.findings):
        sheet.note(
            "下書き：入力にエラーがあるため、この数値は使えません。「確認事項」のシートをご覧ください。", "alert"
        )
    return sheet


def _overview(sheet: Sheet, estimate: Estimate) -> None:
    sheet.note(f"入力：{estimate.inputs.name}　災害補正：{'適用する' if estimate.corrected else '適用しない'}")
    sheet.note(views.shortfall(estimate))
    for down, across in (("substance", "stage"), ("model", "sector")):
        for unit in UNITS:
            _pivot(sheet, estimate, Selection(unit=unit), down, across)


def _pivot(sheet: Sheet, estimate: Estimate, selection: Selection, down: str, across: str) -> None:
    pivot = views.pivot(estimate, selection, down, across)
    sheet.heading(f"{views.heading(down)}・{views.heading(across)}別（{UNITS[selection.unit]}）")
    columns = [Column(views.heading(down), _WIDTHS.get(down, 14)), *(Column(title, 13, 0) for title in pivot.headings)]
    sheet.table(columns, [(name, *figures) for name, figures in pivot.rows], ("合計", *pivot.total))


def _detail(sheet: Sheet, cells: Frame, dimensions: Sequence[str]) -> None:
    columns = [Column(views.heading(name), _WIDTHS.get(name, 12)) for name in dimensions]
    rows = [
        [*(names.label(name, row[name]) for name in dimensions), *(views.rounded(row[unit], _PLACES) for unit in UNITS)]
        for row in cells.to_dict("records")
    ]
    written = sheet.table([*columns, *(Column(name, 16, _PLACES) for name in UNITS.values())], rows, freeze=True)
    sheet.worksheet.auto_filter.ref = f"A{written.start - 1}:{column_name(len(columns) + 1)}{written.stop - 1}"


def _trend(sheet: Sheet, estimate: Estimate, years: range) -> None:
    trend = views.trend(estimate.over(years), Selection(), years)
    sheet.note(f"{trend.caveat}\n{_(views.TREND_BASIS)}")
    for unit, name in UNITS.items():
        models = views.keys_of(trend.cells, "model")
        sheet.heading(f"全国（{name}）")
        columns = [
            Column("年度", 8),
            *(Column(names.label("model", key), 20, 0) for key in models),
            Column("合計", 14, 0),
        ]
        rows = [
            [int(year), *map(views.totals_by(cells, "model", unit).get, models), views.total(cells, unit)]
            for year, cells in trend.cells.groupby("year")
        ]
        sheet.table(columns, rows)


def _basis(sheet: Sheet, estimate: Estimate) -> None:
    sheet.note(_(METHOD_SOURCE))
    columns = [Column("排出源", 38), Column("段階", 10), Column("状況", 26), Column("全国（kg）", 13, 0)]
    sheet.table([*columns, Column("方法", 80)], views.coverage(estimate))
    sheet.heading("地球温暖化係数")
    rows = [(names.label("substance", name), gwp, source) for name, gwp, source in views.gwps(estimate)]
    sheet.table([Column("物質"), Column("係数", 10), Column("出典", 36)], rows)
