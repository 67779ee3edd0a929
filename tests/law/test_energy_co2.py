"""算定省令 第2条 and 別表第1, and the crude-oil equivalent of 省エネ法施行規則 第4条."""

import pytest

from santei.model.finding import Level
from santei.rules import suppliers
from support.scenarios import codes, inventory, report, row, tonnes, worked


@pytest.mark.parametrize(
    ("year", "fuel", "amount", "category", "co2"),
    [
        (2025, "灯油", "1000 L", "energy_fuel", "36.5 * 0.0187 * 44/12"),
        (2023, "揮発油", "2 kL", "energy_fuel", "2 * 33.4 * 0.0187 * 44/12"),
        (2026, "C重油", "1 kL", "energy_fuel", "41.8 * 0.0202 * 44/12"),
        (2025, "国産一般炭", "1 t", "energy_fuel", "24.2 * 0.0242 * 44/12"),
        (2025, "転炉ガス", "1000 m3", "energy_fuel", "7.53 * 0.0420 * 44/12"),
        (2025, "RPF", "10 t", "energy_waste", "10 * 26.9 * 0.0166 * 44/12"),
        (2025, "再生油", "1 kL", "energy_waste", "40.2 * 0.0179 * 44/12"),
        (2025, "産業用蒸気", "100 GJ", "energy_indirect", "100 * 0.0654"),
        (2022, "灯油", "1 kL", "energy_fuel", "36.7 * 0.0185 * 44/12"),
        (2013, "国産一般炭", "1 t", "energy_fuel", "25.7 * 0.0247 * 44/12"),
        (2013, "都市ガス", "1000 m3", "energy_fuel", "44.8 * 0.0136 * 44/12"),
        (2013, "産業用蒸気", "100 GJ", "energy_indirect", "100 * 0.060"),
        (2013, "冷水", "100 GJ", "energy_indirect", "100 * 0.057"),
        (2013, "RPF", "10 t", "non_energy_heat_recovery", "10 * 1.57"),
        (2013, "廃タイヤ", "10 t", "non_energy_heat_recovery", "10 * 1.72"),
    ],
)
def test_energy_takes_the_factors_and_the_box_of_its_year(year, fuel, amount, category, co2):
    assert inventory(row(fuel, amount), year=year).totals == {category: worked(co2)}


@pytest.mark.parametrize(
    ("activity", "amount", "co2"),
    [("電気", "1000 kWh", "0.416"), ("都市ガス", "1000 m3", "2.05"), ("温水", "100 GJ", "5.32")],
)
def test_purchased_energy_with_no_supplier_takes_the_substitute_factor(activity, amount, co2):
    assert tonnes(row(activity, amount)) == {"CO2": worked(co2)}


@pytest.mark.parametrize(("year", "co2"), [(2025, "5.32"), (2026, "0")])
def test_heat_from_an_incinerator_is_free_of_co2_only_from_2026(year, co2):
    assert tonnes(row("蒸気", "100 GJ", "廃棄物焼却の廃熱"), year=year) == {"CO2": worked(co2)}


@pytest.mark.parametrize(("kind", "amount"), [("", "458 m3"), ("プロパン", "502 m3")])
def test_lpg_billed_by_volume_becomes_one_tonne(kind, amount):
    assert tonnes(row("LPガス", amount, kind)) == {"CO2": worked("50.1 * 0.0163 * 44/12")}


@pytest.mark.parametrize(
    ("year", "co2"), [(2025, "29815/27315 * 1.01325 * 38.4 * 0.0139 * 44/12"), (2022, "43.5 * 0.0139 * 44/12")]
)
def test_normal_cubic_metres_expand_to_25_degrees_only_under_the_new_table(year, co2):
    assert tonnes(row("天然ガス", "1 千Nm3"), year=year) == {"CO2": worked(co2)}


def test_steam_coal_must_say_where_it_is_from_since_2023():
    assert codes(report(row("一般炭", "1 t"), year=2022)) == []
    assert "remark.coal_kind" in codes(report(row("一般炭", "1 t"), year=2023))


