"""New, open, save and drop. The keeper looks after the file on disk; this asks the user and tells the session."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from santei import samples
from santei.i18n import _
from santei.model.project import Project
from santei.store.project_file import SUFFIX
from santei.ui import settings
from santei.ui.kit import dialogs
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.tasks import run_task
from santei.ui.safety.keeper import Keeper
from santei.ui.session import Session, opening_year

if TYPE_CHECKING:
    from santei.engine.calculator import Calculator


class Files(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.is_open = False
        self._calculated: Calculator | None = None  # for the project that is being opened
        self.keeper = Keeper(window, self._prepare)
        self.keeper.noticed.connect(session.noticed)
        self.keeper.changed.connect(self._follow_keeper)
        self.keeper.reloaded.connect(self._adopt)
        session.edited.connect(self.keeper.edited)
        session.calculate_ahead = self._calculate

    def start(self, project: Project, year: int | None = None) -> None:
        """Work on a project that has no file yet."""
        if self._prepare(project, year):
            self.keeper.start(project)
            self._adopt(project, year)

    def new(self) -> None:
        if self.may_leave():
            self.start(Project())

    def open_sample(self, name: str) -> None:
        if not self.may_leave():
            return
        if project := run_task(self._window, _(samples.SAMPLES[name]), lambda progress: samples.build(name)):
            self.start(project)

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.open_file(self._window, _("Open a project"), self._filter())
        if path is None or not self.may_leave():
            return
        path = path.absolute()
        if project := self.keeper.open(path):
            settings.remember_file(path)
            self._adopt(project)
        elif _is_gone(path):
            settings.forget_file(path)
            self._session.file_changed.emit()

    def recover(self) -> None:
        if project := self.keeper.recover():
            self._adopt(project)

    def take(self, paths: Sequence[Path]) -> None:
        """Files that were dropped or named at the start: a project is opened, and anything else is imported."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects and len(paths) > 1:
            dialogs.inform(self._window, _("Drop either one project file, or any number of spreadsheets."))
        elif projects:
            self.open(projects[0])
        else:
            self._import(list(paths))

    def _import(self, paths: list[Path]) -> None:
        from santei.ui.importing.tool import import_files

        commit_typing(self._window)
        if not self.is_open:
            self.start(Project())
        import_files(self._session, self._window, paths)

    def save(self) -> bool:
        return self.save_as() if self.keeper.path is None or self.keeper.read_only else self._write(self.keeper.path)

    def save_as(self) -> bool:
        commit_typing(self._window)
        name = self.keeper.path.stem if self.keeper.path else self._session.project.filer.name or _("Untitled")
        path = dialogs.save_file(self._window, _("Save the project"), name + SUFFIX, self._filter())
        return path is not None and self._write(path)

    def restore_backup(self) -> None:
        from santei.ui.safety.backups import choose_backup

        if project := choose_backup(self.keeper):
            self._session.edit(_("Restoring a backup"), project)

    def show_history(self) -> None:
        from santei.ui.safety.history import show_history

        show_history(self.keeper)

    def may_leave(self) -> bool:
        """Ask about unsaved edits. False if the user stays, or the save that they asked for failed."""
        commit_typing(self._window)
        if not self._session.dirty:
            return True
        question, text = _("Save your changes?"), _("If you do not save them, they are lost.")
        choice = dialogs.choose(self._window, question, text, [_("Save them"), _("Do not save")], default=0)
        return self.save() if choice == 0 else choice is not None

    def _write(self, path: Path) -> bool:
        commit_typing(self._window)
        if not self.keeper.save(self._session.project, path):
            return False
        settings.remember_file(path)
        self._session.mark_saved(path)
        self._session.notify(_("Saved {name}").format(name=path.name))
        return True

    def _calculate(self, project: Project, year: int, body: str = "") -> "Calculator | None":
        from santei.ui.ahead import calculate_ahead

        return calculate_ahead(self._window, project, year, body)

    def _prepare(self, project: Project, year: int | None = None) -> bool:
        self._calculated = self._calculate(project, year or opening_year(project))
        return self._calculated is not None

    def _adopt(self, project: Project, year: int | None = None) -> None:
        keeper, calculator, self._calculated = self.keeper, self._calculated, None
        self.is_open = True
        self._session.load(project, keeper.path, keeper.read_only, keeper.recovered, year, calculator)

    def _follow_keeper(self) -> None:
        self._session.set_file(self.keeper.path, self.keeper.read_only)

    @staticmethod
    def _filter() -> str:
        return f"{_('Santei project')} (*{SUFFIX})"


def _is_gone(path: Path) -> bool:
    """A file on a share that is only offline stays in the list of recent files."""
    try:
        return path.parent.is_dir() and not path.exists()
    except OSError:
        return False
