"""Tables that could be counted wrongly without anyone noticing. Rows are written as CSV lines, parted by bars."""

import os
import sys

import pytest
import xlwt
from openpyxl import Workbook
from openpyxl.styles import Font

from santei.cli import main
from santei.rules.catalogue import UnknownName
from santei.rules.units import find_unit
from support.sheets import HEADER, Read, write_csv, write_xls, write_xlsx

PLAIN = "事業所,活動,数量,単位"
DATED = f"{PLAIN},年月"
TWO_SITES = "本庁舎,灯油,100,L|支所,灯油,200,L"
TWO_MONTHS = "本庁舎,灯油,100,L,4月|本庁舎,灯油,200,L,5月"


@pytest.fixture
def read(tmp_path):
    def read(*tables):
        """The amount counted in fiscal 2025, and the warnings and errors."""
        for name, table in zip("ab", tables, strict=False):
            (tmp_path / f"{name}.csv").write_text(table.replace("|", "\n"), encoding="utf-8")
        result = Read(tmp_path)
        counted = sum(entry.quantity or 0 for entry in result.entries if entry.year == 2025)
        return counted, *(f"{code} {where.removeprefix('a.csv').strip()}".strip() for code, where in result.trouble)

    return read


@pytest.mark.parametrize("name", ["合計（2施設）", "小計①", "小計A", "合計使用量", "総数", "トータル", "Subtotal A"])
def test_a_total_is_known_with_a_number_or_a_remark_after_it(read, name):
    assert read(f"{PLAIN}|{TWO_SITES}|{name},灯油,300,L") == (300,)


@pytest.mark.parametrize(
    "name", ["会計課", "設計", "合計堂", "小計町", "設計1", "総合体育館", "例規室", "前年度繰越", "Total Energies"]
)
def test_a_site_that_only_resembles_a_total_or_an_example_counts(read, name):
    assert read(f"{PLAIN}|{TWO_SITES}|{name},灯油,300,L") == (600,)


def test_a_site_for_everything_is_questioned_only_if_it_is_the_sum_of_the_others(read):
    assert read(f"{PLAIN}|{TWO_SITES}|市全体,灯油,300,L") == (600, "double 4行目")
    assert read(f"{PLAIN}|{TWO_SITES}|全庁,灯油,50,L") == (350,)


def test_a_row_that_is_a_part_of_another_is_questioned(read):
    assert read(f"{PLAIN}|{TWO_SITES}|うち食堂,灯油,30,L") == (330, "double 4行目")


def test_a_column_that_may_include_the_columns_by_equipment_is_questioned(read):
    assert read("施設名,灯油(L),灯油(L) ボイラー|本庁舎,300,200") == (500, "double B列")


def test_a_years_amount_that_is_the_sum_of_its_months_is_questioned_even_in_another_file(read):
    assert read(f"{DATED}|{TWO_MONTHS}", f"{PLAIN}|本庁舎,灯油,300,L") == (600, "double b.csv 2行目")
    assert read(f"{DATED}|{TWO_MONTHS}", f"{PLAIN}|本庁舎,灯油,50,L") == (350,)


def test_a_row_for_the_whole_year_is_a_total_only_beside_months_of_the_same_thing(read):
    assert read(f"{DATED}|{TWO_MONTHS}|本庁舎,灯油,300,L,年間合計|支所,灯油,50,L,年間合計") == (350,)
    assert read(f"{DATED},設備|本庁舎,灯油,100,L,4月,ボイラー|本庁舎,灯油,100,L,年間,ディーゼル機関") == (200,)
    assert read(f"{DATED},年度|本庁舎,灯油,9,L,4月,2024|本庁舎,灯油,9,L,年間,2025") == (9, "other_year 2行目")


