import datetime
import os
import subprocess
import sys
from decimal import Decimal

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QPushButton

from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.finding import Level, at_entry
from santei.model.project import Project
from santei.rules.editions import known_years
from santei.store import project_file
from santei.ui import guide, registry, settings
from santei.ui.home import deadline_text
from santei.ui.kit.preview import PreviewStep
from support.window import (
    CTRL,
    Key,
    add_row,
    answering,
    cell,
    choosing_file,
    click,
    fill,
    find,
    focus,
    open_window,
    press,
    select,
    set_cell,
    text_of,
    type_text,
)

KEROSENE = Entry("本庁舎", "灯油", Decimal(1000), "L", 2025)
TOWN = Project(Filer("<b>A&B</b>"), sites=(Site("本庁舎"),), entries=(KEROSENE,))
SMALLEST_SCREEN = (1280, 640)  # 1920 × 1080 at 150 %, less the task bar and the title bar


def test_a_new_project_is_saved_and_opens_again_from_the_recent_files(qtbot, tmp_path):
    window = open_window(qtbot)
    click(window, "新規作成")
    click(window, "活動量")
    entry = add_row(window.current_page().table, site="本庁舎", activity="灯油", quantity="1000")
    assert "*" in window.windowTitle()
    with choosing_file(tmp_path / "山田 太郎"):
        press(Key.Key_S, CTRL)
    assert window.windowTitle() == "山田 太郎 - Santei"
    window.close()
    again = open_window(qtbot)
    click(again, "山田 太郎")
    assert again.session.project.entries == (entry,)


def test_saving_takes_the_cell_that_is_being_typed(qtbot, tmp_path):
    window = open_window(qtbot, TOWN)
    select(window.open_page("ledger").table, 0, "quantity")
    type_text("42")
    with choosing_file(tmp_path / "a.santei"):
        press(Key.Key_S, CTRL)
    assert project_file.load(tmp_path / "a.santei").entries[0].quantity == 42


def test_unsaved_edits_keep_the_window_open_unless_they_are_given_up(qtbot):
    window = open_window(qtbot, TOWN)
    set_cell(window.open_page("ledger").table, 0, "quantity", "5")
    with answering("キャンセル"):
        assert not window.close()
    with choosing_file(), answering("保存する"):
        assert not window.close()
    with answering("保存しない"):
        assert window.close()


def test_undo_and_redo_work_from_the_keyboard(qtbot):
    table = open_window(qtbot, TOWN).open_page("ledger").table
    set_cell(table, 0, "quantity", "5")
    press(Key.Key_Z, CTRL)
    assert cell(table, 0, "quantity") == "1,000"
    press(Key.Key_Y, CTRL)
    assert cell(table, 0, "quantity") == "5"


def test_a_recent_file_that_is_gone_is_explained_and_forgotten(qtbot, tmp_path):
    settings.remember_file(tmp_path / "消えた.santei")
    window = open_window(qtbot)
    with answering("OK"):
        click(window, "消えた")
    assert settings.recent_files() == []
    assert window.current_key == "welcome"


def test_a_dropped_project_is_opened(qtbot, tmp_path):
    project_file.save(tmp_path / "a.santei", TOWN)
    window, files = open_window(qtbot), QMimeData()
    files.setUrls([QUrl.fromLocalFile(str(tmp_path / "a.santei"))])
    drop = QDropEvent(QPointF(), Qt.DropAction.CopyAction, files, Qt.MouseButton.NoButton, Qt.KeyboardModifier(0))
    window.dropEvent(drop)
    qtbot.waitUntil(lambda: window.current_key == "home")
    assert window.session.project.entries == TOWN.entries
    assert "<b>A&B</b>" in text_of(window)


def test_a_year_with_no_law_is_refused_unless_it_is_taken_as_provisional(qtbot):
    window, year = open_window(qtbot, TOWN), known_years()[-1] + 1
    with answering("キャンセル"):
        window.chooser.choose_year(year)
    assert window.session.year == window.chooser.years.currentData() == 2025
    with answering("暫定で算定する"):
        window.chooser.choose_year(year)
    assert window.session.year == year
    assert window.session.facts.provisional
    assert "暫定" in text_of(window)


def test_every_report_opens_for_a_year_with_no_law_and_says_why_it_has_no_figures(qtbot):
    window = open_window(qtbot, TOWN, known_years()[-1] + 1)
    for key in ("ledger", *(report.key for report in registry.REPORTS)):
        window.open_page(key)
        assert find(window, QPushButton, "暫定で算定する")


