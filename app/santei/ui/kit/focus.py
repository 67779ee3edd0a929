"""Where the cursor is, and what is being typed there."""

from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QLineEdit,
    QRadioButton,
    QScrollArea,
    QTableView,
    QTabWidget,
    QTextEdit,
    QWidget,
)


def commit_typing(window: QWidget | None = None) -> None:
    """Have the field or cell that is being typed in hand over its text, as before saving or leaving a page.

    Name the `window` if it may be in the background, as when a file is dropped on it.
    """
    widget = window.focusWidget() if window else QApplication.focusWidget()
    if widget is not None and (commit := getattr(widget, "commit_typing", None)):
        QApplication.inputMethod().commit()
        commit()


def reveal(widget: QWidget) -> None:
    """Give a widget the focus, turning tabs and scrolling as needed."""
    parent = widget.parentWidget()
    while parent is not None:
        if isinstance(parent, QTabWidget):
            for page in filter(None, map(parent.widget, range(parent.count()))):
                if page.isAncestorOf(widget):
                    parent.setCurrentWidget(page)
        elif isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget)
        parent = parent.parentWidget()
    widget.setFocus()


def focus_input(page: QWidget) -> bool:
    """Put the cursor where typing starts on a page. False if it has nothing to type in."""
    # PySide takes what nextInFocusChain returns for a child, and later invalidates it with the supposed parent.
    for widget in page.findChildren(QWidget):
        if _takes_input(widget) and widget.isVisibleTo(page) and widget.isEnabled():
            widget.setFocus()
            return True
    return False


def _takes_input(widget: QWidget) -> bool:
    if isinstance(widget, QTableView):
        return widget.tabKeyNavigation()  # a table of results has none
    if isinstance(widget, QLineEdit):
        return not widget.isClearButtonEnabled()  # which marks a search box
    return isinstance(widget, QTextEdit | QCheckBox | QRadioButton)
