"""A form of fields bound to one record. Each field is stored when it is left, or says why it cannot be."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QGridLayout, QHBoxLayout, QRadioButton, QWidget

from santei.i18n import _, sentences
from santei.model.finding import Finding, Level, SanteiError, worst
from santei.ui.kit.binding import Binding
from santei.ui.kit.editors import LineEdit, MemoEdit, entered, line_edit, say_not_entered
from santei.ui.kit.fields import CheckField, ComputedField, DateField, Field, TextField, YesNoField
from santei.ui.kit.focus import reveal
from santei.ui.kit.widgets import Badge, Label, Live, column, label, no_mnemonic, restyle, row, show_choice

_TEXT_WIDTH = 480
_MARKS = {Level.ERROR: "×", Level.WARNING: "！", Level.NOTE: "※"}


class Form(Live):
    def __init__(
        self,
        binding: Binding[Any],
        fields: Sequence[Field],
        findings: Callable[[], Iterable[Finding]] | None = None,
        label_width: int = 210,
    ) -> None:
        super().__init__(binding.changed)
        self.binding, self._findings = binding, findings
        self.rows = {field.path: _row_type(field)(self, field) for field in fields}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(10)
        grid.setColumnStretch(1, 1)
        for number, item in enumerate(self.rows.values()):
            if isinstance(item, _CheckRow) and all(isinstance(field, CheckField) for field in fields):
                grid.addWidget(item, number, 0, 1, 2)
            else:
                grid.addWidget(item.caption, number, 0, Qt.AlignmentFlag.AlignTop)
                grid.addWidget(item, number, 1)
            item.caption.setParent(self)
            item.caption.setFixedWidth(label_width)
        grid.setRowStretch(len(fields), 1)

    def editor(self, path: str) -> QWidget:
        return self.rows[path].editor

    def refresh(self) -> None:
        record = self.binding.get()
        self.setEnabled(record is not None)
        if record is None:
            return
        findings = [finding for finding in self._all_findings() if self._concerns(finding, record)]
        for path, item in self.rows.items():
            applies = item.field.applies_to(record)
            item.setVisible(applies)
            item.caption.setVisible(applies and not isinstance(item, _CheckRow))
            if applies:
                item.show_record(record, worst(finding for finding in findings if finding.field == path))

    def turn_to_other_record(self) -> None:
        """Text that was refused belongs to the record before."""
        for item in self.rows.values():
            item.drop_refused()
        self.invalidate()

    def accepts_all(self) -> bool:
        """False, with the focus on the field, while one holds text that could not be stored."""
        refused = next((item for item in self.rows.values() if item.refusal and not item.isHidden()), None)
        if refused:
            reveal(refused.editor)
        return refused is None

    def go_to_finding(self, finding: Finding) -> bool:
        item = self.rows.get(finding.field)
        if item is None or not self._concerns(finding, self.binding.get()):
            return False
        reveal(item.editor)
        return True

    def _all_findings(self) -> Iterable[Finding]:
        try:
            return list(self._findings()) if self._findings else ()
        except SanteiError:  # the page says why nothing can be calculated
            return ()

    @staticmethod
    def _concerns(finding: Finding, record: object) -> bool:
        return finding.subject is None or (type(finding.subject) is type(record) and finding.subject == record)


class _Row(QWidget):
    """One field's editor, with its hint and message below."""

    editor: QWidget

    def __init__(self, form: Form, field: Field) -> None:
        super().__init__()
        self.binding, self.field = form.binding, field
        self.refusal = ""
        self._finding: Finding | None = None
        self.caption = self._caption()
        self.message = Label(role="message")
        layout = column(self, spacing=5)
        layout.addWidget(self.build())
        if field.hint:
            layout.addWidget(label(field.hint, "small"))
        layout.addWidget(self.message)
        layout.addStretch()
        self.message.hide()
        self.editor.setAccessibleName(field.label)

    def build(self) -> QWidget:
        raise NotImplementedError

    def show_value(self, record: Any) -> None:
        raise NotImplementedError

    def show_record(self, record: Any, finding: Finding | None) -> None:
        self._finding = finding
        self.show_value(record)
        self._explain()

    def store(self, change: Callable[[Any], Any]) -> None:
        record, self.refusal = self.binding.get(), ""
        try:
            if (changed := change(record)) != record:
                self.binding.set(_("Edit {field}").format(field=self.field.label), changed)
        except SanteiError as error:
            kept = self.field.text(record)
            outcome = _("The value is still “{value}”.").format(value=kept) if kept else _("It has not been entered.")
            self.refusal = sentences(error, outcome)
        self._explain()

    def drop_refused(self) -> None:
        if self.refusal:
            say_not_entered(self, self.field.label)
            self.refusal = ""

    def hideEvent(self, event: QHideEvent) -> None:
        if self.refusal and not event.spontaneous():
            say_not_entered(self, self.field.label)

    def _explain(self) -> None:
        level = Level.ERROR if self.refusal or not self._finding else self._finding.level
        text = self.refusal or (self._finding.message if self._finding else "")
        self.message.set(text and f"{_MARKS[level]} {text}", level)
        self.editor.setAccessibleDescription(text or self.field.hint)
        restyle(self.editor, "invalid", bool(self.refusal))

    def _caption(self) -> QWidget:
        caption = QWidget()
        caption.setMinimumHeight(32)
        layout = QHBoxLayout(caption)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label(self.field.label), 1)
        if self.field.required:
            layout.addWidget(Badge(_("Required")))
        return caption


