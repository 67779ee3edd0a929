"""The energy sheet's tables, in the order in which the 定期報告 asks for their figures."""

from collections.abc import Iterable
from fractions import Fraction

from santei.engine import explain, shk_result, shk_tables
from santei.engine.energy import SUPPLIED, EnergyResult, Use, gigajoules
from santei.engine.result import Explanation, Line, total_of
from santei.engine.shk import unallocated
from santei.engine.shk_result import ShkResult
from santei.forms.chapters import Chapter, Col, Figures, Item, Value, Words, percent
from santei.i18n import _
from santei.model.finding import has_errors
from santei.model.text import grouped
from santei.rules import categories

_CO2 = categories.DUTIES["energy"]


def _counted(result: EnergyResult, site: str | None = None) -> list[Line]:
    return list(result.inventory.lines(*categories.ENERGY, site=site))


def explain_total(result: EnergyResult, site: str | None = None) -> Explanation:
    return explain.lines(site or _("Crude oil equivalent"), _counted(result, site), result.inventory)


def _class_label(rank: int | None) -> str:
    return {1: _("Class 1"), 2: _("Class 2"), None: ""}[rank]


def tests(result: EnergyResult) -> Chapter:
    designated = [name for name in result.sites() if result.site_class(name)]
    verdict = _("Reaches it") if result.must_report else _("Below it")
    rows: list[tuple[Value, ...]] = [(_("All sites together"), result.crude_oil_kl, result.threshold.value, verdict)]
    for name in designated:
        rank = result.site_class(name) or 0
        rows.append((name, result.site_kl(name), result.site_thresholds[rank - 1].value, _class_label(rank)))
    columns = [Col("", width=34), Col(_("As crude oil"), 1, "kL"), Col(_("Threshold"), 0, "kL")]
    table = Figures(
        _("The filer, and sites of designated size"),
        [*columns, Col(_("Outcome of the test"), width=14)],
        rows,
        explain=lambda row: explain_total(result, designated[row - 1] if row else None),
    )
    first, second = result.site_thresholds
    note = _(
        "A site is of class 1 from {first} kL ({first_law}) and of class 2 from {second} kL ({second_law}). "
        "Designation itself is the minister's decision."
    ).format(
        first=grouped(first.value), first_law=first.provision, second=grouped(second.value), second_law=second.provision
    )
    return Chapter(_("Size tests"), [Words(result.reason), table, Words(note, small=True)])


def _factor(use: Use) -> str:
    """A range where sites give heat values of their own."""
    values = sorted({line.rate.per_unit for line in use.lines})
    return "～".join(dict.fromkeys(grouped(value, 4) for value in (values[0], values[-1])))


def _use_table(result: EnergyResult, title: str, uses: list[Use], summed: bool = True) -> Figures:
    columns = [
        Col(_("Class of energy"), width=16),
        Col(_("Type of energy"), width=26),
        Col(_("Amount used"), 3, width=15),
        Col(_("Unit"), width=8),
        Col(_("GJ for each unit"), 4, width=11),
        Col(_("Heat"), 1, "GJ"),
        Col(_("As crude oil"), 1, "kL"),
    ]
    rows = [
        (categories.label(use.category), use.name, use.amount, use.unit, _factor(use), *_sums(use.lines))
        for use in uses
    ]
    lines = [line for use in uses for line in use.lines]

    def of_row(row: int) -> Explanation:
        name, members = (uses[row].name, uses[row].lines) if row < len(uses) else (title, lines)
        return explain.lines(name, members, result.inventory)

    return Figures(title, columns, rows, (_("Total"), "", "", "", "", *_sums(lines)) if summed else (), of_row)


def _sums(lines: list[Line]) -> tuple[Fraction, Fraction]:
    return gigajoules(lines), total_of(lines)


def _uses(result: EnergyResult, title: str, site: str | None = None) -> list[Item]:
    uses = result.uses(site)
    items: list[Item] = [_use_table(result, title, [use for use in uses if use.category != SUPPLIED])]
    if supplied := [use for use in uses if use.category == SUPPLIED]:
        items.append(_use_table(result, _("Supplied to others (not in the total)"), supplied, summed=False))
    return items


def by_type(result: EnergyResult) -> Chapter:
    lines, whole = _counted(result), result.crude_oil_kl
    groups = {key: [line for line in lines if line.rate.category == key] for key in categories.ENERGY}
    columns = [Col(_("Class of energy")), Col(_("Heat"), 1, "GJ"), Col(_("As crude oil"), 1, "kL")]
    rows = [
        (categories.label(key), *_sums(members), percent(total_of(members), whole))
        for key, members in groups.items()
        if members
    ]
    total = (_("Total"), *_sums(lines), percent(whole, whole))
    subtotals = Figures(_("Subtotals"), [*columns, Col(_("Share of the total"), 1, "%")], rows, total)
    return Chapter(_("By type of energy"), [*_uses(result, _("All sites together")), subtotals])


