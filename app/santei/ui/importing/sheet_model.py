"""A table's cells as the file has them, marked with what Santei makes of them."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont

from santei.exchange.importing.layout import is_number
from santei.exchange.importing.names import Question
from santei.exchange.importing.table import Outcome, Problem, Table
from santei.exchange.reading.sheet import column_name
from santei.i18n import _, pgettext
from santei.model.finding import Level
from santei.model.imports import IGNORE, Target
from santei.model.parse import as_text
from santei.model.text import fold
from santei.ui.importing.roles import role_name
from santei.ui.kit import theme
from santei.ui.kit.editors import Index
from santei.ui.kit.widgets import tooltip

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


def by_gravity(problems: list[Problem]) -> list[Problem]:
    order = {level: rank for rank, level in enumerate(Level)}
    return sorted(problems, key=lambda each: (order[each.level], each.row or 0, each.column or 0))


class SheetModel(QAbstractTableModel):
    """Row 0 is the table's first title row."""

    fixed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table: Table | None = None
        self._outcome = Outcome()
        self._problems: dict[tuple[int | None, int | None], Problem] = {}
        self._unknown: dict[tuple[str, str], Problem] = {}

    def show(self, table: Table | None, outcome: Outcome, questions: list[Question]) -> None:
        self.beginResetModel()
        self.table, self._outcome = table, outcome
        self._problems = {(each.row, each.column): each for each in reversed(by_gravity(outcome.problems))}
        self._unknown = {
            (question.field, fold(question.written)): Problem(Level.WARNING, "name", question.message)
            for question in questions
            if question.is_open
        }
        self.endResetModel()

    @property
    def top(self) -> int:
        return self.table.layout.top if self.table else 0

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self.table.layout.end - self.top if self.table and not parent.isValid() else 0

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self.table.layout.sheet.width if self.table and not parent.isValid() else 0

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = self.table is not None and index.row() + self.top in self.table.layout.body
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def _problem(self, table: Table, row: int, column: int) -> Problem | None:
        if row in table.layout.header:
            return self._problems.get((None, column))
        name = (table.mapping.roles[column].field, fold(as_text(table.cell(row, column))))
        return self._problems.get((row, column)) or (self._unknown.get(name) if row not in table.left_out else None)

    def _is_read(self, table: Table, row: int, column: int) -> bool:
        return (
            table.mapping.target is not Target.SKIP
            and table.mapping.roles[column].field not in ("", IGNORE)
            and row >= table.layout.header.start
            and row not in self._outcome.unread_rows
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        table = self.table
        if table is None:
            return None
        row, column = index.row() + self.top, index.column()
        if role in (_Role.DisplayRole, _Role.EditRole):
            return as_text(table.cell(row, column))
        if role == _Role.TextAlignmentRole and is_number(table.cell(row, column)):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole and not self._is_read(table, row, column):
            return QColor(theme.MUTED if row in self._outcome.total_rows else theme.FAINT)
        if role == _Role.FontRole:
            font = QFont()
            font.setBold(row in table.layout.header)
            font.setStrikeOut(row in table.left_out)
            font.setUnderline((row, column) in table.fixes)
            return font
        if role in (_Role.BackgroundRole, _Role.DecorationRole, _Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            return self._mark(table, row, column, role)
        return None

    def _mark(self, table: Table, row: int, column: int, role: int) -> Any:
        problem = self._problem(table, row, column)
        if role == _Role.BackgroundRole:
            header = theme.GRID if row in table.layout.header else None
            colour = theme.TONES[problem.level][1] if problem else header
            return QColor(colour) if colour else None
        if role == _Role.DecorationRole:
            return theme.icon(problem.level) if problem else None
        text = problem.message if problem else ""
        if not text and (row, column) in table.fixes:
            text = _("Corrected here. The file says: {value}").format(
                value=as_text(table.layout.sheet.columns[column][row])
            )
        return (tooltip(text) if role == _Role.ToolTipRole else text) or None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        table, place = self.table, (index.row() + self.top, index.column())
        if table is None or value == as_text(table.cell(*place)):
            return False
        table.fixes[place] = value
        if isinstance(written := table.layout.sheet.columns[place[1]][place[0]], str) and value == as_text(written):
            del table.fixes[place]
        self.fixed.emit()
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        table, across = self.table, orientation == Qt.Orientation.Horizontal
        if table is None:
            return None
        problem = self._problems.get((None, section) if across else (section + self.top, None))
        if role == _Role.ToolTipRole:
            return tooltip(problem.message if problem else _("Click to say what this column holds.") if across else "")
        if role == _Role.DecorationRole and problem and not across:
            return theme.icon(problem.level)
        if role != _Role.DisplayRole:
            return None
        if across:
            return f"{column_name(section)}\n{role_name(table.mapping, section)} ▾"
        row = section + self.top
        return f"{row + 1} {pgettext('import', 'Total')}" if row in self._outcome.total_rows else str(row + 1)
