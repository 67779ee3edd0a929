"""Units as people write them, and exact conversion between them."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from santei.i18n import _
from santei.model.text import grouped
from santei.rules.factors import COMMON, ONE, formula
from santei.rules.names import Index, UnknownName
from santei.rules.tables import read_table, rows_of


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: str
    scale: Fraction


@dataclass(frozen=True)
class Conversion:
    scale: Fraction
    steps: tuple[str, ...] = ()  # in words, for the trace
    remark: str = ""


@cache
def units() -> Index[Unit]:
    return Index(
        (row["unit"], row.items_of("aliases"), Unit(row["unit"], row["dimension"], Fraction(row["scale"])))
        for row in read_table("catalogue/units")
    )


@lru_cache(4096)
def find_unit(text: str) -> Unit:
    yearly = re.sub(r"[/／]年度?$", "", text.strip())  # as annual surveys write it
    unit = units().get(yearly) or units().find(text, _("The unit"))
    # Case is ignored, but milli and mega differ by nothing else.
    written = unicodedata.normalize("NFKC", text).strip()
    if written == "Mg" or (written[:1] == "m" and unit.name[:1] == "M" and written[1:2].isupper()):
        raise UnknownName(_("The unit “{text}” could be milli or mega. Choose one from the list.").format(text=text))
    return unit


@cache
def _within(source: Unit, target: Unit) -> Conversion:
    scale = source.scale / target.scale
    return Conversion(scale, () if scale == 1 else (f"1 {source.name} = {grouped(scale, 12)} {target.name}",))


@cache
def convert(source: str, target: str, year: int, activity: str = "", kind: str = "") -> Conversion | None:
    """How many `target` one `source` is, or None if the two do not measure the same thing. Both are table names."""
    known = units().rows
    start, end = known[source], known[target]
    if start.dimension == end.dimension:
        return _within(start, end)
    for row in rows_of("catalogue/conversions"):
        near, far = known[row["unit"]], known[row["target"]]
        if (
            (near.dimension, far.dimension) == (start.dimension, end.dimension)
            and year in row.years
            and activity in (row.items_of("activity") or (activity,))
            and (kind or "-") in (row.items_of("kind") or (kind or "-",))
        ):
            bridge = formula(row["formula"], COMMON, year, activity, kind)
            cited = [item for item in bridge.factors if item is not ONE]
            sources = "; ".join(f"{item.label} {item.text} {item.unit}: {item.provision}" for item in cited)
            step = f"1 {near.name} = {grouped(bridge.value, 9)} {far.name}" + (f" ({sources})" if sources else "")
            before, after = _within(start, near), _within(far, end)
            scale = before.scale * bridge.value * after.scale
            return Conversion(scale, (*before.steps, step, *after.steps), row["remark"])
    return None
