"""A grid that moves and edits as a spreadsheet does."""

from PySide6.QtCore import QEvent, QObject, QRect, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QHideEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from santei.i18n import _, sentences
from santei.model.finding import SanteiError
from santei.ui.kit import theme
from santei.ui.kit.editors import (
    ENTER_KEYS,
    ChoiceEdit,
    Index,
    LineEdit,
    entered,
    line_edit,
    opens_list,
    say_not_entered,
)
from santei.ui.kit.fields import ChoiceField
from santei.ui.kit.table_model import Cell, RecordModel
from santei.ui.kit.widgets import label, restyle

ROW_HEIGHT = 30

_EDITOR_WIDTH = 130
_Key = Qt.Key
_Trigger = QAbstractItemView.EditTrigger
_TAB_KEYS = (_Key.Key_Tab, _Key.Key_Backtab)
_ARROWS = (_Key.Key_Up, _Key.Key_Down, _Key.Key_Left, _Key.Key_Right)


class Grid(QTableView):
    """The look that editable and read-only tables share, with a message while there is nothing to show."""

    def __init__(self) -> None:
        super().__init__()
        self._placeholder = label(role="muted")
        self._placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._placeholder.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = QVBoxLayout(self.viewport())
        layout.setContentsMargins(32, ROW_HEIGHT // 2, 32, 0)
        layout.addWidget(self._placeholder)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        # Highlighting asks whether a whole column is selected, which visits every row.
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)
        self.setMinimumHeight(5 * ROW_HEIGHT)

    def selected_cells(self) -> list[Cell]:
        selection = self.selectionModel().selection()
        cells = {
            (row, column)
            for part in map(selection.at, range(selection.count()))
            for row in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        }
        current = self.currentIndex()
        if not cells and current.isValid():
            return [(current.row(), current.column())]
        return sorted(cells)

    @property
    def placeholder(self) -> str:
        return self._placeholder.text()

    @placeholder.setter
    def placeholder(self, text: str) -> None:
        self._placeholder.set(text)


