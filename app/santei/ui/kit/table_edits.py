"""Edits of many cells at once. They are worked out in full before any is stored, so each is all or nothing."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from santei.i18n import _
from santei.model.finding import SanteiError
from santei.ui.kit.table_model import Cell, RecordModel


def lay_block(model: RecordModel, block: Sequence[Sequence[str]], selected: Sequence[Cell]) -> dict[Cell, str]:
    """Where each pasted text lands. A single value fills the selection."""
    if len(block) == 1 and len(block[0]) == 1:
        return dict.fromkeys(selected, block[0][0])
    if len(block) == 1 and model.new is None and sum(field.editable for field in model.fields) == 1:
        block = [[text] for text in block[0]]  # months copied across can only be meant to go down
    top, left = min(row for row, _column in selected), min(column for _row, column in selected)
    texts = {(top + down, left + across): text for down, row in enumerate(block) for across, text in enumerate(row)}
    filled = [cell for cell, text in texts.items() if text.strip()]
    if any(column >= len(model.fields) for _row, column in filled):
        message = _("The copied block has more columns than the table has from here. Start further left, or copy less.")
        raise SanteiError(message)
    if model.new is None and any(row >= len(model.rows) for row, _column in filled):
        raise SanteiError(_("The copied block has more rows than the table has from here. Start higher, or copy less."))
    return {cell: text for cell, text in texts.items() if cell[1] < len(model.fields)}


def lay_fill(model: RecordModel, selected: Sequence[Cell]) -> dict[Cell, str]:
    """The top selected cell of each column, for those below it. A lone cell takes from the one above."""
    texts = {}
    for column in {column for _row, column in selected}:
        rows = sorted(row for row, other in selected if other == column)
        source, targets = (rows[0], rows[1:]) if len(rows) > 1 else (rows[0] - 1, rows)
        if source >= 0:
            text = model.fields[column].text(model.record(source))
            texts.update({(row, column): text for row in targets if row < len(model.rows) or len(rows) == 1})
    return texts


def work_out(model: RecordModel, texts: Mapping[Cell, str]) -> tuple[dict[int, Any], dict[Cell, str]]:
    """The changed records by row, and the cells that cannot take their text."""
    records: dict[int, Any] = {}
    problems: dict[Cell, str] = {}
    filled_rows = {row for (row, _column), text in texts.items() if text.strip()}
    for (row, column), text in sorted(texts.items()):
        field = model.fields[column]
        if not field.editable or (row >= len(model.rows) and row not in filled_rows):
            continue
        record = records[row] if row in records else model.record(row)
        try:
            if model.locked(record):
                raise SanteiError(_("This row cannot be changed here."))
            if text.strip() and not field.applies_to(record):
                raise SanteiError(_("This column does not apply to this row. Leave the cell empty."))
            if field.applies_to(record):
                records[row] = record if text == field.text(record) else field.enter(record, text)
        except SanteiError as error:
            problems[row, column] = str(error)
    return records, problems


def describe(model: RecordModel, problems: Iterable[tuple[Cell, str]]) -> list[str]:
    return [
        _("Row {row}, {column}: {problem}").format(row=row + 1, column=model.fields[column].label, problem=problem)
        for (row, column), problem in problems
    ]
