from santei.model.project import Project
from santei.ui.kit.wizard import State
from santei.ui.leak import wizard
from santei.ui.leak.status import status
from santei.ui.session import Session
from support import filers, pdf, servicing
from support.window import add_row, cell, choosing_file, click, fill, open_window, show, text_of, unnamed_controls


def test_a_clerk_goes_from_the_register_to_both_printed_forms(qtbot, tmp_path):
    window = open_window(qtbot, Project(filers.FILER, sites=(filers.site("倉庫"),)), 2025)
    report = window.open_page("leak")
    assert status(window.session).due is None

    add_row(report.show_step("register").table, number="1", product="冷凍庫", substance="r404a", charge="400")
    table = report.show_step("services").table
    add_row(table, asset="1", activity="冷媒の充塡", kind="整備時", quantity="４００")
    add_row(table, asset="1", activity="冷媒の回収", kind="整備時", quantity="100")
    assert [cell(table, row, "figure") for row in (0, 1)] == ["1,576.000", "-394.000"]
    assert status(window.session).due is True

    page = report.show_step("gwps")
    assert page.in_use.texts()[0][:3] == ["R-404A", "3,940", "推計値"]
    add_row(page.table, substance="R-404A", gwp="4000", basis="告示")
    assert report.figures.totals()[0].value == "1,200.0"

    page = report.show_step("papers")
    fill(page, "attach_information", True)
    assert report.state("papers") is State.ERROR
    click(page, "下書きする")
    assert report.state("checks") is State.DONE

    page = report.show_step("preview")
    with choosing_file(tmp_path / "leak.pdf"):
        page.save_pdf()
    text = pdf.text((tmp_path / "leak.pdf").read_bytes())
    assert "R-404A4,000300.0kg1,200t-CO2" in text and "下書き" not in text
    page.chooser.setCurrentIndex(1)
    assert "冷蔵機器及び冷凍機器：1,200t-CO2" in pdf.text(page.printout().pdf)


def test_saying_that_there_was_no_servicing_settles_the_duty(qtbot):
    session = Session(servicing.project(), 2025)
    fill(show(qtbot, wizard.build(session)).show_step("services"), "no_service", True)
    assert status(session).due is False


def test_a_small_total_with_an_error_is_not_called_not_due():
    assert status(Session(servicing.project(servicing.fill(1), servicing.fill(900, kind="")), 2025)).due is None


def test_a_recovery_carried_from_last_year_is_mentioned_above_the_table(qtbot):
    made = servicing.project(servicing.recovery(8, year=2024, link="1"), servicing.fill(10, link="1"))
    assert "回収1件" in text_of(show(qtbot, wizard.build(Session(made, 2025))).show_step("services"))


def test_every_page_opens_with_named_controls_even_in_a_year_before_the_law(qtbot):
    for year in (2025, 2010):
        report = show(qtbot, wizard.build(Session(servicing.project(servicing.fill(10)), year)))
        for key in report.shown_keys()[2:-1]:
            assert unnamed_controls(report.show_step(key)) == [], key
