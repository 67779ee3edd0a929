"""Credits, certificates, capture and the adjusted total. Supplier factors are those of the fiscal 2025 table."""

import datetime
from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine import explain, shk, shk_tables
from santei.engine.calculator import Calculator
from santei.model.filer import Industry, Site
from santei.model.finding import Level
from santei.model.shk import Capture, CarbonStock, Certificate, Credit
from support.scenarios import calculator, codes, row, worked

POWER = row("電気", "10000000 kWh", supplier="(株)VーPower", menu="残差")  # basic 0.000538, adjusted 0.000482
STEAM = row("産業用蒸気", "1000 GJ")  # 0.0654
CLINKER = row("セメントクリンカーの製造", "10000 t")  # 0.515
OTHER, GREEN_HEAT, FIT = "J-クレジット（その他）", "グリーン熱証書", "FIT非化石証書"


def project(*entries, year=2025, **details):
    return calculator(entries, year).project.with_shk(year, **details)


def report(*entries, year=2025, **details):
    return shk.calculate(Calculator(project(*entries, year=year, **details)), year)


def credit(kind, tonnes, first=1, **more):
    return Credit(kind, Decimal(tonnes), f"JC-400-{first:09}", f"JC-400-{first + tonnes - 1:09}", **more)


def capture(tonnes, category="non_energy", **more):
    return Capture("本所", category, Decimal(tonnes), captured_by="自社", date=datetime.date(2025, 6, 1), **more)


def test_the_adjusted_total_takes_the_suppliers_adjusted_factor():
    result = report(POWER)
    assert (result.filer.tco2e["energy_indirect"], result.adjusted_tco2e) == (5380, 4820)


def test_the_adjusted_total_leaves_out_waste_fuel_heat_recovery_and_gases_with_no_duty():
    burnt = row("廃棄物の焼却", "1000 t", "合成繊維", heat_recovery=True)
    result = report(POWER, CLINKER, burnt, row("RPF", "100 t"), row("麻酔剤の使用", "1 t"))
    assert result.adjusted_tco2e == 4820 + 5150


def test_a_credit_lowers_the_adjusted_total_alone_and_a_sold_one_is_added_back():
    result = report(CLINKER, credits=(credit(OTHER, 100), credit(OTHER, 30, first=101, sold=True)))
    assert (result.filer.reported["non_energy"], result.adjusted_tco2e, codes(result)) == (5150, 5080, [])


def test_the_adjusted_total_is_never_below_zero():
    assert report(CLINKER, credits=(credit(OTHER, 9000),)).adjusted_tco2e == 0


def test_a_certificate_is_its_kwh_times_the_national_average_times_the_correction_rate():
    result = report(POWER, certificates=(Certificate(FIT, Decimal(1_000_000), Decimal("1.02")),))
    offset = worked("1000000 * 0.000423 * 1.02")
    assert (result.filer.tco2e["energy_indirect"], result.adjusted_tco2e) == (5380 - offset, 4820 - offset)
    assert result.sites["本所"].tco2e["energy_indirect"] == 5380 - offset


def test_a_certificate_with_no_correction_rate_is_refused():
    result = report(POWER, certificates=(Certificate(FIT, Decimal(1_000_000)),))
    assert (codes(result), result.filer.tco2e["energy_indirect"]) == (["certificate.rate"], 5380)


def test_certificates_are_capped_at_retail_electricity_and_cannot_offset_heat_or_a_private_line():
    private = row("電気", "1000000 kWh", factor="0.0005", factor_basis="実測")
    result = report(POWER, STEAM, private, certificates=(Certificate(FIT, Decimal(10**9), Decimal(1)),))
    assert result.filer.tco2e["energy_indirect"] == result.adjusted_tco2e == worked("65.4 + 500")
    assert codes(result, Level.WARNING) == ["offset.capped"]


def test_green_heat_is_capped_at_the_co2_of_heat():
    assert report(POWER, STEAM, credits=(credit(GREEN_HEAT, 500),)).filer.tco2e["energy_indirect"] == 5380


def test_before_fiscal_2024_a_certificate_does_not_touch_the_basic_figure():
    power = row("電気", "10000000 kWh", supplier="架空電力", factor="0.0005", factor_basis="公表値")
    certificate = Certificate(FIT, Decimal(1_000_000), Decimal(1), Decimal("0.0004"))
    result = report(power, year=2023, certificates=(certificate,))
    assert (result.filer.tco2e["energy_indirect"], result.adjusted_tco2e) == (5000, 4600)


@pytest.mark.parametrize(("first", "errors"), [(100, ["serial.overlap"] * 2), (101, [])])
def test_serial_ranges_may_touch_but_not_overlap(first, errors):
    assert codes(report(CLINKER, credits=(credit(OTHER, 100), credit(OTHER, 5, first)))) == errors