class _TypedRow(_Row):
    editor: LineEdit | MemoEdit

    def build(self) -> QWidget:
        field, self._shown = self.field, ""
        if isinstance(field, TextField) and field.multiline:
            self.editor = MemoEdit(field)
            self.editor.committed.connect(self._commit)
            return self.editor
        self.editor = line_edit(field, self.binding.get)
        self.editor.editingFinished.connect(self._commit)
        self.editor.committed.connect(self._commit)
        if isinstance(field, DateField):
            self.editor.setPlaceholderText(_("e.g. 2026/7/31"))
        narrow = field.right_aligned or isinstance(field, DateField)
        width = (field.width or field.usual_width) * 8 + 48 if field.width or narrow else _TEXT_WIDTH
        self.editor.setMaximumWidth(width)
        self.editor.setMinimumWidth(min(width, 160))
        holder = row(self.editor, label(field.unit, "muted")) if field.unit else row(self.editor)
        if isinstance(layout := holder.layout(), QHBoxLayout):
            layout.setStretch(0, 100)
        return holder

    def show_value(self, record: Any) -> None:
        self.editor.setReadOnly(self.binding.read_only())
        # Text that is being typed, or was refused, stays until the stored value itself changes.
        if (text := self.field.text(record)) != self._shown:
            self._shown, self.refusal = text, ""
            self._write(text)

    def drop_refused(self) -> None:
        if self.refusal:
            self._write(self._shown)
        super().drop_refused()

    def _commit(self) -> None:
        if self.binding.get() is None:
            return
        if self.editor.text() != self._shown:
            self.store(lambda record: entered(self.field, record, self.editor))
        else:
            self.store(lambda record: record)
        if not self.refusal and (record := self.binding.get()) is not None:
            self._shown = self.field.text(record)
            self._write(self._shown)
            if isinstance(self.editor, LineEdit):
                self.editor.setModified(False)

    def _write(self, text: str) -> None:
        if self.editor.text() != text:
            self.editor.setText(text)
            if isinstance(self.editor, LineEdit) and not self.editor.hasFocus():
                self.editor.setCursorPosition(0)


class _CheckRow(_Row):
    editor: QCheckBox

    def build(self) -> QWidget:
        self.editor = QCheckBox(no_mnemonic(self.field.label))
        self.editor.clicked.connect(self._commit)
        return self.editor

    def show_value(self, record: Any) -> None:
        self.editor.setChecked(bool(self.field.value(record)))

    def _commit(self) -> None:
        self.store(lambda record: self.field.store(record, self.editor.isChecked()))
        self.show_value(self.binding.get())


class _YesNoRow(_Row):
    def build(self) -> QWidget:
        assert isinstance(self.field, YesNoField)
        self._group = QButtonGroup(self)
        for option in self.field.options(None):
            choice = QRadioButton(no_mnemonic(f"{option}  "))
            choice.setAccessibleName(f"{self.field.label}: {option}")
            self._group.addButton(choice, int(option.value))
        self._group.idClicked.connect(self._commit)
        self.editor = row(*self._group.buttons())
        self.editor.setMinimumHeight(32)
        self.editor.setFocusProxy(self._group.buttons()[0])
        return self.editor

    def show_value(self, record: Any) -> None:
        show_choice(self._group, self.field.value(record))

    def _commit(self, answer: int) -> None:
        self.store(lambda record: self.field.store(record, bool(answer)))
        self.show_value(self.binding.get())


class _ComputedRow(_Row):
    editor: Label

    def build(self) -> QWidget:
        self.editor = label(role="strong")
        self.editor.setMinimumHeight(32)
        self.editor.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if not (isinstance(self.field, ComputedField) and self.field.explain):
            return self.editor
        from santei.ui.kit.explanation import explain_button

        explain = self.field.explain
        return row(self.editor, explain_button(self, lambda: explain(self.binding.get())))

    def show_value(self, record: Any) -> None:
        text = self.field.text(record)
        self.editor.setText(f"{text} {self.field.unit}".strip() if text else "—")


def _row_type(field: Field) -> type[_Row]:
    kinds = {CheckField: _CheckRow, YesNoField: _YesNoRow, ComputedField: _ComputedRow}
    return next((kind for declared, kind in kinds.items() if isinstance(field, declared)), _TypedRow)
