"""Tables read as a person reads them."""

from decimal import Decimal

import pytest

from santei.exchange.columns import LEDGER, ledger_row
from santei.exchange.ledger import YearUnknown
from santei.model.entry import Entry, MethodRun
from support.sheets import HEADER, MONTHS, Read, write_csv, write_xlsx


@pytest.fixture(params=["csv", "xlsx"])
def read(request, tmp_path):
    """Each layout must be understood with and without a workbook's help."""

    def read(rows, merge=(), year=2025):
        path = tmp_path / f"a.{request.param}"
        result = Read(write_csv(path, rows) if request.param == "csv" else write_xlsx(path, rows, merge), year=year)
        result.trouble = [
            (code, where.removeprefix(path.name).replace("[Sheet1]", "").strip()) for code, where in result.trouble
        ]
        return result

    return read


def test_titles_notes_and_blank_rows_are_passed_over_and_each_entry_keeps_its_row(read):
    result = read(
        [
            ["エネルギー使用量調査票"],
            ["担当者", "架空", "内線", 1234],
            [],
            ["No.", "施設名", "エネルギー種別", "使用量", "単位"],
            ["例", "○○小学校", "電気", 999, "kWh"],
            [1, "本庁舎", "電気", 100, "kWh"],
            [],
            [2, "支所", "灯油", "-", "L"],
            [3],
            ["", "※ 灯油は購入量"],
        ]
    )
    assert result.facts("site", "quantity", "row") == [("本庁舎", 100, 6), ("支所", None, 8)]
    assert result.trouble == []


def test_a_name_on_the_first_row_of_its_block_holds_for_the_block(read):
    result = read(
        [
            [*HEADER, "年月", "供給事業者"],
            ["本庁舎", "電気", 1, "kWh", "4月", "四国電力"],
            ["", "", 2, "", "5月", ""],
            ["", "灯油", 3, "L", "4月", ""],
            ["■支所"],
            ["", "灯油", 4, "L", "4月", ""],
            ["〃", "同上", 5, "〃", "5月", ""],
        ]
    )
    assert result.facts("site", "activity", "quantity", "unit", "supplier") == [
        ("本庁舎", "電気", 1, "kWh", "四国電力"),
        ("本庁舎", "電気", 2, "kWh", "四国電力"),
        ("本庁舎", "灯油", 3, "L", ""),
        ("支所", "灯油", 4, "L", ""),
        ("支所", "灯油", 5, "L", ""),
    ]
    assert result.trouble == []


@pytest.mark.parametrize("months", [MONTHS, [*range(4, 13), 1, 2, 3], ["2025年4月", *MONTHS[1:]]])
def test_months_across_under_a_merged_header_run_through_the_fiscal_year(read, months):
    result = read(
        [
            ["施設名", "項目", "単位", "使用量", *[""] * 11, "合計", "前年度"],
            ["", "", "", *months],
            ["本庁舎", "電気", "kWh", *range(1, 12), "", 66, 70],
        ],
        merge=["A1:A2", "B1:B2", "C1:C2", "D1:O1", "P1:P2", "Q1:Q2"],
    )
    assert result.facts("quantity") == [*((amount,) for amount in range(1, 12)), (None,)]
    assert result.facts("year", "month") == [(2025, int(month[:-1])) for month in MONTHS]
    assert result.trouble == []


def test_activities_across_take_their_units_from_the_header_and_leave_money_out(read):
    result = read(
        [
            ["施設名", "電気", "", "", "灯油（ℓ）", "Ａ重油使用量 [kL]"],
            ["", "使用量(千kWh)", "料金(円)", "電力会社", "", ""],
            ["本庁舎", 12, 300000, "四国電力", 40, ""],
            ["支所", 3, 80000, "四国電力", "", 2],
        ],
        merge=["A1:A2", "B1:D1", "E1:E2", "F1:F2"],
    )
    assert result.facts("site", "activity", "quantity", "unit", "supplier") == [
        ("本庁舎", "電気", 12, "千kWh", "四国電力"),
        ("本庁舎", "灯油", 40, "l", ""),
        ("支所", "電気", 3, "千kWh", "四国電力"),
        ("支所", "A重油", 2, "kL", ""),
    ]
    assert result.trouble == []