def test_a_credit_used_last_year_cannot_be_used_again():
    used = project(CLINKER, credits=(credit(OTHER, 10),)).with_shk(2024, credits=(credit(OTHER, 10, first=10),))
    assert codes(shk.calculate(Calculator(used), 2025)) == ["serial.overlap"]


def test_captured_co2_lowers_the_figure_less_what_was_transferred_but_not_the_duty():
    result = report(CLINKER, captures=(capture(3000, transferred=Decimal(500)),))
    assert (result.filer.reported["non_energy"], result.filer.captured, result.adjusted_tco2e) == (2650, 2500, 2650)
    assert result.sites["本所"].reported["non_energy"] == 2650


def test_more_cannot_be_captured_than_the_site_emitted():
    assert codes(report(CLINKER, captures=(capture(5000), capture(151)))) == ["capture.excess"]


def test_forest_growth_lowers_the_adjusted_total_from_fiscal_2026_only():
    forest = CarbonStock(False, "市有林", "スギ", *map(Decimal, ("1000", "1300", "1.2", "0.25", "0.3", "0.5")))
    grown = worked("300 * 1.2 * 1.25 * 0.3 * 0.5 * 44/12")
    assert report(CLINKER, year=2026, carbon_stocks=(forest,)).adjusted_tco2e == 5150 - grown
    assert codes(report(CLINKER, carbon_stocks=(forest,))) == ["offset.year"]


def test_a_power_plant_also_reports_its_fuel_before_allocation():
    sold = row("電気の外部供給", "10000000 kWh", "化石燃料由来", factor="0.0004", factor_basis="実績")
    plant = replace(project(row("LNG", "2000 t"), sold), sites=(Site("本所", power_plant=True),))
    filer = shk.calculate(Calculator(plant), 2025).filer
    burnt = worked("2000 * 54.7 * 0.0139 * 44/12")
    assert (filer.before_allocation, filer.tco2e["energy_fuel"]) == (burnt, burnt - 4000)


def test_industries_add_up_to_the_filer():
    cement, office = Industry("2121", "セメント製造業"), Industry("2100", "主として管理事務を行う本社等")
    sites = (Site("本所", industry=cement), Site("本社", industry=office), Site("第二", industry=cement))
    firm = replace(project(CLINKER, replace(POWER, site="本社"), replace(CLINKER, site="第二")), sites=sites)
    rows = shk_tables.industries(firm, shk.calculate(Calculator(firm), 2025))
    found = {one.industry.code: (one.tco2e["non_energy"], one.tco2e["energy_indirect"]) for one in rows}
    assert found == {"2121": (10300, 0), "2100": (0, 5380)}


def test_a_figure_is_explained_down_to_its_entry_factor_and_provision():
    def texts(node):
        return [node.label, node.value, node.basis, *(text for child in node.children for text in texts(child))]

    said = " ".join(texts(explain.shk_figure(report(replace(CLINKER, file="台帳.csv", row=7)), "non_energy")))
    for part in ("5,150 t-CO2", "10,000 t × 0.515", "算定省令 第3条第8項", "台帳.csv 7行目"):
        assert part in said


def test_a_certificate_cannot_offset_electricity_that_was_passed_on_to_others():
    resold = row("電気の外部供給", "4000000 kWh", "転供給", factor="0.000538", factor_basis="購入先の係数")
    result = report(POWER, resold, certificates=(Certificate(FIT, Decimal(10_000_000), Decimal(1)),))
    assert result.filer.tco2e["energy_indirect"] == 0
    assert "offset.capped" in codes(result, Level.WARNING)


def test_electricity_passed_on_leaves_the_adjusted_total_at_its_own_adjusted_factor():
    resold = row("電気の外部供給", "1000000 kWh", "転供給", factor="0.000538", factor_basis="購入先の係数")
    result = report(POWER, replace(resold, adjusted_factor=Decimal("0.000482")))
    assert (result.filer.tco2e["energy_indirect"], result.adjusted_tco2e) == (5380 - 538, 4820 - 482)
    assert [use.energy for use in shk_tables.supplier_uses(result)] == ["electricity"]


@pytest.mark.parametrize("written", ["代替値", "代 替 値"])
def test_electricity_at_the_substitute_factor_is_from_no_named_retailer_however_it_is_spaced(written):
    power = row("電気", "10000000 kWh", supplier=written)
    result = report(power, certificates=(Certificate(FIT, Decimal(1_000_000), Decimal(1)),))
    assert result.filer.tco2e["energy_indirect"] == 4160


def test_bare_serial_numbers_clash_within_a_kind_however_the_kind_is_written():
    credits = (Credit(OTHER, Decimal(10), "1", "10"), Credit("J-クレジット(その他)", Decimal(10), "6", "15"))
    assert codes(report(CLINKER, credits=credits)) == ["serial.overlap"] * 2
