"""Looks after the file behind a window: opening, saving, its lock, autosave and recovery."""

import datetime
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from santei.i18n import _
from santei.model.bulk import Cancelled, unhurried
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import local, lock, project_file, recovery
from santei.store.document import ChangedOnDisk, Document
from santei.store.history import Journal
from santei.store.presence import Presence
from santei.ui.kit import dialogs
from santei.ui.kit.tasks import attempt, run_task
from santei.ui.safety import errors

AUTOSAVE_SECONDS = 10


def when(time: datetime.datetime) -> str:
    return f"{time:%Y/%m/%d %H:%M:%S}"


class Keeper(QObject):
    """It explains its own failures, so a caller has only to heed None or False."""

    changed = Signal()  # the path, read-only, or a trouble
    reloaded = Signal(object)  # the project, read again from its file
    noticed = Signal(str)
    _worked = Signal()

    def __init__(self, window: QWidget, prepare: Callable[[Project], bool] = lambda project: True) -> None:
        """`prepare` is the last work on a project before the present one is left. False means cancelled."""
        super().__init__(window)
        self.window, self._prepare = window, prepare
        self.document: Document | None = None
        self.journal = Journal(Project())
        self.recovered = False  # the project last given out holds edits that its file lacks
        self.unsaved = False
        self.trouble = ""  # why autosave or backups are failing
        self._presence = Presence()
        self._blocks = recovery.Blocks()
        # One worker each: autosaves stay in order, and never wait for a share that has stopped answering.
        self._autosaver, self._refresher = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._awaited = threading.Event()  # ends an autosave's rests
        self._announced = (False, "")
        self._worked.connect(self._announce)
        self._autosave_timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self._autosave_timer.timeout.connect(self.autosave)
        self._lock_timer = QTimer(self, interval=lock.REFRESH_SECONDS * 1000)
        self._lock_timer.timeout.connect(self.refresh_lock)
        self._lock_timer.start()

    @property
    def path(self) -> Path | None:
        return self.document.path if self.document else None

    @property
    def read_only(self) -> bool:
        return bool(self.document and self.document.read_only)

    def start(self, project: Project) -> None:
        self._adopt(None, project)

    def open(self, path: Path) -> Project | None:
        document = Document(path, self._presence.token)
        try:
            return self._open(document)
        except Cancelled:
            self._abandon(document)
            self.noticed.emit(_("Opening was cancelled, so nothing was changed."))
            return None

    def reopen(self) -> None:
        if self.path and (project := self.open(self.path)):
            self.reloaded.emit(project)

    def recover(self) -> Project | None:
        try:
            for autosave in recovery.orphans():
                if project := self._offer_recovery(autosave):
                    self._get_ready(project)
                    return self._adopt_recovered(self._claim(autosave.origin), project, autosave)
        except Cancelled:
            self.noticed.emit(_("Recovery was cancelled. The edits are kept, and offered again at the next start."))
        return None

    def save(self, project: Project, path: Path | None = None) -> bool:
        current = self.document
        if current and (path is None or local.path_key(path) == local.path_key(current.path)):
            document = current
        elif path:
            document = Document(path, self._presence.token)
        else:
            raise ValueError("an untitled project needs a path")
        # The file dialog has already asked about replacing another file.
        if not self._write(document, project, overwrite=document is not current):
            if document is not current:
                self._abandon(document)
            self._announce()
            return False
        self._switch(document)
        self.recovered = False
        self.trouble = "" if document.backed_up else _("The file was saved, but no backup could be made on this PC.")
        self._announce()
        return True

    def edited(self, project: Project, label: str) -> None:
        self.journal.note(project, label)
        self.unsaved = True
        if not self._autosave_timer.isActive():
            self._autosave_timer.start()

    def autosave(self) -> None:
        if self.unsaved:
            autosave, journal, project = self._own_autosave(), self.journal, self.journal.project
            self._in_background(self._autosaver, lambda: self._write_autosave(autosave, journal, project))

    def refresh_lock(self) -> None:
        if self.document and not self.read_only:
            self._in_background(self._refresher, self.document.refresh_lock)

    def wait(self) -> None:
        """Let the background work that is under way finish."""
        self._awaited.set()
        for worker in (self._autosaver, self._refresher):
            worker.submit(lambda: None).result()
        self._awaited.clear()

    def close(self) -> None:
        self._lock_timer.stop()
        self._switch(None)
        self.wait()
        self._presence.end()

    def _open(self, document: Document) -> Project | None:
        project = self._read(document)
        if isinstance(project, Project) and document.holder:
            project = self._settle_lock(document, document.holder, project)
        if not isinstance(project, Project):
            self._abandon(document)
            return self._offer_backups(document.path, project) if project else None
        autosave = None if document.read_only else next(iter(recovery.orphans(document.path)), None)
        if autosave and (edited := self._offer_recovery(autosave)):
            self._get_ready(edited)
            return self._adopt_recovered(document, edited, autosave)
        self._get_ready(project)
        return self._adopt(document, project)

    def _get_ready(self, project: Project) -> None:
        if not self._prepare(project):
            raise Cancelled

    def _read(self, document: Document) -> Project | project_file.DamagedFile | None:
        def read(_progress: object) -> Project | project_file.DamagedFile:
            try:
                return document.open()
            except project_file.DamagedFile as damage:
                return damage

        return attempt(self.window, _("Opening {name}").format(name=document.path.name), read)

    def _write(self, document: Document, project: Project, overwrite: bool) -> bool:
        def write(_progress: object) -> ChangedOnDisk | bool:
            try:
                document.save(self.journal.attach(project), overwrite)
            except ChangedOnDisk as conflict:
                return conflict
            return True

        title = _("Saving {name}").format(name=document.path.name)
        try:
            outcome = attempt(self.window, title, write)
        except Cancelled:
            self.noticed.emit(_("Saving was cancelled. No file was changed, and your edits are not saved yet."))
            return False
        if not isinstance(outcome, ChangedOnDisk):
            return bool(outcome)
        advice = _(
            "Overwriting it takes those changes out of the file, though a backup of it is kept on this PC. "
            "To keep both, cancel and use Save as."
        )
        agreed = dialogs.confirm(self.window, str(outcome), advice, _("Overwrite"))
        return agreed and self._write(document, project, overwrite=True)

    def _settle_lock(
        self, document: Document, holder: lock.Holder, project: Project
    ) -> Project | project_file.DamagedFile | None:
        title = _("{name} is in use by {holder}.").format(name=document.path.name, holder=holder)
        answers = [_("Open read-only")]
        advice = _("You can look at it and print it, and edit it once they have closed it.")
        if holder.stale:
            answers.append(_("Take over"))
            advice = _(
                "Their Santei has not answered for more than {minutes} minutes: it may have crashed, or their PC "
                "may be asleep. If you take over, they can save their unsaved edits only under another name."
            ).format(minutes=lock.STALE_SECONDS // 60)
        choice = dialogs.choose(self.window, title, advice, answers, default=0)
        if choice != 1:
            return None if choice is None else project
        run_task(self.window, _("Take over"), lambda _progress: document.lock.take_over(), cancellable=False)
        return self._read(document)

    def _offer_backups(self, path: Path, damage: project_file.DamagedFile) -> Project | None:
        from santei.ui.safety.backups import choose_backup

        if dialogs.choose(self.window, str(damage), "", [_("Look at the backups")], default=0) is None:
            return None
        if (project := choose_backup(self, path)) is None:
            return None
        self._get_ready(project)
        return self._adopt(None, project, recovered=True)

    def _offer_recovery(self, autosave: recovery.Autosave) -> Project | None:
        text = _("Edits to {name} were saved automatically at {time}. If you decline, they go to the backups.")
        name = Path(autosave.origin).name or _("a project with no name yet")
        choice = dialogs.choose(
            self.window,
            _("Santei did not close properly last time. Recover the unsaved edits?"),
            text.format(name=name, time=when(autosave.saved_at)),
            [_("Recover"), _("Do not recover")],
            default=0,
        )
        if choice is None:
            return None
        project = (
            None if choice else attempt(self.window, _("Recover"), lambda _progress: project_file.load(autosave.path))
        )
        if project is None:
            autosave.set_aside()
        return project

    def _claim(self, origin: str) -> Document | None:
        """The file that recovered edits belong to, unless somebody else now has it."""
        if not origin:
            return None
        document = Document(Path(origin), self._presence.token)
        document.refresh_lock()
        if not document.holder:
            return document
        title = _("{name} is in use by {holder}.").format(name=document.path.name, holder=document.holder)
        dialogs.inform(self.window, title, _("The recovered project opens as a copy. Save it under another name."))
        return None

    def _adopt_recovered(self, document: Document | None, project: Project, autosave: recovery.Autosave) -> Project:
        if document:
            document.digest = autosave.digest  # so that a save notices what others have saved since the crash
        self._adopt(document, project, recovered=True)
        self._in_background(self._autosaver, autosave.set_aside)
        return project

    def _adopt(self, document: Document | None, project: Project, recovered: bool = False) -> Project:
        self._switch(document)
        self.journal, self.recovered, self.unsaved = Journal(project), recovered, recovered
        self._blocks = recovery.Blocks()
        self.autosave()
        self._announce()
        return project

    def _switch(self, document: Document | None) -> None:
        """Leave the present file, whose edits have been saved or given up."""
        self._autosave_timer.stop()
        self._in_background(self._autosaver, self._own_autosave().discard)
        previous, self.document, self.unsaved = self.document, document, False
        if previous and previous is not document:
            self._abandon(previous)

    def _abandon(self, document: Document) -> None:
        document.close()
        if self.document and not self.read_only:
            self.document.refresh_lock()  # both may be the same file

    def _own_autosave(self) -> recovery.Autosave:
        if self.document is None:
            return recovery.Autosave(self._presence.token)
        return recovery.Autosave(self._presence.token, str(self.document.path), self.document.digest)

    def _write_autosave(self, autosave: recovery.Autosave, journal: Journal, project: Project) -> None:
        try:
            with unhurried(self._awaited.wait):
                autosave.write(journal.attach(project), self._blocks)
            self.trouble = ""
        except (SanteiError, OSError) as error:
            self.trouble = _("Autosave is not working, so save your work often. {reason}").format(reason=error)

    def _in_background(self, worker: ThreadPoolExecutor, work: Callable[[], None]) -> None:
        def run() -> None:
            try:
                work()
            except Exception as error:
                errors.report(error)
            if (self.read_only, self.trouble) != self._announced:
                self._worked.emit()

        worker.submit(run)

    def _announce(self) -> None:
        self._announced = (self.read_only, self.trouble)
        self.changed.emit()