def test_half_years_are_totals_beside_months_and_never_pass_for_the_year(read):
    assert read("事業所,活動,単位,4月,5月,上半期,10月,下半期,合計|本庁舎,灯油,L,1,2,3,4,4,7") == (7,)
    assert read(f"{DATED}|{TWO_MONTHS}|本庁舎,灯油,300,L,上半期") == (300,)
    assert read(f"{DATED}|本庁舎,灯油,300,L,上半期") == (0, "cell E2")
    assert read("事業所,活動,単位,上半期|本庁舎,灯油,L,3") == (0, "column_missing")


def test_a_total_that_is_the_only_figure_is_an_error(read, tmp_path):
    read(f"{PLAIN}|合計,灯油,300,L")
    assert [finding.where for finding in Read(tmp_path).errors] == ["a.csv C2"]


def test_a_remark_about_an_average_does_not_excuse_a_wrong_total(read):
    assert read(f"{PLAIN},備考|{TWO_SITES}|合計,灯油,350,L,平均より多い") == (300, "total C4")


@pytest.mark.parametrize(
    "rows",
    [
        f"{TWO_SITES}|,灯油,300,L",  # a total, or another site
        "本庁舎,灯油,100,L|本庁舎,軽油,200,L|,ガソリン,300,L",  # the ledger names its site on every row
    ],
)
def test_a_blank_site_that_does_not_look_like_a_block_is_questioned(read, rows):
    assert read(f"{PLAIN}|{rows}") == (600, "filled_down 4行目")


def test_rows_with_no_year_are_questioned_under_a_row_of_another_year(read):
    rows = "2024,本庁舎,灯油,1,L|,支所,灯油,2,L|2025,本庁舎,灯油,4,L"
    assert read(f"年度,{PLAIN}|{rows}") == (6, "undated 3行目", "other_year 2行目")


@pytest.mark.parametrize(("actual", "other"), [("今年度", "前年度"), ("実績", "計画"), ("使用量", "金額(円)")])
def test_rows_for_comparison_are_not_added_to_the_actual_ones(read, actual, other):
    assert read(f"{PLAIN},状況|本庁舎,灯油,100,L,{actual}|本庁舎,灯油,90,L,{other}") == (100, "comparison 3行目")


def test_a_column_that_calls_no_row_actual_drops_none(read):
    assert read(f"{PLAIN},財源|本庁舎,灯油,100,L,予算|支所,灯油,90,L,寄附") == (190,)


def test_a_row_of_yen_under_its_amounts_is_passed_over(read):
    assert read("事業所,活動,単位,4月,5月|本庁舎,灯油,L,100,200|,,円,12000,24000") == (300,)


def test_a_row_marked_as_an_example_is_dropped_with_a_warning_unless_its_name_is_made_up(read):
    assert read(f"No,{PLAIN}|例,○○小学校,灯油,9,L|例,市民会館,灯油,9,L|1,支所,灯油,1,L") == (1, "example 3行目")
    assert read(f"備考,{PLAIN}|例,支所,灯油,1,L") == (1,)


@pytest.mark.parametrize("title", ["2013年度比46%削減に向けた調査", "基準年度：2013年度", "実行計画（2021～2030年度）"])
def test_a_plans_years_in_the_title_do_not_date_the_rows(read, title):
    assert read(f"{title}|{PLAIN}|{TWO_SITES}") == (300,)


def test_a_multiple_in_the_title_and_a_monthly_rate_in_the_header_are_questioned(read):
    assert read(f"単位：千|{PLAIN}|{TWO_SITES}") == (300, "title_unit")
    assert read("事業所,活動,使用量(L/月)|本庁舎,灯油,100") == (100, "per_month C列")
    assert read("事業所,活動,使用量(L/月),月|本庁舎,灯油,100,4月") == (100,)


def test_a_row_above_a_header_is_never_lost_as_a_title(read):
    assert read(f"分室,灯油,50,L|{PLAIN}|{TWO_SITES}") == (300, "above_header 1行目")
    assert read(f"{PLAIN}|{TWO_SITES}|工場,灯油,約500,L|{PLAIN}|分室,灯油,1,L") == (301, "cell C4")


