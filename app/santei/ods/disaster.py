"""The disaster correction: a region's key is multiplied by 1 - d before the keys are normalised."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods import names
from santei.ods.table import Frame, Table

_REGION = ["prefecture", "municipality"]


@dataclass(frozen=True, eq=False)
class Damage:
    table: Table
    shares: Frame  # year, correction, prefecture, municipality and `lost`, which is d

    @classmethod
    def read(cls, table: Table, years: Sequence[int]) -> "Damage":
        rows = table.in_years(years)
        rows = rows.assign(damaged=rows["affected"] * rows["damage"])
        # Two disasters in one region have different first years, and each has its own base.
        events = rows.groupby(["year", "first", "correction", *_REGION])[["damaged", "base"]].sum(skipna=False)
        usable = (events["base"] > 0) & (events["damaged"] <= events["base"])
        return cls(table, events.assign(lost=(events["damaged"] / events["base"]).where(usable)).reset_index())

    def remaining(self, keys: Frame) -> Frame:
        """1 - d for each row of `keys`, which has a year, a correction, a prefecture and a municipality."""
        events = self.shares.rename(columns={"correction": "applies_to"})
        hit = keys[["year", "correction", *_REGION]].reset_index(names="key_row").merge(events)
        hit = hit[(hit["applies_to"] == "") | (hit["applies_to"] == hit["correction"])]
        return (1 - hit["lost"]).groupby(hit["key_row"]).prod(skipna=False).reindex(keys.index, fill_value=1.0)

    def findings(self, methods: Table, municipal_keys: Table) -> Iterator[Finding]:
        corrections = {"", *methods.frame["correction"]}
        towns = {(line.values["prefecture"], line.values["municipality"]) for line in municipal_keys.lines}
        for row in self.shares.to_dict("records"):
            if row["base"] == 0 or row["damaged"] > row["base"]:
                message = _("The damage, {damaged:,.0f}, needs a whole that is at least as large, not {base:,.0f}.")
                yield self.table.finding(Level.ERROR, "damage", message.format(**row), "base", row)
            if row["municipality"] and row["correction"]:
                message = _("A municipality's correction applies to every source. Leave this cell empty.")
                yield self.table.finding(Level.ERROR, "damage", message, "correction", row)
            elif row["correction"] not in corrections:
                yield self._unused(row, "correction", methods)
            if row["municipality"] and (row["prefecture"], row["municipality"]) not in towns:
                yield self._unused(row, "municipality", municipal_keys)

    def _unused(self, row: dict[str, str], column: str, other: Table) -> Finding:
        message = _("“{name}” is not on the sheet {sheet}, so this correction has no effect. Correct the name.")
        message = message.format(name=names.japanese(column, row[column]), sheet=other.spec.sheet)
        return self.table.finding(Level.ERROR, "damage", message, column, row)

    def note(self, methods_used: Frame) -> Iterator[Finding]:
        applied = self.shares[self.shares["correction"].isin(["", *methods_used["correction"]])]
        if regions := [town or names.label("prefecture", code) for code, town in applied[_REGION].to_numpy()]:
            message = _(
                "The keys of {regions} are reduced for disaster damage. The national totals do not change. "
                "If newer keys already show the damage, give the correction a last year."
            )
            message = message.format(regions=names.some(regions, 6))
            yield self.table.finding(Level.NOTE, "corrected", message, "last", applied.iloc[0].to_dict())
