"""The files of an import with their state, and the chosen table beside them."""

from collections import Counter

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QWidget

from santei.exchange.importing.batch import Batch, File, Review, action_for
from santei.exchange.importing.own import origin_of
from santei.exchange.importing.repeats import Action, Repeat
from santei.exchange.importing.table import Table
from santei.i18n import _, pgettext, sentences
from santei.model.finding import Level
from santei.model.imports import Target
from santei.ui.importing.table_pane import TablePane
from santei.ui.kit import theme
from santei.ui.kit.widgets import Banner, button, column, row, tooltip


class FilesPane(QWidget):
    changed = Signal()

    def __init__(self, batch: Batch) -> None:
        super().__init__()
        self._batch = batch
        self._review: Review | None = None
        self.items: list[tuple[File, Table | None]] = []
        self._tones: list[str] = []
        self.list = QListWidget()
        self.list.setAccessibleName(_("Files and sheets"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setIconSize(QSize(18, 18))
        self.list.setSpacing(1)
        self.list.currentRowChanged.connect(self._show_current)
        self.leave_button = button(_("Leave out / restore the file"), self._toggle)
        self.next_button = button(_("Next problem"), self.show_next)
        self.banner = Banner()
        self.replace_button = self.banner.add_button(
            pgettext("import", "Replace"), lambda: self._choose(Action.REPLACE)
        )
        self.keep_button = self.banner.add_button(_("Keep what is there"), lambda: self._choose(Action.KEEP))
        self.add_button = self.banner.add_button(_("Add as well"), lambda: self._choose(Action.ADD))
        self.pane = TablePane(batch)
        self.pane.changed.connect(self.changed)
        left, right = QWidget(), QWidget()
        left.setMinimumWidth(290)
        files, details = column(left, spacing=8), column(right, spacing=8)
        files.addWidget(self.list, 1)
        files.addWidget(row(self.next_button, self.leave_button))
        details.addWidget(self.banner)
        details.addWidget(self.pane, 1)
        details.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 10, 0, 0)
        layout.setSpacing(12)
        layout.addWidget(left)
        layout.addWidget(right, 1)

    def show_review(self, review: Review) -> None:
        """When files have been added, the first one that needs attention is shown."""
        known, current = len(self.items), self.list.currentRow()
        self._review = review
        self.items = [(file, table) for file in self._batch.files for table in (*file.tables,) or (None,)]
        self.list.blockSignals(True)
        self.list.clear()
        self._tones = tones = []
        for file, table in self.items:
            tone, state = _state(review, file, table)
            name = table.name if table else file.name
            short = name if len(file.tables) > 1 else file.name
            QListWidgetItem(theme.icon(tone), f"{short}\n{state}", self.list).setToolTip(tooltip(name))
            tones.append(tone)
        if len(self.items) > known:
            current = next((tones.index(tone) for tone in (Level.ERROR, Level.WARNING) if tone in tones), known)
        self.list.setCurrentRow(min(current, len(self.items) - 1))
        self.list.blockSignals(False)
        self.next_button.setEnabled(Level.ERROR in tones or Level.WARNING in tones)
        self._show_current()

    def show_next(self) -> None:
        """The next table with an error; once there is none, the next with a warning."""
        tone = Level.ERROR if Level.ERROR in self._tones else Level.WARNING
        rows = [number for number, each in enumerate(self._tones) if each == tone]
        if rows:
            self.list.setCurrentRow(next((number for number in rows if number > self.list.currentRow()), rows[0]))

    def _show_current(self) -> None:
        if self._review is None or self.list.currentRow() < 0:
            return
        file, table = self.items[self.list.currentRow()]
        repeat = self._review.repeats.get(file)
        self.banner.set(*_notice(self._review, file, table))
        action = action_for(file, repeat) if repeat else None
        self.replace_button.setVisible(repeat is not None and action is not Action.REPLACE)
        self.keep_button.setVisible(bool(repeat and repeat.question) and action is not Action.KEEP)
        corrects = repeat is not None and repeat.certain and origin_of(file.tables) is not None
        self.add_button.setVisible(repeat is not None and action is not Action.ADD and not corrects)
        self.pane.show_table(None if file.action is Action.LEAVE_OUT else table, self._review)

    def _choose(self, action: Action | None) -> None:
        self.items[self.list.currentRow()][0].action = action
        self.changed.emit()

    def _toggle(self) -> None:
        if self.list.currentRow() >= 0:
            self._choose(None if self.items[self.list.currentRow()][0].action is Action.LEAVE_OUT else Action.LEAVE_OUT)


def _state(review: Review, file: File, table: Table | None) -> tuple[str, str]:
    if file.action is Action.LEAVE_OUT and file.known:
        return Level.NOTE, _("Loaded before")
    if file.action is Action.LEAVE_OUT:
        return Level.NOTE, _("Left out: a copy of another file") if file.twin else pgettext("import", "Left out")
    if file in review.failures or table is None:
        return Level.ERROR, _("Cannot be read")
    repeat, outcome = review.repeats.get(file), review.outcomes[table]
    if repeat and action_for(file, repeat) is None:
        return Level.ERROR, _("Replace or add?")
    levels = Counter(problem.level for problem in outcome.problems)
    parts = [
        {
            Target.ENTRIES: _("{count:,} entries").format(count=len(outcome.entries)),
            Target.SITES: _("{count:,} sites").format(count=len(outcome.sites)),
            Target.SKIP: pgettext("import", "Not read"),
        }[table.mapping.target]
    ]
    parts += [pgettext("import", "replaces")] if repeat and action_for(file, repeat) is Action.REPLACE else []
    for level, text in ((Level.ERROR, _("errors: {count:,}")), (Level.WARNING, _("to check: {count:,}"))):
        if levels[level]:
            return level, " · ".join([*parts, text.format(count=levels[level])])
    return Level.NOTE if table.mapping.target is Target.SKIP else "good", " · ".join(parts)


def _notice(review: Review, file: File, table: Table | None) -> tuple[str, str]:
    if file.action is Action.LEAVE_OUT:
        if file.known:
            return _("This very return has been loaded before, so it is not loaded again."), Level.NOTE
        if file.twin:
            return _("It has the same content as {other}, so it is counted once.").format(
                other=file.twin.name
            ), Level.NOTE
        return _("This file is left out of the import."), Level.NOTE
    if file in review.failures:
        return review.failures[file] + "\n" + _("To go on without it, leave the file out."), Level.ERROR
    if repeat := review.repeats.get(file):
        action = action_for(file, repeat)
        if repeat.question:
            return _question(repeat, action)
        known = _("{names} has been imported before: {count:,} entries of fiscal {year}.")
        outcome = {
            None: _("Say whether this file replaces them."),
            Action.REPLACE: _("They will be replaced, with any edits made since."),
            Action.ADD: _("They stay, and this file's entries are added."),
        }[action]
        text = sentences(known.format(names=_(", ").join(repeat.names), count=repeat.count, year=repeat.year), outcome)
        return text, Level.WARNING if action else Level.ERROR
    return _("The columns are read as you set them last time.") if table and table.remembered else "", Level.NOTE


def _question(repeat: Repeat, action: Action | None) -> tuple[str, str]:
    outcome = {
        None: _("Say what becomes of them."),
        Action.REPLACE: _("They will be removed, and this file's amounts used."),
        Action.KEEP: _("They stay, and this file's amounts for the same months are not read."),
        Action.ADD: _("They stay, and this file's entries are added."),
    }[action]
    return f"{repeat.question}\n{outcome}", Level.WARNING if action else Level.ERROR
