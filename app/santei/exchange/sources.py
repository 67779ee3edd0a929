"""When two entries are about the same thing, however each spells its names."""

from functools import lru_cache
from typing import NamedTuple

from santei.model.entry import Entry
from santei.rules.catalogue import catalogue


class Source(NamedTuple):
    """One site's use of one thing, whatever the supplier and unit."""

    site: str
    activity: str
    kind: str
    equipment: str
    substance: str

    def may_be(self, other: "Source") -> bool:
        """A qualifier that one of them leaves empty does not tell them apart."""
        return self[:2] == other[:2] and all(a == b or not (a and b) for a, b in zip(self[2:], other[2:], strict=True))


def source_of(entry: Entry) -> Source:
    return Source(entry.site, *_names(entry.activity, entry.kind, entry.equipment, entry.substance))


@lru_cache(maxsize=8192)
def _names(activity: str, kind: str, equipment: str, substance: str) -> tuple[str, str, str, str]:
    book = catalogue()
    activity = found.name if (found := book.activities.get(activity)) else activity
    known = book.kinds(activity).get(kind), book.equipment.get(equipment), book.substances.get(substance)
    kind, equipment, substance = (
        row.name if row else text for row, text in zip(known, (kind, equipment, substance), strict=True)
    )
    return activity, kind, equipment, substance
