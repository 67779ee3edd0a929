"""Shares national emissions out to sectors and prefectures. What cannot be shared is kept, as not allocated."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import pandas as pd

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods import names
from santei.ods.disaster import Damage
from santei.ods.formulas import Evaluator, carried_notes
from santei.ods.names import UNALLOCATED
from santei.ods.quantity import proportions, summed
from santei.ods.schema import method
from santei.ods.table import Frame

CELLS = ["year", "model", "stage", "substance", "sector", "prefecture"]

_KIND = ["model", "stage", "variant", "item"]
_METHOD = ["year", "method"]
_NOISE = 1e-9


def spread(amounts: Frame, shares: Frame, by: list[str], over: list[str]) -> Frame:
    """Multiply `kg` by the `share` rows that match on `by`. Shares that do not make a whole are not used."""
    whole = shares.groupby(by)["share"].transform("sum", skipna=False)
    rows = amounts.merge(shares.loc[(whole - 1).abs() < _NOISE, [*by, *over, "share"]], how="left", on=by)
    rows = rows[rows["share"].notna() | (rows["kg"] != 0)]
    return rows.assign(kg=rows["kg"] * rows["share"].fillna(1.0)).fillna(dict.fromkeys(over, UNALLOCATED))


@dataclass(eq=False)
class Allocator:
    evaluator: Evaluator
    damage: Damage
    findings: list[Finding] = field(default_factory=list)

    def assign_methods(self, national: Frame) -> Frame:
        """Each row takes the most particular rule that fits it."""
        rules = self.evaluator.tables["allocation"]
        fits = national[_KIND].drop_duplicates().merge(rules.frame, on=_KIND[:2], suffixes=("", "_rule"))
        for name in _KIND[2:]:
            fits = fits[(fits[f"{name}_rule"] == "") | (fits[f"{name}_rule"] == fits[name])]
        chosen = fits.sort_values(["variant_rule", "item_rule"]).drop_duplicates(_KIND, keep="last")
        rows = national.merge((chosen if rules.sound else chosen.head(0))[[*_KIND, "method"]], how="left")
        unruled = rows[rows["method"].isna() & (rows["kg"] != 0)]
        self.findings += rules.missing(unruled[_KIND].drop_duplicates().to_dict("records"))
        return rows.fillna({"method": ""})

    def shares(self, national: Frame) -> Frame:
        """The part of each method's mass that goes to each sector and prefecture."""
        methods = self.evaluator.tables["methods"]
        needed = national.loc[national["method"] != "", _METHOD].drop_duplicates()
        self.findings += methods.missing(needed[~needed["method"].isin(methods.frame["method"])].to_dict("records"))
        parts = needed.merge(methods.frame if methods.sound else methods.frame.head(0))
        self.findings += self.damage.note(parts)
        rows = summed(self._weights(parts), [*_METHOD, "split", "sector", "prefecture"])
        rows = rows.merge(self._splits(parts), how="left").fillna({"part": 0.0})
        by_split = rows["part"] * proportions(rows, [*_METHOD, "sector"])
        return rows.assign(share=by_split.where(rows["split"] != "", proportions(rows, _METHOD)))

    def allocate(self, national: Frame, shares: Frame) -> Frame:
        amounts = summed(national, ["year", "model", "stage", "substance", "method"], "kg")
        rows = spread(amounts, shares, _METHOD, ["sector", "prefecture"])
        self.findings += self._unallocated(rows[rows["prefecture"] == UNALLOCATED])
        return summed(rows, CELLS, "kg")

    def _weights(self, parts: Frame) -> Frame:
        keys = self.evaluator.tables["keys"]
        regions = pd.DataFrame({"prefecture": names.members("prefecture"), "municipality": ""})
        rows = parts.merge(regions, how="cross").merge(keys.in_years(self.evaluator.years), how="left")
        self.findings += carried_notes(keys, rows.dropna(subset="as_of").astype({"as_of": int}))
        edition = rows.groupby(["year", "key"])["as_of"].transform("max")
        absent = rows.assign(year=edition.fillna(rows["year"]).astype(int))[rows["as_of"].isna()]
        self.findings += keys.missing(absent[keys.spec.keys].drop_duplicates().to_dict("records"))
        return rows.assign(value=rows["value"] * self.damage.remaining(rows))

    def _splits(self, parts: Frame) -> Frame:
        frames = [parts[["year", "split", "sector"]].head(0).assign(part=0.0)]
        for name, formula in method().splits.items():
            if name in set(parts["split"]):
                split = self.evaluator.evaluate(formula)
                self.findings += split.findings
                frames.append(split.frame.rename(columns={"value": "part"}).assign(split=name))
        return pd.concat(frames)

    def _unallocated(self, rows: Frame) -> Iterator[Finding]:
        message = _(
            "{kg:,.0f} kg cannot be allocated to sectors and prefectures ({sources}). "
            "Its method needs a key for every sector and prefecture, with a total above zero."
        )
        for name, part in rows.groupby("method"):
            sources = names.some(map(names.source_label, part["model"], part["stage"]))
            text = message.format(kg=part["kg"].sum(), sources=sources)
            table = self.evaluator.tables["methods" if name else "allocation"]
            keys = {"method": name} if name else part.iloc[0][_KIND[:2]].to_dict()
            yield table.finding(Level.ERROR, "unallocated", text, "method", keys)
