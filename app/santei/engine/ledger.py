"""A project's entries by year and site, kept up to date edit by edit."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from santei.model.entry import Entry
from santei.model.splice import difference

Place = tuple[int, str]  # fiscal year and site
MOST_PATCHED = 2000  # beyond this many changed rows, indexing afresh is quicker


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
        sites = self.years.setdefault(year, {})
        sites[site] = entries
        if not entries:
            del sites[site]
        if not sites:
            del self.years[year]
