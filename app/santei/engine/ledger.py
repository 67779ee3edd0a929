"""A project's entries by year and site, kept up to date edit by edit."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from santei.model.entry import Entry
from santei.model.splice import difference

Place = tuple[int, str]  # fiscal year and site
MOST_PATCHED = 2000  # beyond this many changed rows, indexing afresh is quicker


class Ledger:
    """The lists it hands out are never changed afterwards, so results can keep them."""

    def __init__(self, entries: tuple[Entry, ...]) -> None:
        self.entries = entries
        by_year: defaultdict[int, defaultdict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
        for entry in entries:
            by_year[entry.year][entry.site].append(entry)
        self.years = {year: dict(sites) for year, sites in by_year.items()}
        self._site_counts: dict[int, Counter[str]] = {}  # by year: how many sites have each activity

    def at(self, year: int, site: str) -> list[Entry]:
        return self.years.get(year, {}).get(site, [])

    def sites(self, year: int) -> Iterable[str]:
        return self.years.get(year, {})

    def activities(self, year: int) -> Iterable[str]:
        """Those of a year, as they are written."""
        if year not in self._site_counts:
            sites = self.years.get(year, {}).values()
            self._site_counts[year] = Counter(text for entries in sites for text in _activities(entries))
        return [text for text, sites in self._site_counts[year].items() if sites]

    def patch(self, entries: tuple[Entry, ...]) -> set[Place] | None:
        """Follow an edit and say which places it touched. None, with nothing done, if it is too large."""
        if entries is self.entries:
            return set()
        removed, added = difference(self.entries, entries).changes()
        if len(removed) + len(added) > MOST_PATCHED:
            return None
        rows = {(entry.year, entry.site): self.at(entry.year, entry.site) for entry in removed + added}
        rows = {place: list(found) for place, found in rows.items()}
        arriving = added[::-1]
        for entry in removed:
            siblings = rows[entry.year, entry.site]
            index = next(index for index, sibling in enumerate(siblings) if sibling is entry)
            if arriving and (arriving[-1].year, arriving[-1].site) == (entry.year, entry.site):
                siblings[index] = arriving.pop()
            else:
                del siblings[index]
        for entry in reversed(arriving):
            rows[entry.year, entry.site].append(entry)
        for (year, site), siblings in rows.items():
            self._store(year, site, siblings)
        self.entries = entries
        return set(rows)

    def _store(self, year: int, site: str, entries: list[Entry]) -> None:
        if year in self._site_counts:
            self._site_counts[year].subtract(_activities(self.at(year, site)))
            self._site_counts[year].update(_activities(entries))
        sites = self.years.setdefault(year, {})
        sites[site] = entries
        if not entries:
            del sites[site]
        if not sites:
            del self.years[year]


def _activities(entries: list[Entry]) -> set[str]:
    return {entry.activity for entry in entries}