def test_the_home_page_says_that_the_manuals_farm_must_report(qtbot):
    window = open_window(qtbot)
    click(window, "牧場")
    card = window.current_page().cards["shk"]
    assert card.badge.text() == "報告が必要"
    assert "5,829.3" in text_of(card)  # the manual's CH4


def test_the_deadline_counts_down_only_when_it_is_near():
    deadline = datetime.date(2026, 7, 31)
    assert deadline_text(deadline, datetime.date(2026, 7, 21)) == "提出期限 2026年7月31日（あと10日）"
    assert deadline_text(deadline, datetime.date(2026, 8, 1)) == "提出期限 2026年7月31日"


def test_a_finding_about_another_years_entry_leads_to_its_cell(qtbot):
    window = open_window(qtbot, TOWN, 2024)
    window.session.go_to(at_entry(KEROSENE, Level.ERROR, "unit", "", "unit"))
    table = window.current_page().table
    assert (window.session.year, table.current_record()) == (2025, KEROSENE)
    assert table.view.currentIndex().column() == table.column_of("unit")


def test_a_wizard_keeps_its_step_when_the_year_changes(qtbot):
    window = open_window(qtbot, TOWN)
    window.open_page("shk", "checks")
    window.chooser.choose_year(2024)
    assert (window.current_key, window.current_page().current_key) == ("shk", "checks")


def test_keys_alone_reach_a_reports_pdf(qtbot, tmp_path):
    window = open_window(qtbot, TOWN)
    press(Key.Key_1, CTRL)
    press(Key.Key_P, CTRL)
    assert isinstance(window.current_page().current_page(), PreviewStep)
    with choosing_file(tmp_path / "a.pdf"):
        press(Key.Key_E, CTRL)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_f1_opens_the_guide_at_the_page_in_sight_and_the_guide_is_searchable(qtbot):
    window = open_window(qtbot, TOWN)
    window.open_page("ledger")
    press(Key.Key_F1)
    viewer = window.findChild(guide.GuideWindow)
    assert viewer.topic == "ledger"
    focus(viewer.search)
    type_text("下方向へコピー")
    assert viewer.topic == "tables"


def test_about_credits_the_data(qtbot):
    window, read = open_window(qtbot), []
    with answering(lambda dialog: (read.append(dialog.tabs.widget(0).toPlainText()), dialog.reject())):
        window.menus.show_about()
    assert "e-Gov" in read[0]
    assert "公共データ利用規約" in read[0]


def test_the_program_starts_without_its_heavy_libraries_and_stays_light_on_a_dark_system():
    script = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication
application = QApplication([])
application.setPalette(QPalette(QColor("black")))
from santei.ui.app import run
QTimer.singleShot(50, application.quit)
run(None)
heavy = {"pandas", "numpy", "openpyxl", "reportlab", "pypdfium2", "santei.engine.calculator"} & set(sys.modules)
palette = application.palette()
print(sorted(heavy), palette.base().color().lightness() > 200, palette.text().color().lightness() < 60)
"""
    started = subprocess.run([sys.executable, "-c", script], capture_output=True, env=os.environ, timeout=60)
    assert started.stdout.strip() == b"[] True True", started.stderr


def test_walking_away_from_a_refused_amount_is_not_silent(qtbot):
    window = open_window(qtbot, TOWN)
    select(window.open_page("ledger").table, 0, "quantity")
    type_text("1,00")
    click(window, "ホーム")
    assert window.session.project == TOWN
    assert "反映されていません" in window.toast.text()


def test_undo_reaches_the_project_from_a_field_that_has_the_focus(qtbot):
    window = open_window(qtbot, TOWN)
    focus(fill(window.open_page("shk", "filer"), "name", "架空町").editor)
    press(Key.Key_Z, CTRL)
    assert window.session.project == TOWN


def test_a_spreadsheet_dropped_on_the_welcome_page_goes_to_the_importer(qtbot, tmp_path):
    (tmp_path / "a.csv").write_text("事業所,活動,数量,単位\n本庁舎,灯油,1000,L\n", encoding="cp932")
    window = open_window(qtbot)
    with answering(lambda dialog: dialog.accept_button.click()):
        window.files.take([tmp_path / "a.csv"])
    assert [entry.quantity for entry in window.session.project.entries] == [1000]
