"""A read-only table of results, which sorts by value and copies to a spreadsheet."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QColor, QFont, QKeySequence, QResizeEvent

from santei.i18n import _, pgettext
from santei.model.text import grouped
from santei.ui.kit import theme
from santei.ui.kit.clipboard import copy_block
from santei.ui.kit.editors import Index
from santei.ui.kit.table_view import ROW_HEIGHT, Grid
from santei.ui.kit.widgets import tooltip

if TYPE_CHECKING:
    from santei.engine.result import Explanation

Row = Sequence[Any]

_Role = Qt.ItemDataRole
_TOP = QModelIndex()
_NUMBERS = (int, float, Decimal, Fraction)


@dataclass(frozen=True)
class ResultColumn:
    label: str
    places: int | None = None  # decimals of a column of numbers, which are cut as on the forms; None for text
    unit: str = ""

    def format(self, value: Any) -> str:
        if value is None or value != value:  # NaN is a missing number too
            return "—" if self.places is not None else ""
        if self.places is None or not isinstance(value, _NUMBERS):
            return str(value)
        return grouped(Decimal(f"{value:.15g}") if isinstance(value, float) else value, self.places, pad=True)


class _ResultModel(QAbstractTableModel):
    def __init__(self, columns: Sequence[ResultColumn]) -> None:
        super().__init__()
        self.columns = list(columns)
        self.rows: list[Row] = []
        self.footer: list[Row] = []
        self.order: list[int] = []
        self.sorting = (-1, False)
        self.explained = False

    def row(self, number: int) -> Row:
        return self.rows[self.order[number]] if number < len(self.rows) else self.footer[number - len(self.rows)]

    def text(self, row: int, column: int) -> str:
        return self.columns[column].format(self.row(row)[column])

    def arrange(self) -> None:
        column, descending = self.sorting
        self.order = list(range(len(self.rows)))
        if 0 <= column < len(self.columns):
            values = [row[column] for row in self.rows]
            numbers = [place for place in self.order if isinstance(values[place], _NUMBERS)]
            words = [place for place in self.order if values[place] and not isinstance(values[place], _NUMBERS)]
            numbers.sort(key=lambda place: float(values[place]), reverse=descending)
            words.sort(key=lambda place: str(values[place]), reverse=descending)
            self.order = list(dict.fromkeys(numbers + words + self.order))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self.sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self.arrange()
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows) + len(self.footer)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        numeric = self.columns[index.column()].places is not None
        if role == _Role.DisplayRole:
            return self.text(index.row(), index.column())
        if role == _Role.ToolTipRole and not numeric:
            return tooltip(self.text(index.row(), index.column()))
        if role == _Role.TextAlignmentRole and numeric:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole and numeric and self.explained:
            return QColor(theme.ACCENT_DARK)
        if role == _Role.FontRole and index.row() >= len(self.rows):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or role != _Role.DisplayRole or section >= len(self.columns):
            return None
        column = self.columns[section]
        return f"{column.label} ({column.unit})" if column.unit else column.label


class ResultTable(Grid):
    """Rows are reported by their place in what `set_rows` was given, however they are sorted."""

    cell_activated = Signal(int, int)

    def __init__(
        self,
        columns: Sequence[ResultColumn],
        empty: str = "",
        explain: "Callable[[int, int], Explanation | None] | None" = None,
        name: str = "",
        fit: bool = False,
    ) -> None:
        """With `fit` the table is as tall as its rows, for a page that scrolls."""
        super().__init__()
        self._results, self._empty, self._explain, self._fit = _ResultModel(columns), empty, explain, fit
        self._results.setParent(self)
        self._results.explained = explain is not None
        self._natural: list[int] = []
        self.setModel(self._results)
        self.setAccessibleName(name or " / ".join(column.label for column in columns[:3]))
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setResizeContentsPrecision(60)
        self.setSortingEnabled(True)
        self.activated.connect(self._activate)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy, copy_all = QAction(pgettext("table", "Copy"), self), QAction(_("Copy all"), self)
        copy.setShortcut(QKeySequence("Ctrl+C"))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        copy_all.triggered.connect(self.copy_all)
        self.addActions([copy, copy_all])
        self.set_rows(())

    def set_rows(
        self, rows: Iterable[Row], footer: Iterable[Row] = (), columns: Sequence[ResultColumn] | None = None
    ) -> None:
        """`footer` rows, such as a total, stay last."""
        model = self._results
        model.beginResetModel()
        model.rows, model.footer, model.columns = list(rows), list(footer), list(columns or model.columns)
        model.arrange()
        model.endResetModel()
        self.placeholder = "" if model.rows else self._empty or _("There is nothing to show yet.")
        header = self.horizontalHeader()
        self._natural = [
            min(max(self.sizeHintForColumn(number) + 16, header.sectionSizeHint(number)), 420)
            for number in range(len(model.columns))
        ]
        self._size_columns()

    def texts(self) -> list[list[str]]:
        model = self._results
        return [[model.text(row, column) for column in range(len(model.columns))] for row in range(model.rowCount())]

    def current_row(self) -> int | None:
        row = self.currentIndex().row()
        return self._results.order[row] if 0 <= row < len(self._results.rows) else None

    def copy(self) -> None:
        cells = self.selected_cells()
        rows, columns = sorted({cell[0] for cell in cells}), sorted({cell[1] for cell in cells})
        copy_block([self._results.text(row, column) for column in columns] for row in rows)

    def copy_all(self) -> None:
        model = self._results
        headings = [model.headerData(number, Qt.Orientation.Horizontal) for number in range(len(model.columns))]
        copy_block([headings, *self.texts()])

    def _activate(self, index: QModelIndex) -> None:
        from santei.ui.kit.explanation import show_explanation

        model = self._results
        row = model.order[index.row()] if index.row() < len(model.rows) else index.row()
        self.cell_activated.emit(row, index.column())
        if self._explain:
            show_explanation(self, self._explain(row, index.column()))

    def _size_columns(self) -> None:
        columns = self._results.columns
        spare = self.viewport().width() - sum(self._natural)
        words = [number for number, column in enumerate(columns) if column.places is None] or range(len(columns))
        for number, width in enumerate(self._natural):
            self.setColumnWidth(number, width + (max(0, spare) // len(words) if number in words else 0))
        if self._fit:
            rows = self._results.rowCount() + (2 if self.placeholder else 0)
            scroll_bar = 14 if spare < 0 else 0
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows * ROW_HEIGHT + 2 + scroll_bar)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_columns()
