"""Questions and messages. Their text stays text, and a question that destroys something defaults to No."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QGridLayout, QHBoxLayout, QLabel, QLineEdit, QWidget

from santei.i18n import _, pgettext
from santei.ui import settings
from santei.ui.kit import theme
from santei.ui.kit.focus import commit_typing, focus_input
from santei.ui.kit.widgets import button, column, label, restyle, scrolling

W = TypeVar("W", bound=QWidget)

_MESSAGE_WIDTH, _MESSAGE_HEIGHT = 480, 380


def fit_on_screen(window: QWidget, width: int, height: int) -> None:
    """Take this size, or as much of it as the screen has."""
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width() - 40), min(height, room.height() - 60))


class Dialog(QDialog):
    """A titled dialog. With `accept` it has that button and Cancel; without, only Close."""

    def __init__(self, parent: QWidget | None, title: str, intro: str = "", accept: str = "") -> None:
        super().__init__(parent.window() if parent else None)  # or it would take the colours of the top bar
        self.setWindowTitle(title)
        self.setMinimumWidth(480)
        outer = column(self, 20, 16)
        content = QWidget()
        self.body = column(content)
        self.buttons = QHBoxLayout()
        outer.addWidget(content, 1)
        outer.addLayout(self.buttons)
        self.add(label(title, "heading"))
        if intro:
            self.add(label(intro, "muted"))
        self.buttons.addStretch()
        self.accept_button = button(accept or pgettext("dialog", "Close"), self._confirm, "primary" if accept else "")
        self.buttons.addWidget(self.accept_button)
        self.accept_button.setDefault(True)
        if accept:
            self.buttons.addWidget(button(pgettext("dialog", "Cancel"), self.reject))

    def add(self, widget: W, stretch: int = 0) -> W:
        self.body.addWidget(widget, stretch)
        return widget

    def fit(self, width: int, height: int) -> None:
        fit_on_screen(self, width, height)

    def run(self) -> bool:
        """Show the dialog until it is answered, then dispose of it."""
        if self.focusWidget() is None:
            focus_input(self)
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted

    def _confirm(self) -> None:
        from santei.ui.kit.form import Form

        commit_typing()
        if all(form.accepts_all() for form in self.findChildren(Form)):
            self.accept()


class MessageBox(QDialog):
    """Its result is the number of the button pressed, from one. Closing it gives zero."""

    def __init__(self, parent: QWidget | None, tone: str, title: str, text: str, answers: Sequence[str]) -> None:
        super().__init__(parent.window() if parent else None)  # or it would take the colours of the top bar
        self.setWindowTitle("Santei")
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        icon, words, choices = QLabel(), QWidget(), QHBoxLayout()
        icon.setPixmap(theme.icon(tone).pixmap(32, 32))
        lines = column(words)
        lines.addWidget(label(title, "strong"))
        if text:
            lines.addWidget(label(text))
        lines.addStretch()
        words.setFixedWidth(_MESSAGE_WIDTH)
        height = lines.heightForWidth(_MESSAGE_WIDTH)
        area = scrolling(words)
        area.setFixedSize(_MESSAGE_WIDTH + 16, min(max(height, 36), _MESSAGE_HEIGHT) + 2)
        self.buttons = [button(answer, partial(self.done, number)) for number, answer in enumerate(answers, 1)]
        choices.addStretch()
        for made in self.buttons:
            made.setAutoDefault(True)
            made.setMinimumWidth(88)
            choices.addWidget(made)
        grid = QGridLayout(self)
        grid.setContentsMargins(24, 24, 20, 18)
        grid.setSpacing(16)
        grid.addWidget(icon, 0, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(area, 0, 1)
        grid.addLayout(choices, 1, 0, 1, 2)

    def ask(self, default: int) -> int:
        restyle(self.buttons[default], "role", "primary")
        self.buttons[default].setDefault(True)
        self.buttons[default].setFocus()
        number = self.exec()
        self.deleteLater()
        return number


def choose(
    parent: QWidget | None,
    title: str,
    text: str,
    answers: Sequence[str],
    default: int | None = None,
    tone: str = "note",
) -> int | None:
    """The index of the chosen answer, or None for Cancel, which is also the default unless another is given."""
    box = MessageBox(parent, tone, title, text, [*answers, pgettext("dialog", "Cancel")])
    number = box.ask(-1 if default is None else default)
    return number - 1 if 0 < number <= len(answers) else None


def confirm(parent: QWidget | None, title: str, consequence: str, yes: str = "") -> bool:
    return choose(parent, title, consequence, [yes or pgettext("dialog", "Continue")], tone="warning") == 0


def inform(parent: QWidget | None, title: str, text: str = "") -> None:
    MessageBox(parent, "note", title, text, ["OK"]).ask(0)


def warn(parent: QWidget | None, title: str, text: str = "") -> None:
    MessageBox(parent, "warning", title, text, ["OK"]).ask(0)


def ask_text(parent: QWidget | None, title: str, prompt: str, text: str = "") -> str | None:
    dialog = Dialog(parent, title, prompt, "OK")
    edit = dialog.add(QLineEdit(text))
    edit.setAccessibleName(title)
    edit.setFocus()
    return edit.text().strip() if dialog.run() else None


def open_files(parent: QWidget | None, title: str, filters: str) -> list[Path]:
    names, _filter = QFileDialog.getOpenFileNames(parent, title, settings.folder(), filters)
    return [_remember(name) for name in names]


def open_file(parent: QWidget | None, title: str, filters: str) -> Path | None:
    name, _filter = QFileDialog.getOpenFileName(parent, title, settings.folder(), filters)
    return _remember(name) if name else None


def open_folder(parent: QWidget | None, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, settings.folder())
    return _remember(name) if name else None


def save_file(parent: QWidget | None, title: str, name: str, filters: str) -> Path | None:
    """`name` is the proposed file name, whose suffix the chosen one is given."""
    safe = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name).lstrip(". ")
    proposed = str(Path(settings.folder(), safe))
    chosen, _filter = QFileDialog.getSaveFileName(parent, title.rstrip("…"), proposed, filters)
    if not chosen:
        return None
    path, suffix = _remember(chosen), Path(name).suffix
    if path.suffix.lower() == suffix.lower() or f"*{path.suffix.lower() or '?'}" in re.findall(r"\*\.\w+", filters):
        return path
    path = path.with_name(path.name + suffix)  # the file dialog has not asked about this name
    question = _("Replace {name}?").format(name=path.name)
    return path if not path.exists() or confirm(parent, question, _("Its present contents will be lost.")) else None


def _remember(name: str) -> Path:
    settings.put("folder", str(Path(name).parent))
    return Path(name)
