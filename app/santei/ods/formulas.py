"""Evaluates the formulas of data/ods/models.toml over the input tables. A workbook never supplies a formula."""

import ast
import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods import kernels, names
from santei.ods.quantity import Quantity
from santei.ods.reading import Tables
from santei.ods.schema import method
from santei.ods.table import Frame, Table

_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


class Evaluator:
    """Works out all its years at once, so a projection costs little more than one year."""

    def __init__(self, tables: Tables, years: Sequence[int]) -> None:
        self.tables, self.years = tables, years
        self._definitions: dict[str, Quantity] = {}
        self._own: dict[str, Callable[..., Quantity]] = {
            "cohorts": partial(kernels.cohorts, years),
            "counted": self.counted,
        }

    def evaluate(self, formula: str) -> Quantity:
        return Quantity.of(self._value(ast.parse(f"({formula})", mode="eval").body))

    def counted(self, amount: Quantity) -> Quantity:
        """Without the substances that are listed only to make up a share's total."""
        listed = self.tables["substances"].frame
        return amount.holding(
            amount.frame[~amount.frame["substance"].isin(listed[listed["counted"] == 0]["substance"])]
        )

    def column(self, name: str, column: str) -> Quantity:
        table = self.tables[name]
        if table.spec.constants:
            written = table.frame[table.frame["constant"] == column]["value"].sum(min_count=1)
            return Quantity.of(written * table.spec.constants[column].scale)
        rows, keys = table.in_years(self.years), table.spec.keys
        frame = rows[keys].assign(value=rows[column])
        if "year" in keys and "cohort" in keys:
            frame = frame.assign(age=frame["year"] - frame["cohort"])
        return Quantity(frame.reset_index(drop=True), table, column, tuple(carried_notes(table, rows)))

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                if name not in self._definitions:
                    self._definitions[name] = self.evaluate(method().definitions[name])
                return self._definitions[name]
            case ast.Attribute(ast.Name(table), column):
                return self.column(table, column)
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](Quantity.of(self._value(left)), self._value(right))
            case ast.Call(ast.Name(name), arguments, keywords):
                function = self._own.get(name) or getattr(kernels, name)
                named = {str(keyword.arg): self._value(keyword.value) for keyword in keywords}
                return function(*map(self._value, arguments), **named)
        raise SyntaxError(ast.unparse(node))


def carried_notes(table: Table, rows: Frame) -> list[Finding]:
    """Says so when the figures of an earlier year stand in."""
    if "as_of" not in rows or (stale := rows[rows["as_of"] < rows["year"]]).empty:
        return []
    row = stale.iloc[0]
    series = [names.japanese(name, key) for name in table.spec.carried or () for key in stale[name].unique()]
    message = _("There are no figures for fiscal {year}, so those of fiscal {earlier} stand in: {series}").format(
        year=row["year"], earlier=names.some(map(str, stale["as_of"])), series=names.some(series or [table.spec.sheet])
    )
    return [table.finding(Level.NOTE, "carried", message, "year", {**row, "year": row["as_of"]})]
