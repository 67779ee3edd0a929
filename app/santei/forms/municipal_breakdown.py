"""The municipal report's chapters on what the total is made of."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from santei.engine import explain, municipal_shares
from santei.engine.municipal_plan import YearTotal, percent_change
from santei.engine.municipal_shares import Share
from santei.engine.result import ZERO, Explanation, Inventory
from santei.forms.chapters import Chapter, Col, Figures, Item, Value, Words, percent
from santei.forms.charts.ranked import Bar, RankedChart
from santei.forms.municipal_view import TONNES, View, year_label
from santei.i18n import _
from santei.rules import categories

_RANKED = 10

_Earlier = Callable[[YearTotal], Mapping[str, Fraction] | None]


def _explainer(view: View, shares: Sequence[Share]) -> Callable[[int], Explanation]:
    inventory = view.result.inventory

    def of_row(row: int) -> Explanation:
        if row < len(shares):
            return explain.lines(shares[row].name, shares[row].lines, inventory)
        return explain.lines(_("Total emissions"), inventory.lines(), inventory)

    return of_row


def _table(view: View, title: str, first: str, shares: list[Share], earlier: _Earlier) -> Figures:
    """This year's shares beside those of the base year and last year. What has since ended keeps its row."""
    known = [(name, total, values) for name, total in view.compared if (values := earlier(total))]
    present = {share.name for share in shares}
    ended = dict.fromkeys(name for *_rest, values in known for name in values if name not in present)
    shares = [*shares, *(Share(name, ZERO, []) for name in ended)]
    columns = [Col(first, width=30), Col(year_label(view.year), 1, TONNES, 12), Col(_("Share of the total"), 1, "%", 9)]
    for name, total, _values in known:
        columns += [Col(year_label(total.year), 1, TONNES, 12), Col(name, 1, "%", 12)]

    def row(name: str, now: Fraction, before: Sequence[Fraction | None]) -> list[Value]:
        pairs = (figure for value in before for figure in (value, percent_change(now, value)))
        return [name, now, percent(now, view.result.total_tco2e), *pairs]

    rows = [row(share.name, share.tco2e, [values.get(share.name) for *_rest, values in known]) for share in shares]
    whole = row(_("Total"), view.result.total_tco2e, [total.total for _name, total, _values in known])
    return Figures(title, columns, rows, whole, _explainer(view, shares))


def _in_detail(divide: Callable[[Inventory], list[Share]]) -> _Earlier:
    return lambda total: {share.name: share.tco2e for share in divide(total.inventory)} if total.inventory else None


def _chart(title: str, shares: Sequence[Share]) -> list[Item]:
    named = _RANKED if len(shares) > _RANKED + 1 else len(shares)
    bars = [Bar(share.name, share.tco2e) for share in shares[:named]]
    if rest := shares[named:]:
        others = _("{count} others").format(count=len(rest))
        bars.append(Bar(others, sum((share.tco2e for share in rest), ZERO), series=5))
    return [RankedChart(title, TONNES, bars, 1)] if bars else []


def gases(view: View) -> Chapter:
    inventory = view.result.inventory
    entered = (gas for gas in categories.MUNICIPAL if gas in inventory.totals)
    shares = [Share(categories.label(gas), inventory.totals[gas], list(inventory.lines(gas))) for gas in entered]

    def earlier(total: YearTotal) -> dict[str, Fraction]:
        return {categories.label(gas): value for gas, value in total.gases.items()}

    return Chapter(_("By gas"), [_table(view, _("Emissions of each gas"), _("Greenhouse gas"), shares, earlier)])


def sources(view: View) -> Chapter:
    earlier = _in_detail(municipal_shares.by_source)
    table = _table(view, _("Emissions of each source"), _("Emission source"), view.sources, earlier)
    return Chapter(_("By source"), [*_chart(_("The largest sources"), view.sources), table])


def departments(view: View) -> Chapter:
    def divide(inventory: Inventory) -> list[Share]:
        return municipal_shares.by_department(view.calculator, inventory)

    shares = divide(view.result.inventory)
    table = _table(view, _("Emissions of each department"), _("Department"), shares, _in_detail(divide))
    note = Words(_("Earlier years are arranged by today's departments."), small=True)
    return Chapter(_("By department"), [*_chart(_("The largest departments"), shares), table, note])


def largest_sites(view: View) -> Chapter:
    items = _chart(_("The largest sites"), view.sites)
    densities = ((share.name, municipal_shares.per_floor_area(view.calculator, share)) for share in view.sites)
    ranked = sorted(((name, value) for name, value in densities if value is not None), key=lambda pair: -pair[1])
    if ranked:
        bars = [Bar(name, value) for name, value in ranked[:_RANKED]]
        items.append(RankedChart(_("The largest sites for their floor area"), "kg-CO2/m2", bars, 1))
    if unknown := len(view.sites) - len(ranked):
        note = _("{count} sites have no floor area entered, and are not ranked by it.")
        items.append(Words(note.format(count=unknown), small=True))
    return Chapter(_("Largest sites"), items)


def all_sites(view: View) -> Chapter:
    calculator, previous = view.calculator, view.previous
    before = (_in_detail(municipal_shares.by_site)(previous) if previous else None) or {}
    columns = [
        Col(_("Name of the facility"), width=32),
        Col(_("Department"), width=18),
        Col(_("Emissions"), 1, TONNES, 12),
        Col(_("Against last year"), 1, "%", 11),
        Col(_("Floor area"), 0, "m2", 11),
        Col(_("For each m2"), 1, "kg-CO2/m2", 13),
    ]
    rows = [
        (
            share.name,
            municipal_shares.department_of(calculator, share.name),
            share.tco2e,
            percent_change(share.tco2e, before.get(share.name)),
            calculator.site(share.name).floor_area,
            municipal_shares.per_floor_area(calculator, share),
        )
        for share in view.sites
    ]
    total = view.result.total_tco2e
    whole = (_("Total"), "", total, percent_change(total, previous.total if previous else None), "", "")
    table = Figures(_("Emissions of each site"), columns, rows, whole, _explainer(view, view.sites))
    return Chapter(_("By facility"), [table])
