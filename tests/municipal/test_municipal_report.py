import io
from decimal import Decimal

import openpyxl
from msgspec.structs import replace

from santei import i18n
from santei.engine.calculator import Calculator
from santei.exchange.report_workbook import workbook
from santei.forms import municipal_report
from santei.model.municipal import PastTotal
from santei.model.project import Project
from santei.ui.kit.chart import ChartView
from santei.ui.kit.wizard import State
from santei.ui.municipal import wizard
from santei.ui.municipal.status import status
from santei.ui.session import Session
from support import filers, pdf, town
from support.town import power
from support.window import add_row, choosing_file, click, fill, find, open_window, show, unnamed_controls


def printed(project):
    return municipal_report.render(Calculator(project), 2025)


def book(project):
    return openpyxl.load_workbook(io.BytesIO(workbook(lambda: municipal_report.compose(Calculator(project), 2025))))


def values(sheet):
    return [value for row in sheet.iter_rows(values_only=True) for value in row if value is not None]


def test_the_report_states_the_total_the_change_the_path_and_its_causes():
    printout = printed(town.two_years(sites=[filers.site("役場", floor_area=Decimal(8000))]))
    text = pdf.text(printout.pdf)
    assert not printout.draft
    assert "640.0t-CO2でした。2013年度と比べて36.0%減少しました。" in text
    assert "60.0t-CO2下回っています" in text
    assert "電気1,000.0640.0-360.0-200.0-160.0" in text
    assert "8,00080.0" in text


def test_a_base_year_given_as_a_total_is_compared_but_not_divided():
    plan = replace(town.PLAN, totals=(PastTotal(2013, Decimal(800)),))
    text = pdf.text(printed(town.project(power(1_600_000, "0.0004", 2025), plan=plan)).pdf)
    assert "20.0%減少" in text and "要因に分けられません" in text


def test_a_year_with_nothing_entered_prints_only_as_a_draft():
    empty = town.project(power(1000, "0.0005", 2013))
    assert printed(empty).draft
    assert any("下書き" in str(value) for value in values(book(empty)["概要"]))


def test_three_sites_of_0_65_tonnes_give_1_9_in_the_pdf_and_in_the_workbook():
    project = town.project(*(power(1300, "0.0005", 2025, name) for name in "甲乙丙"))
    assert "1.9t-CO2でした" in pdf.text(printed(project).pdf)
    assert [value for value in values(book(project)["施設別"]) if isinstance(value, float)] == [0.6, 0.6, 0.6, 1.9]


def test_a_site_named_like_a_formula_stays_text_and_an_english_window_still_prints_japanese():
    project = town.project(power(1000, "0.0005", 2025, "=1+1"))
    with i18n.using("en"):
        sheets, text = book(project), pdf.text(printed(project).pdf)
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row if cell.value == "=1+1"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert "ガス別" in sheets.sheetnames and "ガス別" in text and "=1+1" in text


def test_a_clerk_goes_from_one_bill_to_the_published_report_and_its_workbook(qtbot, tmp_path):
    window = open_window(qtbot, Project(sites=(filers.site("役場"),)), 2025)
    report = window.open_page("municipal")
    page = report.show_step("filer")
    fill(page, "name", "架空町")
    fill(page, "municipality", True)
    add_row(report.show_step("energy").table, activity="灯油", quantity="100,000")  # 36.7 × 0.0185 × 44/12 kg/L

    page = report.show_step("plan")
    for name, text in {"base_year": "平成25年度", "target_year": "2030", "reduction": "46"}.items():
        fill(page, name, text)
    assert report.state("plan") is State.TODO
    add_row(page.table, year="2013", total="500")
    assert report.state("plan") is State.DONE
    assert [total.value for total in status(window.session).totals] == ["248.9", "-50.2"]

    fill(report.show_step("measures"), "この年度に実施した措置", "照明を替えました。")
    assert "2030: 目標経路 270" in find(report.show_step("results"), ChartView).accessibleDescription()

    page = report.show_step("preview")
    assert not page.printout().draft and "照明を替えました。" in pdf.text(page.printout().pdf)
    with choosing_file(tmp_path / "town.xlsx"):
        click(page, "Excel で保存")
    assert 248.9 in values(openpyxl.load_workbook(tmp_path / "town.xlsx")["概要"])


def test_every_tab_of_results_has_named_controls(qtbot):
    page = show(qtbot, wizard.build(Session(town.two_years(), 2025))).show_step("results")
    for index in range(page.tabs.count()):
        page.tabs.setCurrentIndex(index)
        assert unnamed_controls(page) == []


def test_a_company_is_told_that_the_total_is_not_its_duty():
    assert status(Session(Project(filers.FILER), 2025)).due is False
