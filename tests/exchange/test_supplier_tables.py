from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine import supplier_change
from santei.exchange.reading.sheet import ReadError
from santei.exchange.suppliers.reading import read_supplier_table
from santei.model.entry import FISCAL_MONTHS
from santei.rules import suppliers
from support import filers
from support.departments import months
from support.sheets import HEADER, write_csv, write_xls, write_xlsx
from support.supplier_tables import RETAILERS, blocks, electricity, electricity_rows

EXPECTED = [
    ("A0002", "架空電力(株)", "", "0.000422", "0.000422", False),
    ("A0006", "見本エナジー(株)", "メニューA", "0.000000", "0.000000", False),
    ("A0006", "見本エナジー(株)", "メニューB(残差)", "0.000370", "0.000360", False),
    ("A0006", "見本エナジー(株)", "(参考値)事業者全体", "0.000308", "0.000308", False),
    ("1", "架空電力ネットワーク(株)", "", "0.000423", "0.000423", True),
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "係数.xlsx"


def rows_of(path):
    rows = read_supplier_table(path).table.rows
    return [(row.number, row.name, row.menu, f"{row.basic:f}", f"{row.adjusted:f}", row.grid) for row in rows]


def test_the_table_is_read_with_its_blocks_grid_operators_foot_and_year(path):
    loaded = read_supplier_table(electricity(path))
    table = loaded.table
    assert rows_of(path) == EXPECTED
    assert (table.energy, table.year, table.source) == ("electricity", 2025, "電気事業者別排出係数（R8.8.3版）")
    assert (table.substitute, table.national_average, loaded.notes) == (Decimal("0.000416"), Decimal("0.000423"), [])


@pytest.mark.parametrize("write", [write_csv, write_xls])
def test_other_formats_give_the_same_table(tmp_path, write):
    assert rows_of(write(tmp_path / "係数.dat", electricity_rows())) == EXPECTED


def test_columns_are_found_by_their_headers_wherever_they_stand(path):
    rows = [["", *row, *[""] * 7][:8] for row in electricity_rows()]
    for row in rows[7:13]:
        row[2], row[3], row[4], row[5] = row[3], row[2], row[5], row[4]
    assert rows_of(write_xlsx(path, rows)) == EXPECTED


def test_a_column_of_line_numbers_and_a_remark_that_says_substitute_change_nothing(path):
    rows = electricity_rows(retailers=[[*RETAILERS[0], "代替値", 5], *RETAILERS[1:]])
    write_xlsx(path, [[f"x{number}", *row] for number, row in enumerate(rows)])
    assert (rows_of(path), read_supplier_table(path).table.substitute) == (EXPECTED, Decimal("0.000416"))


def test_merged_names_and_a_header_repeated_on_each_page_are_read(path):
    rows = electricity_rows()
    assert rows_of(write_xlsx(path, rows, merge=["A8:A9", "B8:B9", "A11:A13", "B11:B13", "A1:G1"])) == EXPECTED
    assert rows_of(write_xlsx(path, rows[:11] + rows[7:9] + rows[11:])) == EXPECTED


def test_the_whole_electricity_table_survives_the_ministrys_layout(path):
    table = suppliers.bundled("electricity", 2025)
    grid = [[int(row.number), row.name, float(row.basic), float(row.adjusted)] for row in table.rows if row.grid]
    electricity(path, retailers=blocks(row for row in table.rows if not row.grid), grid=grid)
    assert read_supplier_table(path).table.rows == table.rows


@pytest.mark.parametrize(
    ("energy", "name", "unit", "substitute"),
    [("gas", "ガス事業者名", "(t-CO2/千m3)", "2.05"), ("heat", "熱供給事業者名", "（ｔ－ＣＯ₂／ＧＪ）", "0.0532")],
)
def test_gas_and_heat_tables_keep_their_areas(path, energy, name, unit, substitute):
    table = suppliers.bundled(energy, 2025)
    header = ["登録番号", name, "供給区域", "メニュー名", f"基礎排出係数\n{unit}", f"調整後排出係数\n{unit}"]
    foot = [[], ["代替値"], [substitute]]
    write_xlsx(path, [electricity_rows()[2], header, *blocks(table.rows, areas=True), *foot])
    loaded = read_supplier_table(path).table
    assert (loaded.energy, loaded.rows, loaded.substitute) == (energy, table.rows, Decimal(substitute))


def test_kilograms_are_turned_into_tonnes(path):
    electricity(path, retailers=[["A0002", "架空電力(株)", "", 0.422, 0.422]], unit="(kg-CO2/kWh)")
    assert rows_of(path)[0] == EXPECTED[0]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"title": "電気事業者別未調整排出係数"}, "未調整排出係数の表"),
        ({"unit": ""}, "D8: 見出しから単位を読み取れません"),
        ({"unit": "(t-CO2/GJ)"}, "D8: この単位は"),
        ({"unit": "(kg-CO2/kWh)"}, "小さすぎます"),
        ({"retailers": [["A0002", "架空電力(株)", "", 0.422, 0.000422]]}, "D10: 0.422 は"),
        ({"retailers": [["A0002", "架空電力(株)", "", "0.0004程度", 0.000422]]}, "D10: "),
        ({"retailers": [["A0002", "架空電力(株)", "", 0.000422, "#REF!"]]}, "E10: "),
        ({"retailers": [["A0002", "架空電力(株)", "", 0.000422, "=D10"]]}, "E10: "),
        ({"retailers": [["A0002", "架空電力(株)", "", -0.000422, 0]]}, "D10: "),
        ({"retailers": [["A0002", "架空電力(株)", "", 0.000422, ""]]}, "E10: .*空欄"),
        ({"retailers": [["", "", "メニューA", 0, 0]]}, "B10: .*事業者名がありません"),
        ({"retailers": [RETAILERS[0], ["", "", "メニューA", 0, 0], [*RETAILERS[1][:2], "残差", 0, 0]]}, "C11: "),
    ],
)
def test_a_doubtful_table_is_refused_whole_with_its_cell_and_cause(path, changes, said):
    with pytest.raises(ReadError, match=said):
        read_supplier_table(electricity(path, **changes))


