"""The calculation statement's chapters on formulas and entries.

A formula is printed once and then cited by number, and entries run on in small print, so a city stays readable.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from santei.engine import explain, shk
from santei.engine.result import Line, Rate
from santei.forms.kit.blocks import Block, Heading, Paragraph
from santei.forms.kit.cells import SMALL, Cell
from santei.forms.kit.pen import PALE, SHADE
from santei.forms.kit.table import Column, Row, Table, listing
from santei.forms.shk_case import Case
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.text import grouped, slashed
from santei.rules import categories
from santei.rules.factors import Factor

_ORDER = {key: index for index, key in enumerate((*categories.SHK, *categories.ENERGY))}
_CRUDE_OIL = "原油換算"
_SHORT = {
    "energy_fuel": "エネ起CO2 燃料",
    "energy_waste": "エネ起CO2 廃棄物",
    "energy_indirect": "エネ起CO2 電気・熱",
    "non_energy": "非エネ起CO2",
    "non_energy_heat_recovery": "非エネ起CO2 熱回収等",
}
_HOW_SITES_READ = "活動ごとに、入力の合計、その内訳と出所、計算の順に示します。［ ］は取り込んだファイルの行番号です。"
_SITE_WIDTHS = (0.8, 3.1, 10.1, 3.5)
_SITE_HEAD = [Cell(title, align="center", bold=True, shade=SHADE) for title in ("式", "区分", "計算", "算定した量")]


def figure(value: Fraction, places: int = 3) -> str:
    return grouped(value, places, pad=True)


def formula_key(rate: Rate) -> object:
    """The same for rates that differ only in the unit entered, or the part of the year."""
    source = (rate.activity, rate.kind, rate.equipment, rate.substance, rate.supplier)
    return (*source, rate.gas, rate.category, rate.provision, rate.factors, rate.adjusted, rate.unit, rate.differing)


def _all_lines(case: Case) -> list[Line]:
    inventory, energy = case.result.inventory, case.result.energy
    counted = sorted(inventory.lines(), key=lambda line: _ORDER[line.rate.category])
    apart = [line for site in inventory.sites.values() for line in (*site.beside, *site.replaced)]
    return [*counted, *energy.lines(*categories.ENERGY), *apart]


def formula_numbers(case: Case) -> dict[object, int]:
    keys = dict.fromkeys(formula_key(line.rate) for line in _all_lines(case))
    return {key: number for number, key in enumerate(keys, 1)}


def formulas(case: Case) -> Iterator[Block]:
    examples = {formula_key(line.rate): line for line in _all_lines(case)}
    rows = [row for number, line in enumerate(examples.values(), 1) for row in _formula_rows(number, line)]
    if rows:
        yield Paragraph(f"適用した法令は、{case.result.inventory.edition.name}です。", 9, keep=True)
        head = [Cell(title, align="center", bold=True, shade=SHADE) for title in ("式", "係数", "値", "単位", "根拠")]
        yield Table((0.8, 6.4, 2, 2.4, 5.9), rows, [head], size=7.5, row_height=4.5)


def _formula_rows(number: int, line: Line) -> list[Row]:
    rate = line.rate
    weighted = rate.weight.value != 1
    factors = [*rate.factors, *([rate.weight] if weighted else []), *([rate.adjusted] if rate.adjusted else [])]
    rows: list[Row] = [_factor_row(factor) for factor in dict.fromkeys(factors)]
    if rate.differing:
        rows.append([Cell(f"法令と異なる算定方法又は係数：{rate.differing}", span=4)])
    name = explain.title(line) + ("" if _category(rate) == rate.gas else f"　［{_category(rate)}］")
    title = Cell(name, span=3, bold=True, shade=PALE, below=_formula(rate))
    first = [
        Cell(str(number), down=len(rows) + 1, align="center", bold=True, shade=PALE),
        title,
        Cell(rate.provision, shade=PALE),
    ]
    return [first, *rows]


def _formula(rate: Rate) -> str:
    text = f"活動量({rate.unit})" + (f" × {rate.formula}" if rate.factors else "")
    text = f"({text} − 回収・適正処理量)" if rate.recovery_scale else text
    return ("− " if rate.per_unit < 0 else "") + text + (f" × {rate.weight.text}" if rate.weight.value != 1 else "")


def _factor_row(factor: Factor) -> Row:
    return [factor.label, Cell(factor.text, figure=True), factor.unit, factor.provision]


def _category(rate: Rate) -> str:
    return _CRUDE_OIL if rate.gas == "GJ" else _SHORT.get(rate.category, rate.gas)


def sites(case: Case) -> Iterator[Block]:
    result, numbers = case.result, formula_numbers(case)
    names = dict.fromkeys((*result.inventory.sites, *result.energy.sites))
    if names:
        yield Paragraph(_HOW_SITES_READ, 9, keep=True)
    for name in names:
        lines = [*result.inventory.lines(site=name), *result.energy.lines(*categories.ENERGY, site=name)]
        if lines:
            yield Heading(case.scope(name) if name else "（事業所が未入力）", 2)
            yield _lines_table([*_line_rows(lines, numbers, result.year), *_site_totals(case, name)], name)


def _lines_table(rows: list[Row], site: str) -> Table:
    return Table(_SITE_WIDTHS, rows, [_SITE_HEAD], size=7.5, row_height=4.4, after=2, continued=site)


def _line_rows(lines: Iterable[Line], numbers: dict[object, int], year: int) -> Iterator[Row]:
    """Lines that rest on the same entries, such as a fuel's CO2, N2O and crude oil, list them once."""
    groups: dict[tuple[int, ...], list[Line]] = {}
    for line in lines:
        groups.setdefault(tuple(map(id, line.entries)), []).append(line)
    for members in groups.values():
        first = members[0]
        rate = first.rate
        source = slashed(rate.activity, rate.kind, rate.equipment, first.entries[0].substance, rate.supplier)
        title = f"{source}　{explain.amount(Fraction(first.quantity), rate.entered_unit)}"
        yield [Cell(title, span=4, size=8, shade=PALE, below=entries_text(first.entries, year), keep=True)]
        for line in sorted(members, key=lambda line: numbers[formula_key(line.rate)]):
            conversions = "、".join(line.rate.conversions)
            yield [
                Cell(str(numbers[formula_key(line.rate)]), figure=True),
                _category(line.rate),
                Cell(explain.working(line), below=conversions and f"換算：{conversions}"),
                Cell(figure(line.value), unit="kL   " if line.rate.gas == "GJ" else "t-CO2"),
            ]


