"""The general steps of which data/ods/models.toml builds every model. None knows a year or a substance."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods.cells import OLDEST
from santei.ods.quantity import Quantity, proportions, summed
from santei.ods.table import Frame, Table

Amount = Quantity | float

_NOISE = 1e-9  # of binary arithmetic


# Cohorts: what was put to use in each year, at the age it has reached.


def cohorts(years: Sequence[int], series: Quantity, since: int | None = None, span: Amount = OLDEST) -> Quantity:
    """Every cohort younger than `span` is needed, except before `since`, when use began.

    A series that has ended in zero stays there. One that ends in anything else cannot be projected.
    """
    groups = [name for name in series.dimensions if name != "cohort"]
    reach = Quantity.of(span).values.max()
    ends = (
        series.frame.sort_values("cohort").groupby(groups).tail(1).rename(columns={"cohort": "end", "value": "final"})
    )
    grid = pd.MultiIndex.from_product([years, range(1 if math.isnan(reach) else int(reach))], names=["year", "age"])
    rows = grid.to_frame(index=False).eval("cohort = year - age")
    if since is not None:
        rows = rows[(rows["cohort"] >= min([since, *series.frame["cohort"]])) | (rows["age"] == 0)]
    rows = rows.merge(ends, how="cross").merge(series.frame.assign(found=1.0), how="left")
    later = rows["cohort"] > rows["end"]
    rows.loc[later & (rows["final"] == 0), "value"] = 0.0
    if math.isnan(reach):
        rows["value"] = math.nan
    findings = []
    if series.table:
        findings += series.table.missing(rows[rows["found"].isna() & ~later].sort_values("cohort").to_dict("records"))
        findings += _beyond_the_end(series.table, series.column, rows[later])
    return series.holding(rows[["year", "cohort", "age", *groups, "value"]], findings)


def _beyond_the_end(table: Table, column: str, rows: Frame) -> Iterator[Finding]:
    if not (running := rows[rows["final"] > 0]).empty:
        row = running.iloc[0]
        message = _(
            "The series ends in {year} with the substance still in use, so it cannot be projected. "
            "Add the later years, with 0 once use has stopped."
        )
        keys = {**row, "cohort": row["end"]}
        yield table.finding(Level.WARNING, "series_ends", message.format(year=row["end"]), column, keys)
    elif not rows.empty:
        end = rows["end"].max()
        message = _("This is a projection. The series ends in {year} at zero, and no new use is assumed after that.")
        yield table.finding(Level.NOTE, "projected", message.format(year=end), column, {"cohort": end})


def backfill(series: Quantity, since: int, model: int) -> Quantity:
    """Early cohorts that have no rows take those of the cohort `model`."""
    frame = series.frame
    absent = pd.DataFrame({"cohort": sorted(set(range(since, model)) - set(frame["cohort"]))}, dtype=int)
    copies = absent.merge(frame[frame["cohort"] == model].drop(columns="cohort"), how="cross")
    return series.holding(pd.concat([copies, frame]))


# Weights by age. A cohort bank, a survival curve and a prompt release are all cohorts times one of these.


def _age() -> Quantity:
    return Quantity(pd.DataFrame({"age": range(OLDEST), "value": np.arange(OLDEST, dtype=float)}))


def after(first: Amount) -> Quantity:
    """1 from an age on. An age that is not whole gives a part of a year, so that no mass is lost."""
    return (_age() + 1 - first).map(lambda years: years.round(9).clip(0, 1))


def window(first: Amount, end: Amount) -> Quantity:
    return after(first) - after(end)


def pulse(age: Amount) -> Quantity:
    return window(age, Quantity.of(age) + 1)


def ramp(life: Amount) -> Quantity:
    return (_age() / life).map(lambda spent: (1 - spent).clip(lower=0))


def gompertz(median: Amount, steepness: Amount, last_age: Amount) -> Quantity:
    """The share retired by each age, which is forced to 1 at `last_age`."""
    curve = ((_age() - median) * steepness).map(lambda x: np.exp(-math.log(2) * np.exp((-x).clip(upper=700))))
    return curve.combine(after(last_age), np.maximum)


def retiring(retired: Quantity) -> Quantity:
    """The share that retires at each age, from the share retired by then."""
    frame = retired.frame.sort_values("age")
    return retired.holding(frame.assign(value=frame["value"] - frame["value"].shift(fill_value=0.0)))


def ages(curve: Quantity) -> float:
    return float(curve.frame["age"].max() + 1)


def sawtooth(charge: Quantity, leak: Quantity, refill_after: float) -> Quantity:
    """What a unit holds at each age, if it is refilled on losing more than that share of its charge."""
    period = (charge / leak).map(lambda years: np.floor(years * refill_after + _NOISE) + 1)
    return charge - _age().combine(period, np.fmod) * leak


# Sums and proportions.


def only(amount: Quantity, **keys: str) -> Quantity:
    frame = amount.frame
    for name, key in keys.items():
        frame = frame[frame[name] == key]
    return amount.holding(frame)


def total(amount: Quantity, *over: str) -> Quantity:
    return amount.holding(summed(amount.frame, [name for name in amount.dimensions if name not in over]))


def share(amount: Quantity, over: str) -> Quantity:
    within = [name for name in amount.dimensions if name != over]
    return amount.holding(amount.frame.assign(value=proportions(amount.frame, within)))


def less(loss: Quantity, recovered: Quantity) -> Quantity:
    """Take off what was recovered, in proportion to the loss. The method has no rule for more than all of it."""
    whole = total(loss, *(name for name in loss.dimensions if name not in recovered.dimensions))
    rows = recovered.frame.merge(whole.frame.rename(columns={"value": "loss"}).assign(found=1.0), how="left")
    rows.loc[rows["found"].isna(), "loss"] = 0.0
    excess = rows["value"] > rows["loss"] * (1 + _NOISE)
    findings = []
    if recovered.table:
        message = _(
            "{recovered:,.1f} kg is to be taken off a loss of only {loss:,.1f} kg. "
            "The method has no rule for this. Check both figures and their units."
        )
        for row in rows[excess].to_dict("records"):
            text = message.format(recovered=row["value"], loss=row["loss"])
            findings.append(recovered.table.finding(Level.ERROR, "recovery", text, recovered.column, row))
    kept = (1 - rows["value"] / rows["loss"]).clip(lower=0).mask(excess)
    return loss * recovered.holding(rows[recovered.dimensions].assign(value=kept), findings)
