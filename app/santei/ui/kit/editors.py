"""The boxes in which a field is typed, in a form or in a cell."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QMoveEvent,
    QPainter,
    QTextBlockFormat,
    QTextCursor,
)
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTextEdit,
    QWidget,
)

from santei.i18n import _
from santei.ui.kit import theme
from santei.ui.kit.fields import ChoiceField, DateField, Field, NumberField, Option, TextField
from santei.ui.kit.widgets import Toast, tooltip

Index = QModelIndex | QPersistentModelIndex

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_DETAIL = Qt.ItemDataRole.UserRole
_STEPS = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_PageDown: 9, Qt.Key.Key_PageUp: -9}  # in rows
_ROWS_SHOWN = 10
_ROWS_LISTED = 400


def opens_list(event: QKeyEvent) -> bool:
    alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
    return event.key() == Qt.Key.Key_F4 or (alt and event.key() == Qt.Key.Key_Down)


def say_not_entered(widget: QWidget, name: str) -> None:
    """The message at a field goes out of sight with its page, so the window repeats it."""
    if toast := widget.window().findChild(Toast):
        toast.say(_("What was typed for {field} could not be taken, and has not been entered.").format(field=name))


class LineEdit(QLineEdit):
    committed = Signal()

    def __init__(self, field: Field, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(field.label)
        self.setAccessibleDescription(field.hint)
        self.setAcceptDrops(False)  # a dropped file is for the window
        if field.right_aligned:
            self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if isinstance(field, NumberField | DateField):
            self.setInputMethodHints(Qt.InputMethodHint.ImhPreferNumbers)
        if isinstance(field, TextField):
            self.setPlaceholderText(field.placeholder)

    def commit_typing(self) -> None:
        self.committed.emit()

    def settle(self) -> None:
        """Turn what the user pointed at into text."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            # With nothing typed here, undo and redo are the project's. Only X11 takes Ctrl+E for the line's end.
            replays = not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo))
            if replays or (event.key() == Qt.Key.Key_E and event.matches(keys.MoveToEndOfLine)):
                return False
        return super().event(event)


