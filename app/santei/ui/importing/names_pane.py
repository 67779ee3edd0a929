"""Names that Santei does not know, each answered once for all its rows."""

import msgspec
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from santei.exchange.columns import ENTRY_COLUMNS
from santei.exchange.importing.batch import Batch
from santei.exchange.importing.names import Question, key_of
from santei.i18n import _, pgettext
from santei.model.finding import Finding, Level
from santei.ui.kit.binding import Binding
from santei.ui.kit.fields import ChoiceField, ComputedField, Option
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import column, label

_LEAVE_OUT = "\0"


class _Row(msgspec.Struct, frozen=True):
    question: Question
    answer: str


def _row(question: Question) -> _Row:
    choice = question.choice
    return _Row(question, "" if choice is None else _LEAVE_OUT if choice.leave_out else choice.site or choice.name)


def _options(row: _Row) -> list[Option]:
    question = row.question
    near = [Option(name, detail=pgettext("import", "Close match")) for name in question.candidates]
    others = [Option(name) for name in dict.fromkeys(question.options()) if name not in question.candidates]
    return [*near, Option(_LEAVE_OUT, _("(Leave these rows out)")), *others]


def _state(row: _Row) -> str:
    if row.answer:
        return pgettext("import", "Settled")
    if row.question.field == "site":
        return _("Added as a new site")
    near = _(", ").join(row.question.candidates[:3])
    return _("Choose from: {names}").format(names=near) if near else pgettext("import", "To be chosen")


class NamesPane(QWidget):
    changed = Signal()
    _shown = Signal()
    _stored = Signal()

    def __init__(self, batch: Batch) -> None:
        super().__init__()
        self._batch = batch
        self._rows: tuple[_Row, ...] = ()
        fields = [
            ComputedField(
                "field", pgettext("import", "Column"), width=12, get=lambda row: ENTRY_COLUMNS[row.question.field].label
            ),
            ComputedField("written", _("As written"), width=24, get=lambda row: row.question.written),
            ComputedField("context", pgettext("import", "For"), width=12, get=lambda row: row.question.context),
            ComputedField(
                "count", pgettext("import", "Entries"), width=8, numeric=True, get=lambda row: f"{row.question.count:,}"
            ),
            ChoiceField("answer", _("Read it as"), width=36, choices=_options),
            ComputedField("state", pgettext("import", "State"), width=40, get=_state),
        ]
        binding = Binding(lambda: self._rows, self._store, self._shown)
        empty = _("Santei knows every name in these files.")
        self.table = RecordTable(binding, fields, findings=self._findings, empty=empty, fixed=True)
        self.table.setAccessibleName(_("Names"))
        layout = column(self, 12, 8)
        layout.addWidget(
            label(_("A choice holds for every row with that name, and is remembered for next year."), "muted")
        )
        layout.addWidget(self.table, 1)
        self._stored.connect(self.changed, Qt.ConnectionType.QueuedConnection)  # after the editor has closed

    def show_questions(self, questions: list[Question]) -> None:
        self._rows = tuple(map(_row, sorted(questions, key=lambda question: question.field == "site")))
        self._shown.emit()

    def _findings(self) -> list[Finding]:
        return [
            Finding(
                Level.WARNING if row.question.is_open else Level.NOTE,
                "import.name",
                row.question.message,
                subject=row,
                field="answer",
            )
            for row in self._rows
            if not row.answer
        ]

    def _store(self, _label: str, rows: tuple[_Row, ...]) -> bool:
        for row in rows:
            leave_out = row.answer == _LEAVE_OUT
            choice = row.question.answer("" if leave_out else row.answer, leave_out)
            if row.answer:
                self._batch.choices[key_of(choice)] = choice
            else:
                self._batch.choices.pop(key_of(choice), None)
        self._rows = rows
        self._shown.emit()
        self._stored.emit()
        return True