def test_a_title_gives_the_site_and_year_and_a_row_under_the_header_the_units(read):
    result = read(
        [
            ["令和7年度 燃料使用量"],
            ["施設名：清掃工場", "", "作成日：2026/5/10"],
            ["月", "灯油", "軽油"],
            ["", "L", "kL"],
            ["4月", 10, 1],
            ["3月", 20, ""],
            ["年間", 30, 1],
        ],
        year=None,
    )
    assert result.facts("site", "activity", "quantity", "unit", "year", "month") == [
        ("清掃工場", "灯油", 10, "L", 2025, 4),
        ("清掃工場", "軽油", 1, "kL", 2025, 4),
        ("清掃工場", "灯油", 20, "L", 2025, 3),
        ("清掃工場", "軽油", None, "kL", 2025, 3),
    ]
    assert result.trouble == []


def test_tables_one_under_another_each_have_their_own_title_and_columns(read):
    result = read(
        [
            ["施設名：本庁舎"],
            ["月", "灯油(L)", "軽油(L)"],
            ["4月", 1, 2],
            [],
            ["施設名：支所"],
            ["月", "軽油(kL)", "灯油(L)"],
            ["4月", 3, 4],
        ]
    )
    assert result.facts() == [
        ("本庁舎", "灯油", 1, "L"),
        ("本庁舎", "軽油", 2, "L"),
        ("支所", "軽油", 3, "kL"),
        ("支所", "灯油", 4, "L"),
    ]


def test_a_site_that_is_called_like_a_header_is_still_a_site(read):
    rows = [
        ["工場", "電気", "", "kWh"],
        ["Plant A", "灯油", 1, "L"],
        ["学校", "灯油", 2, "L"],
        ["工場", "軽油", "", "L"],
    ]
    assert read([HEADER, *rows]).facts("site") == [(row[0],) for row in rows]
    assert [site.name for site in read([["施設名", "住所"], ["工場", ""], ["学校", ""]]).project.sites] == [
        "工場",
        "学校",
    ]


def test_a_header_repeated_on_each_page_is_not_a_row(read):
    result = read([HEADER, ["本庁舎", "灯油", 1, "L"], HEADER, ["支所", "灯油", 2, "L"]])
    assert (result.facts("quantity"), result.trouble) == ([(1,), (2,)], [])


def test_sheet_names_give_the_site_the_activity_or_the_month_and_a_summary_is_not_counted_again(tmp_path):
    sheets = {
        "集計": [HEADER, ["本庁舎", "灯油", 9, "L"]],
        "記入例": [HEADER, ["○○小学校", "灯油", 9, "L"]],
        "電気使用量": [["（単位：kWh）"], ["施設名", "4月", "5月"], ["本庁舎", 1, 2]],
        "支所": [["燃料", "数量", "単位"], ["灯油", 3, "L"]],
        "6月": [["施設名", "軽油(L)"], ["本庁舎", 4]],
        "説明": [["黄色のセルに入力してください"]],
    }
    result = Read(write_xlsx(tmp_path / "a.xlsx", sheets))
    assert result.facts("site", "activity", "quantity", "unit", "month") == [
        ("本庁舎", "電気", 1, "kWh", 4),
        ("本庁舎", "電気", 2, "kWh", 5),
        ("支所", "灯油", 3, "L", 0),
        ("本庁舎", "軽油", 4, "L", 6),
    ]
    assert result.trouble == [("sheet_aside", "a.xlsx [集計]"), ("site_guessed", "a.xlsx [支所]")]
    assert [finding.where for finding in result.findings if finding.level == "note"] == [
        "a.xlsx [記入例]",
        "a.xlsx [説明]",
    ]


def test_totals_of_every_kind_are_not_counted(read):
    result = read(
        [
            HEADER,
            ["本庁舎", "電気", 100, "kWh"],
            ["", "灯油", 20, "L"],
            ["", "小計", 120, ""],
            ["一般会計", "灯油", 3, "L"],
            ["一般会計 計", "", 3, ""],
            ["合　計", "電気", 100, "kWh"],
            ["", "灯油", 23, "L"],
            ["", "", 123, ""],
        ]
    )
    assert (result.facts("quantity"), result.trouble) == ([(100,), (20,), (3,)], [])


