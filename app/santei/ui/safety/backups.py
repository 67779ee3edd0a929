"""Choose a backup to go back to."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox

from santei.i18n import _, pgettext
from santei.model.project import Project
from santei.store import backups, project_file
from santei.ui.kit.dialogs import Dialog, confirm
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.tasks import run_task
from santei.ui.safety.keeper import Keeper, when


class BackupsDialog(Dialog):
    def __init__(self, keeper: Keeper, origin: Path | None) -> None:
        intro = _("Santei keeps a backup on this PC each time you save. Restoring one changes no file until you save.")
        super().__init__(keeper.window, _("Restore from a backup"), intro, _("Restore"))
        self._origin = origin
        self.project: Project | None = None
        self.is_own = False
        names = (_("Saved at"), pgettext("backup", "File"), pgettext("backup", "Kind"), pgettext("backup", "Folder"))
        columns = [ResultColumn(name) for name in names]
        self.table = self.add(ResultTable(columns, _("There is no backup on this PC yet.")), 1)
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(ResultTable.SelectionMode.SingleSelection)
        self.everything = self.add(QCheckBox(_("Also show the backups of other files, moved or renamed ones included")))
        self.everything.setChecked(not (origin and backups.backups_of(origin)))
        self.everything.setEnabled(origin is not None)
        self.everything.toggled.connect(self._fill)
        self._fill()
        self.fit(860, 520)
        self.table.setFocus()

    def accept(self) -> None:
        row = self.table.current_row()
        if row is None:
            return
        backup = self._backups[row]
        self.is_own = bool(self._origin and backup in backups.backups_of(self._origin))
        self.project = run_task(self, _("Restore"), lambda _progress: project_file.load(backup.path))
        if self.project and confirm(self, _("Restore this backup?"), _contents(backup, self.project), _("Restore")):
            super().accept()

    def _fill(self) -> None:
        mine = self._origin and not self.everything.isChecked()
        self._backups = backups.backups_of(self._origin) if self._origin and mine else backups.all_backups()
        self.table.set_rows(map(_row, self._backups))
        self.table.selectRow(0)
        self.accept_button.setEnabled(bool(self._backups))


def choose_backup(keeper: Keeper, origin: Path | None = None) -> Project | None:
    dialog = BackupsDialog(keeper, origin or keeper.path)
    project = dialog.project if dialog.run() else None
    filings = keeper.journal.project.filings
    if project and dialog.is_own and not origin and len(filings) > len(project.filings):
        return replace(project, filings=filings)  # going back in the ledger does not unfile a report
    return project


def _row(backup: backups.Backup) -> tuple[str, ...]:
    kind = pgettext("backup", "Autosave") if backup.unsaved else pgettext("backup", "Save")
    path = Path(backup.origin)
    name, folder = (path.name, str(path.parent)) if path.name else (_("a project with no name yet"), "")
    return when(backup.saved_at), name, kind, folder


def _contents(backup: backups.Backup, project: Project) -> str:
    counts = _("Sites: {sites:,}. Entries: {entries:,}. Filed reports: {filings:,}.").format(
        sites=len(project.sites), entries=len(project.entries), filings=len(project.filings)
    )
    last = _("Last edit: {edit}").format(edit=project.history[-1].label) if project.history else ""
    return "\n".join(filter(None, (when(backup.saved_at), project.filer.name, counts, last)))
