"""The rows and cells of a table over a tuple of records. Only the cells on screen are ever formatted."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import compress, count
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from santei.i18n import _
from santei.model.finding import Finding, Level, SanteiError, worst
from santei.model.splice import difference, revised
from santei.model.text import fold
from santei.ui.kit import theme
from santei.ui.kit.binding import Binding
from santei.ui.kit.editors import Index
from santei.ui.kit.fields import CheckField, ComputedField, Field
from santei.ui.kit.widgets import tooltip

Cell = tuple[int, int]
Look = dict[int, Any]  # a cell's data by role

_Role = Qt.ItemDataRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_SHOWN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_TOP = QModelIndex()


class RecordModel(QAbstractTableModel):
    """`rows` holds the positions of the shown records. One more row, still empty, takes a new record."""

    refused = Signal(str)
    filtered = Signal()  # the rows were chosen anew
    replaced = Signal(object)  # records that changed elsewhere and kept their rows

    def __init__(self, binding: Binding[Any], fields: Sequence[Field], new: Callable[[], Any] | None) -> None:
        super().__init__()
        self.binding, self.fields, self.new = binding, list(fields), new
        self.records: tuple[Any, ...] = ()
        self.rows: list[int] = []
        self.keep: Callable[[Any], bool] | None = None
        self.locked: Callable[[Any], bool] = lambda record: False
        self.findings_of: Callable[[Any], Iterable[Finding]] = lambda record: ()
        self.words: list[str] = []
        self.order: tuple[Field, bool] | None = None  # the field, and whether descending
        self.rejected: dict[Cell, str] = {}  # what the last paste could not take
        self.writing = False
        self.written: list[Any] = []  # the records of the last edit made here
        self._scope: Hashable = None
        self._looks: dict[int, list[Look]] = {}

    def record(self, row: int) -> Any:
        """The record of a row, or a fresh one for a row past the end."""
        if row < len(self.rows):
            return self.records[self.rows[row]]
        return self.new() if self.new else None

    def can_edit(self, row: int, column: int) -> bool:
        field, record = self.fields[column], self.record(row)
        return field.editable and not self.binding.read_only() and field.applies_to(record) and not self.locked(record)

    def sync(self, scope: Hashable = None) -> None:
        """Follow a change made elsewhere. Under an unchanged `scope`, `keep` is trusted to answer as before."""
        old, new = self.records, tuple(self.binding.get() or ())
        splice = difference(old, new) if scope is not None and scope == self._scope and len(old) == len(new) else None
        if splice and all(map(self._shows, splice.removed + splice.added)):
            self.records = new
            self.repaint()
            self.replaced.emit(splice.added)
        else:
            self._scope = scope
            self.refilter()

    def refilter(self) -> None:
        records = tuple(self.binding.get() or ())
        rows = self._filtered(records)
        if rows == self.rows:
            self.records = records
            self.repaint()
        else:
            self.beginResetModel()
            self.records, self.rows, self.rejected = records, rows, {}
            self._looks.clear()
            self.endResetModel()
        self.filtered.emit()

    def set_fields(self, fields: Sequence[Field]) -> None:
        self.beginResetModel()
        self.fields, self.rejected = list(fields), {}
        self._looks.clear()
        self.endResetModel()

    def repaint(self) -> None:
        self._looks.clear()
        if self.rowCount() and self.fields:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(self.fields) - 1))

    def write(self, label: str, changes: Mapping[int, Any]) -> bool:
        """Store records by row as one edit. As in a spreadsheet, an edited row stays even if it leaves the filter."""
        changes = {row: new for row, new in changes.items() if row >= len(self.rows) or new != self.record(row)}
        self.written = list(changes.values())
        if not changes:
            return True
        before = len(self.records)
        fresh = count(before)
        places = {self.rows[row] if row < len(self.rows) else next(fresh): changes[row] for row in sorted(changes)}
        records = revised(self.records, places)
        if not self._store(label, records):
            return False
        stored = tuple(self.binding.get())
        if len(stored) != len(records):
            self.refilter()
            return True
        self.records, self.rejected = stored, {}
        if added := len(stored) - before:
            self.beginInsertRows(_TOP, len(self.rows) + 1, len(self.rows) + added)
            self.rows.extend(range(before, len(stored)))
            self._looks.clear()
            self.endInsertRows()
        self.repaint()
        return True

    def remove(self, label: str, rows: Iterable[int]) -> None:
        gone = {self.rows[row] for row in rows}
        if self._store(label, tuple(record for place, record in enumerate(self.records) if place not in gone)):
            self.refilter()

    def row_of(self, record: Any) -> int | None:
        for same in (lambda other: other is record, lambda other: other == record):
            row = next((row for row, place in enumerate(self.rows) if same(self.records[place])), None)
            if row is not None:
                return row
        return None

    def finding_at(self, row: int, column: int) -> Finding | None:
        """A finding that names no shown field sits in the first column."""
        if row >= len(self.rows):
            return None
        paths = [field.path for field in self.fields]
        return worst(
            finding
            for finding in self.findings_of(self.record(row))
            if (paths.index(finding.field) if finding.field in paths else 0) == column
        )

    def _store(self, label: str, records: tuple[Any, ...]) -> bool:
        self.writing = True
        try:
            return self.binding.set(label, records)
        except SanteiError as error:
            self.refused.emit(str(error))
            return False
        finally:
            self.writing = False

    def _shows(self, record: Any) -> bool:
        return (not self.keep or self.keep(record)) and all(self._holding(word, [record]) for word in self.words)

    def _holding(self, word: str, records: Sequence[Any]) -> set[int]:
        """Which records show a word. A long table repeats its values, so each is formatted once."""
        found: set[int] = set()
        for field in self.fields:
            if field.could_show(word):
                values = field.values(records)
                examples = dict(zip(values, records, strict=True))
                hits = {
                    value for value, record in examples.items() if word in fold(field.text(record)).replace(",", "")
                }
                found.update(compress(count(), map(hits.__contains__, values)))
        return found

    def _filtered(self, records: tuple[Any, ...]) -> list[int]:
        rows = list(compress(count(), map(self.keep, records)) if self.keep else range(len(records)))
        for word in self.words:
            rows = [rows[row] for row in sorted(self._holding(word, [records[place] for place in rows]))]
        if self.order:
            field, descending = self.order
            rows.sort(key=lambda place: field.sort_key(records[place]), reverse=descending)
        return rows

    def _look(self, row: int, column: int, record: Any) -> Look:
        field, real = self.fields[column], row < len(self.rows)
        if not field.applies_to(record) and not (real and field.text(record)):
            return {_Role.BackgroundRole: QColor(theme.CANVAS)}
        look: Look = {_Role.TextAlignmentRole: _RIGHT} if field.right_aligned else {}
        if real and isinstance(field, CheckField):
            look[_Role.CheckStateRole] = Qt.CheckState.Checked if field.value(record) else Qt.CheckState.Unchecked
        elif real:
            look[_Role.DisplayRole] = text = field.text(record)
            look[_Role.ToolTipRole] = tooltip(text) if len(text) > 8 else None
        elif column == 0:
            look |= {_Role.DisplayRole: _("Type here to add"), _Role.ForegroundRole: QColor(theme.FAINT)}
        if not field.editable or not field.applies_to(record) or self.locked(record):
            look[_Role.BackgroundRole] = QColor(theme.CANVAS)
        if isinstance(field, ComputedField) and field.explain:
            look[_Role.ForegroundRole] = QColor(theme.ACCENT)
        if (row, column) in self.rejected:
            look |= _marked(Level.ERROR, self.rejected[row, column])
        elif finding := self.finding_at(row, column):
            look |= _marked(finding.level, finding.message)
        return look

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows) + (self.new is not None)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = index.row()
        if row not in self._looks:
            if len(self._looks) > 500:
                self._looks.clear()
            record = self.record(row)
            self._looks[row] = [self._look(row, column, record) for column in range(len(self.fields))]
        return self._looks[row][index.column()].get(role)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        """Only check boxes come this way; editors go through the table."""
        field, checked = self.fields[index.column()], Qt.CheckState(value) == Qt.CheckState.Checked
        try:
            record = field.store(self.record(index.row()), checked)
        except SanteiError as error:
            self.refused.emit(str(error))
            return False
        return self.write(_("Edit {field}").format(field=field.label), {index.row(): record})

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or not self.can_edit(index.row(), index.column()):
            return _SHOWN
        checks = isinstance(self.fields[index.column()], CheckField)
        return _SHOWN | (Qt.ItemFlag.ItemIsUserCheckable if checks else Qt.ItemFlag.ItemIsEditable)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self.rows) else "＋") if role == _Role.DisplayRole else None
        if section >= len(self.fields):
            return None
        field = self.fields[section]
        if role == _Role.DisplayRole:
            arrow = (" ▼" if self.order[1] else " ▲") if self.order and self.order[0] is field else ""
            return heading(field) + arrow
        return tooltip(field.hint) or None if role == _Role.ToolTipRole else None


def heading(field: Field) -> str:
    return f"{field.label} ({field.unit})" if field.unit else field.label


def _marked(level: Level, message: str) -> Look:
    look: Look = {
        _Role.DecorationRole: theme.icon(level.value),
        _Role.ToolTipRole: tooltip(message),
        _Role.AccessibleDescriptionRole: message,
    }
    return look if level is Level.NOTE else look | {_Role.BackgroundRole: QColor(theme.TONES[level.value][1])}
