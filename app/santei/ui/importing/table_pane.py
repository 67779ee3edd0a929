"""One table: how it is read, its cells, and its problems."""

from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QListWidget, QListWidgetItem, QWidget

from santei.exchange.importing import memory
from santei.exchange.importing.batch import Batch, Review
from santei.exchange.importing.layout import Layout, header_around
from santei.exchange.importing.proposal import propose, roles_for
from santei.exchange.importing.table import Outcome, Problem, Table, place_of
from santei.i18n import _, pgettext
from santei.model.finding import Level
from santei.model.imports import Target
from santei.ui.importing.roles import ColumnDialog, GivenDialog, describe
from santei.ui.importing.sheet_model import SheetModel, by_gravity
from santei.ui.kit import theme
from santei.ui.kit.table_view import Grid
from santei.ui.kit.widgets import button, column, label, row

_LISTED = 500  # problems; the grid marks them all
_Trigger = QAbstractItemView.EditTrigger


class TablePane(QWidget):
    changed = Signal()

    def __init__(self, batch: Batch) -> None:
        super().__init__()
        self._batch = batch
        self._problems: list[Problem] = []
        self.model = SheetModel(self)
        self.model.fixed.connect(self.changed, Qt.ConnectionType.QueuedConnection)  # after the editor has closed
        self.target = self._target_box()
        self._given = label(role="strong", wrap=False)
        self.given_button = button(_("For the whole table") + "…", self.edit_given)
        self.grid = self._make_grid()
        self.problems = QListWidget()
        self.problems.setAccessibleName(_("Problems in this table"))
        self.problems.setWordWrap(True)
        self.problems.setIconSize(QSize(16, 16))
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.setFixedHeight(124)
        self.problems.currentRowChanged.connect(self._go_to)
        self.problems.itemActivated.connect(lambda _item: self.grid.setFocus())
        self.column_button = button(
            _("What this column holds…"), lambda: self.edit_column(self.grid.currentIndex().column())
        )
        self.rows_button = button(_("Leave out / restore rows"), self.toggle_rows)
        self.header_button = button(_("Use this row as the header"), self.use_as_header)
        hint = label(_("Type in a cell to correct it. The file is not changed."), "small", wrap=False)
        layout = column(self, spacing=8)
        layout.addWidget(row(label(_("Read as")), self.target, self.given_button, self._given, None))
        layout.addWidget(self.grid, 1)
        layout.addWidget(row(self.column_button, self.rows_button, self.header_button, None, hint))
        layout.addWidget(self.problems)

    def _target_box(self) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(_("Read as"))
        box.addItems([_("Activity data"), _("A list of sites"), pgettext("import", "Not read")])
        box.activated.connect(lambda index: self._set_target(list(Target)[index]))
        return box

    def _make_grid(self) -> Grid:
        grid = Grid()
        grid.setModel(self.model)
        grid.setAccessibleName(_("The cells of the file"))
        grid.setTabKeyNavigation(False)
        grid.setEditTriggers(_Trigger.AnyKeyPressed | _Trigger.DoubleClicked | _Trigger.EditKeyPressed)
        grid.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        header = grid.horizontalHeader()
        header.setResizeContentsPrecision(40)
        header.setMaximumSectionSize(260)
        header.setMinimumSectionSize(72)
        # Selecting a whole column of a long table is slow, and a click has a better use here.
        header.sectionPressed.disconnect()
        header.sectionClicked.connect(self.edit_column)
        return grid

    def show_table(self, table: Table | None, review: Review) -> None:
        same, current = table is self.model.table, self.grid.currentIndex()
        place = (current.row(), current.column()) if same and current.isValid() else None
        outcome = review.outcomes.get(table, Outcome()) if table else Outcome()
        self.model.show(table, outcome, review.questions)
        self.setVisible(table is not None)
        if table is None:
            return
        self.target.setCurrentIndex(list(Target).index(table.mapping.target))
        entries = table.mapping.target is Target.ENTRIES
        self.given_button.setEnabled(entries)
        self._given.setText(" / ".join(describe(table.mapping.given))[:60] if entries else "")
        self.grid.resizeColumnsToContents()
        self._list(outcome)
        if not same:
            self.grid.scrollToTop()
        self.grid.setCurrentIndex(self.model.index(*(place or (table.layout.header.stop - self.model.top, 0))))
        if not same and self._problems and self._problems[0].level is Level.ERROR:
            self.problems.setCurrentRow(0)

    def _list(self, outcome: Outcome) -> None:
        self._problems = by_gravity(outcome.problems)[:_LISTED]
        self.problems.clear()
        for problem in self._problems:
            text = "　".join(filter(None, (place_of(problem), problem.message)))
            QListWidgetItem(theme.icon(problem.level), text, self.problems)
        if (more := len(outcome.problems) - _LISTED) > 0:
            self.problems.addItem(_("{count:,} more are marked in the table.").format(count=more))
        if not outcome.problems:
            QListWidgetItem(theme.icon("good"), _("No problem was found in the cells."), self.problems)

    def _go_to(self, number: int) -> None:
        table = self.model.table
        if table and 0 <= number < len(self._problems):
            problem = self._problems[number]
            line = table.layout.header.start if problem.row is None else problem.row
            self.grid.setCurrentIndex(self.model.index(line - self.model.top, problem.column or 0))

    def _set_target(self, target: Target) -> None:
        table = self.model.table
        if table and target is not table.mapping.target:
            roles = (
                table.mapping.roles if target is Target.SKIP else roles_for(target, table.layout, self._batch.sites())
            )
            table.mapping = replace(table.mapping, target=target, roles=roles)
            self.changed.emit()

    def edit_column(self, index: int) -> None:
        table = self.model.table
        if table is None or index < 0:
            return
        if table.mapping.target is Target.SKIP:
            self._set_target(Target.ENTRIES)
        alike = memory.alike(table, self._batch.tables)
        dialog = ColumnDialog(self, table, index, self._batch.sites().names, len(alike))
        if dialog.run():
            for each in [table, *alike] if dialog.everywhere.isChecked() else [table]:
                roles = each.mapping.roles
                each.mapping = replace(each.mapping, roles=(*roles[:index], dialog.chosen(), *roles[index + 1 :]))
            self.changed.emit()

    def edit_given(self) -> None:
        table = self.model.table
        if table and (dialog := GivenDialog(self, table, self._batch.sites().names)).run():
            table.mapping = replace(table.mapping, given=dialog.given.get())
            self.changed.emit()

    def toggle_rows(self) -> None:
        if table := self.model.table:
            rows = {
                line
                for index, _column in self.grid.selected_cells()
                if (line := index + self.model.top) in table.layout.body
            }
            table.left_out = table.left_out - rows if rows <= table.left_out else table.left_out | rows
            self.changed.emit()

    def use_as_header(self) -> None:
        table, index = self.model.table, self.grid.currentIndex()
        if table and index.isValid():
            old = table.layout
            found = header_around(old.sheet, index.row() + old.top, old.top)
            table.layout = Layout(old.sheet, old.top, range(found.start, min(found.stop, old.end)), old.end)
            fresh = propose(table.source, table.layout, self._batch.sites())
            target = Target.ENTRIES if fresh.mapping.target is Target.SKIP else fresh.mapping.target
            table.mapping, table.proposed, table.doubts = (
                replace(fresh.mapping, target=target),
                fresh.proposed,
                fresh.doubts,
            )
            self.changed.emit()
