"""Small parts of a page. Whatever text they are given stays text."""

import html
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from PySide6.QtCore import QRect, QSize, Qt, QTimer, SignalInstance
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QFont,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QShowEvent,
    QTextLayout,
)
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from santei.i18n import _
from santei.ui.kit import theme

W = TypeVar("W", bound=QWidget)

GAP = 12
_LINE_HEIGHT = 1.45


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML that shows the text as it is."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def no_mnemonic(text: str) -> str:
    """For buttons, menus and tabs, where & would vanish."""
    return text.replace("&", "&&")


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class Live(QWidget):
    """A widget that follows a signal, but does no work while it is hidden."""

    def __init__(self, changed: SignalInstance) -> None:
        super().__init__()
        self._stale = True
        changed.connect(self.invalidate)

    def refresh(self) -> None:
        """Show the present state."""

    def invalidate(self) -> None:
        self._stale = True
        if self.isVisible():
            self.catch_up()

    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()
        super().showEvent(event)


class Label(QLabel):
    """The bundled font has no gap between lines, and QLabel cannot add one to plain text, so this draws them."""

    def __init__(self, text: str = "", role: str = "", wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setIndent(0)
        self.setProperty("role", role)
        self.setText(text)

    def set(self, text: str, tone: str = "") -> None:
        """Show a text in a tone of the theme, or hide when there is none."""
        self.setText(text)
        restyle(self, "tone", str(tone))
        _show_if(self, bool(text))

    def heightForWidth(self, width: int) -> int:
        area = self.contentsRect()
        if not self.wordWrap() or len(lines := self._lines(width - self.width() + area.width())) < 2:
            return super().heightForWidth(width)
        return self.height() - area.height() + self._height_of(lines)

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        if not self.wordWrap() or len(lines := self._lines(area.width())) < 2:
            super().paintEvent(event)
            return
        spare = area.height() - self._height_of(lines)
        top = area.top() + (max(0, spare) // 2 if self.alignment() & Qt.AlignmentFlag.AlignVCenter else 0)
        flags = self.alignment() & Qt.AlignmentFlag.AlignHorizontal_Mask | Qt.AlignmentFlag.AlignTop
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self.foregroundRole()))
            for number, line in enumerate(lines):
                painter.drawText(
                    QRect(area.left(), top + number * self._pitch(), area.width(), self._pitch()), flags, line
                )

    def _pitch(self) -> int:
        return round(self.fontInfo().pixelSize() * _LINE_HEIGHT)

    def _height_of(self, lines: tuple[str, ...]) -> int:
        return (len(lines) - 1) * self._pitch() + self.fontMetrics().height()

    def _lines(self, width: int) -> tuple[str, ...]:
        self.ensurePolished()
        return _wrapped(self.text(), self.font(), width)


@lru_cache(maxsize=2048)
def _wrapped(text: str, font: QFont, width: int) -> tuple[str, ...]:
    lines = []
    for paragraph in text.split("\n"):
        layout, units = QTextLayout(paragraph, font), paragraph.encode("utf-16-le", "replace")
        option = layout.textOption()
        option.setWrapMode(option.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            lines.append(units[start : start + 2 * line.textLength()].decode("utf-16-le", "replace"))
        layout.endLayout()
    return tuple(lines)


class Badge(Label):
    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(wrap=False)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.set(text, tone)


class Banner(QFrame):
    """A message with the icon of its level: error, warning, note or good. It hides while it has no text."""

    def __init__(self, text: str = "", level: str = "note") -> None:
        super().__init__()
        self._icon, self._label = QLabel(), Label()
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(12, 9, 12, 9)
        self._layout.setSpacing(10)
        self._layout.addWidget(self._icon)
        self._layout.addWidget(self._label, 1)
        self.set(text, level)

    def text(self) -> str:
        return self._label.text()

    def set(self, text: str, level: str = "note") -> None:
        self._label.setText(text)
        self._icon.setPixmap(theme.icon(str(level)).pixmap(18, 18))
        self.setAccessibleName(text)
        restyle(self, "tone", str(level))
        _show_if(self, bool(text))

    def add_button(self, text: str, action: Callable[[], object]) -> QPushButton:
        made = button(text, action)
        self._layout.addWidget(made)
        return made


class Toast(Label):
    """A passing message at the foot of a window."""

    def __init__(self, window: QWidget) -> None:
        super().__init__()
        self.setParent(window)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def say(self, text: str) -> None:
        window = self.window()
        self.setText(text)
        self.ensurePolished()
        width = min(self.fontMetrics().horizontalAdvance(text) + 56, window.width() - 80)
        height = self.heightForWidth(width)
        self.setGeometry((window.width() - width) // 2, window.height() - height - 84, width, height)
        self.show()
        self.raise_()
        self._timer.start(2500 + 60 * len(text))
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))


