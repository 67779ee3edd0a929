"""The calculation statement's chapters on the reported figures, the duties and the adjusted total."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from santei.engine import explain, shk_tables, subtotals
from santei.engine.result import ZERO, Line
from santei.engine.shk_result import Figures, Step
from santei.forms.kit.blocks import Block, Heading, Paragraph, note
from santei.forms.kit.cells import Cell
from santei.forms.kit.table import Column, Row, listing
from santei.forms.shk_case import OLD_FORM, Case
from santei.forms.shk_fields import BEFORE_ALLOCATION, printed_cells
from santei.forms.statement_sources import figure, formula_key, formula_numbers
from santei.model.text import grouped
from santei.rules import categories

_TONNES = "排出量\n(t-CO2)"
_NO_DUTY = "義務なし"


def reported(case: Case) -> Iterator[Block]:
    result, filer = case.result, case.result.filer
    rows = _figure_rows(case, filer, result.inventory.totals)
    adjusted = f"{int(result.adjusted_tco2e):,}" if filer.must_report else _NO_DUTY
    rows.append(("調整後温室効果ガス排出量", figure(result.adjusted_tco2e, 6), adjusted))
    columns = [Column("区分", 9), Column("算定した量\n(t-CO2)", 4, True), Column("報告する値\n(t-CO2)", 3, True)]
    yield listing(columns, rows, caption="事業者全体")
    if case.form == OLD_FORM and filer.duties["energy"].due:
        yield note(f"様式第1の①には、エネルギー起源CO2の合計 {_energy_cells(case, '')} を記載します。")
    if case.stood_in:
        yield note("エネルギー起源CO2と調整後温室効果ガス排出量は、様式第1ではなく省エネ法の定期報告書に記載します。")
    for name in case.site_numbers:
        figures = result.sites[name]
        yield listing(
            columns, _figure_rows(case, figures, result.inventory.sites[name].totals), caption=case.scope(name)
        )
        if figures.duties["energy"].due:
            yield note(
                f"別紙の①には、燃料と他人から供給された電気・熱の合計 {_energy_cells(case, name)} を記載します。"
            )


def _energy_cells(case: Case, site: str) -> str:
    return f"{next(iter(printed_cells(case, site, 'energy').values())):,} t-CO2"


def _figure_rows(case: Case, figures: Figures, entered: Iterable[str]) -> list[Row]:
    shown = {*entered, *figures.reported}
    rows: list[Row] = [
        (_label(case, key), figure(value, 6), f"{figures.reported[key]:,}" if key in figures.reported else _NO_DUTY)
        for key, value in figures.tco2e.items()
        if key in shown
    ]
    if figures.before_allocation is not None:
        whole = f"{int(figures.before_allocation):,}" if figures.duties["energy"].due else _NO_DUTY
        rows.append((BEFORE_ALLOCATION, figure(figures.before_allocation, 6), whole))
    return rows


def _label(case: Case, key: str) -> str:
    old = key == "non_energy_heat_recovery" and not case.result.inventory.edition.feature("energy_split")
    return "廃棄物の原燃料使用等に伴う非エネルギー起源CO2" if old else categories.label(key)


def duties(case: Case) -> Iterator[Block]:
    result = case.result
    columns = [Column("温室効果ガス", 4.4), Column("報告", 1.2), Column("理由", 8), Column("基準の根拠", 3.2)]
    rows = [
        (
            categories.label(gas),
            Cell("必要" if duty.due else "不要", align="center", bold=duty.due),
            duty.reason,
            duty.threshold.provision,
        )
        for gas, duty in result.filer.duties.items()
    ]
    yield listing(columns, rows, caption="事業者全体")
    large = [
        (name, categories.label(gas), duty.reason)
        for name, figures in result.sites.items()
        for gas, duty in figures.duties.items()
        if duty.amount >= duty.threshold.value
    ]
    if large:
        columns = [Column("事業所", 4.4), Column("温室効果ガス", 4), Column("理由", 8.4)]
        yield listing(columns, large, caption="単独で基準に達する事業所")
    else:
        yield Paragraph("単独で基準に達する事業所はありません。", 9)


def breakdown(case: Case) -> Iterator[Block]:
    result, numbers = case.result, formula_numbers(case)
    for key in (key for key in categories.SHK if key in result.inventory.totals):
        rows = [*_by_formula(result.inventory.lines(key), numbers), *_step_rows(result.deductions.get(key, ()))]
        yield Heading(_label(case, key), 2)
        yield listing(_breakdown_columns(_TONNES), rows, ("", "合計", "", "", figure(result.filer.tco2e[key])))
    if result.filer.before_allocation is not None:
        yield from _before_allocation(case, result.filer.before_allocation)
    if rows := list(_by_formula(result.energy.lines(*categories.ENERGY), numbers)):
        yield Heading("原油換算エネルギー使用量（報告義務の判定に用いる量）", 2)
        yield listing(
            _breakdown_columns("原油換算\n(kL)"), rows, ("", "合計", "", "", figure(result.filer.crude_oil_kl))
        )
    if len(case.industries) > 1:
        yield from _industries(case)


def _breakdown_columns(value: str) -> list[Column]:
    return [
        Column("式", 0.9, True),
        Column("活動", 8),
        Column("事業\n所数", 1.1, True),
        Column("活動量", 4, True),
        Column(value, 3, True),
    ]


def _by_formula(lines: Iterable[Line], numbers: dict[object, int]) -> Iterator[Row]:
    groups: dict[int, list[Line]] = {}
    for line in lines:
        groups.setdefault(numbers[formula_key(line.rate)], []).append(line)
    for number, members in sorted(groups.items()):
        amount, value = sum((line.amount for line in members), ZERO), sum((line.value for line in members), ZERO)
        sites = len({line.site for line in members})
        yield (
            str(number),
            explain.title(members[0]),
            f"{sites:,}",
            f"{figure(amount)} {members[0].rate.unit}",
            figure(value),
        )


def _step_rows(steps: Iterable[Step]) -> Iterator[Row]:
    for step in steps:
        yield "", Cell(f"控除：{step.label}", span=3, below=step.basis), figure(step.tonnes)


def _before_allocation(case: Case, total: Fraction) -> Iterator[Block]:
    result = case.result
    burnt = [line for line in result.inventory.lines() if subtotals.BURNT in dict(subtotals.parts(line))]
    captured = [step for key in ("energy_fuel", "energy_waste") for step in result.deductions.get(key, ())]
    rows = [*_by_formula(burnt, formula_numbers(case)), *_step_rows(captured)]
    yield Heading(BEFORE_ALLOCATION, 2)
    yield listing(_breakdown_columns(_TONNES), rows, ("", "合計", "", "", figure(total)))


def _industries(case: Case) -> Iterator[Block]:
    keys = [key for key in case.result.filer.reported if key in case.result.inventory.totals]
    rows: list[Row] = []
    for total in case.industries:
        name = f"{total.industry.code} {total.industry.name}".strip() or "（未入力）"
        amounts = [f"{_label(case, key)}　{figure(total.tco2e[key])}" for key in keys if total.tco2e[key]]
        rows.append((name, Cell("、".join(total.sites), size=7), Cell("\n".join(amounts), size=7.5, align="right")))
    yield Heading("事業分類ごとの合計", 2)
    yield listing([Column("事業分類", 3.2), Column("事業所", 6.3), Column("報告するガスの排出量 (t-CO2)", 7.5)], rows)


def adjusted(case: Case) -> Iterator[Block]:
    result = case.result
    if not result.adjusted_steps:
        return
    rows = [(step.label, step.basis, figure(step.tonnes)) for step in result.adjusted_steps]
    columns = [Column("項目", 6.5), Column("根拠", 7.5), Column("量 (t-CO2)", 3, True)]
    yield listing(columns, rows, ("調整後温室効果ガス排出量", "", figure(result.adjusted_tco2e)))
    yield note(explain.adjusted(result).basis)
    if changes := list(_factor_changes(case)):
        columns = [
            Column("活動", 6.5),
            Column("活動量", 3.5, True),
            Column("基礎\n排出係数", 2, True),
            Column("調整後\n排出係数", 2, True),
            Column("差 (t-CO2)", 3, True),
        ]
        yield listing(columns, changes, caption="調整後排出係数を用いたことによる差")


def _factor_changes(case: Case) -> Iterator[Row]:
    for use in shk_tables.supplier_uses(case.result) if case.result.filer.duties["energy"].due else ():
        if difference := use.amount * (use.adjusted.value - use.basic.value):
            amount = f"{grouped(use.amount, 3)} {use.unit}"
            yield use.supplier, amount, use.basic.text, use.adjusted.text, figure(difference)
