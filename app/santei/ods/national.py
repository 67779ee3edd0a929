"""Runs the models: the national emission of every source, in as much detail as its inputs have."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import pandas as pd

from santei.i18n import N_, _
from santei.model.finding import Finding, Level, has_errors
from santei.ods import names
from santei.ods.formulas import Evaluator
from santei.ods.quantity import Quantity
from santei.ods.schema import Source, method
from santei.ods.table import Frame, Table

DETAIL = ["year", "model", "stage", "process", "substance", "item", "variant", "cohort", "kg"]


class Status(Enum):
    ESTIMATED = N_("Estimated")
    PROJECTED = N_("Projected")
    PARTIAL = N_("Partly undefined")
    ABSENT = N_("Not estimated: no inputs")
    FAILED = N_("Not estimated: error in the inputs")
    OUTSIDE = N_("Not used in this year")


@dataclass(frozen=True, eq=False)
class Outcome:
    """The status and the findings speak of a run of one year."""

    source: Source
    status: Status
    rows: Frame  # DETAIL. A year in which any part is unknown has no rows.
    findings: list[Finding]


def run_models(evaluator: Evaluator) -> list[Outcome]:
    in_force = evaluator.tables["models"].in_years(evaluator.years)
    return [_run(evaluator, source, in_force) for source in method().sources]


def _run(evaluator: Evaluator, source: Source, in_force: Frame) -> Outcome:
    models, nothing = evaluator.tables["models"], pd.DataFrame(columns=DETAIL)
    years = set(in_force[in_force["model"] == source.model]["year"])
    if source.model not in set(models.frame["model"]):
        return Outcome(source, Status.FAILED, nothing, models.missing([{"model": source.model}]))
    if not years:
        return Outcome(source, Status.OUTSIDE, nothing, [])
    parts = {name: evaluator.counted(evaluator.evaluate(formula)) for name, formula in source.processes.items()}
    findings = [finding for part in parts.values() for finding in part.findings]
    if doubled := years & set(in_force[in_force["model"] == source.rival]["year"]):
        findings.append(_counted_twice(models, source))
    rows = pd.concat([_detail(part, source, name) for name, part in parts.items()], ignore_index=True)
    unknown = rows["kg"].isna() | (rows["kg"] == float("inf"))
    known = rows[rows["year"].isin(years - doubled - set(rows[unknown]["year"])) & (rows["substance"] != "")]
    if known.empty:
        origin = next(iter(parts.values())).table or models
        ended = any(finding.code == "ods.series_ends" for finding in findings)
        absent = (ended or (rows.empty and origin.sound)) and not has_errors(findings)
        return _left_out(source, absent, origin, evaluator.years[0], findings)
    gaps = list(_undefined(evaluator, source))
    projected = any(finding.code == "ods.projected" for finding in findings)
    status = Status.PARTIAL if gaps else Status.PROJECTED if projected else Status.ESTIMATED
    return Outcome(source, status, known, findings + gaps)


def _detail(part: Quantity, source: Source, process: str) -> Frame:
    defaults = {"item": "", "variant": "", "cohort": 0}
    frame = part.frame.assign(**{name: blank for name, blank in defaults.items() if name not in part.frame})
    return frame.assign(model=source.model, stage=source.stage, process=process, kg=frame["value"])[DETAIL]


def _left_out(source: Source, absent: bool, table: Table, year: int, findings: list[Finding]) -> Outcome:
    name = names.source_label(source.model, source.stage)
    if absent:
        message = _("{source} has no inputs for fiscal {year}. It is not estimated, and is left out of the totals.")
        said = table.finding(Level.WARNING, "absent", message.format(source=name, year=year), table.spec.keys[0])
    else:
        message = _("{source} cannot be estimated from these inputs, and is left out of the totals.")
        said = Finding(Level.ERROR, "ods.failed", message.format(source=name))
    reasons = [finding for finding in findings if finding.level is not Level.NOTE]
    return Outcome(source, Status.ABSENT if absent else Status.FAILED, pd.DataFrame(columns=DETAIL), [*reasons, said])


def _counted_twice(models: Table, source: Source) -> Finding:
    message = _("{one} and {other} estimate the same emissions. Give them years that do not overlap.")
    message = message.format(one=names.label("model", source.model), other=names.label("model", source.rival))
    return models.finding(Level.ERROR, "counted_twice", message, "last", {"model": source.model})


def _undefined(evaluator: Evaluator, source: Source) -> Iterator[Finding]:
    if source.undefined is None:
        return
    name, column = source.undefined.at.split(".")
    left = evaluator.evaluate(source.undefined.formula).frame
    message = _(
        "The method does not define the disposal of {item}. What was made up to {year} is at the end of its life, "
        "and the {kg:,.0f} kg left in it is not counted. A figure in this cell treats it like the other products."
    )
    for item, rows in left[left["value"] > 0].groupby("item"):
        text = message.format(item=names.japanese("item", item), year=rows["cohort"].max(), kg=rows["value"].sum())
        yield evaluator.tables[name].finding(Level.WARNING, "undefined", text, column, {"item": item})
