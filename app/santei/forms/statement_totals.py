"""The calculation statement's chapters on the reported figures, the duties and the adjusted total."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from santei.engine import explain, shk, shk_tables, subtotals
from santei.engine.result import ZERO, Line, total_of
from santei.engine.shk_cells import BEFORE_ALLOCATION, gas_amounts
from santei.engine.shk_result import Step
from santei.forms.kit.blocks import Block, Heading, Paragraph, note
from santei.forms.kit.cells import Cell
from santei.forms.kit.table import Column, Row, listing
from santei.forms.shk_case import Case
from santei.forms.shk_fields import ENERGIES
from santei.forms.statement_sources import figure, formula_key, formula_numbers
from santei.model.text import grouped
from santei.rules import categories

_TONNES = "排出量\n(t-CO2)"
_ADJUSTED = "調整後温室効果ガス排出量"
_NO_DUTY = "義務なし"


def reported(case: Case) -> Iterator[Block]:
    result = case.result
    whole = f"{int(result.adjusted_tco2e):,}" if result.filer.must_report else _NO_DUTY
    rows = [*_figure_rows(case, ""), (_ADJUSTED, figure(result.adjusted_tco2e, 6), whole)]
    columns = [Column("区分", 9), Column("算定した量 (t-CO2)", 4, True), Column("報告する値 (t-CO2)", 4, True)]
    yield listing(columns, rows, caption="事業者全体")
    if case.stood_in:
        also = "" if case.prints_adjusted else f"と{_ADJUSTED}"
        yield note(f"エネルギー起源CO2{also}は、様式第1ではなく省エネ法の定期報告書に記載します。")
    for name in case.site_numbers:
        yield listing(columns, _figure_rows(case, name), caption=case.scope(name))


def _figure_rows(case: Case, site: str) -> Iterator[Row]:
    for gas, duty in case.figures(site).duties.items():
        if duty.due or _is_entered(case, site, gas):
            for label, value in gas_amounts(case.result, site, gas).items():
                yield label, figure(value, 6), f"{int(value):,}" if duty.due else _NO_DUTY


def _is_entered(case: Case, site: str, gas: str) -> bool:
    inventory = case.result.inventory
    totals = inventory.sites[site].totals if site else inventory.totals
    return any(key in totals for key in categories.DUTIES[gas])


def duties(case: Case) -> Iterator[Block]:
    result = case.result
    columns = [Column("温室効果ガス", 4.4), Column("報告", 1), Column("理由", 7.4), Column("基準の根拠", 4.7)]
    rows = [
        (
            categories.label(gas),
            Cell("必要" if duty.due else "不要", align="center", bold=duty.due),
            duty.reason if duty.amount or _is_entered(case, "", gas) else "このガスを算定する入力はありません。",
            Cell(duty.threshold.provision, size=7.5),
        )
        for gas, duty in result.filer.duties.items()
    ]
    yield listing(columns, rows, caption="事業者全体", size=8)
    large = [
        (name, categories.label(gas), duty.reason)
        for name, figures in result.sites.items()
        for gas, duty in figures.duties.items()
        if duty.amount >= duty.threshold.value
    ]
    if large:
        columns = [Column("事業所", 4.4), Column("温室効果ガス", 4), Column("理由", 8.4)]
        yield listing(columns, large, caption="単独で基準に達する事業所", size=8)
    else:
        yield Paragraph("単独で基準に達する事業所はありません。", 9)


def breakdown(case: Case) -> Iterator[Block]:
    result, numbers = case.result, formula_numbers(case)
    for key in (key for key in categories.SHK if key in result.inventory.totals):
        rows = [*_by_formula(result.inventory.lines(key), numbers), *_step_rows(result.deductions.get(key, ()))]
        yield Heading(case.label(key), 2)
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
        amount, value = sum((line.amount for line in members), ZERO), total_of(members)
        sites = len({line.site for line in members})
        recovered = sum((line.recovered for line in members), ZERO)
        less = f"回収量 {grouped(recovered, 9)} t を差し引いています" if recovered else ""
        yield (
            str(number),
            Cell(explain.title(members[0]), below=less),
            f"{sites:,}",
            f"{grouped(amount, 3 if abs(amount) >= 1 else 9)} {members[0].rate.unit}",
            figure(value),
        )


def _step_rows(steps: Iterable[Step]) -> Iterator[Row]:
    for step in steps:
        yield "", Cell(f"控除：{step.label}", span=3, below=step.basis), figure(step.tonnes)


def _before_allocation(case: Case, total: Fraction) -> Iterator[Block]:
    result = case.result
    burnt = [line for line in result.inventory.lines() if subtotals.BURNT in dict(subtotals.parts(line))]
    captured = [step for key in categories.FUELS for step in result.deductions.get(key, ())]
    rows = [*_by_formula(burnt, formula_numbers(case)), *_step_rows(captured)]
    yield Heading(BEFORE_ALLOCATION, 2)
    yield listing(_breakdown_columns(_TONNES), rows, ("", "合計", "", "", figure(total)))


def _industries(case: Case) -> Iterator[Block]:
    keys = [key for key in case.result.filer.reported if key in case.result.inventory.totals]
    rows: list[Row] = []
    for total in case.industries:
        name = f"{total.industry.code} {total.industry.name}".strip() or "（未入力）"
        amounts = [f"{case.label(key)}　{figure(total.tco2e[key])}" for key in keys if total.tco2e[key]]
        rows.append((name, Cell("、".join(total.sites), size=7), Cell("\n".join(amounts), size=7.5, align="right")))
    if apart := shk.unallocated(case.result.deductions, case.result.inventory):
        amount = Cell(f"{case.label('energy_indirect')}　{figure(-apart)}", size=7.5, align="right")
        rows.append((Cell("どの事業所にも割り当てていないクレジット・証書", span=2), amount))
    yield Heading("事業分類ごとの合計", 2)
    yield listing([Column("事業分類", 3.2), Column("事業所", 6.3), Column("報告するガスの排出量 (t-CO2)", 7.5)], rows)


def adjusted(case: Case) -> Iterator[Block]:
    result = case.result
    if not result.adjusted_steps:
        return
    rows = [(step.label, step.basis, figure(step.tonnes)) for step in result.adjusted_steps]
    columns = [Column("項目", 6.5), Column("根拠", 7.5), Column("量 (t-CO2)", 3, True)]
    yield listing(columns, rows, (_ADJUSTED, "", figure(result.adjusted_tco2e)))
    counted = {step.label for step in result.adjusted_steps}
    apart = [key for key, whole in result.filer.reported.items() if whole and categories.label(key) not in counted]
    left_out = f"{'、'.join(map(case.label, apart))}は算入していません。" if apart else ""
    yield note(left_out + explain.adjusted(result).basis)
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
            yield (
                f"{ENERGIES[use.energy]} {use.supplier}",
                amount,
                use.basic.text,
                use.adjusted.text,
                figure(difference),
            )
