"""省エネ法施行令 第2条, 第3条 and 第6条; 施行規則 第4条."""

from decimal import Decimal

import openpyxl
import pytest

from santei.engine import energy
from santei.engine.calculator import Calculator
from santei.forms import energy_sheet
from santei.model.project import Project
from santei.ui.energy.status import status
from santei.ui.kit.results import ResultTable
from support import filers, pdf
from support.filers import electricity, entry
from support.scenarios import codes, worked
from support.window import add_row, choosing_file, click, find, open_window


def result_of(*entries, year=2025):
    return energy.calculate(Calculator(filers.project(entries, year)), year)


def printed(*entries, year=2025):
    return energy_sheet.render(Calculator(filers.project(entries, year)), year)


@pytest.mark.parametrize(("gj", "rank"), [("58139.5", None), ("58139.6", 2), ("116279.0", 2), ("116279.1", 1)])
def test_the_duty_and_a_sites_class_turn_at_1500_and_3000_kl(gj, rank):
    result = result_of(entry("地熱・太陽熱等の利用", gj, "GJ"))
    assert (result.must_report, result.site_class(filers.WORKS)) == (rank is not None, rank)


def test_small_sites_add_up_to_the_filers_duty():
    result = result_of(entry("A重油", 800, "kL", "甲"), entry("A重油", 800, "kL", "乙"))
    assert (result.must_report, result.site_class("甲")) == (True, None)


def test_non_fossil_fuel_and_own_generation_count_but_what_is_supplied_to_others_does_not():
    sold = entry("電気の外部供給", 50, "千kWh")
    result = result_of(entry("木材", 100, "t"), entry("自家発電(太陽光等)", 10_000, "kWh"), sold)
    assert result.crude_oil_kl == worked("100 * 13.2 * 0.0258 + 10 * 3.6 * 0.0258")
    assert [use.category for use in result.uses()] == ["non_fossil", "own_generation", "supplied"]


def test_the_published_644_3_gj_and_16_6_kl_are_on_the_sheet():
    # https://expydoc.com/doc/7431223/
    rows = electricity(47_202, "0.000382"), entry("ガソリン", "5.021", "kL")
    assert "合計644.316.6" in pdf.text(printed(*rows, year=2013).pdf)


def test_the_sheet_gives_each_type_and_the_co2_and_says_on_every_page_that_it_is_not_the_form():
    printout = printed(entry("A重油", 2000, "kL"), electricity(10_000_000))
    text = pdf.text(printout.pdf)
    assert not printout.draft
    assert "A重油2,000.000kL38.977,800.02,007.2" in text and "本社工場4,236.33,000第一種" in text
    assert "5,505.6465,505" in text and "合計10,505.64610,505" in text  # 2,000 × 38.9 × 0.0193 × 44/12, and 5,000
    assert all("ではありません" in page for page in pdf.pages(printout.pdf))


def test_an_error_in_the_co2_figures_makes_a_draft_but_one_in_another_gas_does_not():
    assert codes(printed(entry("電気", 1000, "kWh", supplier="存在しない電力"))) == ["supplier.unknown"]
    other = printed(electricity(10_000_000), entry("下水の処理", Decimal(1), "m3"))
    assert not other.draft and "調整後排出量は載せていません" in pdf.text(other.pdf)


def test_a_clerk_types_one_fuel_and_saves_the_sheet_as_a_workbook(qtbot, tmp_path):
    window = open_window(qtbot, Project(filers.FILER, sites=(filers.site("工場"),)), 2025)
    report = window.open_page("energy")
    table = report.show_step("energy").table
    add_row(table, activity="A重油", quantity="1,000 kL")
    assert status(window.session).due is None  # below the threshold, with questions unanswered
    add_row(table, activity="木材", quantity="2000")
    assert (status(window.session).due, report.figures.totals()[0].value) == (True, "1,684.7")
    assert find(report.show_step("results"), ResultTable).texts()[-1][-2:] == ["65,300.0", "1,684.7"]

    with choosing_file(tmp_path / "energy.xlsx"):
        click(report.show_step("preview"), "Excel で保存")
    rows = openpyxl.load_workbook(tmp_path / "energy.xlsx")["事業所別・種類別"].iter_rows(values_only=True)
    assert ("工場", "非化石燃料", "木材", 2000, "t", 26400, 681.12) in list(rows)
