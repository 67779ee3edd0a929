"""The regional estimate of ozone-depleting substances as a report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from santei import i18n
from santei.forms import ods_charts
from santei.forms.charts.pdf import ChartBlock
from santei.forms.document import Document, Printout, print_document
from santei.forms.kit.blocks import Block, Heading, Paragraph, Section, Title, note
from santei.forms.kit.table import Column, facts, listing
from santei.i18n import _
from santei.model.finding import Level
from santei.model.text import grouped
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, METHOD_SOURCE, TITLE, Estimate
from santei.ods.views import UNITS, Figure, Selection


def render(estimate: Estimate, selection: Selection, years: range) -> Printout:
    """`years` are those of the trend."""
    japanese = estimate.in_japanese()
    with i18n.using("ja"):
        blocks = [
            *_overview(japanese, selection),
            *_trend(japanese, selection, years),
            *_regions(japanese, selection),
            *_basis(japanese),
        ]
        document = Document(_(TITLE), blocks, japanese.findings, footer=_(DISCLAIMER))
    return print_document(document, estimate.findings)


def _written(figure: Figure) -> str:
    return "—" if figure is None else grouped(figure)


def _table(estimate: Estimate, selection: Selection, down: str, across: str) -> Block:
    pivot = views.pivot(estimate, selection, down, across)
    columns = [Column(views.heading(down), 2.6 if down == "model" else 1.5)]
    columns += [Column(title, 1, figures=True) for title in pivot.headings]
    rows = [[name, *map(_written, figures)] for name, figures in pivot.rows]
    caption = f"{views.heading(down)}・{views.heading(across)}別（{UNITS[selection.unit]}）"
    return listing(columns, rows, ["合計", *map(_written, pivot.total)], caption)


def _overview(estimate: Estimate, selection: Selection) -> Iterator[Block]:
    cells = selection.of(estimate.cells)
    yield Title(_(TITLE), f"{estimate.year}年度　{selection.describe()}")
    yield Paragraph(_(DISCLAIMER), bold=True)
    totals = "、".join(f"{_written(views.total(cells, unit))} {name}" for unit, name in UNITS.items())
    correction = "適用する" if estimate.corrected else "適用しない"
    yield facts([("推計排出量", totals), ("入力", estimate.inputs.name), ("災害補正", correction)])
    if lacking := views.shortfall(estimate):
        yield note(lacking)
    yield Heading("排出量の内訳")
    for unit in UNITS:
        yield _table(estimate, replace(selection, unit=unit), "substance", "stage")
    yield _table(estimate, selection, "model", "sector")
    yield note("「—」は該当がないか、推計していない欄です。四捨五入のため、内訳の和と合計は一致しないことがあります。")


def _trend(estimate: Estimate, selection: Selection, years: range) -> Iterator[Block]:
    trend = views.trend(estimate.over(years), selection, years)
    yield Section()
    if len(trend.years) > 1:
        yield Heading(f"推移（{trend.years[0]}〜{trend.years[-1]}年度）")
        yield ChartBlock(ods_charts.trend_chart(trend, selection.unit, "model"))
        yield Paragraph(f"{trend.caveat}\n{_(views.TREND_BASIS)}".strip(), size=8, before=2)


def _regions(estimate: Estimate, selection: Selection) -> Iterator[Block]:
    yield Heading("都道府県別の分布")
    yield ChartBlock(ods_charts.tile_map(estimate, selection))
    yield Section()
    yield Heading("都道府県別の排出量")
    yield _table(estimate, selection.nationwide(), "prefecture", "sector")
    if not selection.of(estimate.towns).empty:
        yield Heading("市区町村別の排出量")
        yield _table(estimate, selection, "municipality", "sector")


def _basis(estimate: Estimate) -> Iterator[Block]:
    yield Heading("推計の範囲と方法")
    yield Paragraph(_(METHOD_SOURCE))
    columns = [Column("排出源", 3), Column("段階", 1.2), Column("状況", 2), Column("全国（kg）", 1.8, True)]
    rows = [(*labels, _written(kg), about) for *labels, kg, about in views.coverage(estimate)]
    yield listing([*columns, Column("方法", 7)], rows, size=8)
    gwps: Sequence[Sequence[str]] = [
        (names.label("substance", name), _written(gwp), source) for name, gwp, source in views.gwps(estimate)
    ]
    yield listing(
        [Column("物質", 3), Column("係数", 1.2, True), Column("出典", 9)], gwps, caption="地球温暖化係数", size=8
    )
    if remarks := [(one.where, one.message) for one in estimate.findings if one.level is not Level.ERROR]:
        yield Heading("確認事項")
        yield listing([Column("場所", 1), Column("内容", 2.2)], remarks, size=8)