def test_rows_caught_between_ditto_marks_are_reported_but_a_remark_of_two_lines_is_not(read):
    assert read(f'{PLAIN},備考|本庁舎,灯油,100,L,"|支所,灯油,200,L,"') == (100, "swallowed E2")
    assert read(f'{PLAIN},備考|本庁舎,灯油,100,L,"暖房|4月,5月"|支所,灯油,200,L,') == (300,)


def test_a_lost_byte_inside_a_number_is_an_error(read):
    assert read(f"{PLAIN}|本庁舎,灯油,1\x000,L") == (0, "cell C2")


def test_an_unread_column_is_a_warning_if_it_could_change_the_figures(read):
    assert read(f"{PLAIN},時期|本庁舎,灯油,1,L,2024/4") == (1, "column_unread E列")
    assert read("施設名,軽油(L),灯油 換算(L)|本庁舎,1,2") == (1, "column_unread C列")
    assert read("施設名,とうゆ|本庁舎,100") == (0, "column_unread B列")
    assert read(f",{PLAIN},伝票番号,入力日|0,本庁舎,灯油,1,L,1001,2026/5/10") == (1,)


def test_a_sheet_of_one_row_with_no_header_is_a_warning(tmp_path):
    row = ["本庁舎", "灯油", 1, "L"]
    assert Read(write_xlsx(tmp_path / "a.xlsx", {"a": [HEADER, row], "b": [row]})).trouble == [
        ("no_table", "a.xlsx [b]")
    ]


def test_a_figure_that_is_struck_through_is_an_error(tmp_path):
    rows = [HEADER, ["本庁舎", "灯油", 1, "L"], ["支所", "灯油", 2, "L"]]
    new = write_xlsx(tmp_path / "a.xlsx", rows, change=lambda sheet: setattr(sheet["C3"], "font", Font(strike=True)))
    old = write_xls(tmp_path / "a.xls", rows, lambda sheet: sheet.write(2, 2, 2, xlwt.easyxf("font: struck_out on")))
    for path in (new, old):
        assert (Read(path).facts("quantity"), Read(path).trouble) == ([(1,)], [("cell", f"{path.name} [Sheet1] C3")])


def test_a_unit_may_be_per_year_but_not_per_month():
    assert find_unit("kL／年") == find_unit("kL")
    with pytest.raises(UnknownName):
        find_unit("kL/月")


@pytest.mark.skipif(sys.platform != "linux", reason="only there are file names bytes")
def test_a_file_whose_name_is_in_another_encoding_is_read(tmp_path, capsys):
    path = write_csv(tmp_path / os.fsdecode("台帳.csv".encode("cp932")), [HEADER, ["本庁舎", "灯油", 1, "L"]])
    assert main(["calc", str(path), "--year", "2025", "--json"]) == 0
    assert "本庁舎" in capsys.readouterr().out


def test_a_name_that_the_system_refuses_is_no_unexpected_error(capsys):
    name = "x" * 300 + ".csv"
    assert main(["calc", name, "--year", "2025"]) != 0
    assert name in capsys.readouterr().err


@pytest.mark.parametrize(("shown", "counted"), [('#,##0"L"', [2]), ('0\\ "kL"', []), ('0"（概算）"', [2])])
def test_a_unit_that_a_cells_format_shows_must_agree_with_the_rows(tmp_path, shown, counted):
    book = Workbook()
    book.active.append(PLAIN.split(","))
    book.active.append(["本庁舎", "灯油", 2, "L"])
    book.active["C2"].number_format = shown
    book.save(tmp_path / "a.xlsx")
    result = Read(tmp_path)
    assert ([entry.quantity for entry in result.entries], bool(result.trouble)) == (counted, not counted)


@pytest.mark.parametrize("year", ["2025", "２０２５", "R7", "令和7"])
def test_a_bare_year_for_a_month_is_that_fiscal_year_as_a_whole(tmp_path, year):
    result = Read(write_csv(tmp_path / "a.csv", [DATED.split(","), ["本庁舎", "灯油", 100, "L", year]]), year=None)
    assert result.facts("year", "month") == [(2025, 0)]
    assert [(one.level, one.code, one.where) for one in result.findings] == [("note", "import.whole_year", "a.csv E2")]


