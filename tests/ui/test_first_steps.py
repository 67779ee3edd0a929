"""The places where a first-time user hesitated or was misled."""

import datetime
from decimal import Decimal

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from santei.engine.calculator import Calculator
from santei.exchange.importing.batch import Batch
from santei.forms import shk_report
from santei.i18n import sentences
from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.filing import Filing
from santei.model.leak import Asset
from santei.model.project import Project
from santei.model.quality import Notation, Quality
from santei.samples import city
from santei.ui.guide import GuideWindow
from santei.ui.kit import dialogs
from santei.ui.kit.form import Form
from santei.ui.kit.preview import file_name
from santei.ui.municipal.status import status
from santei.ui.session import Session
from santei.ui.shk import progress
from support import filers, pdf
from support.window import (
    CTRL,
    Key,
    add_row,
    answering,
    click,
    fill,
    find,
    focus,
    open_window,
    paste,
    press,
    set_cell,
    text_of,
    type_text,
)

HALL = Site("役場")


def wizard_of(qtbot, project, step=""):
    return open_window(qtbot, project, 2025).open_page("shk", step)


def test_sentences_are_joined_by_a_space_in_english_only():
    assert sentences("未満です。", "", "報告は不要です。") == "未満です。報告は不要です。"
    assert sentences("It is less.", "", "None is due.") == "It is less. None is due."


def test_typing_can_start_as_soon_as_a_step_is_shown(qtbot):
    wizard = wizard_of(qtbot, Project())
    type_text("架空町")
    focus(wizard.next_button)
    press(Key.Key_Return)
    type_text("役場")
    press(Key.Key_Return)
    assert (wizard.session.project.filer.name, wizard.session.project.sites) == ("架空町", (HALL,))


def test_the_only_industry_that_a_word_finds_is_taken(qtbot):
    wizard = wizard_of(qtbot, Project())
    fill(wizard, "industry.code", "酪農")
    assert wizard.session.project.filer.industry.code == "0121"


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("環境", "環境大臣"),
        ("環境省", ""),
        ("国家公安委員会", "国家公安委員会"),
        ("環境大臣、総務大臣", "環境大臣、総務大臣"),
        ("環境、総務大臣", ""),
    ],
)
def test_a_form_is_never_addressed_to_a_part_of_a_ministers_title(qtbot, typed, kept):
    wizard = wizard_of(qtbot, Project())
    row = fill(wizard, "industry.minister", typed)
    assert (wizard.session.project.filer.industry.minister, bool(row.refusal)) == (kept, not kept)


def test_every_empty_field_that_the_checks_ask_of_a_town_is_marked_as_required(qtbot):
    wizard = wizard_of(qtbot, Project(Filer(municipality=True)))
    rows = [row for form in wizard.current_page().findChildren(Form) for row in form.rows.values()]
    asked = {finding.field for finding in progress.filer_findings(wizard.session)}
    assert "corporate_number" in asked
    assert asked <= {row.field.path for row in rows if row.field.required}


@pytest.mark.parametrize(
    ("text", "held", "typed"), [("役", Qt.KeyboardModifier.NoModifier, True), ("s", CTRL, False)], ids=["kanji", "ctrl"]
)
def test_a_character_typed_on_a_cell_is_not_offered_to_the_shortcuts(qtbot, text, held, typed):
    view = wizard_of(qtbot, Project(), "sites").current_page().table.view
    event = QKeyEvent(QEvent.Type.ShortcutOverride, Key.Key_S, held, text)
    event.ignore()
    QApplication.sendEvent(view, event)
    assert event.isAccepted() is typed


def test_the_head_of_the_questions_says_how_many_are_left_below(qtbot):
    page = wizard_of(qtbot, Project(), "questions").current_page()
    click(page, "どれも行っていない")
    page.catch_up()
    assert "あと2件" in page.intro_label.text()
    for question in page.questions.values():
        if question.isVisible():
            question.no.click()
    page.catch_up()
    assert "未回答" not in page.intro_label.text()


@pytest.mark.parametrize(("report", "ticked"), [("municipal", True), ("shk", False)])
def test_another_bodys_kinds_of_facility_count_for_the_municipal_total_only(qtbot, report, ticked):
    works = Site("浄化センター", body="水道局", facility_type="下水処理場")
    project = Project(Filer("架空町", municipality=True), {"水道局": Filer("架空町水道局")}, (HALL, works))
    page = open_window(qtbot, project, 2025).open_page(report, "questions").current_page()
    assert page.kinds["下水処理場"].isChecked() is ticked


def test_a_supplier_in_use_heads_the_list(qtbot):
    row = filers.entry("電気", 1000, "kWh", supplier="中部電力ミライズ(株)")
    table = wizard_of(qtbot, filers.project([row]), "energy").current_page().table
    assert table.fields.by_path["supplier"].options(table.model.record(0))[0].value == row.supplier


