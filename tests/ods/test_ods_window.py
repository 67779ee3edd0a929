import openpyxl
import pytest
from PySide6.QtWidgets import QComboBox

from support import pdf
from support.window import answering, choosing_file, click, find, open_window, text_of, unnamed_controls

_PATIENCE = 60_000  # ms


@pytest.fixture
def page(qtbot):
    window = open_window(qtbot)
    click(window, "オゾン層破壊物質の推計")
    return settled(qtbot, window.current_page())


def settled(qtbot, page):
    qtbot.waitUntil(lambda: bool(page.workspace.estimate or page.workspace.refusal), timeout=_PATIENCE)
    return page


def choose(page, name, text):
    box = find(page, QComboBox, name)
    assert box.findText(text) >= 0
    box.setCurrentText(text)


def test_with_no_project_a_prefecture_finds_its_figure_in_table_trend_map_and_pdf(qtbot, page, tmp_path):
    assert "事業者の報告には算入しません" in text_of(page)
    choose(page, "都道府県", "岩手県")
    choose(page, "排出源", "エアゾール製品")
    totals = {row[0]: row[-1] for row in page.tabs.currentWidget().table.texts()}
    assert (totals["HCFC-22"], totals["HCFC-225"]) == ("43", "79")  # table 7-6
    choose(page, "排出源", "すべて")
    page.tabs.setCurrentIndex(1)
    qtbot.waitUntil(lambda: page.tabs.currentWidget().chart.chart is not None, timeout=_PATIENCE)
    assert "2030" in page.tabs.currentWidget().chart.accessibleDescription()
    page.tabs.setCurrentIndex(2)
    assert "沖縄県" in page.tabs.currentWidget().chart.accessibleDescription()
    assert unnamed_controls(page) == []
    with choosing_file(tmp_path / "推計.pdf"):
        click(page, "PDF に保存…")
    assert "2014年度岩手県" in pdf.squash(pdf.text((tmp_path / "推計.pdf").read_bytes()))
    choose(page, "推計する年度", "1990")
    assert "推計できません" in settled(qtbot, page).banner.text()
    assert not page.tabs.currentWidget().chart.isVisible()


def test_the_inputs_go_out_and_come_back_edited_with_a_finding_at_the_cell(qtbot, page, tmp_path):
    path = tmp_path / "入力.xlsx"
    with choosing_file(path):
        click(page, "入力を書き出す…")
    book = openpyxl.load_workbook(path)
    book["家庭用エアコン"]["H5"] = 3000
    book.save(path)
    with choosing_file(path):
        click(page, "入力を読み込む…")
    assert "エラー" in settled(qtbot, page).banner.text()
    page.tabs.setCurrentIndex(4)
    qtbot.waitUntil(lambda: "入力.xlsx [家庭用エアコン] H5" in text_of(page), timeout=_PATIENCE)
    edited = path.read_bytes()
    with choosing_file(path), answering("OK"):
        click(page, "結果を Excel で保存…")
    assert path.read_bytes() == edited
