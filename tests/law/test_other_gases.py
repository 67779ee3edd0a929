"""施行令 別表第7 to 第13 with the factors of 算定省令 第3条 to 第8条の2."""

import pytest

from santei.model.finding import Level
from support.scenarios import codes, expected, inventory, report, row, tonnes, worked

ETCHING = "半導体素子等の製造"


def cases(*pairs):
    return pytest.mark.parametrize(
        ("entry", "gases"), pairs, ids=[f"{entry.activity}-{entry.kind or entry.equipment}" for entry, _gases in pairs]
    )


@cases(
    (row("A重油", "1 kL", equipment="ボイラー"), "CH4 = 38.9 * 0.00000026; N2O = 38.9 * 0.00000019"),
    (row("C重油", "1 kL", equipment="ボイラー"), "CH4 = 41.8 * 0.00000010; N2O = 41.8 * 0.00000022"),
    (row("都市ガス", "1 千m3", equipment="ガス機関"), "CH4 = 40.0 * 0.000054; N2O = 40.0 * 0.00000085"),
    (row("灯油", "1 kL", equipment="ストーブ"), "CH4 = 36.5 * 0.0000095; N2O = 36.5 * 0.00000057"),
    (row("輸入一般炭", "1 t", equipment="常圧流動床式ボイラー"), "CH4 = 26.1 * 0.00000013; N2O = 26.1 * 0.000054"),
    (row("輸入一般炭", "1 t", equipment="加圧流動床式ボイラー"), "CH4 = 26.1 * 0.00000013; N2O = 26.1 * 0.0000052"),
    (row("木材", "1 t", equipment="ボイラー(熱利用施設)"), "CH4 = 13.2 * 0.000016; N2O = 13.2 * 0.0000016"),
    (row("木質廃材", "1 t", equipment="発電用ボイラー"), "CH4 = 17.1 * 0.00000020; N2O = 17.1 * 0.00000087"),
    (row("黒液", "1 t", equipment="ボイラー"), "CH4 = 13.6 * 0.0000043; N2O = 13.6 * 0.00000017"),
    # Each gas has its own list of furnaces, and a furnace that one list lacks is its "other industrial furnace".
    (row("LNG", "1 t", equipment="焼成炉"), "CH4 = 54.7 * 0.0000015; N2O = 54.7 * 0.0000012"),
    (row("高炉ガス", "1 千m3", equipment="高炉"), "CH4 = 3.23 * 0.0000023; N2O = 3.23 * 0.000000047"),
)
def test_combustion_gives_ch4_and_n2o_by_fuel_and_equipment(entry, gases):
    assert {gas: mass for gas, mass in tonnes(entry).items() if gas != "CO2"} == expected(gases)


@cases(
    (row("セメントクリンカーの製造", "1000 t"), "CO2 = 515"),
    (row("生石灰の製造", "1000 t", "ドロマイト"), "CO2 = 449"),
    (row("ソーダ石灰ガラスの製造", "100 t", "炭酸リチウム"), "CO2 = 60"),
    (row("アンモニアの製造", "100 kL", "ナフサ"), "CO2 = 227"),
    (row("炭化カルシウムの製造", "100 t", "自ら製造した生石灰を使用"), "CO2 = 109 + 76"),
    (row("ソーダ灰の製造", "12 t-CO2"), "CO2 = 12"),
    (row("エチレン等の製造", "100 t", "エチレン(ナフサ)"), "CO2 = 156; CH4 = 0.30"),
    (row("エチレン等の製造", "100 t", "エチレン(エタン)"), "CO2 = 86; CH4 = 0.60"),
    (row("エチレン等の製造", "1 千Nm3", "水素"), "CO2 = 0.85"),
    (row("潤滑油等の使用", "10 t", "グリース"), "CO2 = 1.5"),
    (row("ドライアイスの製造", "100 t", recovered="70"), "CO2 = 30"),
    (row("アジピン酸等の製造", "1000 t", "硝酸"), "N2O = 3.3"),
    (row("麻酔剤の使用", "250 kg"), "N2O = 0.25"),
    (row("電気炉における電気の使用", "1 GWh"), "CH4 = 0.046"),
    (row("石炭の生産", "1 t", "坑内掘"), "CO2 = 0.000037 + 0.000040; CH4 = 0.0015 + 0.0017"),
    (row("原油・天然ガスの性状試験", "1 井"), "CO2 = 5.7; CH4 = 0.27; N2O = 0.000068"),
    (row("原油の精製", "1 kL", "原油"), "CH4 = 0.000000029 + 0.0000026"),
    (row("都市ガスの製造", "2 PJ", "LNG"), "CH4 = 0.52"),
    (
        row("原油の生産", "1 kL", "海上・随伴ガスの焼却あり"),
        "CO2 = 0.000095 + 0.000000043 + 0.041; CH4 = 0.00072 + 0.00000059 + 0.000025; N2O = 0.00000064",
    ),
    (
        row("天然ガスの生産", "1 m3", "陸上・採取時と処理時に焼却"),
        "CO2 = 0.00013 + 0.000000082 + 0.00000024 + 0.0000012 + 0.0000018;"
        "CH4 = 0.0000023 + 0.00000076 + 0.00000000076 + 0.0000000012; N2O = 0.000000000021 + 0.000000000025",
    ),
)
def test_industry_and_mining_follow_the_statute(entry, gases):
    assert tonnes(entry) == expected(gases)