def test_a_bare_year_is_questioned_among_months_and_in_another_year(read):
    assert read(f"{DATED}|{TWO_MONTHS}|支所,灯油,50,L,2025") == (350, "whole_year E4")
    assert read(f"{DATED}|{TWO_MONTHS}|本庁舎,灯油,300,L,R7") == (600, "whole_year E4", "double 4行目")
    assert read(f"{DATED}|本庁舎,灯油,50,L,R6") == (0, "other_year 2行目")
    assert read(f"{DATED},年度|本庁舎,灯油,50,L,R6,2025") == (0, "cell E2")


@pytest.mark.parametrize("written", ["2025年", "H1", "S2", "2504", "0425"])
def test_what_only_resembles_a_fiscal_year_is_no_period(read, written):
    assert read(f"{DATED}|本庁舎,灯油,50,L,{written}") == (0, "cell E2")


@pytest.mark.parametrize("site", ["場所", "Location", "場所/Location", "事業所/Site", "Site ／ 事業所"])
def test_a_site_may_be_headed_as_a_place_or_in_two_languages(tmp_path, site):
    header = [site, "活動/Activity", "数量/Quantity (L)", "年度/Year"]
    result = Read(write_csv(tmp_path / "a.csv", [header, ["本庁舎", "灯油", 100, 2025]]), year=None)
    assert (result.facts(), result.findings) == ([("本庁舎", "灯油", 100, "L")], [])


@pytest.mark.parametrize(
    "rows",
    [
        [["場所", *HEADER], ["1階", "本庁舎", "灯油", 1, "L"]],
        [["場所", "名称", *HEADER[1:]], ["1階", "本庁舎", "灯油", 1, "L"]],
        [["施設名：本庁舎"], ["場所", *HEADER[1:]], ["1階", "灯油", 1, "L"]],
    ],
)
def test_a_place_is_not_the_site_where_something_else_names_it(tmp_path, rows):
    result = Read(write_csv(tmp_path / "a.csv", rows))
    assert (result.facts("site"), result.trouble) == ([("本庁舎",)], [])


@pytest.mark.parametrize(
    ("name", "period", "trouble"),
    [
        ("2026-05-10", (2025, 0), ["sheet_day"]),
        ("20260510", (2025, 0), ["sheet_day"]),
        ("5月10日", (2025, 0), ["sheet_day"]),
        ("H1", (2025, 0), []),
        ("S2", (2025, 0), []),
        ("R7.5", (2025, 5), []),
        ("R6", (2024, 0), ["other_year"]),
    ],
)
def test_a_sheets_name_dates_its_rows_only_if_it_is_a_month_or_a_year(tmp_path, name, period, trouble):
    result = Read(write_xlsx(tmp_path / "a.xlsx", {name: [HEADER, ["本庁舎", "灯油", 1, "L"]]}))
    assert (result.facts("year", "month"), [code for code, _where in result.trouble]) == ([period], trouble)


@pytest.mark.parametrize(
    ("written", "shown", "read"),
    [
        ("2 kg", "General", True),
        (2, '0"kg"', True),
        ("2 t", "General", False),
        (2, '0"t"', False),
        ("2本分", "0", False),
    ],
)
def test_a_recovered_amount_may_carry_its_rows_unit_and_no_other(tmp_path, written, shown, read):
    rows = [[*HEADER, "回収量"], ["本庁舎", "冷媒の充塡", 5, "㎏", written]]
    result = Read(
        write_xlsx(tmp_path / "a.xlsx", rows, change=lambda sheet: setattr(sheet["E2"], "number_format", shown))
    )
    refused = ([], [("cell", "a.xlsx [Sheet1] E2")])
    assert (result.facts("recovered"), result.trouble) == (([(2,)], []) if read else refused)
