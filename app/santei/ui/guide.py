"""The offline guide: the Markdown pages of resources/guide, with their contents and a search."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidgetItem, QTextBrowser, QWidget

from santei.i18n import _
from santei.model.text import fold
from santei.paths import RESOURCES
from santei.ui.kit import theme
from santei.ui.kit.dialogs import fit_on_screen
from santei.ui.kit.widgets import column, frame, search_box
from santei.ui.kit.wizard import contents_list

FOLDER = RESOURCES / "guide"

_HEADING_PIXELS = {1: 24, 2: 18}
_IMAGE_WIDTH = 700


def pages() -> dict[str, str]:
    """The text of each topic: the index, then those it links to in its order, then any others."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.md"))}
    linked = re.findall(r"\]\(([\w-]+)\.md", texts["index"])
    return {topic: texts[topic] for topic in ("index", *linked, *texts) if topic in texts}


class GuideWindow(QDialog):
    """It stays open beside the main window."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Santei guide"))
        self._pages = pages()
        self.topic = ""
        self.search, self.contents = search_box(_("Search the guide")), contents_list(_("Contents of the guide"))
        for text in self._pages.values():
            QListWidgetItem(text.partition("\n")[0].lstrip("# "), self.contents)
        self.browser = QTextBrowser()
        self.browser.setAccessibleName(self.windowTitle())
        self.browser.setOpenLinks(False)
        self.browser.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.browser.setSearchPaths([str(FOLDER)])
        sidebar = frame("sidebar")
        sidebar.setFixedWidth(260)
        side = column(sidebar, 10, 8)
        side.addWidget(self.search)
        side.addWidget(self.contents)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(sidebar)
        layout.addWidget(self.browser, 1)
        self.contents.currentRowChanged.connect(self._load)
        self.browser.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._narrow)
        fit_on_screen(self, 1040, 760)

    def show_topic(self, topic: str) -> None:
        self.search.clear()
        self.contents.setCurrentRow(list(self._pages).index(topic) if topic in self._pages else 0)
        self.show()
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    def _load(self, row: int) -> None:
        if row >= 0:
            self.topic = list(self._pages)[row]
            self.browser.setMarkdown(_unwrapped(self._pages[self.topic]))
            _style(self.browser.document())
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text().strip())

    def _follow(self, url: QUrl) -> None:
        if url.isRelative() and Path(url.path()).stem in self._pages:  # the guide never leaves this PC
            self.show_topic(Path(url.path()).stem)

    def _narrow(self, text: str) -> None:
        words = [fold(word) for word in text.split()]
        found = [row for row, page in enumerate(self._pages.values()) if all(word in fold(page) for word in words)]
        for row in range(self.contents.count()):
            self.contents.setRowHidden(row, row not in found)
        if words and found:
            self.contents.setCurrentRow(self.contents.currentRow() if self.contents.currentRow() in found else found[0])
            self._load(self.contents.currentRow())


def show_guide(window: QWidget, topic: str) -> None:
    """Each window has its own, since a modal dialog would block the main window's."""
    guide = window.findChild(GuideWindow, options=Qt.FindChildOption.FindDirectChildrenOnly) or GuideWindow(window)
    guide.show_topic(topic)


def _unwrapped(text: str) -> str:
    """Markdown turns a line break into a space, which has no place inside a Japanese sentence."""
    return re.sub(r"(?m)^([^#|\n].*[^\x00-\x7f])\n *(?=[^\x00-\x7f])", r"\1", text)


def _style(document: QTextDocument) -> None:
    """Qt's Markdown takes no style sheet, and is too cramped for Japanese as it comes."""
    document.setDocumentMargin(28)
    document.setIndentWidth(28)
    block = document.begin()
    while block.isValid():
        cursor, form = QTextCursor(block), block.blockFormat()
        level, in_table = form.headingLevel(), cursor.currentTable() is not None
        if "\ufffc" in block.text():
            _fit_images(cursor)
        else:
            form.setLineHeight(125 if in_table else 160, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        form.setTopMargin(20 if level > 1 else 0)
        form.setBottomMargin(0 if in_table else 3 if block.textList() else 8)
        cursor.setBlockFormat(form)
        if level:
            heading = QTextCharFormat()
            heading.setFontWeight(700)
            heading.setProperty(QTextFormat.Property.FontPixelSize, _HEADING_PIXELS.get(level, 15))
            heading.setForeground(QColor(theme.ACCENT_DARK if level == 2 else theme.INK))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            cursor.setCharFormat(heading)
        _underline_links(block)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            _style_table(table)


def _underline_links(block: QTextBlock) -> None:
    """Colour alone must not mark them."""
    underlined = QTextCharFormat()
    underlined.setFontUnderline(True)
    for run in block.textFormats():
        if run.format.isAnchor():
            link = QTextCursor(block)
            link.setPosition(block.position() + run.start)
            link.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
            link.mergeCharFormat(underlined)


def _fit_images(cursor: QTextCursor) -> None:
    block = cursor.block()
    for match in re.finditer("\ufffc", block.text()):
        image = QTextCursor(block)
        image.setPosition(block.position() + match.start())
        image.movePosition(QTextCursor.MoveOperation.Right, QTextCursor.MoveMode.KeepAnchor)
        form = image.charFormat().toImageFormat()
        picture = QImage(str(FOLDER / form.name()))
        width = min(picture.width(), _IMAGE_WIDTH)
        # The document's own scaling would make the picture's text jagged.
        pixels = round(width * QGuiApplication.primaryScreen().devicePixelRatio())
        smooth = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        cursor.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(form.name()), smooth)
        form.setWidth(width)
        image.setCharFormat(form)


def _style_table(table: QTextTable) -> None:
    form = table.format()
    form.setCellPadding(7)
    form.setCellSpacing(0)
    form.setBorder(1)
    form.setBorderCollapse(True)
    form.setBorderBrush(QColor(theme.LINE))
    form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    form.setBottomMargin(12)
    form.setAlignment(Qt.AlignmentFlag.AlignLeft)
    table.setFormat(form)
    for number in range(table.columns()):
        cell = table.cellAt(0, number)
        shaded = cell.format()
        shaded.setBackground(QColor(theme.CANVAS))
        cell.setFormat(shaded)