def test_a_table_whose_header_says_unadjusted_is_refused(path):
    write_xlsx(path, [["登録番号", "電気事業者名", "未調整排出係数(t-CO2/kWh)"], ["A0002", "架空電力", 0.0004]])
    with pytest.raises(ReadError, match="未調整排出係数の表"):
        read_supplier_table(path)


def test_an_unadjusted_sheet_beside_the_right_one_is_passed_over(path):
    wrong = electricity_rows(retailers=[["A0002", "架空電力(株)", "", 0.0009, 0.0009]])
    assert rows_of(write_xlsx(path, {"未調整": wrong, "係数": electricity_rows()})) == EXPECTED


def test_a_ledger_is_not_a_supplier_table(path):
    with pytest.raises(ReadError, match="事業者の表が見つかりません"):
        read_supplier_table(write_xlsx(path, [HEADER, ["本庁舎", "電気", 1, "kWh"]]))


def test_the_year_of_the_title_is_only_a_proposal(path):
    loaded = read_supplier_table(electricity(path, use=""))
    assert (loaded.table.year, loaded.likely_year) == (0, 2025)


def test_a_supplier_with_no_factor_yet_is_left_out_and_named(path):
    loaded = read_supplier_table(electricity(path, retailers=[*RETAILERS, ["A0900", "新電力(株)", "", "－", "－"]]))
    assert len(loaded.table.rows) == len(EXPECTED) and "新電力(株)" in loaded.notes[0]


def test_a_new_edition_shows_which_factors_and_figures_change_across_a_mid_year_switch(path):
    entries = [
        *months("本庁舎", "電気", 100_000, "kWh", 2025, FISCAL_MONTHS[:6], supplier="架空電力"),
        *months("本庁舎", "電気", 100_000, "kWh", 2025, FISCAL_MONTHS[6:9], supplier="見本エナジー", menu="B"),
        *months("本庁舎", "電気", 100_000, "kWh", 2025, FISCAL_MONTHS[9:], supplier="見本エナジー", menu="A"),
        *months("支所", "電気", 1000, "kWh", 2025, supplier="架空電力"),
    ]
    before = supplier_change.with_table(filers.project(entries), read_supplier_table(electricity(path)).table)
    electricity(path, retailers=[*RETAILERS[:2], ["", "", "メニューB(残差)", 0.0005, 0.00036], RETAILERS[3]])
    after = supplier_change.with_table(before, read_supplier_table(path).table)
    change = supplier_change.compare(before, after, "electricity", 2025)
    assert len(after.supplier_tables) == 1 and not change.lost
    assert [one.name for one in change.rows] == ["見本エナジー(株) メニューB(残差)"]
    assert [one.name for one in change.contracts if one.before != one.after] == ["見本エナジー B"]
    # 600,000 × 0.000422 + 300,000 × 0.00037, then 0.0005; the branch's 12,000 × 0.000422 stays.
    assert [(one.place, one.before, one.after) for one in change.figures] == [
        (filers.FILER.name, Decimal("369.264"), Decimal("408.264")),
        ("本庁舎", Decimal("364.2"), Decimal("403.2")),
    ]


def test_a_contract_that_would_lose_its_factor_is_named_and_so_is_the_year_that_borrows(path):
    entries = [
        entry for year in (2025, 2026) for entry in months("本庁舎", "電気", 1, "kWh", year, supplier="四国電力")
    ]
    before = filers.project(entries)
    after = replace(before, supplier_tables=(read_supplier_table(electricity(path)).table,))
    change = supplier_change.compare(before, after, "electricity", 2025)
    assert change.lost == ["四国電力"]
    assert {one.year for one in change.figures} == {2025, 2026}