def test_a_total_that_disagrees_is_reported_at_its_cell(read):
    result = read(
        [
            ["事業所", "活動", "単位", "4月", "5月", "計"],
            ["本庁舎", "灯油", "L", 1, 2, 4],
            ["支所", "灯油", "L", 10.2, 20, 30],
            ["合計", "", "", 12, 22, 34],
        ]
    )
    assert sum(entry.quantity for entry in result.entries) == Decimal("33.2")
    assert sorted(result.trouble) == [("total", "D4"), ("total", "F2")]


def test_a_figure_with_no_name_is_never_added_to_the_site_above(read):
    result = read([["施設名", "灯油(L)"], ["本庁舎", 1], ["支所", 2], ["", 7]])
    assert (result.facts("quantity"), result.trouble) == ([(1,), (2,)], [("unnamed", "B4")])


def test_a_total_with_no_months_beside_it_is_the_years_amount(read):
    result = read([["事業所", "活動", "単位", *MONTHS, "年間"], ["本庁舎", "灯油", "L", *[""] * 12, 500]])
    assert (result.facts("quantity", "month"), result.trouble) == ([(500, 0)], [])


def test_a_unit_after_the_amount_serves_unless_it_contradicts_the_unit_column(read):
    result = read(
        [
            HEADER,
            ["a", "電気", "1,000 kWh", ""],
            ["a", "灯油", "2ℓ", "L"],
            ["a", "軽油", "3 kL", "L"],
            ["a", "電気", "5程度", "kWh"],
        ]
    )
    assert result.facts("quantity", "unit") == [(1000, "kWh"), (2, "ℓ")]
    assert sorted(result.trouble) == [("cell", "C4"), ("cell", "C5")]


def test_a_multiple_in_the_header_is_never_dropped(read):
    assert read([["事業所", "活動", "数量（千）", "単位"], ["a", "灯油", 2, "L"]]).trouble == [("cell", "C2")]


def test_a_recovered_amount_in_another_unit_than_its_row_is_an_error(read):
    rows = [[*HEADER, "回収量(kg)"], ["a", "電気機械器具の点検", 9, "kg", 2], ["a", "電気機械器具の点検", 9, "t", 2]]
    result = read(rows)
    assert (result.facts("recovered"), result.trouble) == ([(2,)], [("cell", "E3")])


def test_last_years_figures_beside_this_years_are_not_added_to_them(read, tmp_path):
    result = read(
        [
            ["施設名", "項目", "単位", "", "4月", "5月"],
            ["a", "灯油", "L", "前年度", 1, 2],
            ["", "灯油", "L", "今年度", 3, 4],
        ]
    )
    assert (result.facts("site", "quantity"), result.trouble) == ([("a", 3), ("a", 4)], [("comparison", "2行目")])
    rows = [HEADER, ["a", "灯油", 1, "L"]]
    assert Read(write_xlsx(tmp_path / "b.xlsx", {"2024": rows, "2025": rows, "前年度": rows})).facts("year") == [
        (2024,),
        (2025,),
    ]


def test_a_column_that_is_not_read_is_said(read):
    result = read([[*HEADER, "第2メーター", "入力者"], ["本庁舎", "灯油", 1, "L", 50, "架空"]])
    assert result.trouble == [("column_unread", "E列")]
    assert "入力者" in result.findings[-1].message


def test_a_survey_of_many_foreign_columns_gives_its_site_and_amount_and_no_more(read):
    header = [
        "都道府県名",
        "施設名称",
        "年間処理量_t/年度",
        "余剰電力利用_売電量_MWh/年",
        "再使用_合計_重量_t/年度",
        "炉数",
    ]
    result = read([["活動：一般廃棄物の焼却"], header, ["香川県", "清掃工場", 900, 5, 6, 2]])
    assert result.facts() == [("清掃工場", "一般廃棄物の焼却", 900, "t")]
    assert result.trouble == [("column_unread", f"{letter}列") for letter in "DEF"]


def test_two_columns_with_one_header_are_an_error(read):
    assert read([[*HEADER, "数量"], ["本庁舎", "灯油", 1, "L", 2]]).trouble == [("column_twice", "E列")]


@pytest.mark.parametrize("missing", range(4))
def test_a_missing_required_column_is_named(read, missing):
    rows = [[cell for index, cell in enumerate(row) if index != missing] for row in (HEADER, ["a", "灯油", 1, "L"])]
    (error,) = read(rows).errors
    assert HEADER[missing] in error.message


