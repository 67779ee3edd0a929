from decimal import Decimal

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from santei.model.filer import Site
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.ui.kit.binding import bind_project
from santei.ui.kit.editors import OptionList
from santei.ui.kit.fields import CheckField, ChoiceField, NumberField, TextField
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.table import RecordTable
from santei.ui.session import Session
from support.window import ALT, CTRL, Key, answering, cell, click, find, paste, press, select, set_cell, show, type_text

FIELDS = [
    TextField("name", "名称"),
    NumberField("floor_area", "面積", unit="m2"),
    ChoiceField("facility_type", "種類", choices=["小学校", "中学校", "病院"]),
    CheckField("power_plant", "発電所"),
]
SITES = (Site("東", floor_area=Decimal(30)), Site("西", floor_area=Decimal(200)), Site("南"))


@pytest.fixture
def session(qapp):
    return Session(Project(sites=SITES), 2025)


@pytest.fixture
def table(qtbot, session):
    def findings():
        unmeasured = [site for site in session.project.sites if site.floor_area is None]
        return [Finding(Level.WARNING, "area", "面積が未入力", subject=site, field="floor_area") for site in unmeasured]

    return show(qtbot, RecordTable(bind_project(session).at("sites"), FIELDS, Site, findings))


def place(table):
    return table.view.currentIndex().row(), table.view.currentIndex().column()


def select_block(table, top_left, bottom_right):
    select(table, top_left[0], FIELDS[top_left[1]].path)
    block = QItemSelection(table.model.index(*top_left), table.model.index(*bottom_right))
    table.view.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def test_enter_after_a_run_of_tabs_goes_to_the_start_of_the_next_row(table, session):
    select(table, 3, "name")
    for text, key in (("北", Key.Key_Tab), ("１，２３４．５", Key.Key_Tab), ("病", Key.Key_Return)):
        type_text(text)
        press(key)
    assert session.project.sites[3] == Site("北", floor_area=Decimal("1234.5"), facility_type="病院")
    assert place(table) == (4, 0)


def test_an_arrow_key_stores_what_was_typed_and_moves(table, session):
    select(table, 0, "name")
    type_text("本庁")
    press(Key.Key_Right)
    assert (session.project.sites[0].name, place(table)) == ("本庁", (0, 1))


@pytest.mark.parametrize("text", ["1,00", "10³", "NaN", "約500", "△5", "5 ha"])
def test_a_refused_number_stays_in_its_editor_until_escape(table, session, text):
    set_cell(table, 0, "floor_area", text)
    assert table.view.editor.text() == text
    assert table.banner.text()
    press(Key.Key_Escape)
    assert table.view.editor is None
    assert not session.dirty


def test_a_pasted_block_adds_rows_and_is_one_step_to_undo(table, session):
    paste(table, 2, "name", '南館\t"1,000"\t病院\t○\r\n北\t-\t\t\r\n')
    south = Site("南館", floor_area=Decimal(1000), facility_type="病院", power_plant=True)
    assert session.project.sites[2:] == (south, Site("北"))
    session.undo_stack.undo()
    assert table.shown_records() == list(SITES)


def test_one_bad_cell_stops_the_whole_paste_and_is_marked(table, session):
    paste(table, 0, "floor_area", "1\n#REF!\n3\n")
    assert session.project.sites == SITES
    assert "2行目「面積」の列" in table.banner.text()
    assert "#REF!" in table.model.index(1, 1).data(Qt.ItemDataRole.ToolTipRole)


def test_a_block_wider_than_the_table_is_refused_rather_than_cut(table, session):
    paste(table, 0, "facility_type", "病院\t○\t余り")
    assert session.project.sites == SITES
    assert "収まりません" in table.banner.text()


def test_a_copied_formula_stays_text_in_a_spreadsheet_and_comes_back_unchanged(table, session):
    set_cell(table, 0, "name", "=1+1")
    select_block(table, (0, 0), (1, 1))
    press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text() == "'=1+1\t30\n西\t200\n"
    paste(table, 3, "name", QApplication.clipboard().text())
    assert session.project.sites[3:] == session.project.sites[:2]


def test_fill_down_copies_the_top_cell_and_delete_leaves_cells_unanswered(table, session):
    select_block(table, (0, 1), (2, 1))
    press(Key.Key_D, CTRL)
    assert [site.floor_area for site in session.project.sites] == [30, 30, 30]
    press(Key.Key_Delete)
    assert [site.floor_area for site in session.project.sites] == [None, None, None]


def test_deleting_rows_asks_first_and_enter_answers_no(table, session):
    select(table, 1, "name")
    with answering(lambda dialog: press(Key.Key_Return)):
        click(table, "行を削除")
    assert session.project.sites == SITES
    with answering("削除する"):
        click(table, "行を削除")
    assert session.project.sites == (SITES[0], SITES[2])


def test_a_word_that_fits_two_choices_picks_neither(table, session):
    set_cell(table, 0, "facility_type", "学校")
    assert "小学校 / 中学校" in table.banner.text()
    assert not session.dirty


def test_a_choice_is_picked_by_keys_or_by_the_mouse(table, session):
    select(table, 0, "facility_type")
    press(Key.Key_Down, ALT)
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        press(key)
    assert table.view.currentIndex().row() == 0
    press(Key.Key_Down)
    press(Key.Key_Down, ALT)
    options = find(table, OptionList)
    corner = options.visualItemRect(options.item(2)).topLeft() + QPoint(9, 9)
    QTest.mouseClick(table.windowHandle(), Qt.MouseButton.LeftButton, pos=options.viewport().mapTo(table, corner))
    assert [site.facility_type for site in session.project.sites] == ["中学校", "病院", ""]


def test_space_ticks_a_box(table, session):
    set_cell(table, 1, "power_plant", True)
    assert [site.power_plant for site in session.project.sites] == [False, True, False]


def test_a_finding_is_shown_at_its_cell_until_it_is_mended(table):
    assert table.go_to(SITES[2], "floor_area")
    assert table.status.text() == "面積が未入力"
    assert table.model.index(2, 1).data(Qt.ItemDataRole.DecorationRole) is not None
    set_cell(table, 2, "floor_area", "5")
    assert table.model.index(2, 1).data(Qt.ItemDataRole.DecorationRole) is None


def test_an_edit_in_a_sorted_and_filtered_view_reaches_the_right_record(table, session):
    table.sort_by(1)
    table.sort_by(1)
    select(table, 0, "name")
    press(Key.Key_F, CTRL)
    type_text("0")
    press(Key.Key_Return)
    assert [site.name for site in table.shown_records()] == ["西", "東"]
    set_cell(table, 0, "name", "西館")
    assert [site.name for site in session.project.sites] == ["東", "西館", "南"]


def test_a_read_only_table_opens_no_editor(table, session):
    session.load(session.project, read_only=True)
    select(table, 0, "name")
    type_text("x")
    assert table.view.editor is None
    assert cell(table, 0, "name") == "東"


def test_results_sort_by_value_keep_the_total_last_and_are_cut_not_rounded(qtbot):
    results = show(qtbot, ResultTable([ResultColumn("名称"), ResultColumn("排出量", 1, "t")]))
    results.set_rows([("a", Decimal("2999.99")), ("b", None), ("c", 30)], [("計", Decimal("3029.99"))])
    results.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    results.copy_all()
    assert QApplication.clipboard().text() == "名称\t排出量 (t)\nc\t30.0\na\t2,999.9\nb\t—\n計\t3,029.9\n"