@cases(
    (row("一般廃棄物の焼却", "10000 t", "全連続"), "CH4 = 0.026; N2O = 0.38"),
    (row("一般廃棄物の焼却", "10000 t", "ガス化溶融施設"), "CH4 = 0.069; N2O = 0.12"),
    (row("廃棄物の焼却", "100 t", "ポリエチレンテレフタレート製の容器", heat_recovery=False), "CO2 = 227"),
    (row("産業廃棄物の焼却", "1000 t", "下水汚泥(石灰系凝集剤)"), "CH4 = 0.0015; N2O = 0.29"),
    (row("産業廃棄物の焼却", "1000 t", "廃油"), "CH4 = 0.0040; N2O = 0.062"),
    (row("産業廃棄物の焼却", "1000 t", "動物の死体(家畜以外)"), "CH4 = 0.23"),
    (row("廃棄物の埋立処分", "100 t", "木くず(嫌気性埋立)"), "CH4 = 15"),
    (row("廃棄物の埋立処分", "100 t", "し尿汚泥(準好気性)"), "CH4 = 6.7"),
    (row("堆肥の生産", "1000 t", "生ごみ"), "CH4 = 0.96; N2O = 0.27"),
    (row("下水の処理", "1000 千m3", "標準活性汚泥法"), "CH4 = 0.88; N2O = 0.14"),
    (row("し尿の処理", "10000 kL", "嫌気性消化処理"), "CH4 = 5.4"),
    (row("し尿の処理(窒素)", "10 t", "膜分離処理"), "N2O = 0.024"),
    (row("浄化槽", "1000 人", "構造例示型"), "CH4 = 2.5; N2O = 0.072"),
    (row("浄化槽", "1000 人", "単独処理浄化槽"), "CH4 = 0.46; N2O = 0.039"),
    (row("工場廃水の処理(BOD)", "1000 t", "食料品製造業"), "CH4 = 1.2"),
    (row("工場廃水の処理(窒素)", "100 t", "化学工業"), "N2O = 1.7"),
)
def test_waste_and_waste_water_follow_the_statute(entry, gases):
    assert tonnes(entry) == expected(gases)


@cases(
    (row("HCFC-22の製造", "1000 t", recovered="16"), "HFC-23 = 17 + -16"),
    (row("PFCの製造", "100 t", substance="CF4"), "PFC-14 = 0.31"),
    (row("NF3の製造", "100 t"), "NF3 = 0.02"),
    (row("マグネシウム合金の鋳造", "500 kg", substance="SF6"), "SF6 = 0.5"),
    (row("冷凍空調機器の製造", "1000 台", "カーエアコン", substance="R-134a"), "HFC-134a = 0.001"),
    (row("冷媒の充塡", "1 t", "設置時", substance="R32"), "HFC-32 = 0.020"),
    (row("発泡プラスチックの製造", "1 t", "ウレタンフォーム", substance="HFC-245fa"), "HFC-245fa = 0.10"),
    (row("電気機械器具の点検", "100 kg", recovered="97"), "SF6 = 0.003"),
    (row("電気機械器具の使用", "12 t", months="3"), "SF6 = 12 * 0.0010 * 3/12"),
    (row("粒子加速器の使用", "1 t", "医療用", days="73"), "SF6 = 2.0 * 73/365"),
    (row(ETCHING, "1 t", substance="N2O", recovered="0.4"), "N2O = 0.6"),
    (row(ETCHING, "1 t", "液晶", substance="SF6", recovered="0.5"), "SF6 = 0.60 + -0.5"),
    (row(ETCHING, "1 t", "半導体", substance="HFC-23"), "HFC-23 = 0.40; PFC-14 = 0.070; PFC-116 = 0.050"),
    (row(ETCHING, "1 t", "半導体(リモートプラズマなし)", substance="NF3"), "NF3 = 0.20; PFC-14 = 0.090"),
    (row(ETCHING, "1 t", "液晶(リモートプラズマあり)", substance="NF3"), "NF3 = 0.03"),
    (
        row(ETCHING, "1 t", "液晶", substance="PFC-c318", recovered="0.04"),
        "PFC-c318 = 0.10 + -0.04; PFC-14 = 0.010; PFC-116 = 0.10; HFC-23 = 0.020",
    ),
)
def test_fluorinated_gases_follow_the_statute(entry, gases):
    assert tonnes(entry) == expected(gases)


