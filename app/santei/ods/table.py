"""An input table that remembers the cell of each figure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods import names
from santei.ods.cells import is_whole
from santei.ods.schema import TableSpec

Frame = Any  # pandas.DataFrame, which has no annotations
Keys = Mapping[str, Any]


@dataclass(frozen=True)
class Line:
    number: int  # the row of the sheet
    values: dict[str, Any]  # a number is as written; NaN if it cannot be read, None for an allowed blank
    source: str = ""


@dataclass(eq=False)
class Table:
    spec: TableSpec
    place: str  # the file and the sheet
    letters: dict[str, str] = field(default_factory=dict)
    heading_row: int = 0
    lines: list[Line] = field(default_factory=list)
    sound: bool = True  # False when a row could not be placed, so that any figure might be the wrong one

    @cached_property
    def frame(self) -> Frame:
        """Numbers are in kilograms and shares of one. `x_given` says whether an optional `x` was filled in."""
        columns = {
            name: pd.Series([line.values[name] for line in self.lines], dtype=int if is_whole(name) else str)
            for name in self.spec.dimensions
        }
        for name, number in self.spec.numbers.items():
            written = [line.values[name] for line in self.lines]
            filled = pd.Series([number.blank if value is None else value for value in written], dtype=float)
            columns[name] = filled * (number.scale if self.sound else float("nan"))
            if number.blank is not None:
                columns[f"{name}_given"] = pd.Series([value is not None for value in written], dtype=float)
        return pd.DataFrame(columns)

    def in_years(self, years: Sequence[int]) -> Frame:
        """The rows that hold in these years. Carried rows take the year they stand for, and `as_of` is their own."""
        if "first" in self.frame:
            return pd.DataFrame({"year": years}).merge(self.frame, how="cross").query("first <= year <= last")
        if "year" not in self.frame:
            return self.frame
        if self.spec.carried is None:
            return self.frame[self.frame["year"].isin(years)]
        rows, by = self.frame.rename(columns={"year": "as_of"}), list(self.spec.carried)
        editions = pd.DataFrame({"year": years}).merge(rows[[*by, "as_of"]].drop_duplicates(), how="cross")
        latest = editions.query("as_of <= year").groupby(["year", *by], as_index=False)["as_of"].max()
        return latest.merge(rows)

    def cell(self, row: int, column: str) -> str:
        return f"{self.place} {self.letters[column]}{row}" if column in self.letters else self.place

    def finding(self, level: Level, code: str, message: str, column: str, keys: Keys | None = None) -> Finding:
        """At the row with these keys, or else at the one after which it would belong."""
        line = self._nearest({name: key for name, key in (keys or {}).items() if name in self.spec.dimensions})
        return Finding(level, f"ods.{code}", message, self.cell(line.number if line else self.heading_row + 1, column))

    def missing(self, rows: Iterable[Keys]) -> list[Finding]:
        """Nothing is added for a table that is already known to be unreadable."""
        absent = [{name: row[name] for name in self.spec.keys if name in row} for row in rows]
        if not absent or not self.sound:
            return []
        message = _("There is no row for {rows}. Add it: a missing row is not taken as zero.")
        message = message.format(rows=names.some(map(names.describe, absent)))
        return [self.finding(Level.ERROR, "missing", message, self.spec.keys[0], absent[0])]

    def _nearest(self, keys: Keys) -> Line | None:
        ordered = [name for name in keys if is_whole(name) or name == "prefecture"]

        def distance(line: Line) -> tuple[object, ...]:
            values = line.values
            others = sum(values[name] != key for name, key in keys.items() if name not in ordered)
            gaps = [int(keys[name]) - int(values[name]) for name in ordered]
            return others, [(gap < 0, abs(gap)) for gap in gaps], -line.number

        return min(self.lines, key=distance, default=None)
