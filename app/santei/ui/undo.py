"""The stack of edits. QUndoStack is not used: Python's garbage collector can free its commands a second time."""

from typing import Protocol

from PySide6.QtCore import QObject, Signal

_STEPS = 500


class Command(Protocol):
    label: str

    def redo(self) -> None: ...

    def undo(self) -> None: ...


class UndoStack(QObject):
    changed = Signal()
    clean_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.done: list[Command] = []
        self.undone: list[Command] = []
        self.is_clean = True
        self._saved_at: int | None = 0  # how many were done when the file was saved, if that can be reached again

    def push(self, command: Command) -> None:
        if self._saved_at is not None and self._saved_at > len(self.done):
            self._saved_at = None
        self.undone.clear()
        self.done.append(command)
        if len(self.done) > _STEPS:
            del self.done[0]
            self._saved_at = self._saved_at - 1 if self._saved_at else None
        command.redo()  # last, since an edit may prompt another
        self._announce()

    def undo(self) -> None:
        if self.done:
            self.undone.append(self.done.pop())
            self.undone[-1].undo()
            self._announce()

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.undone.pop())
            self.done[-1].redo()
            self._announce()

    def clear(self, clean: bool) -> None:
        self.done, self.undone, self._saved_at = [], [], 0 if clean else None
        self._announce()

    def mark_clean(self) -> None:
        self._saved_at = len(self.done)
        self._announce()

    def _announce(self) -> None:
        was_clean, self.is_clean = self.is_clean, self._saved_at == len(self.done)
        self.changed.emit()
        if was_clean != self.is_clean:
            self.clean_changed.emit()