def test_the_preview_names_a_form_that_goes_with_the_report_but_is_printed_apart(qtbot):
    window = open_window(qtbot, city.build(12))
    assert "「様式第2」もあわせて提出" in text_of(window.open_page("leak", "preview").current_page())
    assert "あわせて提出" not in text_of(window.open_page("shk", "preview").current_page())


def test_printing_without_a_printer_says_so(qtbot, monkeypatch):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    page = wizard_of(qtbot, filers.project([filers.electricity(1000)]), "preview").current_page()
    with answering("OK") as said:
        page.print()
    assert "プリンターが見つかりません" in said[0]


def test_the_guides_links_are_underlined_and_its_other_words_are_not(qtbot):
    window = open_window(qtbot)
    guide = GuideWindow(window)
    guide.show_topic("start")
    for words, linked in (("プレビューと印刷", True), ("用意するもの", False)):
        assert guide.browser.document().find(words).charFormat().fontUnderline() is linked


def test_a_usual_energy_table_fits_a_small_screen_with_the_supplier_in_full(qtbot):
    supplier = "東京電力エナジーパートナー"
    rows = [
        filers.entry("電気", 510_000, "kWh", month=10, supplier=supplier),
        filers.entry("都市ガス", 900_000, "m3", supplier="東京ガス", equipment="ボイラー"),
    ]
    table = wizard_of(qtbot, filers.project(rows), "energy").current_page().table
    QApplication.processEvents()
    assert table.view.horizontalScrollBar().maximum() == 0
    assert table.view.columnWidth(table.column_of("supplier")) > table.fontMetrics().horizontalAdvance(supplier)
    assert table.column_of("kind") is None


@pytest.mark.parametrize("report", ["shk", "municipal", "energy"])
def test_a_citys_energy_table_fits_a_screen_of_1366_pixels(qtbot, report):
    window = open_window(qtbot, city.build(40))
    window.resize(1366, 690)
    table = window.open_page(report, "energy").current_page().table
    QApplication.processEvents()
    assert table.view.horizontalScrollBar().maximum() == 0


def test_the_one_large_amount_of_a_long_table_is_not_cut_short(qtbot):
    rows = [filers.electricity(123_456_789_012 if number == 1 else 5) for number in range(300)]
    table = wizard_of(qtbot, filers.project(rows), "energy").current_page().table
    digits = table.fontMetrics().horizontalAdvance("123,456,789,012")
    assert table.view.columnWidth(table.column_of("quantity")) > digits


def test_fuel_is_still_offered_after_electricity_is_entered_before_the_questions(qtbot):
    table = wizard_of(qtbot, filers.project([filers.electricity(1000)]), "energy").current_page().table
    assert "灯油" in {option.value for option in table.fields.by_path["activity"].options(table.new_entry())}


def test_a_pasted_table_with_its_own_headings_is_handed_to_the_import(qtbot):
    wizard = wizard_of(qtbot, Project(sites=(HALL,)), "energy")
    table = wizard.current_page().table
    paste(table, 0, "site", "施設名\t灯油(L)\t軽油(L)\n役場\t4,000\t300\n")

    def accept(dialog):
        qtbot.waitUntil(dialog.accept_button.isEnabled)
        dialog.accept()

    with answering(accept):
        click(table, "見出しから読み取る")
    assert [(one.activity, one.quantity) for one in wizard.session.project.entries] == [("灯油", 4000), ("軽油", 300)]


@pytest.mark.parametrize(
    ("topic", "gases"),
    [
        ("livestock", []),
        ("switchgear", ["sf6"]),
        ("products", ["non_energy", "n2o", "hfc"]),
        ("electronics", ["n2o", "hfc", "pfc", "sf6", "nf3"]),
    ],
)
def test_a_gas_gets_a_step_only_where_there_is_likely_something_to_enter(qtbot, topic, gases):
    keys = wizard_of(qtbot, Project().with_year(2025, topics={topic: True})).shown_keys()
    assert keys[keys.index("energy") + 1 : keys.index("credits")] == gases


def test_a_seldom_gas_is_offered_with_the_others_and_gets_its_step_with_its_first_row(qtbot):
    wizard = wizard_of(qtbot, Project(sites=(HALL,)).with_year(2025, topics={"switchgear": True}), "sf6")
    table = wizard.current_page().table
    assert "鉄道用整流器の廃棄" in {one.value for one in table.fields.by_path["activity"].options(table.new_entry())}
    set_cell(table, 0, "activity", "鉄道用整流器の廃棄")
    assert "pfc" in wizard.shown_keys()


