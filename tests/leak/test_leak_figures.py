"""フロン類算定漏えい量等の報告等に関する命令 第2条 to 第4条. R-404A is 3,940 from fiscal 2023."""

from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec.structs import replace

from santei.engine import leak, leak_explain
from santei.engine.calculator import Calculator
from santei.model.finding import Level
from santei.model.leak import Asset, OwnGwp
from santei.rules import refrigerants
from santei.rules.catalogue import catalogue
from santei.rules.editions import NoEdition
from support import filers
from support.scenarios import codes
from support.servicing import fill, leaks, project, recovery

FREEZER = Asset("F-1", filers.WORKS, "冷凍庫", substance="R-404A", charge=Decimal(20))


def test_the_published_repair_of_an_r410a_unit_leaks_6_27_tonnes():
    # 東芝キヤリア: https://www.toshiba-carrier.co.jp/support/catalog/book/fron/pageindices/index12.html
    result = leaks(fill("11.5", "R410A", month=2), recovery("8.5", "R410A", month=2), year=2015)
    assert (result.total_tco2e, result.findings) == (Fraction("6.27"), [])


def test_the_published_refill_of_10_kg_of_r404a_leaks_39_2_tonnes():
    # https://expydoc.com/doc/8031294/
    assert leaks(fill(10, "R404A", month=9), recovery(0, "R404A", month=9), year=2015).total_tco2e == Fraction("39.2")


def test_installation_fills_and_disposal_recoveries_do_not_count():
    result = leaks(fill(500, kind="設置時"), recovery(300, kind="廃棄時"), fill(10))
    assert result.total_tco2e == Fraction("39.4")
    assert len(result.left_out) == 2


def test_a_recovery_on_the_row_of_its_fill_is_subtracted_in_the_rows_unit():
    assert leaks(fill("0.0115", unit="t", recovered=Decimal("0.0085"))).total_tco2e == Fraction("11.82")


@pytest.mark.parametrize(("kg", "due"), [("1000", True), ("999.999", False)])
def test_the_duty_starts_at_exactly_1000_tonnes_with_no_employees_at_all(kg, due):
    made = project(fill(kg), gwps=(OwnGwp("R-404A", Decimal(1000), "試験"),)).with_shk(2025, employees=0)
    result = leak.calculate(Calculator(made), 2025)
    assert (result.must_report, result.listed_sites) == (due, [filers.WORKS] * due)


def test_sites_add_up_to_a_duty_but_are_listed_only_on_their_own_amount():
    result = leaks(fill(253, site="甲"), fill(254, site="乙"))  # 996.82 and 1,000.76 t
    assert (result.must_report, result.listed_sites) == (True, ["乙"])


def test_a_linked_recovery_counts_in_the_year_of_its_fill_and_not_in_its_own():
    rows = recovery(8, year=2024, month=3, link="Ａ-1"), fill(10, year=2025, month=4, link="a-1")
    assert leaks(*rows, year=2024).total_tco2e == 0
    assert leaks(*rows, year=2025).total_tco2e == Fraction("7.88")


def test_a_job_number_of_another_site_joins_nothing():
    result = leaks(recovery(8, year=2024, link="1", site="甲"), fill(10, year=2025, link="1", site="乙"), year=2024)
    assert result.total_tco2e == Fraction("-31.52")
    assert codes(result, Level.WARNING) == ["link.unmatched", "leak.negative"]


def test_a_job_number_used_every_year_stays_within_each_year():
    rows = [row(kg, year=year, link="1") for year in (2024, 2025) for row, kg in ((fill, 10), (recovery, 9))]
    assert leaks(*rows).total_tco2e == Fraction("3.94")


def test_a_recovery_that_could_belong_to_two_years_is_an_error_in_both():
    rows = fill(10, year=2023, link="1"), recovery(9, year=2024, link="1"), fill(10, year=2025, link="1")
    assert [codes(leaks(*rows, year=year)) for year in (2023, 2025)] == [["link.ambiguous"]] * 2


@pytest.mark.parametrize(
    ("entry", "code", "field"),
    [
        (fill(1, kind=""), "kind.missing", "kind"),
        (fill(1, kind="冬"), "kind.unknown", "kind"),
        (fill(1, ""), "substance.missing", "substance"),
        (fill(1, "R-999"), "substance.unknown", "substance"),
        (fill(1, "HFC-41"), "gwp.missing", "substance"),
        (fill(1, unit="L"), "unit.wrong", "unit"),
        (fill(-1), "quantity.negative", "quantity"),
        (replace(fill(1), quantity=None), "quantity.missing", "quantity"),
        (replace(fill(1, link="1"), activity="冷媒の充転"), "activity.unknown", "activity"),
        (recovery(1, recovered=Decimal(1)), "recovered.unused", "recovered"),
    ],
)
def test_a_row_that_cannot_be_counted_is_an_error_at_its_cell(entry, code, field):
    result = leaks(entry)
    assert [(one.level, one.code, one.field) for one in result.findings] == [(Level.ERROR, code, field)]
    assert result.total_tco2e == 0


