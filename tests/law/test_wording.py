"""Names as the statute words them, short names that must not be guessed, and cells that a figure does not reflect."""

import pytest

from santei.model.finding import Level
from support.scenarios import codes, expected, inventory, row, tonnes

SEWAGE, SLUDGE = "下水の処理", "産業廃棄物の焼却"
MEASURED = {"factor_basis": "実測"}


def warnings(entry, **options):
    return codes(inventory(entry, **options), Level.WARNING)


@pytest.mark.parametrize(
    ("entry", "emissions"),
    [
        (row(SEWAGE, "1 m3", "標準活性汚泥法により処理している場合"), "CH4 = 0.00000088; N2O = 0.00000014"),
        (
            row(SLUDGE, "1 t", "石灰系凝集剤を用いた脱水処理が行われた後に焼却される下水汚泥"),
            "CH4 = 0.0000015; N2O = 0.00029",
        ),
        (row("廃棄物の焼却", "1 t", "廃油（特定有害産業廃棄物であるものに限る）"), "CO2 = 1.02"),
        (row("廃棄物の埋立処分", "1 t", "食物くず（一の項に掲げるものを除く。）"), "CH4 = 0.072"),
        (row("し尿の処理", "1 m3", "生物学的脱窒素処理（三の項に掲げるものを除く。）"), "CH4 = 0.0000059"),
        (row("作物残さのすき込み", "1 t", "牧草（肥料の用に供するものに限る。）"), "N2O = 0.00020"),
        (row("家畜の排せつ物の管理(有機物量)", "1 t", "肉用牛のふん尿の堆積発酵による管理"), "CH4 = 0.0013"),
        (row("噴霧器の使用", "1 t", substance="HFCー134a"), "HFC-134a = 1"),
        (
            row("軽油", "1 kL", equipment="ディーゼル機関（自動車、鉄道車両又は船舶に用いられるものを除く。）"),
            "CO2 = 38.0 * 0.0188 * 44/12; CH4 = 38.0 * 0.00000070; N2O = 38.0 * 0.0000022",
        ),
    ],
)
def test_a_class_is_understood_as_the_statute_words_it(entry, emissions):
    assert tonnes(entry) == expected(emissions)


@pytest.mark.parametrize(
    "entry",
    [
        row("蒸気", "1 GJ", "廃熱"),  # only heat from waste incineration is zero
        row(SEWAGE, "1 m3", "MBR"),  # only the nitrifying kind has a factor
        row(SLUDGE, "1 t", "ストーカー炉"),  # at high temperature or not
        row(SLUDGE, "1 t", "多段炉"),  # polymer or lime
        row("粒子加速器の使用", "1 kg", "小型"),  # a small medical one is medical
        row("二酸化チタンの製造", "1 t", "ルチル"),  # the feedstock of one method, the product of the other
    ],
)
def test_a_short_name_that_fits_classes_with_different_factors_is_not_guessed(entry):
    assert codes(inventory(entry, year=2026)) == ["kind.unknown"]


def test_tonnes_of_cement_are_not_taken_for_clinker():
    assert codes(inventory(row("セメントの製造", "1 t"))) == ["activity.unknown"]


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        (row("ガソリン", "1 kL", "公用車"), "kind.unused"),
        (row("麻酔剤の使用", "1 kg", "セボフルラン"), "kind.unused"),
        (row("電気機械器具の点検", "1 kg", substance="PFC-14", recovered="0"), "substance.unused"),
        (row("電気", "1 kWh", supplier="代替値", equipment="電気炉"), "remark.electric_furnace"),
    ],
)
def test_a_cell_that_the_figure_does_not_reflect_gets_a_warning(entry, code):
    assert warnings(entry) == [code]


@pytest.mark.parametrize(
    "entry",
    [
        row("ガソリン", "1 kL", "レギュラー"),
        row("電気機械器具の点検", "1 kg", substance="六ふっ化硫黄", recovered="0"),
        row("電気", "1 kWh", supplier="代替値", equipment="照明"),
    ],
)
def test_a_cell_that_cannot_change_the_figure_raises_nothing(entry):
    result = inventory(entry)
    assert codes(result) + codes(result, Level.WARNING) == []


def test_a_service_fill_says_that_the_refrigerant_left_in_the_equipment_is_entered_apart():
    result = inventory(row("冷媒の充塡", "1 kg", "整備時", substance="R410A"))
    assert codes(result, Level.NOTE) == ["remark.fill_loss_only"]


def test_the_fuel_of_a_train_is_outside_shk_and_has_no_engine_factor_in_the_municipal_total():
    train = row("軽油", "1 kL", equipment="鉄道車両")
    assert (tonnes(train), tonnes(train, scheme="municipal")) == ({}, expected("CO2 = 37.7 * 0.0187 * 44/12"))


@pytest.mark.parametrize("year", [2013, 2025])
def test_a_fuel_that_the_municipal_table_lacks_counts_at_an_own_factor(year):
    coke = row("コークス", "2000 kg", factor="3.2", **MEASURED)
    assert tonnes(coke, year=year, scheme="municipal") == expected("CO2 = 2 * 3.2")


def test_such_a_factor_given_in_kilograms_is_questioned():
    assert warnings(row("コークス", "1 t", factor="3200", **MEASURED), scheme="municipal") == ["factor.implausible"]


@pytest.mark.parametrize(("scheme", "kind"), [("shk", "OD法"), ("municipal", "OD法"), ("municipal", "")])
def test_sewage_with_no_statutory_n2o_factor_takes_an_own_one(scheme, kind):
    entry = row(SEWAGE, "1 m3", kind, substance="N2O", factor="0.0000001", **MEASURED)
    assert tonnes(entry, scheme=scheme) == expected("CH4 = 0.00000088; N2O = 0.0000001")


def test_an_own_factor_for_sewage_must_name_its_gas_even_where_only_ch4_is_calculated():
    assert codes(inventory(row(SEWAGE, "1 m3", "OD法", factor="0.0000001", **MEASURED))) == ["factor.gas"]