def test_the_details_of_a_herd_stay_in_sight_after_its_row_is_finished(qtbot):
    page = wizard_of(qtbot, Project(sites=(HALL,)).with_year(2025, topics={"livestock": True}), "herds").current_page()
    add_row(page.table, animal="乳用牛(搾乳牛)", head="100")
    assert page.table.current_record() is None
    add_row(page.handling, stream="ふん尿混合", treatment="貯留")
    assert len(page.session.facts.farm.herds[0].handling) == 1


def test_the_shk_checks_are_silent_about_rows_that_are_for_other_reports(qapp):
    rows = [
        filers.entry("自動車の走行", 9000, "km", kind="ガソリン軽貨物車"),
        filers.entry("冷媒の充塡", 5, "kg", kind="整備時", substance="R-22", month=6),
    ]
    session = Session(filers.project(rows), 2025)
    assert len([one for one in progress.result(session).findings if isinstance(one.subject, Entry)]) >= len(rows)
    assert not [one for one in progress.findings(session) if isinstance(one.subject, Entry)]


def test_a_renamed_body_keeps_its_sites_figures_and_filings(qtbot):
    old, new = "教委", "教育委員会"
    project = Project(
        Filer("架空町", municipality=True),
        {old: Filer("架空町教育委員会")},
        (HALL, Site("小学校", body=old)),
        filings=(Filing("shk", 2024, datetime.date(2025, 7, 1), old),),
    )
    project = project.with_shk(2025, old, employees=30).with_year(2025, quality=Quality((), (Notation(body=old),)))
    window = open_window(qtbot, project, 2025)
    window.session.choose(body=old)

    def rename(dialog):
        find(dialog, QLineEdit).setText(new)
        dialog.accept()

    with answering(rename):
        click(window.open_page("shk", "filer"), "名前を変更")
    renamed = window.session.project
    assert (window.session.body, list(renamed.bodies), renamed.shk(2025, new).employees) == (new, [new], 30)
    assert {one.body for one in (renamed.sites[1], *renamed.filings, *renamed.year(2025).quality.notations)} == {new}
    window.session.undo_stack.undo()
    assert window.session.project == project


@pytest.mark.parametrize(("name", "due"), [("架空町", None), ("架空衛生組合", None), ("架空食品株式会社", False)])
def test_a_town_that_has_not_ticked_its_box_is_not_told_that_no_total_is_due(qapp, name, due):
    assert status(Session(Project(Filer(name)), 2025)).due is due


def test_an_imported_fill_takes_its_refrigerant_from_the_register():
    batch = Batch(Project(sites=(HALL,), assets=(Asset("AC-1", "役場", substance="R-410A"),)), 2025)
    batch.add_text("site\tactivity\tkind\tasset\tquantity\tunit\n役場\t冷媒の充塡\t整備時\tAC-1\t12\tkg")
    assert [(one.substance, one.quantity) for one in batch.review().entries] == [("R-410A", Decimal(12))]


def test_the_class_of_a_designated_site_is_printed_in_table_6():
    project = filers.project([filers.electricity(20_000_000)], sites=[filers.site(filers.WORKS, energy_class="第一種")])
    assert "（第一種）" in pdf.squash(pdf.text(shk_report.render(Calculator(project), 2025).pdf))


@pytest.mark.parametrize("year", [2010, 2025, 2026])
def test_blank_rows_never_continue_the_list_of_sites_on_a_new_page(year):
    project = filers.project([filers.entry("家畜の飼養", 5000, "頭", kind="乳用牛")], year)
    for page in map(pdf.squash, pdf.pages(shk_report.render(Calculator(project), year).pdf)):
        assert "一覧（続き）" not in page


def test_a_proposed_file_name_gives_the_year_once():
    assert file_name("様式第1　報告書", 2025, draft=True) == "様式第1　報告書_2025年度_下書き.pdf"
    assert file_name("令和7年度（2025年度）報告　架空町　計画", 2025, draft=False) == "令和7年度（2025年度）報告.pdf"


def test_each_body_is_proposed_a_file_name_of_its_own():
    assert file_name("様式第1", 2025, draft=False, body="教育委員会") == "様式第1_2025年度_教育委員会.pdf"


def test_the_menus_outlive_the_pages_of_an_earlier_project(qtbot):
    window = open_window(qtbot, city.build(12))
    window.open_page("shk", "checks")
    window.files.start(Project(sites=(HALL,)))
    qtbot.wait(1)
    assert window.open_page("sites").table.shown_records() == [HALL]


def test_a_question_asked_from_the_dark_top_bar_is_in_dark_letters(qtbot):
    window, lightness = open_window(qtbot, Project()), []

    def read(dialog):
        labels = [one for one in dialog.findChildren(QLabel) if one.text()]
        lightness.extend(one.palette().color(one.foregroundRole()).lightness() for one in labels)
        dialog.reject()

    with answering(read):
        dialogs.confirm(window.chooser, "暫定で算定しますか？", "参考値です。")
    assert lightness
    assert max(lightness) < 128