@pytest.mark.parametrize("substance", ["CO2", "R-717", "R-1234yf"])
def test_a_refrigerant_that_is_no_fluorocarbon_is_shown_as_outside(substance):
    result = leaks(fill(10, substance))
    assert (result.total_tco2e, codes(result, Level.NOTE)) == (0, ["leak.not_fluorocarbon"])


def test_the_register_supplies_the_refrigerant_and_questions_what_disagrees_with_it():
    assert leaks(fill(10, "", asset="ｆ－１"), assets=[FREEZER]).total_tco2e == Fraction("39.4")
    odd = fill(1, "R-22", asset="F-1"), fill(10, unit="t", asset="F-1"), fill(2, asset="F-2")
    assert codes(leaks(*odd, assets=[FREEZER]), Level.WARNING) == ["asset.substance", "asset.charge", "asset.unknown"]


def test_a_machine_number_used_twice_at_one_site_is_an_error():
    assert codes(leaks(fill(1), assets=[FREEZER, replace(FREEZER, substance="R-22")])) == ["asset.doubled"]


def test_a_certificate_entered_twice_is_questioned():
    assert codes(leaks(fill(10, month=5), fill(10, month=5)), Level.WARNING) == ["check.doubled"]


def test_a_derived_gwp_is_said_to_be_so_until_the_user_gives_the_notices_value():
    assert codes(leaks(fill(10)), Level.NOTE) == ["gwp.unconfirmed"]
    result = leaks(fill(10), gwps=(OwnGwp("r404a", Decimal(3900), "告示"),))
    assert (result.total_tco2e, result.findings) == (39, [])


def test_the_user_can_add_a_refrigerant_that_santei_lacks():
    result = leaks(fill(10, "R-466A"), fill(5, "r-466a"), gwps=(OwnGwp("R-466A", Decimal(700), "告示"),))
    assert (list(result.refrigerants), result.total_tco2e) == (["R-466A"], Fraction("10.5"))


def test_an_own_gwp_with_no_value_is_an_error_and_not_a_zero():
    assert codes(leaks(fill(10), gwps=(OwnGwp("R-404A"),))) == ["gwp.incomplete"]


@pytest.mark.parametrize("year", [2022, 2023])
def test_every_blends_gwp_agrees_with_its_composition_to_three_figures(year):
    for name in refrigerants.listed():
        parts = [
            (catalogue().find_substance(part), share) for part, share in catalogue().find_substance(name).components
        ]
        known = [(refrigerants.gwp(refrigerants.number_of(part), year), share) for part, share in parts]
        mixed = sum(gwp.factor.value * share for gwp, share in known if gwp)
        assert not parts or abs(refrigerants.gwp(name, year).factor.value / mixed - 1) < Fraction(5, 1000), name


def test_nothing_entered_is_unanswered_until_the_user_says_there_was_no_servicing():
    assert (leaks().answered, leaks(no_service=True).answered) == (False, True)


def test_a_year_before_the_law_is_refused():
    with pytest.raises(NoEdition):
        leaks(fill(10), year=2014)


def test_each_body_counts_only_its_own_sites():
    made = project(fill(10), fill(20, site="学校"), sites=[filers.site("学校", body="教育委員会")])
    calculator = Calculator(replace(made, bodies={"教育委員会": filers.FILER}))
    totals = [leak.calculate(calculator, 2025, body).total_tco2e for body in ("", "教育委員会")]
    assert totals == [Fraction("39.4"), Fraction("78.8")]


def test_an_edit_to_a_fill_is_followed_and_one_to_another_row_costs_nothing():
    made = project(fill(10), filers.entry("灯油", 1, "L"))
    calculator = Calculator(made)
    first = leak.calculate(calculator, 2025)
    calculator.update(replace(made, entries=(made.entries[0], replace(made.entries[1], quantity=Decimal(2)))))
    assert leak.calculate(calculator, 2025).leaks[0] is first.leaks[0]
    calculator.update(replace(made, entries=(replace(made.entries[0], quantity=Decimal(20)), made.entries[1])))
    assert leak.calculate(calculator, 2025).total_tco2e == Fraction("78.8")


def test_the_explanation_reaches_the_certificate_and_the_gwps_source():
    refrigerant = leak_explain.total(leaks(fill(10), recovery(4))).children[0]
    leaked, gwp = refrigerant.children
    assert (refrigerant.value, refrigerant.basis) == ("23.64 t-CO2", "6 kg × 3940 ÷ 1,000")
    assert [row.value for row in leaked.children[0].children] == ["10 kg", "-4 kg"]
    assert "推計値" in gwp.basis