def test_heat_recovery_moves_incineration_to_its_own_box():
    burnt = [row("廃棄物の焼却", "100 t", "合成繊維", heat_recovery=True)]
    burnt += [row("廃棄物の焼却", "1000 t", "紙くず", heat_recovery=False)]
    assert inventory(*burnt).totals == {"non_energy_heat_recovery": 231, "non_energy": 144}


def test_abated_by_product_comes_off_that_gas_only_and_no_further_than_zero():
    used = row(ETCHING, "1 t", "半導体", substance="PFC-116", recovered="0")
    abated = [row("副生ガスの処理", amount, substance="PFC-14") for amount in ("0.15 t", "0.21 t")]
    assert tonnes(used, abated[0]) == expected("PFC-116 = 0.60; PFC-14 = 0.20 + -0.15")
    assert codes(inventory(used, abated[1])) == ["deduction.excess"]


def test_a_blend_is_weighed_by_the_gwps_of_its_hfcs():
    scrapped = row("冷凍空調機器の廃棄", "100 kg", "業務用", substance="R410A", recovered="60")
    assert inventory(scrapped).totals == {"hfc": worked("0.02 * 677 + 0.02 * 3170")}


def test_only_the_hfcs_of_a_blend_count():
    assert tonnes(row("冷媒の充塡", "1 t", "整備時", substance="R-513A")) == expected("HFC-134a = 0.44 * 0.010")
    assert tonnes(row("冷媒の充塡", "1 t", "整備時", substance="R-22")) == {}


def test_a_recovery_certificate_is_not_subtracted_a_second_time():
    serviced = row("業務用冷凍空調機器の整備", "10 kg", substance="R-32", recovered="8")
    certificates = [row(name, "8 kg", "整備時", substance="R-32") for name in ("冷媒の回収", "冷媒の充塡")]
    assert tonnes(serviced, *certificates) == expected("HFC-32 = 0.002 + 0.008 * 0.010")


def test_sf6_follows_the_calendar_year_and_n2o_the_fiscal_year():
    ledger = [
        row(activity, f"{amount} t", year=year, month=2, recovered="0")
        for activity in ("電気機械器具の廃棄", "麻酔剤の使用")
        for amount, year in ((1, 2024), (10, 2025))
    ]
    assert tonnes(*ledger) == {"SF6": 1, "N2O": 10}


@pytest.mark.parametrize(
    ("substance", "kind", "totals"),
    [("CH4", "", {"ch4": 56}), ("CO2", "燃料の使用", {"energy_fuel": 2}), ("CO2", "事務事業編のみ", {})],
)
def test_a_measured_emission_is_only_weighed_by_its_gwp(substance, kind, totals):
    result = inventory(row("排出量の実測", "2 t", kind, substance=substance, factor_basis="連続測定"))
    assert (result.totals, codes(result)) == (totals, [])


@pytest.mark.parametrize(
    ("entry", "code", "field"),
    [
        (row("電気機械器具の点検", "10 kg", recovered="11"), "recovered.excess", "recovered"),
        (row("HCFC-22の製造", "1000 t", recovered="18"), "recovered.excess", "recovered"),
        (row("灯油", "-5 L"), "quantity.negative", "quantity"),
        (row("電気", "5 kg"), "unit.wrong", "unit"),
        (row("LPG", "5 L"), "unit.wrong", "unit"),
        (row("一般廃棄物の焼却", "5 t"), "kind.missing", "kind"),
        (row("下水の処理", "5 m3"), "kind.missing", "kind"),
        (row("排出量の実測", "5 t", substance="CO2"), "kind.missing", "kind"),
        (row("冷媒の充塡", "5 kg", "整備時"), "substance.missing", "substance"),
        (row("輸入一般炭", "5 t", equipment="ボイラー"), "remark.boiler_bed", "equipment"),
        (row("木材", "5 t", equipment="ボイラー"), "remark.boiler_plant", "equipment"),
        (row("廃棄物の埋立処分", "5 t", "食物くず"), "remark.landfill_structure", "kind"),
        (row(ETCHING, "5 kg", "半導体", substance="NF3"), "remark.remote_plasma", "kind"),
    ],
)
def test_an_entry_that_cannot_decide_its_figure_gets_an_error_at_that_cell(entry, code, field):
    errors = [finding for finding in inventory(entry).findings if finding.level is Level.ERROR]
    assert [(error.code, error.field, error.subject.activity) for error in errors] == [(code, field, entry.activity)]


def test_fuel_with_no_equipment_gives_co2_only_and_says_so():
    result = inventory(row("A重油", "1 kL"))
    assert (list(result.totals), codes(result, Level.NOTE)) == (["energy_fuel"], ["equipment.missing"])


def test_a_source_whose_old_factors_are_not_held_is_an_error_and_not_a_zero():
    assert codes(report(row("セメントクリンカーの製造", "1 t"), year=2022)) == ["edition.uncovered"]
