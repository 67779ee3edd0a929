"""An editable table over a tuple of records, with its buttons, filter and messages."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy

from santei.i18n import _, pgettext, sentences
from santei.model.finding import Finding, Level, SanteiError, worst
from santei.model.text import fold
from santei.ui.kit import dialogs, table_edits
from santei.ui.kit.binding import Binding
from santei.ui.kit.clipboard import copy_block, pasted_block
from santei.ui.kit.column_fit import ColumnFit
from santei.ui.kit.fields import ComputedField, Field
from santei.ui.kit.focus import reveal
from santei.ui.kit.table_model import Cell, RecordModel
from santei.ui.kit.table_view import RecordView
from santei.ui.kit.widgets import Banner, Live, button, column, label, search_box
from santei.ui.session import Session

_PROBLEMS_LISTED = 4
_FILTER_FROM = 13  # rows
_FILTER_DELAY = 200  # ms


class RecordTable(Live):
    current_changed = Signal()

    def __init__(
        self,
        binding: Binding[Any],
        fields: Sequence[Field],
        new: Callable[[], Any] | None = None,
        findings: Callable[[], Iterable[Finding]] | None = None,
        keep: Callable[[Any], bool] | None = None,
        empty: str = "",
        fixed: bool = False,
        consequence: Callable[[list[Any]], str] | None = None,
        name: str = "",
    ) -> None:
        """A `fixed` table has no rows to add or remove. `consequence` says what else deleting some records does."""
        super().__init__(binding.changed)
        self.model = RecordModel(binding, fields, None if fixed else new)
        self.model.setParent(self)
        self.model.keep, self.model.findings_of = keep, self.findings_of
        self.view = RecordView(self.model)
        self.view.setAccessibleName(name or " / ".join(field.label for field in fields[:3]))
        self.banner = Banner()
        self.status = label(role="small")
        self.filter_box = search_box()
        self.empty = empty if empty or fixed else _("No rows yet. Type in the first row, or paste cells from Excel.")
        self.usual_hint = ""  # for a cell with nothing of its own to say
        self._findings, self._fixed, self._consequence = findings, fixed, consequence
        self._by_subject: dict[int, list[Finding]] | None = None
        self._columns_fit = ColumnFit(self.view)
        self._import_button: QPushButton | None = None
        self._place = (0, "")
        self._lay_out()
        self._add_actions()
        self._connect()
        self.setFocusProxy(self.view)

    def _lay_out(self) -> None:
        self.toolbar = QHBoxLayout()
        self.toolbar.setSpacing(8)
        self.toolbar.addStretch()
        self.filter_box.setMaximumWidth(220)
        layout = column(self, spacing=8)
        layout.addLayout(self.toolbar)
        layout.addWidget(self.banner)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.status)
        self.toolbar.addWidget(self.filter_box, 1)  # after the grid, or Tab would jump over it to the focus proxy
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.status.setFixedHeight(30)
        self.status.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._buttons = 0
        if self.model.new:
            self.add_button(_("Add a row"), self.add_row)
        if not self._fixed:
            self.add_button(_("Delete rows"), self.remove_rows)

    def _add_actions(self) -> None:
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_action(pgettext("table", "Cut"), self.cut, "Ctrl+X")
        self.add_action(pgettext("table", "Copy"), self.copy, "Ctrl+C")
        self.add_action(pgettext("table", "Paste"), self.paste, "Ctrl+V")
        self.add_action(_("Fill down"), self.fill_down, "Ctrl+D")
        self.add_action(_("Clear the cells"), self._delete_key, "Del")
        self.add_action(_("Sort by this column"), lambda: self.sort_by(self.view.currentIndex().column()))
        self.add_action(_("Filter rows"), self._start_filtering, "Ctrl+F")
        if self.model.new:
            self.add_action(_("Add a row"), self.add_row, "Ctrl++")
            self.add_action(_("Duplicate rows"), self.duplicate_rows, "Ctrl+Shift+D")
        if not self._fixed:
            self.add_action(_("Delete rows"), self.remove_rows, "Ctrl+-")

    def _connect(self) -> None:
        self._filter_timer = QTimer(self, singleShot=True, interval=_FILTER_DELAY)
        self._filter_timer.timeout.connect(self._apply_filter)
        self.filter_box.textChanged.connect(lambda: self._filter_timer.start())
        self.filter_box.returnPressed.connect(self._apply_filter)
        self.model.replaced.connect(self._columns_fit.widen)
        self.model.refused.connect(self._refuse)
        self.model.modelAboutToBeReset.connect(self._note_place)
        self.model.modelReset.connect(self._restore_place)
        self.view.cell_stored.connect(self.after_edit)
        self.view.cell_activated.connect(self.open_cell)
        self.view.selectionModel().currentChanged.connect(self._current_moved)
        header = self.view.horizontalHeader()
        header.sectionPressed.disconnect()  # a click sorts, and does not select the column
        header.sectionClicked.connect(self.sort_by)

    def add_button(self, text: str, action: Callable[[], object], role: str = "") -> QPushButton:
        made = button(text, action, role)
        self.toolbar.insertWidget(self._buttons, made)
        self._buttons += 1
        return made

    def add_action(self, text: str, action: Callable[[], object], keys: str = "") -> QAction:
        """A command of the context menu, whose keys work while the grid has the focus."""
        made = QAction(text, self.view)
        made.setShortcut(QKeySequence(keys))
        made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        made.triggered.connect(lambda: action())
        self.view.addAction(made)
        return made

    def set_empty(self, text: str) -> None:
        """What the table says while it has no rows."""
        if text != self.empty:
            self.empty = text
            self._describe()

    def offer_import(self, session: Session) -> None:
        """A pasted table that does not fit these columns can be read by its own headings."""
        self._import_button = self.banner.add_button(_("Import it by its headings…"), lambda: self._import(session))
        self._import_button.hide()

    def _import(self, session: Session) -> None:
        self.after_edit()
        session.open_page("import-pasted")

    def _offer_import(self, offered: bool) -> None:
        if self._import_button:
            self._import_button.setVisible(offered)

    def scope(self) -> Hashable:
        """All that `keep` depends on besides the record, if known. It saves filtering a long table anew."""
        return None

    def refresh(self) -> None:
        self._by_subject = None
        if not self.model.writing:
            before = self.current_record()
            self.model.sync(self.scope())
            self._describe()
            if self.current_record() is not before:
                self.current_changed.emit()

    def refilter(self) -> None:
        """Apply `keep` again, after something that it depends on has changed."""
        self._by_subject = None
        self.model.refilter()
        self._describe()

    def after_edit(self) -> None:
        if self.model.rejected:
            self.model.rejected = {}
            self.model.repaint()
        keep, written, self.model.written = self.model.keep, self.model.written, []
        self._columns_fit.widen(written)
        self._offer_import(False)
        strays = sum(not keep(record) for record in written) if keep else 0
        self.banner.set(self.stray_message().format(count=strays) if strays else "")
        self._describe()
        self.current_changed.emit()

    def stray_message(self) -> str:
        return _("Edited rows that no longer belong in this list: {count}. They are kept, and shown elsewhere.")

    def findings_of(self, record: Any) -> Iterable[Finding]:
        if self._by_subject is None:
            self._by_subject = {}
            try:
                for finding in self._findings() if self._findings else ():
                    self._by_subject.setdefault(id(finding.subject), []).append(finding)
            except SanteiError:  # the page says why nothing can be calculated
                pass
        return self._by_subject.get(id(record), ())

    def shown_records(self) -> list[Any]:
        self.catch_up()
        return [self.model.records[place] for place in self.model.rows]

    def current_position(self) -> int | None:
        """The place of the current record in the bound tuple."""
        row = self.view.currentIndex().row()
        return self.model.rows[row] if 0 <= row < len(self.model.rows) else None

    def current_record(self) -> Any:
        position = self.current_position()
        return None if position is None else self.model.records[position]

    def selected_rows(self) -> list[int]:
        return sorted({row for row, _column in self.view.selected_cells() if row < len(self.model.rows)})

    def column_of(self, path: str) -> int | None:
        return next((number for number, field in enumerate(self.model.fields) if field.path == path), None)

    def go_to(self, record: Any, field: str = "") -> bool:
        self.catch_up()
        if self.model.words and self.model.row_of(record) is None:
            self.filter_box.clear()
            self._apply_filter()
        row = self.model.row_of(record)
        if row is None:
            return False
        reveal(self.view)
        self.view.move_to(row, self.column_of(field) or 0)
        return True

    def go_to_finding(self, finding: Finding) -> bool:
        return finding.subject is not None and self.go_to(finding.subject, finding.field)

    def add_row(self) -> None:
        self.catch_up()
        self.view.setFocus()
        self.view.move_to(len(self.model.rows), 0)
        self.view.open_list()

    def append(self, label: str, records: Sequence[Any]) -> None:
        self.catch_up()
        first = len(self.model.rows)
        if self.model.write(label, dict(enumerate(records, first))):
            self.view.move_to(first, self.view.currentIndex().column())
            self.after_edit()

    def duplicate_rows(self) -> None:
        self.append(_("Duplicate rows"), [self.copy_of(self.model.record(row)) for row in self.selected_rows()])

    def copy_of(self, record: Any) -> Any:
        """A record of its own, since findings tell records apart by identity."""
        return record.__copy__() if hasattr(record, "__copy__") else record

    def remove_rows(self) -> None:
        rows = self.selected_rows()
        if not rows:
            self.banner.set(_("Select the rows first."))
            self._offer_import(False)
            return
        records = [self.model.record(row) for row in rows]
        consequence = self._consequence(records) if self._consequence else ""
        question = _("Delete the selected rows ({count})?").format(count=f"{len(rows):,}")
        text = "\n".join(filter(None, (consequence, _("What they hold is removed. Undo (Ctrl+Z) brings it back."))))
        if dialogs.confirm(self, question, text, pgettext("table", "Delete")):
            self.model.remove(_("Delete rows"), rows)
            self._describe()
            self.current_changed.emit()

    def copy(self) -> None:
        cells, model = set(self.view.selected_cells()), self.model
        columns = sorted({column for _row, column in cells})
        copy_block(
            [model.fields[column].text(model.record(row)) if (row, column) in cells else "" for column in columns]
            for row in self.selected_rows()
        )

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        self.catch_up()
        block: list[list[str]] = []
        try:
            if not (block := pasted_block()):
                return
            texts = table_edits.lay_block(self.model, block, self.view.selected_cells() or [(0, 0)])
            if self.enter(pgettext("table", "Paste"), texts):
                return
        except SanteiError as error:
            self._refuse(sentences(_("Nothing was changed."), error))
        self._offer_import(len(block) > 1 and len(block[0]) > 1)

    def fill_down(self) -> None:
        self.enter(_("Fill down"), table_edits.lay_fill(self.model, self.view.selected_cells()))

    def clear_cells(self) -> None:
        self.enter(_("Clear the cells"), dict.fromkeys(self.view.selected_cells(), ""))

    def enter(self, label: str, texts: Mapping[Cell, str]) -> bool:
        """Put texts in cells as one edit, or in none if any is refused."""
        records, problems = table_edits.work_out(self.model, texts)
        if not problems:
            if stored := self.model.write(label, records):
                self.after_edit()
            return stored
        self.model.rejected = problems
        self.model.repaint()
        lines = table_edits.describe(self.model, islice(problems.items(), _PROBLEMS_LISTED))
        summary = _("Nothing was changed. Cells that cannot be taken: {count}.").format(count=len(problems))
        self._refuse("\n".join([summary, *lines]))
        return False

    def sort_by(self, number: int) -> None:
        """Ascending, descending, then the order of entry again. Only the view is sorted."""
        field, order = self.model.fields[number], self.model.order
        if order and order[0] is field:
            self.model.order = None if order[1] else (field, True)
        else:
            self.model.order = (field, False)
        self.refilter()
        self.view.horizontalHeader().viewport().update()

    def open_cell(self, row: int, number: int) -> None:
        from santei.ui.kit.explanation import show_explanation

        field = self.model.fields[number]
        if isinstance(field, ComputedField) and field.explain and row < len(self.model.rows):
            show_explanation(self, field.explain(self.model.record(row)))

    def _delete_key(self) -> None:
        whole = len(self.view.selected_cells()) >= len(self.selected_rows()) * len(self.model.fields) > 1
        if whole and not self._fixed:
            self.remove_rows()
        else:
            self.clear_cells()

    def _refuse(self, message: str) -> None:
        self.banner.set(message, Level.ERROR)
        self._offer_import(False)

    def _start_filtering(self) -> None:
        self.filter_box.show()
        self.filter_box.setFocus()

    def _apply_filter(self) -> None:
        self._filter_timer.stop()
        self.model.words = [fold(word).replace(",", "") for word in self.filter_box.text().split()]
        self.refilter()

    def _current_moved(self) -> None:
        self._describe()
        self.current_changed.emit()

    def _describe(self) -> None:
        model, index = self.model, self.view.currentIndex()
        self.view.placeholder = "" if model.rows else _("No row matches the filter.") if model.words else self.empty
        self.filter_box.setVisible(len(model.rows) >= _FILTER_FROM or bool(model.words) or self.filter_box.hasFocus())
        if not index.isValid():
            self.status.setText("")
            return
        record = self.current_record()
        finding, hint = model.finding_at(index.row(), index.column()), self.hint_at(record, index.column())
        if not finding and not hint and record:
            finding = worst(self.findings_of(record))
        text, tone = (finding.message, finding.level) if finding else (hint or self.usual_hint, "")
        self.status.set(text or " ", tone)

    def hint_at(self, record: Any, number: int) -> str:
        return self.model.fields[number].hint

    def _note_place(self) -> None:
        index = self.view.currentIndex()
        self._place = (index.row(), self.model.fields[index.column()].path) if index.isValid() else (0, "")

    def _restore_place(self) -> None:
        self._columns_fit.measure()
        self.view.move_to(self._place[0], self.column_of(self._place[1]) or 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._columns_fit.apply()
