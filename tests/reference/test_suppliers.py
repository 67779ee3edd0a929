"""Expected factors are those printed in the ministries' tables for fiscal 2025."""

from decimal import Decimal

import pytest

from santei.model.finding import Level
from santei.model.suppliers import SupplierRow, SupplierTable
from santei.rules import suppliers
from santei.rules.names import UnknownName
from santei.rules.supplier_menus import row_label
from santei.rules.supplier_names import directory

TEPCO = "東京電力エナジーパートナー(株)"


def find(supplier, menu="", energy="electricity", year=2025, tables=()):
    return suppliers.lookup(energy, supplier, menu, year, tables)


def remarks(found):
    return {code: level for level, code, _message in found.remarks}


def refusal(*args, **kwargs):
    with pytest.raises(UnknownName) as raised:
        find(*args, **kwargs)
    return raised.value


def loaded(year, *menus, substitute=None):
    rows = tuple(
        SupplierRow("A9999", "架空電力(株)", "", menu, Decimal(value), Decimal(value)) for menu, value in menus
    )
    return SupplierTable("electricity", year, "架空の表", rows, substitute)


@pytest.mark.parametrize(
    ("written", "listed"),
    [
        ("東京電力ｴﾅｼﾞｰﾊﾟｰﾄﾅｰ㈱", TEPCO),
        ("東電EP", TEPCO),
        ("A0269", TEPCO),
        ("エネット株式会社", "(株)エネット"),
        ("東京瓦斯（株）", "東京ガス(株)"),
        ("株式会社V-Power", "(株)VーPower"),
        ("㈱ＬＯＯＯＰ", "(株)Looop"),
        ("東北電力　株式会社 盛岡支店", "東北電力(株)"),
        ("東北電力ネットワーク盛岡支社", "東北電力ネットワーク(株)"),
        ("中部電力パワーグリット", "中部電力パワーグリッド(株)"),
        ("カナデビア", "カナデビア(株)"),
        ("日立造船㈱", "カナデビア(株)"),
        ("ナンワエナジー", "(株)ナンワ"),
    ],
)
def test_a_supplier_is_found_as_people_write_it(written, listed):
    assert find(written).name.startswith(listed)


@pytest.mark.parametrize(
    ("written", "offered"),
    [
        ("東京電力", {TEPCO, "東京電力パワーグリッド(株)"}),
        ("中部電力株式会社", {"中部電力ミライズ(株)", "中部電力パワーグリッド(株)"}),
        ("日本瓦斯(株)", {"日本瓦斯(株)(日本ガス(株)) [A0190]", "日本瓦斯(株) [A0440]"}),
        ("沖縄電力", {"沖縄電力(株) [小売]", "沖縄電力(株) [送配電]"}),
        ("関西電力、エネット", {"関西電力(株)", "(株)エネット"}),
        ("ミツウロコグリーンエナジー", {"ミツウロコグリーンエネルギー(株)"}),
        ("北海道電力カクウ札幌支店", {"北海道電力(株)"}),
    ],
)
def test_a_doubtful_supplier_is_refused_with_candidates(written, offered):
    error = refusal(written)
    assert offered <= set(error.candidates)
    assert all(name in str(error) for name in offered)


def test_okinawa_has_one_factor_as_retailer_and_another_as_grid():
    assert find("沖縄電力(株) [小売]").basic.text == "0.000685"
    assert find("沖縄電力", "残差").basic.text == "0.000685"
    grid = find("沖縄電力(株) [送配電]")
    assert (grid.basic.text, remarks(grid)) == ("0.000707", {"supplier.grid": Level.NOTE})


@pytest.mark.parametrize("menu", ["メニューC", "C", "Ｃ", "ｃ", "ﾒﾆｭｰ C", "Cメニュー"])
def test_a_menu_is_found_as_people_write_it(menu):
    found = find("エネット", menu)
    assert (found.basic.text, found.remarks) == ("0.000300", [])


def test_with_no_menu_the_residual_is_used_and_named():
    found = find("エネット")
    assert (found.basic.text, found.name) == ("0.000547", "(株)エネット メニューF(残差)")
    assert "メニューF(残差)" in found.remarks[0][2]


def test_a_tariff_that_ends_in_a_letter_is_not_that_menu():
    found = find(TEPCO, "従量電灯B")
    assert (found.basic.text, remarks(found)) == ("0.000452", {"supplier.menu_unlisted": Level.WARNING})


def test_without_a_residual_row_the_whole_supplier_value_is_used_not_the_last_menu():
    table = loaded(2024, ("メニューA", "0"), ("(参考値)事業者全体", "0.0004"), ("メニューB", "0.0001"))
    assert find("架空電力", year=2024, tables=[table]).basic.text == "0.0004"


def test_the_reference_value_is_questioned_where_there_is_a_residual():
    assert remarks(find(TEPCO, "事業者全体")) == {"supplier.reference_value": Level.WARNING}


def test_basic_and_adjusted_factors_are_kept_apart():
    found = find("大阪ガス", "A", "gas")
    assert (found.basic.text, found.adjusted.text) == ("2.09", "0.00")


def test_an_area_is_asked_for_only_where_it_changes_the_factor():
    assert find("東京ガス", energy="gas").basic.text == "2.09"
    assert refusal("東部ガス", energy="gas").candidates == ("秋田地区", "福島地区、茨城地区")
    assert find("東部ガス", "秋田", "gas").basic.text == "2.14"
    assert find("北陸ガス", "長岡 A", "gas").basic.text == "2.00"
    assert refusal("東京都市サービス", "残差", "heat").candidates


@pytest.mark.parametrize(("energy", "value"), [("electricity", "0.000416"), ("gas", "2.05"), ("heat", "0.0532")])
def test_no_supplier_gives_the_substitute_with_a_warning(energy, value):
    found = find("", energy=energy)
    assert found.basic.text == found.adjusted.text == value
    assert remarks(found)["supplier.substitute"] is Level.WARNING
    assert ("supplier.second_hand" in remarks(found)) == (energy != "electricity")


def test_the_substitute_chosen_on_purpose_gives_no_warning():
    assert find("代替値").remarks == []


def test_fiscal_2026_borrows_the_year_before_marked_provisional():
    found = find(TEPCO, "残差", year=2026)
    assert (found.basic.text, remarks(found)) == ("0.000452", {"supplier.provisional": Level.WARNING})
    assert "暫定" in found.basic.provision
    assert "暫定" in suppliers.national_average(2026).provision


@pytest.mark.parametrize("year", [2013, 2024, 2027])
def test_other_years_need_a_loaded_table(year):
    assert str(year) in str(refusal(TEPCO, year=year))
    assert suppliers.national_average(year) is None


def test_a_loaded_table_is_preferred_and_falls_back_only_for_what_it_lacks():
    tables = [loaded(2025, ("", "0.0005"))]
    assert find("架空電力", tables=tables).basic.text == "0.0005"
    assert refusal(TEPCO, tables=tables)
    assert find("", tables=tables).basic.text == "0.000416"
    assert suppliers.national_average(2025, tables).text == "0.000423"


@pytest.mark.parametrize(("energy", "count"), [("electricity", 1293), ("gas", 113), ("heat", 38)])
def test_every_row_is_reached_by_the_names_on_offer(energy, count):
    table = suppliers.table_for(energy, 2025)
    assert len(table.rows) == count
    for supplier in directory(table).suppliers:
        for row in supplier.rows:
            found = find(supplier.label, row_label(row, supplier.rows), energy)
            assert (found.basic.value, found.adjusted.value) == (row.basic, row.adjusted)