class PageStack(QStackedWidget):
    """Its height is the window's to give. Qt would otherwise measure the text of every hidden page at each layout."""

    def hasHeightForWidth(self) -> bool:
        return False


class Card(QFrame):
    def __init__(self, title: str = "", intro: str = "") -> None:
        super().__init__()
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(20, 16, 20, 16)
        self.body.setSpacing(GAP)
        self.setAccessibleName(title)
        if title:
            self.add(label(title, "heading"))
        if intro:
            self.add(label(intro, "muted"))

    def add(self, widget: W, stretch: int = 0) -> W:
        self.body.addWidget(widget, stretch)
        return widget


class Button(QPushButton):
    """Enter presses the button that has the focus, as on Windows, without making it a dialog's default."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.click()


class Panel(Button):
    """A button whose face is laid out from other widgets."""

    def sizeHint(self) -> QSize:
        layout = self.layout()
        return layout.sizeHint() if layout else super().sizeHint()

    def minimumSizeHint(self) -> QSize:
        layout = self.layout()
        return layout.minimumSize() if layout else super().minimumSizeHint()


class Tile(Panel):
    """A large button with a line of explanation."""

    def __init__(self, title: str, detail: str, action: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.setSpacing(6)
        layout.addWidget(label(title, "strong"))
        layout.addWidget(label(detail, "small"))
        layout.addStretch()
        self.clicked.connect(lambda: action())


def label(text: str = "", role: str = "", wrap: bool = True) -> Label:
    """Roles: title, heading, strong, muted, small."""
    return Label(text, role, wrap)


def button(text: str, action: Callable[[], object] | None = None, role: str = "") -> QPushButton:
    """Roles: primary, link."""
    made = Button(no_mnemonic(text))
    made.setProperty("role", role)
    made.setAccessibleName(text)
    made.setAutoDefault(False)
    made.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    if role == "link":
        made.setCursor(Qt.CursorShape.PointingHandCursor)
    if action:
        made.clicked.connect(lambda: action())
    return made


def search_box(placeholder: str = "") -> QLineEdit:
    box = QLineEdit()
    box.setPlaceholderText(placeholder or _("Filter rows"))
    box.setAccessibleName(box.placeholderText())
    box.setClearButtonEnabled(True)
    box.addAction(theme.icon("search"), QLineEdit.ActionPosition.LeadingPosition)
    return box


def tab_widget(name: str) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setAccessibleName(name)
    tabs.tabBar().setAccessibleName(name)
    return tabs


def show_choice(group: QButtonGroup, answer: bool | None) -> None:
    """Of the radio buttons 1 for yes and 0 for no, neither is chosen while unanswered."""
    group.setExclusive(False)
    for choice in group.buttons():
        choice.setChecked(answer is not None and group.id(choice) == int(answer))
    group.setExclusive(True)


def row(*widgets: QWidget | None) -> QWidget:
    """Widgets side by side. None is the gap that stretches; without one they keep to the left."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(8)
    for widget in widgets if None in widgets else (*widgets, None):
        if widget is None:
            layout.addStretch()
            continue
        if isinstance(widget, Label) and len(widget.text()) < 40:
            widget.setWordWrap(False)
        layout.addWidget(widget)
    return holder


def frame(name: str) -> QFrame:
    """A surface that the style sheet knows by name."""
    made = QFrame()
    made.setObjectName(name)
    return made


def column(parent: QWidget, margin: int = 0, spacing: int = GAP) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    return layout


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    return area


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _show_if(widget: QWidget, shown: bool) -> None:
    # Showing a widget that has no parent yet would open it as a window.
    if not shown or widget.parentWidget() is not None:
        widget.setVisible(shown)
    else:
        widget.setAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide, False)
