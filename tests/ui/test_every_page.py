"""What must hold on every page and step of the window, whatever the project and the language."""

import re

import msgspec
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QRadioButton,
    QScrollArea,
    QTabBar,
    QTableView,
    QTabWidget,
)

from santei import i18n
from santei.model.project import Project
from santei.samples import city, farm
from santei.ui import guide, registry
from santei.ui.kit.table_view import RecordView
from santei.ui.kit.tasks import Background
from santei.ui.kit.wizard import Wizard
from support.window import CTRL, Key, activate, answering, open_window, press, shown_widgets, unnamed_controls

# What is left of 1366 x 768 and 1280 x 720 under the title bar and over the task bar of Windows 11.
SIZES = ((1366, 690), (1280, 642))
DIALOGS = ("import", "import-pasted", "next-year")
PROJECTS = {"empty": Project, "farm": farm.build, "city": lambda: city.build(12)}

JAPANESE = re.compile(r"[\u3040-\u30fa\u30fc\u4e00-\u9fff]+")
ENGLISH_WORDS = re.compile(r"\b[A-Za-z][a-z]+ [a-z]{2,}\b")
# Names from the law, and what the user must type or look for in a Japanese workbook.
NAMES = re.compile(
    r"様式第\d(の\d)?|\w+ 第\d+条\S*|事務事業編|特定\w+|\w+(大臣|局長|番号)|別紙|定期報告|平成\d+年度"
    r"|代替値|残差|言語|所管部署なし|\{\{\w+\}\}|\[\w+\]| / \S+"
)


def views(window):
    """Show each page, each of its steps and each of their tabs in turn."""
    for key in registry.PAGES:
        if key in DIALOGS:
            continue
        page = window.open_page(key)
        for step in page.shown_keys() if isinstance(page, Wizard) else [""]:
            window.open_page(key, step)
            for job in page.findChildren(Background):
                job.wait(window, "")
            QApplication.processEvents()
            yield f"{key}/{step}"
            for tabs in of_kind(shown_widgets(page), QTabWidget):
                for index in filter(tabs.isTabVisible, range(1, tabs.count())):
                    tabs.setCurrentIndex(index)
                    QApplication.processEvents()
                    yield f"{key}/{step}/{tabs.tabText(index)}"


def of_kind(widgets, kind):
    return [widget for widget in widgets if isinstance(widget, kind)]


def wording(parent):
    """What the program says, without the cells and fields that hold the user's data."""
    shown = shown_widgets(parent)
    texts = [child.text() for kind in (QLabel, QAbstractButton) for child in of_kind(shown, kind)]
    texts += [child.placeholderText() for child in of_kind(shown, QLineEdit)]
    texts += [child.accessibleName() for child in shown]
    texts += [bar.tabText(index) for bar in of_kind(shown, QTabBar) for index in range(bar.count())]
    texts += [box.itemText(index) for box in of_kind(shown, QComboBox) for index in range(box.count())]
    texts += [items.item(row).text() for items in of_kind(shown, QListWidget) for row in range(items.count())]
    for model in (table.model() for table in of_kind(shown, QTableView)):
        texts += [model.headerData(column, Qt.Orientation.Horizontal) or "" for column in range(model.columnCount())]
    return set(texts)


def untranslated(texts, project):
    if i18n.language() == "ja":
        return [text for text in texts if ENGLISH_WORDS.search(text) or "。 " in text]
    data = msgspec.json.encode(project).decode()
    return [text for text in texts if any(word not in data for word in JAPANESE.findall(NAMES.sub("", text)))]


def unreached_by_tab(window):
    """Of a group of radio buttons Tab reaches one, and the arrow keys the rest."""
    activate(window)
    reached = set()
    window.focusNextChild()
    while (widget := QApplication.focusWidget()) not in reached:
        reached.add(widget)
        press(Key.Key_Tab, CTRL) if isinstance(widget, RecordView) else press(Key.Key_Tab)
    groups = {widget.group() for widget in reached if isinstance(widget, QRadioButton)}
    return [
        child.accessibleName()
        for child in shown_widgets(window)
        if child.isEnabled() and child.focusPolicy() & Qt.FocusPolicy.TabFocus and not child.focusProxy()
        if child not in reached and not (isinstance(child, QRadioButton) and child.group() in groups)
    ]