class MemoEdit(QTextEdit):
    """Plain text, in the only kind of box whose lines can be spaced."""

    committed = Signal()

    def __init__(self, field: TextField) -> None:
        super().__init__()
        self.setAccessibleName(field.label)
        self.setPlaceholderText(field.placeholder)
        self.setTabChangesFocus(True)
        self.setAcceptRichText(False)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.setFixedHeight(112)
        self.setText("")

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)
        cursor, spacing = QTextCursor(self.document()), QTextBlockFormat()
        spacing.setLineHeight(145, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.mergeBlockFormat(spacing)
        self.document().clearUndoRedoStacks()

    def commit_typing(self) -> None:
        self.committed.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.committed.emit()


class OptionList(QListWidget):
    """Drawn over the window instead of as a pop-up, which would take the keyboard from the input method."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setUniformItemSizes(True)
        self.setItemDelegate(_DetailDelegate(self))
        self.setAccessibleName(_("Choices"))


class _DetailDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        area = option.rect.adjusted(option.fontMetrics.horizontalAdvance(index.data()) + 28, 0, -8, 0)
        detail = option.fontMetrics.elidedText(index.data(_DETAIL) or "", Qt.TextElideMode.ElideRight, area.width())
        painter.save()
        painter.setPen(QColor(theme.MUTED))
        painter.drawText(area, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, detail)
        painter.restore()


class ChoiceEdit(LineEdit):
    """A drop-down that narrows as the user types. With several candidates it never picks one unasked."""

    def __init__(self, field: ChoiceField, record: Callable[[], Any], parent: QWidget | None = None) -> None:
        super().__init__(field, parent)
        self._field, self._record = field, record
        self._list: OptionList | None = None
        self._options: list[Option] = []
        self._chosen: Option | None = None
        self.is_browsed = False  # the user has moved through the open list by key
        self.addAction(theme.icon("down"), QLineEdit.ActionPosition.TrailingPosition).triggered.connect(self._toggle)
        self.textEdited.connect(self._narrow)

    @property
    def is_open(self) -> bool:
        return self._list is not None

    def listed(self) -> list[str]:
        return [str(option) for option in self._options] if self._list else []

    def chosen(self) -> Option | None:
        """The option picked from the list, which tells apart two that share a label."""
        return self._chosen if self._chosen and str(self._chosen) == self.text() else None

    def open_list(self) -> None:
        record = self._record()
        self._show(self._field.options(record), self._field.named(self.text(), record))

    def close_list(self) -> None:
        self.is_browsed = False
        if self._list is not None:
            shown, self._list = self._list, None
            shown.setFocusProxy(None)  # type: ignore[arg-type]
            shown.hide()
            shown.deleteLater()

    def settle(self) -> None:
        if self._list is not None and 0 <= self._list.currentRow() < len(self._options):
            self._chosen = self._options[self._list.currentRow()]
            self.setText(str(self._chosen))
        self.close_list()

    def _toggle(self) -> None:
        self.setFocus()
        if self.is_open:
            self.close_list()
        else:
            self.open_list()

    def _narrow(self, text: str) -> None:
        record = self._record()
        options, named = self._field.matches(text, record), self._field.named(text, record)
        if named and named.value not in [option.value for option in options[:_ROWS_LISTED]]:
            options.insert(0, named)
        check = self._field.check
        stands = self._field.free and not (check and check(text, record))  # the text itself would be taken
        alone = options[0] if len(options) == 1 and text.strip() and not stands else None
        self._show(options, named or alone)

    def _show(self, options: list[Option], current: Option | None) -> None:
        if not options or self.isReadOnly():
            self.close_list()
            return
        shown = self._list or self._make_list()
        self._options = options[:_ROWS_LISTED]
        shown.clear()
        for option in self._options:
            item = QListWidgetItem(str(option), shown)
            item.setData(_DETAIL, option.detail)
            item.setToolTip(tooltip(f"{option}\n{option.detail}".strip()))
            if current and option.value == current.value:
                shown.setCurrentItem(item)
        if len(options) > _ROWS_LISTED:
            QListWidgetItem(_("Type to narrow the list."), shown).setFlags(Qt.ItemFlag.NoItemFlags)
        self._place(shown)
        shown.show()
        shown.raise_()
        shown.scrollTo(shown.currentIndex())

    def _make_list(self) -> OptionList:
        self._list = OptionList(self.window())
        self._list.setFocusProxy(self)
        self._list.itemClicked.connect(self._pick)
        self.destroyed.connect(self._list.deleteLater)
        return self._list

    def _place(self, shown: OptionList) -> None:
        window, metrics = self.window(), self.fontMetrics()
        widest = max(metrics.horizontalAdvance(f"{option}{option.detail}") for option in self._options)
        width = min(max(self.width(), widest + 64), 640, window.width())
        corner = self.mapTo(window, QPoint(0, 0))
        above, below = corner.y(), window.height() - corner.y() - self.height()
        height = min(shown.sizeHintForRow(0) * min(shown.count(), _ROWS_SHOWN) + 4, max(above, below))
        top = corner.y() + self.height() if height <= below else corner.y() - height
        shown.setGeometry(max(0, min(corner.x(), window.width() - width)), top, width, height)

    def _pick(self) -> None:
        self.settle()
        self.committed.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab:
            self.settle()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(Qt.Key(event.key()))
        if self._list is None and (opens_list(event) or step == 1):
            self.open_list()
        elif self._list is not None and step:
            self.is_browsed = True
            self._list.setCurrentRow(max(0, min(self._list.currentRow() + step, len(self._options) - 1)))
        elif self._list is not None and event.key() in ENTER_KEYS:
            self._pick()
        elif self._list is not None and event.key() == Qt.Key.Key_Escape:
            self.close_list()
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.is_open:
            self.open_list()
            self.selectAll()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.close_list()
        super().focusOutEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.close_list()
        super().hideEvent(event)

    def moveEvent(self, event: QMoveEvent) -> None:
        if self._list is not None:
            self._place(self._list)
        super().moveEvent(event)


def line_edit(field: Field, record: Callable[[], Any], parent: QWidget | None = None) -> LineEdit:
    return ChoiceEdit(field, record, parent) if isinstance(field, ChoiceField) else LineEdit(field, parent)


def entered(field: Field, record: Any, editor: LineEdit | MemoEdit) -> Any:
    """The record with what an editor holds. Raises a SanteiError that says what is wrong."""
    if isinstance(editor, ChoiceEdit) and (option := editor.chosen()):
        return field.store(record, option.value)
    return record if editor.text() == field.text(record) else field.enter(record, editor.text())