def test_a_row_dated_outside_the_year_is_kept_for_its_own_and_said(read):
    result = read(
        [[*HEADER, "年月"], ["a", "灯油", 1, "L", "R7.4"], ["a", "灯油", 2, "L", "R7.3.31"], ["a", "灯油", 3, "L", ""]]
    )
    assert result.facts("year", "month") == [(2025, 4), (2024, 3), (2025, 0)]
    assert result.trouble == [("undated", "4行目"), ("other_year", "3行目")]
    assert "暦年" in result.warnings[1].message


def test_a_year_column_is_a_calendar_year_and_a_fiscal_year_column_is_not(read):
    assert read([[*HEADER, "年", "月"], ["a", "灯油", 1, "L", 2026, 1]], year=None).facts("year") == [(2025,)]
    assert read([[*HEADER, "年度", "月"], ["a", "灯油", 1, "L", 2026, 1]], year=None).facts("year") == [(2026,)]
    assert read([[*HEADER, "年度", "年月"], ["a", "灯油", 1, "L", 2025, "2025/1"]]).trouble == [("cell", "F2")]


def test_the_year_is_inferred_from_dated_rows_or_asked_for(read):
    rows = [
        [*HEADER, "年月"],
        ["a", "灯油", 1, "L", "5月"],
        ["a", "灯油", 1, "L", "2025/1"],
        ["a", "灯油", 1, "L", "2025/4"],
    ]
    assert read(rows[:3], year=None).facts("year") == [(2024,), (2024,)]
    for unsettled in (rows[:2], rows):
        with pytest.raises(YearUnknown):
            read(unsettled, year=None)


def test_every_field_of_an_entry_survives_the_ledger_columns(read):
    numbers = ("quantity", "recovered", "factor", "adjusted_factor", "heat_value", "days", "months")
    texts = ("site", "activity", "unit", "kind", "supplier", "menu", "equipment", "substance", "factor_basis")
    full = Entry(
        **{name: Decimal("1.25") + index for index, name in enumerate(numbers)},
        **{name: f"{name} 値" for name in (*texts, "asset", "link", "note")},
        **{"year": 2025, "month": 2, "heat_recovery": False, "correction": True},
        method=MethodRun("ipcc-4.21", (("MP", "1"),), "説明"),
    )
    entries = [full, Entry("a", "灯油", None, "L", 2025)]
    keys = [column.key for column in LEDGER]
    assert set(Entry.__struct_fields__) - set(keys) == {"derivation", "file", "sheet", "row"}
    result = read([[column.header for column in LEDGER], *map(ledger_row, entries)])
    assert result.facts(*keys) == [tuple(getattr(entry, key) for key in keys) for entry in entries]
    assert result.findings == []


def test_a_site_list_is_found_under_metadata_and_its_codes_get_their_width_back(read):
    result = read(
        [
            ["#lang", "ja"],
            [
                "#property",
                "name",
                "address",
                "telephoneNumber",
                "産業分類コード",
                "郵便番号",
                "施設コード",
                "延床面積(㎡)",
            ],
            ["#object_type_xsd", "string", "string", "string"],
            [1, "架空小学校", "香川県高松市番町一丁目", "087-000-0000", 121, 600001, "0120", "1,200.5"],
            [2, "架空中学校", "", "", "", "", 121, ""],
        ]
    )
    first, second = result.project.sites
    assert (first.name, first.address.prefecture, first.address.city) == ("架空小学校", "香川県", "高松市")
    assert (first.industry.code, first.address.postal_code, second.code) == ("0121", "060-0001", "0121")
    assert (first.floor_area, first.contact.phone, result.trouble) == (Decimal("1200.5"), "087-000-0000", [])


def test_listed_sites_may_head_the_columns_or_be_named_by_code(tmp_path):
    write_csv(tmp_path / "z.csv", [["施設コード", "施設名"], ["01", "本庁舎"], ["02", "支所"]])
    write_csv(tmp_path / "a.csv", [["灯油使用量（L）"], ["月", "本庁舎", "支所"], ["4月", 1, 2]])
    write_csv(tmp_path / "b.csv", [["施設コード", "軽油(L)"], [2, 3]])
    assert Read(tmp_path).facts() == [("本庁舎", "灯油", 1, "L"), ("支所", "灯油", 2, "L"), ("支所", "軽油", 3, "L")]
