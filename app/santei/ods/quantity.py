"""Numbers labelled by year, substance and so on. Arithmetic matches the labels, and NaN is "not known"."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from santei.model.finding import Finding
from santei.ods.cells import is_whole
from santei.ods.table import Frame, Table


@dataclass(frozen=True, eq=False)
class Quantity:
    frame: Frame  # a column for each dimension, and "value"
    table: Table | None = None  # where a row that is missing should be added
    column: str = ""
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, value: "Quantity | float") -> "Quantity":
        return value if isinstance(value, Quantity) else cls(pd.DataFrame({"value": [float(value)]}))

    @property
    def dimensions(self) -> list[str]:
        return [name for name in self.frame.columns if name != "value"]

    @property
    def values(self) -> Any:
        return self.frame["value"]

    def holding(self, frame: Frame, findings: Iterable[Finding] = ()) -> "Quantity":
        return replace(self, frame=frame.reset_index(drop=True), findings=(*self.findings, *findings))

    def map(self, function: Callable[[Any], Any]) -> "Quantity":
        return self.holding(self.frame.assign(value=function(self.values)))

    def combine(self, other: "Quantity | float", operation: Callable[[Any, Any], Any]) -> "Quantity":
        """Every row of this quantity is kept. One that `other` does not match is a finding, unless it scales zero."""
        right = Quantity.of(other)
        shared = [name for name in self.dimensions if name in right.dimensions]
        theirs = right.frame.rename(columns={"value": "other"}).assign(found=1.0, everywhere=0)
        rows = self.frame.assign(everywhere=0).merge(theirs, how="left", on=[*shared, "everywhere"])
        settled = (rows["value"] == 0) & (operation in (operator.mul, operator.truediv))
        lacking = rows[rows["found"].isna() & rows["value"].notna() & ~settled]
        with np.errstate(all="ignore"):
            rows["value"] = operation(rows["value"], rows["other"]).mask(settled, 0.0)
        for name in set(right.dimensions) - set(shared):
            rows[name] = rows[name].fillna(0).astype(int) if is_whole(name) else rows[name].fillna("")
        missing = right.table.missing(lacking[shared].drop_duplicates().to_dict("records")) if right.table else []
        origin = self if self.table or not right.table else right
        frame = rows.drop(columns=["other", "found", "everywhere"])
        return Quantity(frame, origin.table, origin.column, (*self.findings, *right.findings, *missing))

    def __add__(self, other: "Quantity | float") -> "Quantity":
        return self.combine(other, operator.add)

    def __sub__(self, other: "Quantity | float") -> "Quantity":
        return self.combine(other, operator.sub)

    def __mul__(self, other: "Quantity | float") -> "Quantity":
        return self.combine(other, operator.mul)

    def __truediv__(self, other: "Quantity | float") -> "Quantity":
        return self.combine(other, operator.truediv)


def summed(frame: Frame, by: list[str], column: str = "value") -> Frame:
    """A sum with an unknown part is unknown."""
    if not by:
        return pd.DataFrame({column: [frame[column].sum(skipna=False)]})
    return frame.groupby(by, sort=False)[column].sum(skipna=False).reset_index()


def proportions(frame: Frame, within: list[str], column: str = "value") -> Any:
    """Each row's part of its group's sum. The parts of nothing are zero."""
    whole = frame.groupby(within, sort=False)[column].transform("sum", skipna=False)
    return (frame[column] / whole).mask(whole == 0, 0.0)