def out_of_reach(window):
    """Buttons that are cut off or squeezed. A page may scroll down, but not sideways."""
    shown = shown_widgets(window)
    found, scrollers = [], of_kind(shown, QScrollArea)
    for child in of_kind(shown, QAbstractButton):
        place, area = QRect(child.mapTo(window, QPoint()), child.size()), window.rect()
        if any(scroller.isAncestorOf(child) for scroller in scrollers):
            area.adjust(0, -100_000, 0, 100_000)
        if (name := child.text()) and (not area.contains(place) or child.width() < child.minimumSizeHint().width()):
            found.append(name)
    return found + ["sideways"] * any(one.horizontalScrollBar().maximum() for one in scrollers)


def faults(window, project):
    found = {
        "unnamed": unnamed_controls(window),
        "untranslated": untranslated(wording(window), project),
        "no guide": [topic for topic in [window.current_page().guide] if topic not in guide.pages()],
    }
    for size in sorted(SIZES, key=lambda size: size != window.size().toTuple()):  # resizing is slow
        window.resize(*size)
        QApplication.processEvents()
        found[f"off {size}"] = out_of_reach(window) + ["too large"] * (window.size().toTuple() != size)
    if i18n.language() == "ja":
        found["no Tab"] = unreached_by_tab(window)
    return {name: items for name, items in found.items() if items}


@pytest.fixture(params=i18n.LANGUAGES)
def language(request, monkeypatch):
    monkeypatch.setenv("SANTEI_LANG", request.param)


@pytest.mark.parametrize("name", PROJECTS)
def test_every_page_is_named_translated_reachable_and_on_screen(qtbot, language, name):
    project = PROJECTS[name]()
    window = open_window(qtbot, project)
    found = {view: wrong for view in views(window) if (wrong := faults(window, project))}
    assert not found, "\n".join(f"{view}: {wrong}" for view, wrong in found.items())
    assert window.session.project is project, "looking at the pages changed the project"


@pytest.mark.parametrize("key", DIALOGS)
def test_the_tools_that_are_dialogs_are_named_and_translated(qtbot, language, key):
    project, found = farm.build(), []
    window = open_window(qtbot, project)
    QApplication.clipboard().setText("site\tactivity\tquantity\tunit\nA\tLPG\t5\tkg")

    def inspect(dialog):
        found.extend([*unnamed_controls(dialog), *untranslated(wording(dialog), project)])
        dialog.reject()

    with answering(inspect):
        window.open_page(key)
    assert not found


def test_the_welcome_page_and_the_menus_are_translated(qtbot, language):
    window = open_window(qtbot)
    menus = [action.text() for bar in window.menuBar().actions() for action in (bar, *bar.menu().actions())]
    assert not untranslated({*wording(window), *menus}, Project())
    assert not unnamed_controls(window)


@pytest.mark.parametrize("year", [2012, 2020, 2023, 2026, 2027])
def test_the_reports_open_in_a_year_under_any_edition(qtbot, year):
    project = city.build(12)
    entries = tuple(msgspec.structs.replace(entry, year=year) for entry in project.entries if entry.year == 2025)
    project = msgspec.structs.replace(project, entries=entries).with_year(year, provisional=year > 2026)
    window = open_window(qtbot, project, year)
    for report in registry.REPORTS:
        for step in window.open_page(report.key).shown_keys():
            window.open_page(report.key, step)
            assert not untranslated(wording(window), project)


def test_every_link_and_picture_in_the_guide_exists():
    pages = guide.pages()
    targets = {target for text in pages.values() for target in re.findall(r"\]\(([^)#]+)", text)}
    assert [target for target in targets if not (guide.FOLDER / target).is_file()] == []
    assert [topic for topic in pages if topic != "index" and f"({topic}.md)" not in pages["index"]] == []
