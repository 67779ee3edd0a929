"""The SHK result as sheets: by gas, site and month, and the factors used. Figures are cut, never rounded."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from msgspec.structs import replace

from santei.engine import explain
from santei.engine.result import ZERO, Line, by_rate, merged
from santei.engine.shk import unallocated
from santei.engine.shk_cells import BEFORE_ALLOCATION, gas_amounts
from santei.engine.shk_result import Figures
from santei.exchange.writing import Column, Sheet, Value
from santei.forms.shk_case import Case
from santei.model.entry import FISCAL_MONTHS, Entry, calendar_year
from santei.model.sums import total
from santei.model.text import grouped
from santei.rules import categories

PLACES = 3
_UNDATED = (0, 0)
_CUT = "小数第4位以下は切り捨てです。合計は切り捨て前の値から求めています。"

Month = tuple[int, int]  # calendar year and month


def _shown(case: Case) -> list[str]:
    """A category with nothing entered is not zero, so it gets no figure."""
    return [key for key in categories.SHK if key in case.result.inventory.totals or key in case.result.filer.reported]


def _columns(case: Case) -> list[Column]:
    labels = [*map(case.label, _shown(case)), "合計"]
    return [Column(f"{label}\n(t-CO2)", 19, PLACES) for label in labels]


def _sum(values: Iterable[Fraction]) -> Fraction:
    return sum(values, ZERO)


def by_gas(sheet: Sheet, case: Case) -> None:
    result, filer, shown = case.result, case.result.filer, _shown(case)
    printed = {categories.DUTY_OF[key] for key in case.printed(filer)}
    entered = {categories.DUTY_OF[key] for key in shown}
    rows: list[list[Value]] = [
        [
            label,
            "あり" if duty.due else "なし" if gas in entered else "なし（入力なし）",
            value if gas in entered else None,
            int(value) if gas in printed else "定期報告に記載" if duty.due else None,
        ]
        for gas, duty in filer.duties.items()
        for label, value in gas_amounts(result, "", gas).items()
        if label != BEFORE_ALLOCATION
    ]
    sheet.note(_CUT)
    tonnes = Column("排出量\n(t-CO2)", 18, PLACES)
    columns = [Column("区分", 48), Column("報告義務", 18), tonnes, Column("報告する値\n(t-CO2)", 18, 0)]
    sheet.table(columns, rows, ["合計", None, _sum(filer.tco2e.values()), None])
    others: list[list[Value]] = [
        ["調整後温室効果ガス排出量 (t-CO2)", result.adjusted_tco2e],
        ["原油換算エネルギー使用量 (kL)", filer.crude_oil_kl],
    ]
    if filer.before_allocation is not None:
        others.append([f"{BEFORE_ALLOCATION} (t-CO2)", filer.before_allocation])
    sheet.heading("その他の値")
    sheet.table([Column("項目"), Column("値", places=PLACES)], others)
    sources: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for line in result.inventory.lines():
        sources[line.rate.activity, line.rate.gas] += line.value
    sheet.heading("活動別の内訳（回収や証書による控除の前）")
    ranked = sorted(sources.items(), key=lambda item: -item[1])
    sheet.table([Column("活動"), Column("ガス"), tonnes], ([*source, value] for source, value in ranked))


def by_site(sheet: Sheet, case: Case) -> None:
    result, shown = case.result, _shown(case)

    def row(name: str, department: str, figures: Figures, entered: Iterable[str], listed: str) -> list[Value]:
        tonnes = [figures.tco2e[key] if key in entered else None for key in shown]
        return [name, department, *tonnes, _sum(figures.tco2e.values()), figures.crude_oil_kl, listed]

    rows = (
        row(name, case.site(name).department, figures, result.inventory.sites[name].totals, _listed(case, name))
        for name, figures in result.sites.items()
    )
    sheet.note(_CUT)
    if apart := unallocated(result.deductions, result.inventory):
        sheet.note(f"事業所に割り当てていない控除 {grouped(apart, 3)} t-CO2 は、最後の行にだけ含めています。")
    columns = [Column("事業所", 32), Column("所管部署", 18), *_columns(case), Column("原油換算\n(kL)", 14, PLACES)]
    sheet.table([*columns, Column("別紙", 8)], rows, row("事業者全体", "", result.filer, shown, ""), freeze=True)


def _listed(case: Case, name: str) -> str:
    return f"No.{case.site_numbers[name]}" if name in case.site_numbers else ""


def _months_of(line: Line) -> Iterator[tuple[Month, Fraction]]:
    entries: dict[Month, list[Entry]] = defaultdict(list)
    for entry in line.entries:
        entries[(entry.calendar_year, entry.month) if entry.month else _UNDATED].append(entry)
    for month, alike in entries.items():
        quantity = total(entry.quantity for entry in alike if entry.quantity)
        recovered = total(entry.recovered for entry in alike if entry.recovered)
        if recovered:
            yield month, line.value_of(Entry(quantity=quantity, recovered=recovered))
        else:
            yield month, Fraction(quantity) * line.rate.value_per_entered_unit


def by_month(sheet: Sheet, case: Case) -> None:
    result, shown = case.result, _shown(case)
    year = result.year
    months: dict[Month, dict[str, Fraction]] = {(calendar_year(year, month), month): {} for month in FISCAL_MONTHS}
    for line in _alike_lines(result.inventory.lines()):
        for month, value in _months_of(line):
            sums = months.setdefault(month, {})
            sums[line.rate.category] = sums.get(line.rate.category, ZERO) + value
    parts = {f"{month[0]}年{month[1]}月": months[month] for month in sorted(months.keys() - {_UNDATED})}
    parts["月の指定なし（年間の値）"] = months.get(_UNDATED, {})
    deducted = {key: _sum(step.tonnes for step in steps) for key, steps in result.deductions.items() if steps}
    if deducted:
        parts["回収や証書による控除"] = deducted

    def row(name: str, sums: dict[str, Fraction]) -> list[Value]:
        return [name, *map(sums.get, shown), _sum(sums.values()) if sums else None]

    sheet.note(_CUT)
    if categories.CALENDAR_YEAR & set(shown):
        sheet.note(f"HFC、PFC、SF6、NF3 は暦年（{year}年1月～12月）で算定します。")
    rows = (row(name, sums) for name, sums in parts.items())
    sheet.table([Column("年月", 28), *_columns(case)], rows, row("合計", result.filer.tco2e), freeze=True)


def _alike_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """The sites' lines of one rate as one line, so that each month costs one product of fractions."""
    for alike in by_rate(lines):
        yield replace(merged(alike), entries=[entry for line in alike for entry in line.entries])


