"""The stack of edits. QUndoStack is not used: Python's garbage collector can free its commands a second time."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QObject, Signal

_STEPS = 500


Step = Callable[[], None]


class Command(Protocol):
    """Each way is got ready first, which changes nothing. None if the user cancelled that."""

    label: str

    def prepare_redo(self) -> Step | None: ...

    def prepare_undo(self) -> Step | None: ...


class UndoStack(QObject):
    changed = Signal()
    clean_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.done: list[Command] = []
        self.undone: list[Command] = []
        self.is_clean = True
        self._saved_at: int | None = 0  # how many were done when the file was saved, if that can be reached again

    def push(self, command: Command) -> bool:
        if (step := command.prepare_redo()) is None:
            return False
        if self._saved_at is not None and self._saved_at > len(self.done):
            self._saved_at = None
        self.undone.clear()
        self.done.append(command)
        if len(self.done) > _STEPS:
            del self.done[0]
            self._saved_at = self._saved_at - 1 if self._saved_at else None
        step()  # last, since an edit may prompt another
        self._announce()
        return True

    def undo(self) -> None:
        if self.done and (step := self.done[-1].prepare_undo()):
            self.undone.append(self.done.pop())
            step()
            self._announce()

    def redo(self) -> None:
        if self.undone and (step := self.undone[-1].prepare_redo()):
            self.done.append(self.undone.pop())
            step()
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