class RecordView(Grid):
    cell_stored = Signal()
    cell_activated = Signal(int, int)

    def __init__(self, model: RecordModel) -> None:
        super().__init__()
        self.records = model
        self.editor: LineEdit | None = None
        self.dropped = ""  # the column whose refused text the user walked away from
        self._typed_over = False  # editing began by typing, so the arrow keys leave the cell
        self._run_start: int | None = None  # the column where a run of Tabs began, to which Enter returns
        self.setModel(model)
        self.setItemDelegate(_CellDelegate(self))
        # With AnyKeyPressed Qt hands a composition that has begun to the new editor intact.
        self.setEditTriggers(_Trigger.AnyKeyPressed | _Trigger.DoubleClicked | _Trigger.EditKeyPressed)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)

    def move_to(self, row: int, column: int) -> None:
        model = self.records
        if model.rowCount():
            index = model.index(max(0, min(row, model.rowCount() - 1)), max(0, min(column, model.columnCount() - 1)))
            self.selectionModel().setCurrentIndex(index, self.selectionModel().SelectionFlag.ClearAndSelect)

    def store_editor(self, insist: bool) -> bool:
        """Store what is typed. If it is refused, `insist` keeps the editor open; otherwise the text is dropped."""
        editor, model = self.editor, self.records
        if editor is None:
            return True
        row, column = editor.property("row"), editor.property("column")
        field, record = model.fields[column], model.record(row)
        try:
            changed = record if row >= len(model.rows) and not editor.text() else entered(field, record, editor)
        except SanteiError as error:
            model.refused.emit(str(error) if insist else sentences(error, _("It has not been entered.")))
            restyle(editor, "invalid", True)
            editor.selectAll()
            if not insist:
                self.dropped = field.label
                self.drop_editor()
            return False
        self.drop_editor()
        if changed is not record and not model.write(_("Edit {field}").format(field=field.label), {row: changed}):
            return False
        self.cell_stored.emit()
        return True

    def drop_editor(self) -> None:
        editor, self.editor = self.editor, None
        if editor is not None:
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def editor_key(self, editor: LineEdit, event: QKeyEvent) -> bool:
        """Take the keys that end an edit."""
        key, listing = event.key(), isinstance(editor, ChoiceEdit)
        if key == _Key.Key_Escape:
            self.drop_editor()
            self.cell_stored.emit()
            return True
        leaves = key in _ARROWS and not listing and (self._typed_over or key in _ARROWS[:2])
        if not (leaves or key in ENTER_KEYS or key in _TAB_KEYS):
            return False
        # Choosing from a list by key stays in the cell, as in a spreadsheet.
        stays = key in ENTER_KEYS and isinstance(editor, ChoiceEdit) and editor.is_browsed
        editor.settle()
        if self.store_editor(insist=True) and not stays and not self._navigate(event):
            super().keyPressEvent(event)
        return True

    def open_list(self) -> None:
        self.edit(self.currentIndex())
        if isinstance(self.editor, ChoiceEdit):
            self.editor.open_list()

    def _navigate(self, event: QKeyEvent) -> bool:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        back = event.key() == _Key.Key_Backtab or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if event.key() in ENTER_KEYS:
            start, self._run_start = self._run_start, None
            self.move_to(row + (-1 if back else 1), column if start is None else start)
        elif event.key() in _TAB_KEYS:
            self._tab(row, column, -1 if back else 1)
        else:
            if event.key() in _ARROWS:
                self._run_start = None
            return False
        return True

    def _tab(self, row: int, column: int, step: int) -> None:
        """Go to the next cell that takes input; past either end, or from an empty new row, leave the table."""
        model, width = self.records, self.records.columnCount()
        self._run_start = column if self._run_start is None else self._run_start
        place = row * width + column + step
        while 0 <= place < model.rowCount() * width and abs(place // width - row) <= 1:
            if model.can_edit(*divmod(place, width)):
                if place // width != row:
                    self._run_start = None
                self.move_to(*divmod(place, width))
                return
            place += step
        self._leave(step > 0)

    def _leave(self, forward: bool) -> None:
        self._run_start = None
        self.setTabKeyNavigation(False)
        self.focusNextPrevChild(forward)
        self.setTabKeyNavigation(True)

    def _opens(self, index: Index) -> bool:
        """Whether a cell has something to show in place of an editor."""
        model = self.records
        explained = getattr(model.fields[index.column()], "explain", None) is not None
        return index.row() < len(model.rows) and (explained or model.locked(model.record(index.row())))

    def _arrow(self) -> QRect:
        """Where the current cell shows that it has a list."""
        index = self.currentIndex()
        if not index.isValid() or not isinstance(self.records.fields[index.column()], ChoiceField):
            return QRect()
        cell = self.visualRect(index)
        usable = self.records.can_edit(index.row(), index.column())
        return QRect(cell.right() - 23, cell.top() + 2, 22, cell.height() - 4) if usable else QRect()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and _is_typing(event):
            # Qt on Windows takes a character sent without a key, as by a touch keyboard, for the start of a shortcut.
            event.accept()
            return True
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in _TAB_KEYS:
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier or not self.currentIndex().isValid():
                self._leave(event.key() == _Key.Key_Tab)
                return True
            return self._navigate(event)
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if self.editor is not None:  # keys that the editor ignored, or that follow a composition
            self.editor_key(self.editor, event)
        elif not index.isValid():
            super().keyPressEvent(event)
        elif opens_list(event):
            self.open_list()
        elif event.key() in (*ENTER_KEYS, _Key.Key_Space) and self._opens(index):
            self.cell_activated.emit(index.row(), index.column())
        elif event.key() == _Key.Key_Backspace and self.records.can_edit(index.row(), index.column()):
            self.edit(index)
            if editor := self.editor:
                editor.clear()
        elif not self._navigate(event):
            super().keyPressEvent(event)
            self._typed_over = event.key() != _Key.Key_F2 and self.editor is not None

    def keyboardSearch(self, search: str) -> None:
        """Typing in a cell that takes no input must not jump to another row."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_start, self._typed_over = None, False
        self.store_editor(insist=False)
        if self._arrow().contains(event.position().toPoint()):
            self.open_list()
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and self._opens(index):
            self.cell_activated.emit(index.row(), index.column())
            return
        super().mouseDoubleClickEvent(event)
        if isinstance(self.editor, ChoiceEdit):
            self.editor.open_list()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    def currentChanged(self, current: Index, previous: Index) -> None:
        self.store_editor(insist=False)
        super().currentChanged(current, previous)
        # Qt turns the input method off on a read-only cell, and Windows then forgets that Japanese was on.
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.dropped:
            say_not_entered(self, self.dropped)
            self.dropped = ""
        super().hideEvent(event)

    def reset(self) -> None:
        self.editor = None
        super().reset()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.currentIndex().isValid() or self.editor is not None:
            return
        with QPainter(self.viewport()) as painter:
            if self.hasFocus() and (arrow := self._arrow()).isValid():
                painter.fillRect(arrow, QColor(theme.ACCENT_TINT))
                theme.icon("down").paint(painter, arrow.adjusted(3, 0, -3, 0))
            painter.setPen(QPen(QColor(theme.ACCENT if self.hasFocus() else theme.LINE), 2))
            painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))


def _is_typing(event: QKeyEvent) -> bool:
    held = event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
    return bool(event.text()) and event.text().isprintable() and not held


class _CellDelegate(QStyledItemDelegate):
    """Opens editors. The view stores what they hold, because storing may be refused."""

    def __init__(self, view: RecordView) -> None:
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.state &= ~QStyle.StateFlag.State_HasFocus

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model, row = self._view.records, index.row()
        editor = line_edit(model.fields[index.column()], lambda: model.record(row), parent)
        editor.setProperty("row", row)
        editor.setProperty("column", index.column())
        if row < len(model.rows):
            editor.setText(model.fields[index.column()].text(model.record(row)))
        editor.committed.connect(self._store)
        self._view.editor, self._view.dropped = editor, ""
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """An empty column may be too narrow to type in."""
        width = max(option.rect.width(), _EDITOR_WIDTH)
        left = max(0, min(option.rect.left(), self._view.viewport().width() - width))
        editor.setGeometry(left, option.rect.top(), width, option.rect.height())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """A repaint must not replace what is being typed."""

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        """See `RecordView.store_editor`."""

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not isinstance(editor, LineEdit) or editor is not self._view.editor:
            return False
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            return self._view.editor_key(editor, event)
        if event.type() == QEvent.Type.FocusOut and isinstance(event, QFocusEvent):
            away = event.reason() in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)
            if not away and QApplication.focusWidget() is not editor:
                self._store()
        return False

    def _store(self) -> None:
        self._view.store_editor(insist=False)
