"""The widths of a table's columns: what each one holds comes first, so that a small screen need not scroll."""

from collections.abc import Sequence
from typing import Any

from santei.ui.kit.fields import ComputedField, Field, NumberField
from santei.ui.kit.table_model import heading
from santei.ui.kit.table_view import RecordView

_CHARACTER = 7  # pixels, of a half-width one
_PADDING = 18
_MARK = 22  # a finding's icon, or the arrow of a list
_AMOUNT = 49  # room for 999,999 in a column that is still empty
_SCROLL_BAR = 16
_WIDEST = 320
_MEASURED = 80  # rows


class ColumnFit:
    def __init__(self, view: RecordView) -> None:
        self._view, self._model = view, view.records
        self._held: dict[str, int] = {}  # the widest text seen in each column
        self._dragged: dict[str, int] = {}
        self._sizing = False
        view.horizontalHeader().sectionResized.connect(self._note_drag)

    def measure(self) -> None:
        self._held = {}
        self._take([*map(self._model.records.__getitem__, self._model.rows)])
        self.apply()

    def widen(self, records: Sequence[Any]) -> None:
        if self._take(records):
            self.apply()

    def apply(self) -> None:
        fields, table = self._model.fields, self._view.parentWidget()
        room = (table or self._view).width() - self._view.verticalHeader().sizeHint().width() - _SCROLL_BAR
        needed = [self._needed(field) for field in fields]
        pairs = list(zip(fields, needed, strict=True))
        least = [self._least(field, width) for field, width in pairs]
        usual = [self._dragged.get(field.path) or max(width, _declared(field)) for field, width in pairs]
        most = [
            width + _WIDEST if self._stretches(field) else width for field, width in zip(fields, usual, strict=True)
        ]
        tight = [self._tight(field, width) for field, width in zip(fields, least, strict=True)]
        # A table that must scroll anyway cuts no text short.
        widths = needed if sum(tight) > room else _filled(room, tight, least, needed, usual, most)
        self._sizing = True
        for number, width in enumerate(widths):
            self._view.setColumnWidth(number, width)
        self._sizing = False

    def _take(self, records: Sequence[Any]) -> bool:
        before, measure = dict(self._held), self._view.fontMetrics().horizontalAdvance
        for field in self._model.fields:
            if not _is_figure(field):
                widths = map(measure, {field.text(record) for record in _examples(field, records)})
                self._held[field.path] = max(max(widths, default=0), before.get(field.path, 0))
        return self._held != before

    def _needed(self, field: Field) -> int:
        held = max(self._held.get(field.path, 0), _AMOUNT if isinstance(field, NumberField) else 0)
        content = _declared(field) if _is_figure(field) else held + _PADDING + (0 if field.right_aligned else _MARK)
        return self._dragged.get(field.path) or max(min(content, _WIDEST), self._title(field))

    def _least(self, field: Field, needed: int) -> int:
        """Long words may be cut at the declared width. A number never is."""
        whole = field.right_aligned or field.path in self._dragged
        return needed if whole else min(needed, max(_declared(field), self._title(field)))

    def _tight(self, field: Field, least: int) -> int:
        """Words can spare the room for a mark, which few cells have. A unit or a month would be hidden by one."""
        return max(least - _MARK, self._title(field)) if self._stretches(field) else least

    def _title(self, field: Field) -> int:
        return self._view.fontMetrics().horizontalAdvance(heading(field)) + _PADDING

    def _stretches(self, field: Field) -> bool:
        return field.stretches and field.path not in self._dragged

    def _note_drag(self, number: int, _old: int, width: int) -> None:
        if not self._sizing and number < len(self._model.fields):
            self._dragged[self._model.fields[number].path] = width


def _is_figure(field: Field) -> bool:
    """Measuring it would calculate every row, and it changes with other rows."""
    return isinstance(field, ComputedField)


def _declared(field: Field) -> int:
    return (field.width or field.usual_width) * _CHARACTER + _PADDING


def _examples(field: Field, records: Sequence[Any]) -> list[Any]:
    """Some of a long table's rows, and the one with the largest number, whose digits must not be cut."""
    some = list(records[:: len(records) // _MEASURED + 1])
    if isinstance(field, NumberField) and len(some) < len(records):
        values = field.values(records)
        if largest := max(filter(None, values), default=None):
            some.append(records[values.index(largest)])
    return some


def _filled(room: int, widths: list[int], *stages: list[int]) -> list[int]:
    """Grow towards each stage in turn, as far as there is room."""
    for stage in stages:
        if wanted := sum(stage) - sum(widths):
            given = min(room - sum(widths), wanted)
            widths = [width + (goal - width) * given // wanted for width, goal in zip(widths, stage, strict=True)]
    return widths
