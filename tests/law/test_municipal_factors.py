"""施行令 第3条 and 別表第1 to 第6. The statute gives kilograms."""

import pytest

from santei.model.finding import Level
from support.scenarios import codes, expected, inventory, row, tonnes, worked


def kilograms(entry, year=2025):
    return {gas: mass * 1000 for gas, mass in tonnes(entry, year=year, scheme="municipal").items()}


@pytest.mark.parametrize(
    ("entry", "gases"),
    [
        (row("ガソリン", "1 L", equipment="自動車"), "CO2 = 34.6 * 0.0183 * 44/12"),
        (row("A重油", "1 L", equipment="ボイラー"), "CO2 = 39.1 * 0.0189 * 44/12"),
        (
            row("輸入一般炭", "1 kg", equipment="ボイラー"),
            "CO2 = 25.7 * 0.0247 * 44/12; N2O = 0.0257 * 0.00058",
        ),
        (
            row("灯油", "1 L", equipment="家庭用機器"),
            "CO2 = 36.7 * 0.0185 * 44/12; CH4 = 0.0367 * 0.0095; N2O = 0.0367 * 0.00057",
        ),
        (row("都市ガス", "1 m3", equipment="ガス機関"), "CO2 = 2.05; CH4 = 0.0448 * 0.054; N2O = 0.0448 * 0.00062"),
        (row("軽油", "1 L", equipment="ディーゼル機関"), "CO2 = 37.7 * 0.0187 * 44/12; N2O = 0.0377 * 0.0017"),
        (row("A重油", "1 kL", equipment="船舶"), "CO2 = 39100 * 0.0189 * 44/12; CH4 = 0.26; N2O = 0.074"),
        (row("木材", "1 kg", equipment="ボイラー"), "CH4 = 0.0144 * 0.074; N2O = 0.0144 * 0.00058"),
        (row("自動車の走行", "1000 km", "ガソリン乗用車"), "CH4 = 0.010; N2O = 0.029"),
        (row("自動車の走行", "1000 km", "軽トラック"), "CH4 = 0.011; N2O = 0.022"),
        (row("自動車の走行", "1000 km", "小型貨物車(軽油)"), "CH4 = 0.0076; N2O = 0.009"),
        (row("廃棄物の焼却", "1 t", "合成繊維"), "CO2 = 624 * 44/12"),
        (row("廃棄物の焼却", "1 t", "ペットボトル"), "CO2 = 754 * 44/12"),
        (row("RDF", "1 t"), "CO2 = 211 * 44/12"),
        (row("一般廃棄物の焼却", "1 t", "准連続"), "CH4 = 0.077; N2O = 0.0539"),
        (row("一般廃棄物の焼却", "1 t", "ガス化溶融施設"), "CH4 = 0.00095; N2O = 0.0567"),
        (row("産業廃棄物の焼却", "1 t", "下水汚泥"), "CH4 = 0.0097; N2O = 1.09"),
        (row("廃棄物の埋立処分", "1 t", "食物くず"), "CH4 = 145"),
        (row("下水の処理", "1000 m3"), "CH4 = 0.88; N2O = 0.16"),
        (row("し尿の処理", "1000 kL"), "CH4 = 38; N2O = 0.93"),
        (row("浄化槽", "100 人"), "CH4 = 59; N2O = 2.3"),
        (row("麻酔剤の使用", "30 kg"), "N2O = 30"),
        (row("カーエアコンの使用", "100 台"), "HFC-134a = 1"),
        (row("カーエアコンの使用", "100 台", substance="R-152a", months="6"), "HFC-152a = 0.5"),
        (row("冷凍空調機器の廃棄", "5 kg", "カーエアコン", substance="R-134a", recovered="4"), "HFC-134a = 1"),
        (row("消火剤の使用", "2 kg", substance="HFC-227ea"), "HFC-227ea = 2"),
        (row("電気機械器具の使用", "1000 kg"), "SF6 = 1"),
        (row("排出量の実測", "2 kg", "事務事業編のみ", substance="PFC-14"), "PFC-14 = 2"),
    ],
)
def test_the_municipal_scheme_uses_its_own_factors(entry, gases):
    assert kilograms(entry) == expected(gases)


def test_city_gas_and_heat_have_fixed_factors_up_to_2022():
    assert kilograms(row("都市ガス", "1 m3"), 2022) == expected("CO2 = 44.8 * 0.0136 * 44/12")
    assert kilograms(row("産業用蒸気", "1 GJ"), 2022) == {"CO2": 57}


@pytest.mark.parametrize(("year", "gwp"), [(2014, 310), (2015, 298), (2022, 298), (2023, 265)])
def test_each_year_takes_its_own_gwp(year, gwp):
    assert inventory(row("麻酔剤の使用", "1 t"), year=year, scheme="municipal").totals == {"n2o": gwp}


def test_a_fuel_that_the_scheme_does_not_list_is_left_out_with_a_warning():
    result = inventory(row("石炭コークス", "1 t"), scheme="municipal")
    assert (result.totals, codes(result, Level.WARNING)) == ({}, ["remark.municipal_unlisted_fuel"])


@pytest.mark.parametrize(
    ("entry", "published"),
    [
        (row("ガソリン", "15363 L"), 35669),
        (row("灯油", "132351 L"), 329485),
        (row("軽油", "31088 L"), 80361),
        (row("A重油", "276133 L"), 748218),
        (row("電気", "2477927 kWh", factor="0.000485"), 1201795),
    ],
)
def test_the_figures_that_assabu_published_for_2011_are_reproduced(entry, published):
    # 厚沢部町: https://expydoc.com/doc/7355103/
    assert float(kilograms(entry, 2011)["CO2"]) == pytest.approx(published, rel=0.0001)


@pytest.mark.parametrize(
    ("entry", "published"),
    [
        (row("LPG", "2403 m3", "プロパン"), 14346),  # 厚沢部町 again, at 5.97 kg/m3
        (row("A重油", "423110 ℓ"), 1146628.10),  # https://expydoc.com/doc/7435144/
        (row("混合油", "151 ℓ"), 350.32),
        (row("LPガス", "2148.4 m3"), 14072.5),  # https://expydoc.com/doc/8571813/
    ],
)
def test_figures_published_from_rounded_factors_are_met_within_their_rounding(entry, published):
    assert float(kilograms(entry, 2011)["CO2"]) == pytest.approx(published, rel=0.002)


def test_49_car_air_conditioners_gave_637_kg_in_2011():
    # https://expydoc.com/doc/7435144/
    assert inventory(row("カーエアコン", "49 台"), year=2011, scheme="municipal").totals == {"hfc": worked("0.637")}