def _site_totals(case: Case, name: str) -> Iterator[Row]:
    result = case.result
    if name not in result.sites:
        return
    figures = result.sites[name]
    for steps in shk.site_deductions(result.deductions, result.inventory, name).values():
        for step in steps:
            yield [Cell(f"控除：{step.label}", span=3, below=step.basis), Cell(figure(step.tonnes), unit="t-CO2")]
    entered = result.inventory.sites[name].totals
    totals = [(case.label(key), value, "t-CO2") for key, value in figures.tco2e.items() if key in entered]
    totals += [(f"{_CRUDE_OIL}エネルギー使用量", figures.crude_oil_kl, "kL   ")] if figures.crude_oil_kl else []
    for label, value, unit in totals:
        yield [Cell(f"{label}　計", span=3, align="right"), Cell(figure(value), unit=unit, bold=True)]


def entries_text(entries: Sequence[Entry], year: int) -> str:
    """Every entry with its month, quantity and row, under the file and sheet that it came from."""
    origins: dict[str, list[Entry]] = {}
    for entry in sorted(entries, key=lambda entry: (entry.year, (0, *FISCAL_MONTHS).index(entry.month))):
        origins.setdefault(_origin(entry), []).append(entry)
    return "\n".join(
        f"{origin}：{'、'.join(_entry_text(entry, year) for entry in members)}" for origin, members in origins.items()
    )


def _origin(entry: Entry) -> str:
    if entry.file:
        return f"{entry.file}（シート：{entry.sheet}）" if entry.sheet else entry.file
    return "計算機能による値" if entry.derivation or entry.method else "画面で入力"


def _period(entry: Entry, year: int) -> str:
    if not entry.month:
        return "年間"
    return f"{entry.month}月" if entry.year == year else f"{entry.calendar_year}年{entry.month}月"


def _entry_text(entry: Entry, year: int) -> str:
    period = _period(entry, year)
    quantity = "未入力" if entry.quantity is None else grouped(entry.quantity)
    inputs = "、".join(f"{name} = {value}" for name, value in entry.method.inputs) if entry.method else ""
    remarks = [
        f"回収 {grouped(entry.recovered)}" if entry.recovered else "",
        "訂正" if entry.correction else "",
        entry.derivation,
        f"{entry.method.name}：{inputs}" if entry.method else "",
        entry.note,
    ]
    remark = "。".join(filter(None, remarks))
    # No-break spaces keep a month with its quantity.
    return f"{period}\xa0{quantity}" + (f"［{entry.row}］" if entry.file else "") + (f"（{remark}）" if remark else "")


def left_out(case: Case) -> Iterator[Block]:
    inventories = case.result.inventory.sites
    yield from _outside(case)
    beside = {name: site.beside for name, site in inventories.items() if site.beside}
    yield from _apart(
        case, "報告の外で算定した排出源", "法令が掲げていない排出源のため、報告する値には含めていません。", beside
    )
    replaced = {name: site.replaced for name, site in inventories.items() if site.replaced}
    yield from _apart(
        case,
        "独自の算定方法に置き換えた計算",
        "独自の算定方法による値を用いたため、次の値は加算していません。",
        replaced,
    )


def _outside(case: Case) -> Iterator[Block]:
    reasons: dict[str, list[Row]] = {}
    for outside in (outside for site in case.result.inventory.sites.values() for outside in site.outside):
        first = outside.entries[0]
        activity = slashed(outside.activity, first.kind, first.equipment)
        entries = Cell(entries_text(outside.entries, case.result.year), size=SMALL)
        reasons.setdefault(outside.reason, []).append((outside.site, activity, first.unit, entries))
    if reasons:
        yield Heading("この制度の対象外の入力", 2)
    for reason, rows in reasons.items():
        yield Paragraph(reason, 8.5, after=1, keep=True)
        yield listing(
            [Column("事業所", 3), Column("活動", 5.6), Column("単位", 0.9), Column("入力", 8)], rows, size=7.5
        )


def _apart(case: Case, title: str, remark: str, by_site: dict[str, list[Line]]) -> Iterator[Block]:
    if not by_site:
        return
    numbers = formula_numbers(case)
    yield from (Heading(title, 2), Paragraph(remark, 8.5, after=1, keep=True))
    for name, lines in by_site.items():
        yield from (Heading(name, 3), _lines_table(list(_line_rows(lines, numbers, case.result.year)), name))
