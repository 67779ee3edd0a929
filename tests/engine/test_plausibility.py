from decimal import Decimal

from msgspec.structs import replace

from santei.engine import answers, next_year, shk
from santei.engine.calculator import Calculator
from santei.model.entry import FISCAL_MONTHS
from santei.model.finding import Level
from santei.samples import build
from support.scenarios import calculator, codes, report, row, worked


def monthly(year=2025, skip=(), unit="kWh", **odd):
    amounts = {month: odd.get(f"m{month}", 1000 + month) for month in FISCAL_MONTHS if month not in skip}
    return [
        row("電気", f"{amount} {unit}", supplier="北海道電力", menu="残差", year=year, month=month)
        for month, amount in amounts.items()
    ]


def warnings(*entries):
    return [finding for finding in report(*entries).findings if finding.level is Level.WARNING]


def test_an_ordinary_year_raises_no_warning():
    assert warnings(*monthly(), *monthly(2024)) == []


def test_a_missing_month_is_named():
    (finding,) = warnings(*monthly(skip=(8, 1)))
    assert "8月、1月" in finding.message


def test_a_change_of_supplier_in_mid_year_leaves_no_month_missing():
    rows = [replace(one, supplier="イーレックス", menu="") if one.month < 7 else one for one in monthly()]
    assert warnings(*rows) == []


def test_a_doubled_row_is_counted_and_questioned():
    rows = monthly()
    (finding,) = warnings(*rows, replace(rows[3], row=99))
    assert (finding.code, finding.subject.row) == ("check.doubled", 99)


def test_a_month_a_thousand_times_its_neighbours_is_questioned_with_the_likely_unit():
    (finding,) = warnings(*monthly(unit="千kWh", m9=1_000_000))
    assert finding.subject.month == 9
    assert "千kWh ではなく kWh" in finding.message


def test_a_year_a_thousandth_of_the_last_is_questioned_with_the_likely_unit():
    (finding,) = warnings(row("灯油", "12 L"), row("灯油", "11500 L", year=2024))
    assert "L ではなく kL" in finding.message


def test_an_electricity_factor_typed_in_kilograms_is_questioned():
    (finding,) = warnings(row("電気", "1000 kWh", factor="0.452", factor_basis="請求書"))
    assert "0.000452" in finding.message


def test_a_yearly_total_beside_its_months_is_questioned():
    rows = monthly()
    assert [one.code for one in warnings(*rows, replace(rows[0], month=0))] == ["check.yearly_and_monthly"]


def test_an_empty_quantity_is_not_zero():
    rows = monthly()
    assert codes(report(replace(rows[0], month=0, quantity=None))) == ["quantity.missing"]
    assert [one.code for one in warnings(replace(rows[0], quantity=None), *rows[1:])] == ["quantity.missing"]


def test_a_correction_may_be_negative_but_not_take_off_more_than_there_is():
    bought, returned = row("灯油", "10 kL"), row("灯油", "-4 kL", correction=True)
    assert report(bought, returned).filer.tco2e["energy_fuel"] == worked("6 * 36.5 * 0.0187 * 44/12")
    assert "deduction.excess" in codes(report(returned))


def test_an_answered_warning_becomes_a_note_until_the_amount_changes():
    rows = monthly(m9=1_000_000)
    project = calculator(rows, 2025).project
    project = answers.answer(project, 2025, warnings(*rows)[0], "大規模な催しのため")
    (answered,) = [one for one in shk.calculate(Calculator(project), 2025).findings if one.answer]
    assert (answered.level, answered.answer) == (Level.NOTE, "大規模な催しのため")
    changed = replace(project, entries=tuple(monthly(m9=2_000_000)))
    assert codes(shk.calculate(Calculator(changed), 2025), Level.WARNING) == ["check.month_size"]


def test_next_year_has_the_same_contracts_with_empty_amounts_and_none_of_this_years_factors():
    measured = row("灯油", "5 kL", factor="2.4", factor_basis="分析")
    project = next_year.carry_forward(calculator([*monthly(), measured], 2025).project, 2025)
    carried = [entry for entry in project.entries if entry.year == 2026]
    assert [(one.month, one.supplier) for one in carried] == [
        *((month, "北海道電力") for month in FISCAL_MONTHS),
        (0, ""),
    ]
    assert {(one.quantity, one.factor) for one in carried} == {(None, None)}
    assert project.shk(2026).employees is None
    assert set(codes(shk.calculate(Calculator(project), 2026))) == {"quantity.missing"}


def test_carrying_forward_twice_adds_nothing_and_keeps_what_was_entered():
    once = next_year.carry_forward(calculator([row("灯油", "5 kL")], 2025).project, 2025)
    filled = replace(once, entries=(once.entries[0], replace(once.entries[1], quantity=Decimal(6))))
    assert next_year.carry_forward(filled, 2025) == filled


def test_a_farm_keeps_its_handling_but_not_its_head_counts():
    farm = build("farm")
    year = farm.latest_year()
    herds = next_year.carry_forward(farm, year).year(year + 1).farm.herds
    assert [herd.handling for herd in herds] == [herd.handling for herd in farm.year(year).farm.herds]
    assert {herd.head for herd in herds} == {None}


def test_many_copies_of_a_row_give_one_warning_with_their_number():
    (finding,) = warnings(*[row("灯油", "18 L")] * 1200)
    assert "1,200行" in finding.message


def test_an_amount_beyond_any_plant_is_questioned():
    assert [one.code for one in warnings(row("灯油", "100000000000000 L"))] == ["check.size"]
    assert warnings(row("輸入一般炭", "10000000 t")) == []
