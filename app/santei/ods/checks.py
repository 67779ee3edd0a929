"""Checks of the inputs that span several cells."""

from collections.abc import Iterator
from typing import Any

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods.cells import is_whole
from santei.ods.formulas import Evaluator
from santei.ods.schema import Check, method
from santei.ods.table import Table

_ROUNDING = 0.0015  # three shares printed to 0.1 % can miss 100 % by this much
_SLIP = 200  # times the next largest figure: more likely a wrong unit than a fact


def check_inputs(evaluator: Evaluator) -> Iterator[Finding]:
    for check in method().checks:
        name, column = check.at.split(".")
        table = evaluator.tables[name]
        for row in evaluator.evaluate(check.formula).frame.dropna().to_dict("records"):
            if table.lines and (message := _objection(check, row["value"])):
                place: tuple[str, Any] = ("value", {"constant": column}) if table.spec.constants else (column, row)
                yield table.finding(Level.ERROR, check.must, message, *place)
    for table in evaluator.tables.values():
        yield from _slips(table)
    yield from _idle_rows(evaluator)


def _objection(check: Check, value: float) -> str:
    if check.must == "add_up" and abs(value - 1) > _ROUNDING:
        return _("These shares come to {total:.5g} %, not 100 %. Correct them.").format(total=value * 100)
    if check.must == "exceed_zero" and value <= 0:
        return _("This figure, or the total that it is part of, must be above zero.")
    if check.must == "not_fall" and value < 0:
        return _("A cumulative share cannot be less than the one before it.")
    if check.must == "be_zero" and value:
        return _("The method has no use for a figure in this row. Correct the row, or delete it.")
    return ""


def _idle_rows(evaluator: Evaluator) -> Iterator[Finding]:
    models = evaluator.tables["models"]
    idle = set(models.frame["model"]) - set(models.in_years(evaluator.years)["model"])
    message = _("The sheet {sheet} has rows for this fiscal year, but these years leave it out. Widen them to use it.")
    for table in evaluator.tables.values():
        if table.spec.model in idle and not table.in_years(evaluator.years).empty:
            text = message.format(sheet=table.spec.sheet)
            yield models.finding(Level.WARNING, "idle", text, "first", {"model": table.spec.model})


def _slips(table: Table) -> Iterator[Finding]:
    """A figure far above the rest of its series, which runs over years or over regions."""
    frame, keys = table.frame, table.spec.keys
    along = next((name for name in ("prefecture", "cohort", "year") if name in keys), None)
    if along is None or "municipality" in keys:  # a village and a city differ by as much
        return
    series = [name for name in keys if name != along and (along == "prefecture" or not is_whole(name))]
    for column in table.spec.numbers:
        ranked = frame[frame[column] > 0].sort_values(column, ascending=False).assign(every=0)
        groups = ranked.groupby([*series, "every"])
        message = _("This is more than {times} times any other figure of its series. Check its unit.")
        outlying = (groups.cumcount() == 0) & (ranked[column] > _SLIP * groups[column].shift(-1))
        for row in ranked[outlying].to_dict("records"):
            yield table.finding(Level.WARNING, "slip", message.format(times=_SLIP), column, row)
