"""The open project, the chosen year and body, and the undo stack. Every page reads and edits through it."""

import datetime
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from santei.i18n import _
from santei.model.entry import fiscal_year
from santei.model.finding import Finding
from santei.model.project import Project, Year
from santei.model.splice import difference
from santei.ui.undo import Step, UndoStack

if TYPE_CHECKING:
    from santei.engine.calculator import Calculator

T = TypeVar("T")

QUICK_ENTRIES = 5000  # fewer are calculated before anyone could notice


def reporting_year() -> int:
    """The last complete fiscal year, which is the one being reported."""
    today = datetime.date.today()
    return fiscal_year(today.year, today.month) - 1


def opening_year(project: Project) -> int:
    return project.latest_year() or max(project.years, default=reporting_year())


class Session(QObject):
    changed = Signal()  # the project, the year or the body
    edited = Signal(object, str)  # the new project and a label, also for undo and redo
    loaded = Signal()  # another project took this one's place
    file_changed = Signal()  # path, dirty or read_only
    place_requested = Signal(object)
    page_requested = Signal(str, str)
    noticed = Signal(str)

    def __init__(self, project: Project | None = None, year: int | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = UndoStack(self)
        self.undo_stack.clean_changed.connect(self.file_changed)
        self.project = project or Project()
        self.year = year or opening_year(self.project)
        self.body = ""
        self.path: Path | None = None
        self.read_only = False
        # The window's way of calculating off the interface thread. It gives None if the user cancels.
        self.calculate_ahead: Callable[[Project, int, str], Calculator | None] | None = None
        self._calculator: Calculator | None = None
        self._memo: dict[Hashable, Any] = {}

    @property
    def facts(self) -> Year:
        return self.project.year(self.year)

    @property
    def dirty(self) -> bool:
        return not self.undo_stack.is_clean

    @property
    def calculator(self) -> "Calculator":
        """Brought up to date when asked for, so a page that shows no figure calculates none."""
        if self._calculator is None:
            from santei.engine.calculator import Calculator

            self._calculator = Calculator(self.project)
        self._calculator.update(self.project)
        return self._calculator

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute a value once until the project, the year or the body changes."""
        if key not in self._memo:
            self._memo[key] = compute()
        value: T = self._memo[key]
        return value

    def result(self, calculate: "Callable[[Calculator, int, str], T]") -> T:
        return self.memo(calculate, lambda: calculate(self.calculator, self.year, self.body))

    def edit(self, label: str, project: Project, year: int | None = None) -> bool:
        """Make one undoable change, and show `year`. False if it is read-only, or the user cancels the calculation."""
        if project is self.project:
            return self.choose(year)
        if self.read_only:
            self.notify(_("This file is open read-only, so nothing was changed. Use Save as to work on a copy."))
        elif self.undo_stack.push(_Edit(self, label, project, year or self.year)):
            return True
        self.changed.emit()  # widgets drop what was typed
        return False

    def choose(self, year: int | None = None, body: str | None = None) -> bool:
        """False if the user cancels the calculation."""
        chosen = (year or self.year, self.body if body is None else body)
        if chosen != (self.year, self.body):
            if not self._prepare(self.project, *chosen):
                return False
            self.year, self.body = chosen
            self._announce()
        return True

    def load(
        self,
        project: Project,
        path: Path | None = None,
        read_only: bool = False,
        dirty: bool = False,
        year: int | None = None,
        calculator: "Calculator | None" = None,
    ) -> None:
        self.project, self.path, self.read_only, self.body = project, path, read_only, ""
        self.year = year or opening_year(project)
        self._calculator = calculator
        self._memo.clear()
        self.undo_stack.clear(clean=not dirty)
        self.loaded.emit()
        self.file_changed.emit()
        self._announce()

    def set_file(self, path: Path | None, read_only: bool = False) -> None:
        self.path, self.read_only = path, read_only
        self.file_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.undo_stack.mark_clean()
        self.set_file(path)

    def go_to(self, finding: Finding) -> None:
        """Ask the window to show the place that a finding speaks of."""
        self.place_requested.emit(finding)

    def open_page(self, key: str, step: str = "") -> None:
        self.page_requested.emit(key, step)

    def notify(self, text: str) -> None:
        self.noticed.emit(text)

    def _prepare(self, project: Project, year: int, body: str) -> bool:
        """Have a calculator ready for what is about to be shown, if catching up would keep the window waiting."""
        from santei.engine.calculator import is_small_change

        if self.calculate_ahead is None or len(project.entries) < QUICK_ENTRIES:
            return True
        if year == self.year and is_small_change(self.project, project):
            return True
        if (calculator := self.calculate_ahead(project, year, body)) is None:
            self.notify(_("The calculation was cancelled, so nothing was changed."))
            return False
        self._calculator = calculator
        return True

    def _apply(self, project: Project, label: str, year: int, body: str) -> None:
        self.project, self.year, self.body = project, year, body
        self._announce()
        self.edited.emit(self.project, label)

    def _announce(self) -> None:
        if self.body not in self.project.bodies:
            self.body = ""
        self._memo.clear()
        self.changed.emit()


class _Edit:
    """Keeps only the entries that differ, so that a long history of a large ledger stays small."""

    def __init__(self, session: Session, label: str, project: Project, year: int) -> None:
        self._session, self.label = session, label
        self._scope = (session.year, session.body)  # undo returns there, so that its effect is seen
        self._first: tuple[Project, int] | None = (project, year)
        self._splice = difference(session.project.entries, project.entries)
        self._before, self._after = replace(session.project, entries=()), replace(project, entries=())

    def prepare_redo(self) -> Step | None:
        first, self._first = self._first, None
        if first is None:
            project = replace(self._after, entries=self._splice.apply(self._session.project.entries))
            return self._replay(project, _("Redone: {edit}"))
        (project, year), session = first, self._session
        ready = session._prepare(project, year, session.body)
        return partial(session._apply, project, self.label, year, session.body) if ready else None

    def prepare_undo(self) -> Step | None:
        project = replace(self._before, entries=self._splice.inverse().apply(self._session.project.entries))
        return self._replay(project, _("Undone: {edit}"))

    def _replay(self, project: Project, message: str) -> Step | None:
        label = message.format(edit=self.label)

        def step() -> None:
            self._session._apply(project, label, *self._scope)
            self._session.notify(label)

        return step if self._session._prepare(project, *self._scope) else None