def factors(sheet: Sheet, case: Case) -> None:
    rows: dict[tuple[str, ...], None] = {}
    for inventory, use in ((case.result.inventory, "排出量"), (case.result.energy, "原油換算")):
        for line in {id(line.rate): line for line in inventory.lines()}.values():
            rate = line.rate
            used = [(use, factor) for factor in (*rate.factors, rate.weight)]
            if rate.adjusted and use == "排出量":
                used.append(("調整後排出量", rate.adjusted))
            for purpose, factor in used:
                if factor.label:
                    rows[explain.title(line), purpose, factor.label, factor.text, factor.unit, factor.provision] = None
    widths = {"活動": 44, "用途": 14, "係数": 40, "値": 12, "単位": 16, "根拠": 56}
    sheet.table([Column(label, width) for label, width in widths.items()], rows, freeze=True)


def derived_entries(case: Case) -> list[Entry]:
    lines = case.result.inventory.lines()
    return list({id(entry): entry for line in lines for entry in line.entries if entry.derivation}.values())


def derived(sheet: Sheet, case: Case) -> None:
    sheet.note("家畜、作物、焼却施設の入力から Santei が求めた活動量です。「入力データ」には含まれていません。")
    columns = [Column("事業所", 26), Column("活動", 30), Column("区分", 30), Column("活動量", 16, PLACES)]
    rows = ([one.site, one.activity, one.kind, one.quantity, one.unit, one.derivation] for one in derived_entries(case))
    sheet.table([*columns, Column("単位", 8), Column("求め方", 70)], rows, freeze=True)
