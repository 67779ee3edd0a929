from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from santei.engine import municipal, municipal_change, municipal_plan, municipal_shares
from santei.engine.calculator import Calculator
from santei.model.finding import Level
from santei.model.municipal import PastTotal
from support import filers, town
from support.scenarios import worked
from support.town import power


def change(*entries):
    calculator = Calculator(town.project(*entries))
    parts = municipal_change.split(*(calculator.inventory("municipal", year) for year in (2013, 2025)))
    return sum(parts, municipal_change.Change(""))


def plan_findings(project):
    return [(one.level, one.code) for one in municipal_plan.check(Calculator(project), 2025)]


def test_the_total_covers_every_body_and_divides_by_department():
    sites = [filers.site("役場", department="総務課"), filers.site("学校", body="教育委員会"), filers.site("倉庫")]
    rows = [power(kwh, "0.0005", 2025, site.name) for kwh, site in zip((6000, 4000, 2000), sites, strict=True)]
    calculator = Calculator(replace(town.project(*rows, sites=sites), bodies={"教育委員会": town.FILER}))
    result = municipal.calculate(calculator, 2025, "教育委員会")
    shares = municipal_shares.by_department(calculator, result.inventory)
    assert municipal.to_json(result)["total_tco2e"] == "6"
    assert [(one.name, one.tco2e) for one in shares] == [("総務課", 3), ("教育委員会", 2), ("（部局の指定なし）", 1)]


def test_a_change_is_divided_into_use_at_the_old_factor_and_the_rest():
    whole = change(*town.two_years().entries)
    assert (whole.total, whole.use, whole.factors) == (-360, -200, -160)


def test_a_new_gwp_is_a_change_of_factor_even_if_only_one_year_names_the_process():
    sewage = filers.entry("下水の処理", 1_000_000, "m3", year=2013)
    whole = change(sewage, replace(sewage, year=2025, kind="標準活性汚泥法"))
    assert (whole.use, whole.factors) == (0, worked("0.88 * 7 + 0.16 * -45"))


@pytest.mark.parametrize(
    ("activity", "before", "after"),
    [("都市ガス", (5000, "m3"), (5, "千m3")), ("LPG", (458, "m3"), (1, "t")), ("温水", (7000, "MJ"), (7, "GJ"))],
)
def test_the_same_amount_in_another_unit_or_edition_is_no_change_of_use(activity, before, after):
    assert change(filers.entry(activity, *before, year=2013), filers.entry(activity, *after, year=2025)).use == 0


def test_a_switch_of_fuel_is_a_change_of_use():
    whole = change(filers.entry("A重油", 1000, "L", year=2013), filers.entry("灯油", 1000, "L", year=2025))
    assert (whole.use, whole.factors) == (worked("36.7 * 0.0185 * 44/12 + -39.1 * 0.0189 * 44/12"), 0)


@given(st.lists(st.tuples(st.sampled_from([2013, 2025]), st.integers(0, 10**7), st.integers(0, 900)), max_size=6))
def test_use_and_factors_always_add_up_to_the_difference_of_the_totals(bills):
    whole = change(*(power(kwh, f"{factor}E-6", year) for year, kwh, factor in bills))
    expected = sum(Fraction(kwh * factor, 10**6) * (1 if year == 2025 else -1) for year, kwh, factor in bills)
    assert whole.use + whole.factors == expected


def test_the_target_path_runs_straight_from_the_base_year_to_the_target():
    progress = municipal_plan.progress(Calculator(town.two_years()), 2025)
    assert [progress.path(year) for year in (2012, 2013, 2025, 2033, 2034)] == [None, 1000, 700, 500, None]


def test_totals_stand_for_an_earlier_year_but_never_for_the_year_reported():
    totals = (PastTotal(2013, co2=Decimal(1100), n2o=Decimal(100)), PastTotal(2025, Decimal(1)))
    project = town.two_years(plan=replace(town.PLAN, totals=totals))
    assert [(one.year, one.total) for one in municipal_plan.trend(Calculator(project), 2025)] == [
        (2013, 1200),
        (2025, 640),
    ]
    assert plan_findings(project) == [(Level.NOTE, "plan.totals_win")]


def test_a_base_year_before_any_edition_can_be_given_as_a_total():
    plan = replace(town.PLAN, base_year=1990, totals=(PastTotal(1990, Decimal(900)),))
    project = town.project(power(1_600_000, "0.0004", 2025), plan=plan)
    assert (municipal_plan.progress(Calculator(project), 2025).target, plan_findings(project)) == (450, [])


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"base_year": 2014}, "plan.base_empty"),
        ({"target_year": 2013}, "plan.target_year"),
        ({"reduction": Decimal(120)}, "plan.reduction"),
        ({"totals": (PastTotal(2020),)}, "plan.totals"),
        ({"totals": (PastTotal(2020, co2=Decimal(900), ch4=Decimal(-5)),)}, "plan.totals"),
        ({"totals": (PastTotal(2020, Decimal(900), Decimal(800)),)}, "plan.totals"),
        ({"totals": (PastTotal(2020, Decimal(900)), PastTotal(2020, Decimal(800)))}, "plan.totals"),
    ],
)
def test_a_plan_that_cannot_be_right_is_an_error(changes, code):
    assert plan_findings(town.two_years(plan=replace(town.PLAN, **changes))) == [(Level.ERROR, code)]


def test_an_error_in_the_base_year_holds_up_this_years_report():
    project = town.project(*town.two_years().entries, filers.entry("灯油", 5, "kWh", year=2013))
    assert plan_findings(project) == [(Level.ERROR, "plan.past_errors")]


def test_a_year_that_holds_one_stray_row_is_questioned_before_it_is_compared():
    project = town.project(*town.two_years().entries, filers.entry("灯油", 5, "L", year=2024, month=3))
    assert plan_findings(project) == [(Level.WARNING, "plan.unlike_year")]
