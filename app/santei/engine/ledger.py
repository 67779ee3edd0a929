"""A project's entries by year and site, kept up to date edit by edit."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from santei.model.entry import Entry
from santei.model.splice import difference

Place = tuple[int, str]  # fiscal year and site
MOST_PATCHED = 2000  # beyond this many changed rows, indexing afresh is quicker


class Patch(NamedTuple):
    places: set[Place]
    swap: tuple[Entry, Entry] | None  # for the usual edit: a row, and the one that took its place at the same site


class Ledger:
    """The lists it hands out are never changed afterwards, so results can keep them."""

    def __init__(self, entries: tuple[Entry, ...]) -> None:
        self.entries = entries

    @cached_property
    def years(self) -> dict[int, dict[str, list[Entry]]]:
        """Made when first needed: a calculation with no edits has its groups."""
        by_year: defaultdict[int, defaultdict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
        for entry in self.entries:
            by_year[entry.year][entry.site].append(entry)
        return {year: dict(sites) for year, sites in by_year.items()}

    def at(self, year: int, site: str) -> list[Entry]:
        return self.years.get(year, {}).get(site, [])

    def sites(self, year: int) -> Iterable[str]:
        return self.years.get(year, {})

    def patch(self, entries: tuple[Entry, ...]) -> Patch | None:
        """Follow an edit. None, with nothing done, if it is too large."""
        removed, added = difference(self.entries, entries).changes()
        if len(removed) + len(added) > MOST_PATCHED:
            return None
        places, swap = {_place(entry) for entry in removed + added}, None
        if len(removed) == len(added) == len(places) == 1:
            swap = removed[0], added[0]
            rows = {place: swapped(self.at(*place), *swap) for place in places}
        else:
            rows = _rows_at(places, entries) if places else {}
        for (year, site), siblings in rows.items():
            self._store(year, site, siblings)
        self.entries = entries
        return Patch(places, swap)

    def _store(self, year: int, site: str, entries: list[Entry]) -> None:
        sites = self.years.setdefault(year, {})
        sites[site] = entries
        if not entries:
            del sites[site]
        if not sites:
            del self.years[year]


def _place(entry: Entry) -> Place:
    return entry.year, entry.site


def swapped(siblings: list[Entry], old: Entry, new: Entry) -> list[Entry]:
    at = next(at for at, sibling in enumerate(siblings) if sibling is old)
    return [*siblings[:at], new, *siblings[at + 1 :]]


def _rows_at(places: set[Place], entries: tuple[Entry, ...]) -> dict[Place, list[Entry]]:
    """In the project's order, so that findings point at the same rows as when the file is next opened."""
    rows: dict[Place, list[Entry]] = {place: [] for place in places}
    sites = {site for _year, site in places}
    for entry in entries:
        if entry.site in sites and (entry.year, entry.site) in rows:
            rows[entry.year, entry.site].append(entry)
    return rows
