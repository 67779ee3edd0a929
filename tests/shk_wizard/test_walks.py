from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei import i18n
from santei.model.filer import Site
from santei.model.project import Project
from santei.model.waste import Incinerator
from santei.rules.catalogue import catalogue
from santei.samples import city, farm
from santei.ui.common import topics
from santei.ui.kit.wizard import State
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.status import status
from santei.ui.shk.wizard import build
from support import filers, pdf
from support.window import add_row, click, fill, open_window, show, text_of, unnamed_controls

NONE_OF_THEM = dict.fromkeys(catalogue().topics, False)


def answered(entries, year=2025, **details):
    return filers.project(entries, year, **details).with_year(year, topics=NONE_OF_THEM)


def cows(head, employees):
    return answered([filers.entry("家畜の飼養", head, "頭", kind="乳用牛")], employees=employees)


def electrodes(tonnes=900, year=2025):
    return filers.entry("炭素電極の使用", tonnes, "t", year=year)


@pytest.mark.parametrize(
    ("head", "employees", "due"), [(1072, 21, True), (1071, 21, False), (5000, 20, False), (1072, None, None)]
)
def test_the_home_card_says_whether_a_dairy_farm_must_report(qapp, head, employees, due):
    assert status(Session(cows(head, employees), 2025)).due is due


def test_no_report_is_called_unnecessary_while_a_question_or_an_amount_is_open(qapp):
    for answers in ({}, NONE_OF_THEM | {"fuel": True}):
        card = status(Session(cows(10, 21).with_year(2025, topics=answers), 2025))
        assert card.due is None
        assert card.todo


def test_the_distance_to_the_threshold_adds_up_with_the_figure(qapp):
    total = status(Session(cows(1071, 21), 2025)).totals[0]
    assert (total.value, total.note) == ("2,998.8", "基準まであと 1.2 t-CO2")


@pytest.mark.parametrize(
    ("project", "year", "language"),
    [(Project(), 2025, "ja"), (filers.everything(), 2026, "en"), (farm.build(), 2010, "ja"), (Project(), 2031, "ja")],
)
def test_every_step_can_be_walked_and_every_control_has_a_name(qtbot, project, year, language):
    with i18n.using(language):
        window = open_window(qtbot, project, year)
        wizard = window.open_page("shk")
        for key in wizard.shown_keys():
            assert wizard.current_key == key
            assert unnamed_controls(wizard) == []
            wizard.next_button.click()
    assert window.current_key == "home"


def test_only_the_gases_of_the_chosen_topics_get_a_page_and_fuel_has_just_one(qtbot):
    project = Project().with_year(2025, topics={"fuel": True, "wastewater": True})
    wizard = open_window(qtbot, project, 2025).open_page("shk")
    keys = wizard.shown_keys()
    assert keys[keys.index("questions") + 1 : keys.index("credits")] == ["energy", "ch4", "n2o"]
    assert wizard.state("ch4") is State.TODO
    table = wizard.show_step("ch4").table
    offered = {option.value for option in table.fields.by_path["activity"].options(table.new_entry())}
    assert "下水の処理" in offered
    assert not offered & {"灯油", "家畜の飼養"}


def test_a_finding_leads_to_the_field_that_it_is_about(qtbot):
    window = open_window(qtbot, answered([electrodes()], sites=[Site("支店"), Site(filers.WORKS)]))
    wizard = window.open_page("shk", "checks")
    finding = next(one for one in wizard.current_page().list.findings if one.field == "address.city")
    window.session.go_to(finding)
    assert wizard.current_key == "sites"
    assert window.focusWidget().accessibleName() == "市区町村"
    fill(wizard.current_page(), "address.city", "架空市")
    assert [site.address.city for site in window.session.project.sites] == ["", "架空市"]
    assert "address.city" not in [one.field for one in progress.site_findings(window.session)]


@pytest.mark.parametrize(("year", "count"), [(2010, 1), (2023, 2), (2025, 3), (2026, 4)])
def test_deductions_are_offered_only_in_the_years_that_have_them(qtbot, year, count):
    tabs = open_window(qtbot, Project(), year).open_page("shk", "credits").current_page().tabs
    assert [tabs.isTabVisible(number) for number in range(4)] == [number < count for number in range(4)]


def test_a_credit_lowers_the_adjusted_total(qtbot):
    page = open_window(qtbot, answered([electrodes()])).open_page("shk", "credits").current_page()
    add_row(page.tables["credits"], kind="JCMクレジット", tonnes="300")
    assert page.figures.totals()[0].value == "3,000.0"


def test_the_thresholds_page_gives_the_reason_and_the_figure_for_the_form(qtbot):
    project = answered([electrodes(), filers.entry("灯油", 1, "kL", "支店")])
    page = open_window(qtbot, project).open_page("shk", "thresholds").current_page()
    assert "3,300" in page.duties["non_energy"].reason.text()
    assert [row[2] for row in page.figures.texts()] == ["—", "3,300", "3,300"]
    assert [row[:2] for row in page.sites.texts()] == [[filers.WORKS, "非エネルギー起源CO2"], ["支店", "不要"]]


def test_the_periodic_report_stands_in_for_energy_co2(qtbot):
    wizard = open_window(qtbot, answered([electrodes(), filers.electricity(10_000_000)])).open_page("shk")
    fill(wizard.show_step("stand_in"), "energy_report", True)
    text = pdf.text(wizard.show_step("preview").printout().pdf)
    assert set(pdf.numbered_cells(text, "特定排出者全体").values()) - {0} == {3300}