def test_road_fuel_counts_neither_as_co2_nor_towards_the_threshold():
    result = report(row("ガソリン", "5000 kL", equipment="自動車"))
    assert (result.filer.tco2e["energy_fuel"], result.filer.crude_oil_kl) == (0, 0)
    assert "remark.off_site_fuel" in codes(result, Level.NOTE)


def test_a_forklift_burns_its_fuel_on_site():
    assert tonnes(row("軽油", "1 kL", equipment="フォークリフト")) == {"CO2": worked("38.0 * 0.0188 * 44/12")}


def supplied(activity, amount, kind, factor):
    return row(activity, amount, kind, factor=factor, factor_basis="燃料使用量と供給量から算定")


def test_power_sold_from_fossil_fuel_is_deducted():
    sold = supplied("電気の外部供給", "100000 kWh", "化石燃料由来", "0.0007")
    assert tonnes(row("A重油", "100 kL"), sold) == {"CO2": worked("100 * 38.9 * 0.0193 * 44/12 + -70")}


def test_heat_sold_from_waste_fuel_is_deducted_but_power_is_not():
    power = supplied("電気の外部供給", "10000 kWh", "廃棄物燃料由来", "0.0007")
    heat = supplied("熱の外部供給", "500 GJ", "廃棄物燃料由来", "0.06")
    totals = inventory(row("RPF", "100 t"), power, heat).totals
    assert totals == {"energy_waste": worked("100 * 26.9 * 0.0166 * 44/12 + -30")}


def test_a_supply_to_others_needs_its_own_factor():
    assert codes(inventory(row("熱の外部供給", "1 GJ", "化石燃料由来"))) == ["factor.missing"]


def test_more_cannot_be_deducted_than_the_site_emitted():
    sold = supplied("電気の外部供給", "100000 kWh", "化石燃料由来", "0.0007")
    assert codes(inventory(row("A重油", "1 kL"), sold)) == ["deduction.excess"]


@pytest.mark.parametrize(
    ("year", "entry", "gigajoules"),
    [
        (2025, row("電気", "1000 kWh"), "8.64"),
        (2025, row("電気", "1000 kWh", "オフサイトPPA"), "3.60"),
        (2025, row("太陽光発電", "1000 kWh"), "3.60"),
        (2025, row("都市ガス", "1000 m3"), "45"),
        (2025, row("都市ガス", "1000 m3", heat_value="43.12"), "43.12"),
        (2025, row("産業用蒸気", "100 GJ"), "117"),
        (2025, row("温水", "100 GJ"), "119"),
        (2025, row("地熱", "100 GJ"), "100"),
        (2025, row("木材", "1 t"), "13.2"),
        (2025, row("水素", "1 t"), "142"),
        (2025, row("廃プラスチック類(産業廃棄物)", "1 t"), "29.3"),
        (2022, row("電気", "1000 kWh", "夜間"), "9.28"),
        (2022, row("電気", "1000 kWh", "その他の買電"), "9.76"),
        (2022, row("温水", "100 GJ"), "136"),
        (2022, row("木材", "1 t"), "0"),
        (2025, row("ごみ発電", "1000 kWh"), "0"),
        (2025, row("売電", "1000 kWh", "ごみ発電"), "0"),
    ],
)
def test_crude_oil_equivalent_is_heat_times_0_0258(year, entry, gigajoules):
    assert report(entry, year=year).filer.crude_oil_kl == worked(f"{gigajoules} * 0.0258")


def test_a_company_report_for_2013_is_reproduced():
    # https://expydoc.com/doc/7431223/ prints 644.3 GJ and 16.6 kL.
    energy = inventory(row("電気", "47.202 千kWh"), row("ガソリン", "5.021 kL"), year=2013, scheme="energy")
    assert round(sum(line.output for line in energy.lines()), 1) == worked("644.3")
    assert round(sum(energy.totals.values()), 1) == worked("16.6")


def test_a_typed_factor_still_counts_once_the_law_is_years_ahead_of_the_supplier_tables(monkeypatch):
    monkeypatch.setattr(suppliers, "table_for", lambda *_arguments: None)
    assert tonnes(row("電気", "1000 kWh", factor="0.0005", factor_basis="請求書")) == {"CO2": worked("0.5")}
