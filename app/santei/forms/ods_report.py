"""The regional estimate of ozone-depleting substances as a report. Call `chapters` in Japanese."""

from collections.abc import Iterator
from dataclasses import replace

from santei import i18n
from santei.forms import ods_charts
from santei.forms.chapter_pages import blocks_of
from santei.forms.chapters import Chapter, Col, Figures, Item, Words
from santei.forms.charts.pdf import ChartBlock
from santei.forms.document import Document, Printout, print_document
from santei.forms.kit.blocks import Block, Heading, Paragraph, Title
from santei.i18n import _
from santei.model.finding import Level
from santei.model.text import grouped
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, METHOD_SOURCE, TITLE, Estimate
from santei.ods.views import UNITS, Selection

_PREFECTURES = "都道府県別の排出量"


def render(estimate: Estimate, selection: Selection, years: range) -> Printout:
    """`years` are those of the trend."""
    japanese = estimate.in_japanese()
    with i18n.using("ja"):
        blocks: list[Block] = [Title(_(TITLE), subtitle(japanese, selection)), Paragraph(_(DISCLAIMER), bold=True)]
        for chapter in chapters(japanese, selection, years):
            blocks.append(Heading(chapter.title))
            if chapter.title == _PREFECTURES:
                blocks.append(ChartBlock(ods_charts.tile_map(japanese, selection)))
            blocks += [block for item in chapter.items for block in blocks_of(item)]
        document = Document(_(TITLE), blocks, japanese.findings, footer=_(DISCLAIMER))
    return print_document(document, estimate.findings)


def subtitle(estimate: Estimate, selection: Selection) -> str:
    return f"{estimate.year}年度　{selection.describe()}"


def chapters(estimate: Estimate, selection: Selection, years: range) -> list[Chapter]:
    has_towns = not selection.of(estimate.towns).empty
    remarks = [(one.where, one.message) for one in estimate.findings if one.level is not Level.ERROR]
    parts: dict[str, list[Item]] = {
        "概要": list(_overview(estimate, selection)),
        "推移": list(_trend(estimate, selection, years)),
        _PREFECTURES: [pivot_table(estimate, selection.nationwide(), "prefecture", "sector")],
        "市区町村別の排出量": [pivot_table(estimate, selection, "municipality", "sector")] if has_towns else [],
        "推計の範囲と方法": list(_basis(estimate)),
        "確認事項": [Figures("", [Col("場所", width=36), Col("内容", width=80)], remarks)] if remarks else [],
    }
    return [Chapter(title, items) for title, items in parts.items() if items]


def pivot_table(estimate: Estimate, selection: Selection, down: str, across: str) -> Figures:
    pivot = views.pivot(estimate, selection, down, across)
    columns = [Col(views.heading(down), width=38 if down == "model" else 22), *(Col(one, 0) for one in pivot.headings)]
    title = f"{views.heading(down)}・{views.heading(across)}別（{UNITS[selection.unit]}）"
    return Figures(title, columns, [(name, *figures) for name, figures in pivot.rows], ("合計", *pivot.total))


def _overview(estimate: Estimate, selection: Selection) -> Iterator[Item]:
    totals = {name: views.total(selection.of(estimate.cells), unit) for unit, name in UNITS.items()}
    known = "、".join(f"{grouped(figure)} {name}" for name, figure in totals.items() if figure is not None)
    yield Words(f"推計排出量の合計は {known} です。" if known else "この条件に当てはまる推計値はありません。")
    yield Words(f"入力：{estimate.inputs.name}　災害補正：{'する' if estimate.corrected else 'しない'}")
    if lacking := views.shortfall(estimate):
        yield Words(lacking)
    for unit in UNITS:
        yield pivot_table(estimate, replace(selection, unit=unit), "substance", "stage")
    yield pivot_table(estimate, selection, "model", "sector")
    yield Words(
        "「―」と空欄は、該当がないか未推計です。四捨五入のため、内訳の和と合計は一致しないことがあります。", True
    )


def _trend(estimate: Estimate, selection: Selection, years: range) -> Iterator[Item]:
    trend = views.trend(estimate.over(years), selection, years)
    if len(trend.years) > 1:
        yield ods_charts.trend_chart(trend, selection.unit, "model")
        yield Words(trend.caveat)


def _basis(estimate: Estimate) -> Iterator[Item]:
    yield Words(_(METHOD_SOURCE))
    columns = [
        Col("排出源"),
        Col("段階", width=9),
        Col("状況", width=19),
        Col("全国", 0, "kg", 12),
        Col("方法", width=52),
    ]
    yield Figures("排出源ごとの状況", columns, views.coverage(estimate))
    gwps = [(names.label("substance", name), gwp, source) for name, gwp, source in views.gwps(estimate)]
    places = 0 if all(gwp is None or gwp % 1 == 0 for _name, gwp, _source in gwps) else 3
    yield Figures("地球温暖化係数", [Col("物質", width=18), Col("係数", places, width=9), Col("出典", width=60)], gwps)