def test_the_preview_names_addressee_and_deadline_and_says_the_layout_is_not_compared(qtbot):
    page = open_window(qtbot, answered([electrodes()])).open_page("shk", "preview").current_page()
    assert not page.printout().draft
    assert all(words in text_of(page) for words in ("2026年7月31日", "経済産業大臣", "照合していません"))


def test_a_year_with_no_form_says_so_and_prints_the_statement(qtbot):
    page = open_window(qtbot, answered([electrodes(year=2023)], 2023)).open_page("shk", "preview").current_page()
    assert "算定根拠書" in page.printout().title
    assert "この年度の様式は収録していません" in text_of(page)


def other_form(qtbot, project, tile):
    window = open_window(qtbot, project)
    click(window.open_page("shk", "submission"), tile)
    return window, window.current_page()


def printed(wizard):
    printout = wizard.show_step("preview").printout()
    assert not printout.draft
    return pdf.text(printout.pdf)


def test_the_request_to_withhold_is_walked_to_its_form(qtbot):
    window, wizard = other_form(qtbot, answered([electrodes()]), "様式第1の2")
    page = wizard.current_page()
    click(page, "請求する数値を追加")
    for name, value in (("item", "非エネルギー起源CO2"), ("reason", "原価が分かるため"), ("facts", "製品は一つだけ")):
        fill(page, name, value)
    assert all(words in printed(wizard) for words in ("3,300", "原価が分かるため", "製品は一つだけ"))
    click(wizard.show_step("requests"), "この請求を削除")
    assert window.session.project.shk(2025).forms.withholdings == ()


def test_a_fault_in_another_form_leads_from_the_reports_checks_to_that_form(qtbot):
    window, wizard = other_form(qtbot, answered([electrodes()]), "様式第1の2")
    click(wizard, "請求する数値を追加")
    checks = window.open_page("shk", "checks").current_page()
    window.session.go_to(next(one for one in checks.list.findings if one.field == "facts"))
    assert window.focusWidget().accessibleName() == "その根拠となる事実"


def test_further_information_drafts_the_change_and_keeps_a_sheet_for_each_site(qtbot):
    project = answered([electrodes(), electrodes(Decimal(1200), 2024)]).with_shk(2024, employees=120)
    window, wizard = other_form(qtbot, project, "様式第2")
    page = wizard.current_page()
    click(page, "下書き")
    fill(page, "情報の対象", filers.WORKS)
    fill(page, "measures", "電極を減らした")
    sheets = {sheet.site: sheet for sheet in window.session.project.shk(2025).forms.information}
    assert (sheets[""].measures, sheets[filers.WORKS].change) == ("", "")
    assert all(words in printed(wizard) for words in ("4,400", "3,300", "電極を減らした"))


def test_the_disk_slip_is_offered_with_the_2011_forms_only(qtbot):
    window, wizard = other_form(qtbot, farm.build(), "様式第3")
    fill(wizard, "enclosures", "委任状")
    assert all(words in printed(wizard) for words in ("磁気ディスク提出票", "委任状"))
    window.files.start(answered([electrodes()]))
    assert "様式第3" not in text_of(window.open_page("shk", "submission"))


def test_screen_and_form_agree_on_the_single_energy_figure_of_the_2011_edition(qtbot):
    own = {"factor": Decimal(1), "factor_basis": "分析値"}
    entries = [filers.entry("灯油", "2000.6", "kL", **own), filers.electricity(1200)]
    wizard = open_window(qtbot, answered(entries, 2010)).open_page("shk", "thresholds")
    assert wizard.current_page().figures.texts()[0] == ["エネルギー起源CO2", "2,001.200", "2,001"]
    assert pdf.numbered_cells(printed(wizard), "特定排出者全体") == {"①": 2001}


def test_the_preview_warns_while_questions_are_unanswered(qtbot):
    page = open_window(qtbot, filers.project([electrodes()])).open_page("shk", "preview").current_page()
    assert "漏れがあるかもしれません" in text_of(page)


def test_the_step_on_the_energy_act_leads_to_the_energy_sheet(qtbot):
    session = Session(answered([filers.electricity(10_000_000)]), 2025)
    wizard = show(qtbot, build(session))
    with qtbot.waitSignal(session.page_requested) as request:
        click(wizard.show_step("stand_in"), "集計表")
    assert request.args[0] == "energy"


def test_what_is_known_of_each_site_follows_edits_and_undo(qapp):
    session = Session(
        answered([electrodes(1), filers.entry("灯油", 1, "kL", "支店")], sites=[Site(filers.WORKS)]), 2025
    )

    def state():
        return topics.in_use(session), bool(progress.site_findings(session))

    assert state() == ({"minerals", "fuel"}, False)
    session.edit("", replace(session.project, entries=(electrodes(900),)))
    assert state() == ({"minerals"}, True)
    session.edit("", session.project.with_shk(2025, employees=5))
    assert state() == ({"minerals"}, False)
    while session.undo_stack.done:
        session.undo_stack.undo()
    assert state() == ({"minerals", "fuel"}, False)


def test_a_body_is_not_left_to_finish_the_incinerators_of_another(qtbot):
    window = open_window(qtbot, city.build(12))
    window.session.choose(body="教育委員会")
    assert window.open_page("shk").state("incinerators") is State.NONE


def test_a_gas_that_a_calculator_has_covered_says_to_go_on(qtbot):
    window = open_window(qtbot, answered([]).with_year(2025, incinerators=(Incinerator(filers.WORKS),)), 2025)
    assert "次へ進んで" in window.open_page("shk", "non_energy").current_page().table.view.placeholder


def test_the_adjusted_total_says_when_it_leaves_out_heat_recovery(qtbot):
    window = open_window(qtbot, city.build(12))
    assert "熱回収" in window.open_page("shk", "credits").current_page().figures.totals()[0].note
