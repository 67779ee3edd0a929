"""The import window: gather files, check how they are read, and import them in one step."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from santei.exchange.importing.batch import Batch, Review, action_for
from santei.exchange.importing.foresight import foresee
from santei.exchange.importing.repeats import Action
from santei.exchange.reading import SUFFIXES
from santei.exchange.reading.sheet import Progress
from santei.i18n import _, pgettext, sentences
from santei.ui.guide import show_guide
from santei.ui.importing.files_pane import FilesPane
from santei.ui.importing.names_pane import NamesPane
from santei.ui.kit import dialogs, drops
from santei.ui.kit.tasks import run_task
from santei.ui.kit.widgets import Card, button, label, row, tab_widget
from santei.ui.session import Session


def spreadsheet_filter() -> str:
    return _("Spreadsheets") + f" ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"


class ImportDialog(dialogs.Dialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        title = _("Import spreadsheets into fiscal {year}").format(year=session.year)
        super().__init__(parent, title, accept=pgettext("import", "Import"))
        self._session = session
        self.batch = Batch(session.project, session.year)
        self.review: Review | None = None  # None while it is out of date
        self.files, self.names = FilesPane(self.batch), NamesPane(self.batch)
        self.tabs = tab_widget(title)
        self.tabs.addTab(self.files, _("Tables"))
        self.tabs.addTab(self.names, _("Names"))
        self.tabs.setCornerWidget(self._source_buttons(first=False))
        self._pages = self.add(QStackedWidget(), 1)
        self._pages.addWidget(self._welcome())
        self._pages.addWidget(self.tabs)
        self.summary = label()
        self.buttons.takeAt(0)
        self.buttons.insertWidget(0, self.summary, 1)
        self.accept_button.setDefault(False)  # Enter ends an edit of a cell
        self.accept_button.setEnabled(False)
        self.files.changed.connect(self.refresh)
        self.names.changed.connect(self.refresh)
        self.setAcceptDrops(True)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.fit(1300, 700)

    def _source_buttons(self, first: bool) -> QWidget:
        role = "" if first else "link"
        files = button(_("Add files…"), self._choose_files, "primary" if first else role)
        others = button(_("Add a folder…"), self._choose_folder, role), button(_("Paste a table"), self.paste, role)
        return row(None, files, *others, None) if first else row(files, *others)

    def _welcome(self) -> Card:
        card = Card()
        card.body.addStretch()
        for text, role in (
            (_("Drop files or a folder here"), "title"),
            (_("Excel and CSV files can be used as the departments sent them: amounts, or lists of sites."), "muted"),
            (_("You check how they are read before anything is imported, and the import can be undone."), "muted"),
        ):
            card.add(label(text, role)).setAlignment(Qt.AlignmentFlag.AlignCenter)
        card.body.addSpacing(12)
        card.add(self._source_buttons(first=True))
        card.body.addStretch()
        return card

    def _choose_files(self) -> None:
        self.add_files(dialogs.open_files(self, _("Add files…"), spreadsheet_filter()))

    def _choose_folder(self) -> None:
        if folder := dialogs.open_folder(self, _("Add a folder…")):
            self.add_files([folder])

    def add_files(self, paths: list[Path]) -> None:
        if paths:
            self._add(lambda progress: self.batch.add_files(paths, progress))

    def paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if data and (files := drops.local_files(data)):
            self.add_files(files)
        elif "\n" in (text := QApplication.clipboard().text()).strip() or "\t" in text:
            self._add(lambda _progress: self.batch.add_text(text))
        else:
            dialogs.inform(self, _("Copy a table in Excel, with its header, and then paste it here."))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() == Qt.Key.Key_F1:
            show_guide(self, "import")
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        drops.accept_as_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        drops.accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        drops.take_drop(self, event, self.add_files)

    def _add(self, work: Callable[[Progress], None]) -> None:
        known = len(self.batch.files)
        run_task(self, _("Reading the files"), work)
        if len(self.batch.files) > known:
            self.refresh()

    def _reviewed(self, progress: Progress) -> Review:
        review = self.batch.review(progress)
        foresee(review, self.batch.year, progress)
        return review

    def refresh(self) -> None:
        self.review = review = run_task(self, _("Checking the tables"), self._reviewed)
        if review is None:
            self.summary.set(_("The check was stopped. Import runs it again."), "warning")
            self.accept_button.setEnabled(True)
            return
        self._pages.setCurrentWidget(self.tabs)
        self.files.show_review(review)
        self.names.show_questions(review.questions)
        unsettled = sum(question.choice is None for question in review.questions)
        self.tabs.setTabText(1, _("Names") + (f" ({unsettled})" if unsettled else ""))
        self.summary.set(*self._summary(review))
        self.accept_button.setEnabled(not review.errors and _changes_something(review))

    def _summary(self, review: Review) -> tuple[str, str]:
        if review.errors:
            text = _("Errors to settle before importing: {count:,}. Correct the cells, or leave out the rows or files.")
            return text.format(count=review.errors), "error"
        sites = len(review.project.sites) - len(self.batch.project.sites)
        parts = [
            _("Entries to import: {entries:,}. New sites: {sites:,}.").format(entries=len(review.entries), sites=sites)
        ]
        replaced = [each for file, each in review.repeats.items() if action_for(file, each) is Action.REPLACE]
        if replaced:
            parts.append(
                _("Earlier entries to be replaced: {count:,}.").format(count=sum(each.count for each in replaced))
            )
        if unknown := sum(question.is_open for question in review.questions):
            parts.append(_("Names still to choose: {count:,}.").format(count=unknown))
        return sentences(*parts), "warning" if unknown or replaced else ""

    def accept(self) -> None:
        QApplication.sendPostedEvents()  # a cell that was just corrected asks for a new review
        if self.review is None:
            self.refresh()
            return
        review = self.review
        if review.errors or not self._accepts_unknown_names(review):
            return
        if self._session.edit(_("Import spreadsheets"), review.project):
            self._session.notify(_("Imported. Entries: {count:,}. Ctrl+Z undoes it.").format(count=len(review.entries)))
            super().accept()
        elif not self._session.read_only:  # this window hides the main one's message
            self.summary.set(_("The calculation was cancelled, so nothing was changed."), "warning")

    def _accepts_unknown_names(self, review: Review) -> bool:
        if not any(question.is_open for question in review.questions):
            return True
        self.tabs.setCurrentWidget(self.names)
        consequence = _("Their entries are kept as written, and show as errors until you correct them.")
        return dialogs.confirm(self, _("Some names are not chosen yet."), consequence, _("Import anyway"))

    def reject(self) -> None:
        worked = any(table.fixes or table.left_out or table.mapping != table.proposed for table in self.batch.tables)
        worked |= tuple(self.batch.choices.values()) != self.batch.project.imports.names
        lost = _("The corrections and choices made here will be lost.")
        if not worked or dialogs.confirm(self, _("Close without importing?"), lost, pgettext("dialog", "Close")):
            super().reject()


def _changes_something(review: Review) -> bool:
    return any(outcome.entries or outcome.sites for outcome in review.outcomes.values())
