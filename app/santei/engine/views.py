"""One scheme's sites in one year, and their tally for each body. Both catch up on edits when next asked."""

from collections.abc import Iterable

from santei.engine.books import Books, Names
from santei.engine.resolution import Law
from santei.engine.result import SiteInventory
from santei.engine.sites import Scheme
from santei.engine.tally import Tally
from santei.model.bulk import collection_paused
from santei.model.project import Project


class Bodies:
    """Which body each site files with. A site that only entries name belongs to the main filer."""

    def __init__(self, project: Project) -> None:
        self.listed = {site.name: project.known_body(site.body) for site in project.sites}
        self._sites: dict[str, list[str]] = {}
        self._beyond: dict[str, frozenset[str]] = {}
        for name, body in self.listed.items():
            self._sites.setdefault(body, []).append(name)

    def of(self, name: str) -> str:
        return self.listed.get(name, "")

    def beyond(self, body: str) -> frozenset[str]:
        if body not in self._beyond:
            self._beyond[body] = frozenset(name for name, owner in self.listed.items() if owner != body)
        return self._beyond[body]

    def sites(self, body: str | None) -> Iterable[str]:
        """The listed sites of one body, or with None of all, in their order."""
        return self.listed if body is None else self._sites.get(body, ())


class View:
    def __init__(self, law: Law, books: Books, bodies: Bodies) -> None:
        self.law, self._books, self._scheme = law, books, Scheme(law)
        self._sites: dict[str, SiteInventory] = {}
        self._stale: Names = dict.fromkeys(books.book(law.year).typed)
        self._stale |= dict.fromkeys(books.derived(law.year).by_site)
        if law.scheme == "shk":
            self._stale |= dict.fromkeys(books.book(law.year - 1).typed)
        self.relist(bodies)

    def relist(self, bodies: Bodies) -> None:
        self._bodies = bodies
        self.unlisted: Names = {name: None for name in self._sites if name not in bodies.listed}
        self._tallies: dict[str | None, tuple[Tally, Names]] = {}  # by body, with the sites it has yet to catch up on

    def forget(self, names: Iterable[str]) -> None:
        stale = dict.fromkeys(names)
        self._stale |= stale
        for _tally, behind in self._tallies.values():
            behind |= stale

    def sites(self) -> dict[str, SiteInventory]:
        if self._stale:
            with collection_paused():
                self._renew(self._stale)
            self._stale = {}
        return self._sites

    def _renew(self, names: Names) -> None:
        year, sites, work = self.law.year, self._sites, self._scheme.work
        book, derived = self._books.checked(year), self._books.derived(year).by_site
        early = self._books.early(year, names) if self.law.scheme == "shk" else {}
        outlines, regular = book.outlines, book.regular
        for name in names:
            if name in derived or name in early:
                more, before = derived.get(name, []), early.get(name, [])
                typed = outlines[name].groups if name in outlines else ()
                usual = regular.get(name, True) and all(group.least is not None for group in more + before)
                sites[name] = SiteInventory(name, [*typed, *more], before, usual, work)
            elif name in outlines:
                sites[name] = SiteInventory(name, outlines[name].groups, (), regular[name], work)
            else:
                sites.pop(name, None)
        if not names.keys() <= self._bodies.listed.keys():
            stray = [name for name in names if name not in self._bodies.listed]
            self.unlisted = {name: None for name in (*self.unlisted, *stray) if name in sites}

    def tally(self, body: str | None) -> Tally:
        sites = self.sites()
        if body in self._tallies:
            tally, behind = self._tallies[body]
            names = [name for name in behind if body in (None, self._bodies.of(name))]
            gone = [name for name in names if name not in sites]
        else:
            tally, names, gone = Tally(self._scheme), [*self._bodies.sites(body), *(() if body else self.unlisted)], []
        tally.put({name: sites[name] for name in names if name in sites}, gone)
        self._tallies[body] = tally, {}
        return tally