def designated_sites(result: EnergyResult, shk: ShkResult) -> Chapter:
    items: list[Item] = []
    for name in result.sites():
        if rank := result.site_class(name):
            items += _uses(result, f"{name} ({_class_label(rank)})", name)
            if name in shk.sites:
                items.append(_co2_table(shk, f"{name}: {categories.label('energy')}", name))
                items += _before_allocation(shk.sites[name])
    return Chapter(_("Sites of designated size"), items)


def _co2_table(shk: ShkResult, title: str, site: str | None = None) -> Figures:
    figures = shk.figures(site)
    values = [(categories.label(key), figures.tco2e[key]) for key in _CO2]
    total = figures.of_gas("energy")
    return Figures(
        title,
        [Col("", width=50), Col(_("Emissions"), 3, "t-CO2", 16), Col(_("Whole tonnes"), 0, "t-CO2")],
        [(name, value, int(value)) for name, value in values],
        (_("Total"), total, int(total)),
        lambda row: (
            explain.shk_figure(shk, _CO2[row], site) if row < len(_CO2) else explain.shk_gas(shk, "energy", site)
        ),
    )


def _before_allocation(figures: shk_result.Figures) -> list[Item]:
    text = _(
        "The figure before allocation is {tonnes:,} t-CO2: all fuel burnt, with that for others' electricity and "
        "heat, and without what is bought."
    )
    tonnes = figures.before_allocation
    return [] if tonnes is None else [Words(text.format(tonnes=int(tonnes)))]


def carbon_dioxide(shk: ShkResult) -> Chapter:
    items: list[Item] = [_co2_table(shk, categories.label("energy")), *_before_allocation(shk.filer)]
    if has_errors(shk.findings):
        items.append(Words(_("The adjusted total is not shown while the SHK report has errors.")))
    elif shk.filer.duties["energy"].due:
        text = _("The adjusted total, with any other gas that is due, is {tonnes:,} t-CO2.")
        items.append(Words(text.format(tonnes=int(shk.adjusted_tco2e))))
    if rows := list(_supplier_rows(shk)):
        labels = ((_("Supplier and menu"), 40), (_("Basic factor"), 15), (_("Adjusted factor"), 17))
        columns = [Col(label, width=width) for label, width in labels]
        columns += [Col(_("Unit of the factor"), width=14), Col(_("Amount used"), 1, width=16), Col(_("Unit"), width=8)]
        items.append(Figures(_("Suppliers' factors"), columns, rows))
    return Chapter(_("CO2 emissions"), items)


def _supplier_rows(shk: ShkResult) -> Iterable[tuple[Value, ...]]:
    for use in sorted(shk_tables.supplier_uses(shk), key=lambda use: (use.energy, -use.amount)):
        name = use.supplier or use.basic.provision
        yield name, use.basic.text, use.adjusted.text, use.basic.unit, use.amount, use.unit


def by_site(result: EnergyResult, shk: ShkResult) -> Chapter:
    names = result.sites()
    columns = [
        Col(_("Site name"), width=36),
        Col(_("Heat"), 1, "GJ"),
        Col(_("As crude oil"), 1, "kL"),
        Col(categories.label("energy"), 1, "t-CO2", 20),
        Col(_("Size class"), width=10),
    ]
    rows = [
        (
            name,
            *_sums(_counted(result, name)),
            shk.sites[name].of_gas("energy") if name in shk.sites else None,
            _class_label(result.site_class(name)),
        )
        for name in names
    ]
    total = (_("Total"), *_sums(_counted(result)), shk.filer.of_gas("energy"), "")

    def of_row(row: int) -> Explanation:
        return explain_total(result, names[row] if row < len(names) else None)

    items: list[Item] = [Figures(_("Energy use of each site"), columns, rows, total, of_row)]
    if apart := unallocated(shk.deductions, shk.inventory):
        text = _("The total CO2 is after {tonnes} t-CO2 of credits and certificates that lower no site's figure.")
        items.append(Words(text.format(tonnes=grouped(apart, 1)), small=True))
    return Chapter(_("By site"), items)


def every_use(result: EnergyResult) -> Chapter:
    """Too long to print, but what a spreadsheet is for."""
    columns = [Col(_("Site name"), width=36), Col(_("Class of energy"), width=16), Col(_("Type of energy"))]
    columns += [Col(_("Amount used"), 3), Col(_("Unit"), width=8), Col(_("Heat"), 3, "GJ")]
    rows = [
        (name, categories.label(use.category), use.name, use.amount, use.unit, *_sums(use.lines))
        for name in result.sites()
        for use in result.uses(name)
    ]
    title = _("By site and type")
    return Chapter(title, [Figures(title, [*columns, Col(_("As crude oil"), 3, "kL")], rows)])
