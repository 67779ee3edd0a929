"""Drive the real widgets as a user does: by keys, clicks and the clipboard."""

import gc
from contextlib import contextmanager
from unittest import mock

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QFileDialog,
    QLabel,
    QRadioButton,
    QWidget,
)

from santei.ui.kit import theme
from santei.ui.kit.focus import reveal
from santei.ui.kit.form import Form
from santei.ui.kit.tasks import Background, ProgressDialog

Key = Qt.Key
CTRL, ALT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.AltModifier
_PLAIN = Qt.KeyboardModifier.NoModifier


def show(qtbot, widget, size=(1280, 660)):
    """Show a widget in the product's theme, as the active window. Hidden widgets do not refresh."""
    if not QApplication.instance().styleSheet():
        theme.apply(QApplication.instance())
    gc.disable()  # as santei.ui.collector does, so that no worker thread destroys a Qt object
    qtbot.addWidget(widget, before_close_func=_wind_up)
    widget.resize(*size)
    widget.show()
    activate(widget)
    return widget


def _wind_up(widget):
    for job in widget.findChildren(Background):
        job.wait(widget, "")
    gc.enable()
    if session := getattr(widget, "session", None):
        session.undo_stack.mark_clean()


def open_window(qtbot, project=None, year=None):
    """The main window: on the welcome page, or on the home page of a project."""
    from santei.ui.main_window import MainWindow

    window = show(qtbot, MainWindow())
    if project is not None:
        window.files.start(project, year)
    return window


def activate(widget):
    for _attempt in range(200):
        if QApplication.activeWindow() is widget.window():
            return
        widget.window().activateWindow()
        QTest.qWait(1)


def focus(widget):
    activate(widget)
    reveal(widget)


def press(key, modifiers=_PLAIN):
    QTest.keyClick(QApplication.focusWidget(), key, modifiers)


def type_text(text):
    """Type into whatever has the focus. QTest itself cannot type Japanese."""
    for letter in text:
        event = QKeyEvent(QEvent.Type.KeyPress, Key.Key_unknown, _PLAIN, letter)
        QApplication.sendEvent(QApplication.focusWidget(), event)


def find(parent, kind, name=""):
    """The first visible widget of a kind, by a part of its accessible name if one is given."""
    found = [child for child in parent.findChildren(kind) if child.isVisible() and name in child.accessibleName()]
    assert found, f"no visible {kind.__name__} named {name!r}"
    return next((child for child in found if child.accessibleName() == name), found[0])


def click(parent, text):
    """Click the visible button, tile or check box whose text holds `text`."""
    buttons = [child for child in parent.findChildren(QAbstractButton) if child.isVisible()]
    names = [(child, (child.text(), child.accessibleName())) for child in buttons]
    found = [child for child, name in names if text in name] or [c for c, name in names if text in "\n".join(name)]
    assert found, f"no button {text!r} among {[name for _child, name in names]}"
    assert found[0].isEnabled(), f"the button {text!r} is disabled"
    focus(found[0])
    found[0].click()


def fill(parent, name, value):
    """Fill the visible form field that has this path or label. True and False tick a box or answer yes or no."""
    forms = [form for form in (parent, *parent.findChildren(Form)) if isinstance(form, Form)]
    rows = [row for form in forms for row in form.rows.values() if row.isVisible()]
    row = next((row for row in rows if name in (row.field.path, row.field.label)), None)
    assert row, f"no field {name!r} among {[row.field.path for row in rows]}"
    focus(row.editor)
    if isinstance(row.editor, QCheckBox):
        if row.editor.isChecked() != value:
            row.editor.click()
    elif isinstance(value, bool):
        row.editor.findChildren(QRadioButton)[0 if value else 1].click()
    else:
        row.editor.selectAll()
        press(Key.Key_Delete)
        type_text(str(value))
        press(Key.Key_Tab)
        row.editor.clearFocus()
    return row


def select(table, row, path):
    focus(table.view)
    column = table.column_of(path)
    assert column is not None, f"no column {path!r} among {[field.path for field in table.model.fields]}"
    table.view.move_to(row, column)


def set_cell(table, row, path, value):
    """Type over a cell and press Enter. The row after the last makes a new record."""
    select(table, row, path)
    index = table.view.currentIndex()
    if index.flags() & Qt.ItemFlag.ItemIsUserCheckable:
        if (index.data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Checked) != value:
            press(Key.Key_Space)
        return
    assert index.flags() & Qt.ItemFlag.ItemIsEditable, f"the cell {path!r} takes no input"
    type_text(str(value))
    press(Key.Key_Return)


def add_row(table, values=None, **named):
    """Type a new row, cell by cell in the order given, and fail if the table refuses one."""
    row = len(table.shown_records())
    for path, value in {**(values or {}), **named}.items():
        set_cell(table, row, path, value)
        assert table.view.editor is None, f"{path}={value!r} was refused: {table.banner.text()}"
    return table.model.record(row)


def cell(table, row, path):
    table.catch_up()
    return table.model.index(row, table.column_of(path)).data() or ""


def paste(table, row, path, text):
    select(table, row, path)
    QApplication.clipboard().setText(text)
    press(Key.Key_V, CTRL)


def text_of(parent):
    """Everything that the visible labels say."""
    return "\n".join(label.text() for label in parent.findChildren(QLabel) if label.isVisible() and label.text())


@contextmanager
def answering(*answers):
    """Answer the dialogs that the block opens, in order, each by a button's text or by a function of the dialog.

    Yields a list that fills with what each dialog said. An unexpected dialog is closed and fails the test.
    """
    waiting, said, failures, seen = list(answers), [], [], []

    def answer(dialog):
        if isinstance(QApplication.activeModalWidget(), ProgressDialog):
            seen.remove(dialog)  # answered inside that dialog's loop, it would keep the work from ever returning
            return
        said.append(text_of(dialog))
        try:
            assert waiting, f"unexpected dialog: {said[-1]}"
            reply = waiting.pop(0)
            activate(dialog)
            click(dialog, reply) if isinstance(reply, str) else reply(dialog)
        except BaseException as error:
            failures.append(error)
            dialog.reject()

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not isinstance(dialog, ProgressDialog) and not any(dialog is old for old in seen):
            seen.append(dialog)
            QTimer.singleShot(0, lambda: answer(dialog))

    timer = QTimer(interval=5)
    timer.timeout.connect(look)
    timer.start()
    try:
        yield said
    finally:
        timer.stop()
    if failures:
        raise failures[0]
    assert not waiting, f"{len(waiting)} dialogs did not open; those that did said {said}"


@contextmanager
def choosing_file(*paths):
    """Stand in for the system's file dialogs. With no path the user cancels."""
    names = [str(path) for path in paths]
    first = names[0] if names else ""
    with mock.patch.multiple(
        QFileDialog,
        getOpenFileName=lambda *_arguments: (first, ""),
        getOpenFileNames=lambda *_arguments: (names, ""),
        getSaveFileName=lambda *_arguments: (first, ""),
        getExistingDirectory=lambda *_arguments: first,
    ):
        yield


def shown_widgets(parent):
    """It does not look inside what is hidden, which is most of a window."""
    children = parent.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return [widget for child in children if child.isVisible() for widget in (child, *shown_widgets(child))]


def unnamed_controls(parent):
    """The visible controls that a screen reader could not name."""
    return [
        child
        for child in shown_widgets(parent)
        if child.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not (child.focusProxy() or child.accessibleName() or (isinstance(child, QAbstractButton) and child.text()))
    ]
