"""The municipal report's chapters on where the total stands: summary, trend, and the causes of change."""

from collections.abc import Iterator
from fractions import Fraction

from santei.engine import explain, municipal_change, municipal_plan
from santei.engine.municipal_change import Change
from santei.engine.municipal_plan import YearTotal, percent_change
from santei.engine.result import ZERO, Explanation, Inventory
from santei.forms.chapters import Chapter, Col, Figures, Item, Value, Words
from santei.forms.charts.columns import ColumnChart, Series
from santei.forms.charts.ranked import Bar, RankedChart
from santei.forms.municipal_view import TONNES, View, year_label
from santei.i18n import _, sentences
from santei.model.text import grouped

_SOURCES_LISTED = 8


def explain_year(total: YearTotal) -> Explanation:
    label = f"{_('Total emissions')} {year_label(total.year)}"
    if total.inventory:
        return explain.lines(label, total.inventory.lines(), total.inventory)
    return Explanation(label, explain.amount(total.total), _("Entered as totals"))


def summary(view: View) -> Chapter:
    result, progress = view.result, view.progress
    rows: list[tuple[Value, ...]] = [(f"{_('Total emissions')} ({year_label(view.year)})", result.total_tco2e, "", "")]
    others = [
        (year_label(one.year), _("Base year") if one is progress.base else _("Last fiscal year"), one.total)
        for _name, one in view.compared
    ]
    if progress.target is not None and progress.plan.target_year:
        others.append((year_label(progress.plan.target_year), _("Target of the plan"), progress.target))
    for year, name, value in others:
        change = percent_change(result.total_tco2e, value)
        rows.append((f"{name} ({year})", value, result.total_tco2e - value, change))
    columns = [Col("", width=34), Col(_("Emissions"), 1, TONNES), Col(_("This year less that"), 1, TONNES)]
    figures = Figures(_("Main figures"), [*columns, Col(_("Rate of change"), 1, "%")], rows)
    return Chapter(_("Summary"), [Words(sentences(*_sentences(view))), figures])


def _sentences(view: View) -> Iterator[str]:
    total, progress = view.result.total_tco2e, view.progress
    text = _("In fiscal {year}, the municipality's own operations emitted {total} t-CO2 of greenhouse gases.")
    yield text.format(year=view.year, total=grouped(total, 1, pad=True))
    for _name, earlier in view.compared:
        if (change := percent_change(total, earlier.total)) is not None:
            text = _("That is {percent} % less than in fiscal {year}.")
            if change >= 0:
                text = _("That is {percent} % more than in fiscal {year}.")
            yield text.format(percent=grouped(abs(change), 1, pad=True), year=earlier.year)
    if progress.target is not None:
        plan = progress.plan
        text = _("The target is {percent} % below fiscal {base} by fiscal {year}.")
        yield text.format(percent=grouped(plan.reduction or 0), base=plan.base_year, year=plan.target_year)
    path = progress.path(view.year)
    if path is not None and view.year != progress.plan.base_year:
        text = _("The total is {gap} t-CO2 above a straight line to that target.")
        if total <= path:
            text = _("The total is {gap} t-CO2 below a straight line to that target.")
        yield text.format(gap=grouped(abs(total - path), 1, pad=True))


def trend(view: View) -> Chapter:
    totals, progress = municipal_plan.trend(view.calculator, view.year), view.progress
    if not totals:
        return Chapter(_("Trend and target"), [])
    base = progress.base.total if progress.base else None
    columns = [
        Col(_("Fiscal year"), width=14),
        Col(_("Total emissions"), 1, TONNES),
        Col(_("Against the base year"), 1, "%"),
        Col(_("Target path"), 1, TONNES),
        Col(_("Above the path"), 1, TONNES),
        Col(_("Source of the figure"), width=22),
    ]
    rows = [
        (
            year_label(one.year),
            one.total,
            percent_change(one.total, base),
            path := progress.path(one.year),
            None if path is None else one.total - path,
            _("Calculated from amounts") if one.inventory else _("Entered as totals"),
        )
        for one in totals
    ]
    table = Figures(_("Total of each year"), columns, rows, explain=lambda row: explain_year(totals[row]))
    note = _(
        "The target path is a straight line from the base year to the target. A year with no column has no figure."
    )
    return Chapter(_("Trend and target"), [_trend_chart(view, totals), Words(note, small=True), table])


def _trend_chart(view: View, totals: list[YearTotal]) -> ColumnChart:
    progress, known = view.progress, {one.year: one for one in totals}
    end = (progress.plan.target_year or 0) if progress.target is not None else 0
    years = range(totals[0].year, max(totals[-1].year, end) + 1)

    def series(name: str, values: dict[int, Fraction], dashed: bool = False) -> list[Series]:
        return [Series(name, [values.get(year) for year in years], dashed)] if values else []

    co2 = {year: one.gases["co2"] for year, one in known.items() if "co2" in one.gases}
    columns = [
        *series("CO2", co2),
        *series(_("Other gases"), {year: known[year].total - co2[year] for year in co2}),
        *series(_("Total only"), {year: one.total for year, one in known.items() if year not in co2}),
    ]
    path = {year: value for year in years if (value := progress.path(year)) is not None}
    lines = series(_("Target path"), path, dashed=True)
    return ColumnChart(_("Total emissions by fiscal year"), TONNES, [*map(str, years)], columns, lines)


def causes(view: View) -> Chapter:
    items: list[Item] = []
    for name, earlier in view.compared:
        title = f"{name} ({year_label(earlier.year)} → {year_label(view.year)})"
        if earlier.inventory:
            items += _split(title, earlier.inventory, view.result.inventory)
        else:
            text = _("Fiscal {year} is entered as totals, so the change since then cannot be divided.")
            items.append(Words(text.format(year=earlier.year)))
    if any(earlier.inventory for _name, earlier in view.compared):
        note = _(
            "Use is the change in amount at the earlier year's emissions per unit; a source that is new or has ended "
            "counts as use. Factors are the rest: suppliers' factors, changes of supplier, and amended factors and "
            "GWPs. The two add up to the change."
        )
        items.append(Words(note, small=True))
    return Chapter(_("Causes of the change"), items)


def _split(title: str, earlier: Inventory, later: Inventory) -> list[Item]:
    changes = municipal_change.split(earlier, later)
    whole = sum(changes, Change(_("Total")))
    if len(changes) > _SOURCES_LISTED + 1:
        changes = [*changes[:_SOURCES_LISTED], sum(changes[_SOURCES_LISTED:], Change(_("Other sources")))]
    parts = ((_("From use"), whole.use), (_("From factors"), whole.factors), (_("Net change"), whole.total))
    bars = [Bar(name, value, text=_signed(value), series=number) for number, (name, value) in enumerate(parts)]
    labels = (year_label(earlier.year), year_label(later.year), _("Net change"), _("From use"), _("From factors"))
    columns = [Col(_("Emission source"), width=24), *(Col(label, 1, TONNES, 12) for label in labels)]
    rows = [(one.name, one.before, one.after, one.total, one.use, one.factors) for one in (*changes, whole)]
    table = Figures(f"{title}: {_('by source')}", columns, rows[:-1], rows[-1])
    return [RankedChart(title, TONNES, bars, 1), table]


def _signed(value: Fraction) -> str:
    return ("+" if value > ZERO else "") + grouped(value, 1, pad=True)
