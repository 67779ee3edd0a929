"""Inventories of a project, recalculated only where an edit reaches."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from santei import i18n
from santei.engine import answers, completeness
from santei.engine.books import Books
from santei.engine.general_findings import provisional_findings, unlisted_site
from santei.engine.groups import Group
from santei.engine.ledger import MOST_PATCHED, Ledger, Place
from santei.engine.patterns import Pattern, activity_named
from santei.engine.resolution import Law
from santei.engine.result import Inventory, SiteInventory, Workings
from santei.engine.views import Bodies, View
from santei.methods import derive
from santei.model.bulk import collection_paused
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Finding
from santei.model.project import Project
from santei.model.splice import difference
from santei.rules.editions import Edition, edition_for

T = TypeVar("T")


class Calculator:
    """It belongs to one thread. A worker makes its own from the same project, which is immutable."""

    def __init__(self, project: Project, source_findings: Iterable[Finding] = ()) -> None:
        self.source_findings = list(source_findings)  # from reading the files that the project was made of
        self._start(project)

    def _start(self, project: Project) -> None:
        self.project = project
        self.ledger = Ledger(project.entries)
        self._index_sites()
        self._books: dict[str, Books] = {}  # by language
        self._views: dict[tuple[str, str, int], View] = {}  # by language, scheme and year
        self._memo: dict[Hashable, Any] = {}
        self._picked: dict[frozenset[str], dict[Place, list[Entry]]] = {}

    def _index_sites(self) -> None:
        self.sites = {site.name: site for site in self.project.sites}
        self.power_plants = [site.name for site in self.project.sites if site.power_plant]
        self._bodies = Bodies(self.project)

    def update(self, project: Project) -> None:
        old = self.project
        if project is old:
            return
        patch = self.ledger.patch(project.entries) if _same_law(old, project) else None
        if patch is None:
            self._start(project)
            return
        self.project, self._memo, touched = project, {}, set(patch.places)
        for names, picked in self._picked.items():
            if not patch.swap or any(_catalogue_name(entry.activity) in names for entry in patch.swap):
                self._pick(names, picked, touched)
        redone = [year for year in old.years.keys() | project.years.keys() if not _same_sources(old, project, year)]
        for year in redone:
            for version in (old, project):
                touched.update((year, entry.site) for entry in derive.derive(version.year(year), year)[0])
        # The next year compares itself with this one, and takes January to March of its fluorinated gases.
        reached = sorted(touched | {(year + 1, name) for year, name in touched})
        for books in self._books.values():
            books.redo(project, patch, reached, redone)
        for (_language, _scheme, year), view in self._views.items():
            view.forget(name for one, name in reached if one == year)
        if project.sites is not old.sites:
            self._index_sites()
            for view in self._views.values():
                view.relist(self._bodies)

    def memo(self, key: Hashable, work: Callable[[], T]) -> T:
        """Keep a result until the project changes."""
        full = (i18n.language(), key)
        if full not in self._memo:
            self._memo[full] = work()
        result: T = self._memo[full]
        return result

    def edition(self, year: int) -> Edition:
        return edition_for(year, self.project.year(year).provisional)

    def years(self) -> list[int]:
        """The fiscal years that hold entries, typed or derived."""
        books = self._own_books()
        return sorted({*books.years(), *(year for year in self.project.years if books.derived(year).entries)})

    def patterns(self, year: int) -> set[Pattern]:
        """The kinds of row that a year has."""
        return self._own_books().book(year).patterns

    def groups(self, year: int, site: str) -> Iterable[Group]:
        """The typed entries of a site, by pattern."""
        return self._own_books().book(year).typed.get(site, {}).values()

    def site(self, name: str) -> Site:
        """A site that only entries name belongs to the main filer."""
        return self.sites.get(name) or Site(name)

    def entries_of(self, *activities: str) -> list[Entry]:
        """The typed entries of all years for some activities, by their catalogue names. "" is any unknown one."""
        names = frozenset(activities)
        if names not in self._picked:
            places = [(year, site) for year, sites in self.ledger.years.items() for site in sites]
            self._pick(names, self._picked.setdefault(names, {}), places)
        return [entry for entries in self._picked[names].values() for entry in entries]

    def _pick(self, names: frozenset[str], picked: dict[Place, list[Entry]], places: Iterable[Place]) -> None:
        for place in places:
            entries = self.ledger.at(*place)
            written = {text for text in {entry.activity for entry in entries} if _catalogue_name(text) in names}
            if written:
                picked[place] = [entry for entry in entries if entry.activity in written]
            else:
                picked.pop(place, None)

    def inventory(self, scheme: str, year: int, body: str | None = None) -> Inventory:
        """With no body, the sites of all bodies. Raises NoEdition for a year whose law Santei lacks."""
        return self.memo(("inventory", scheme, year, body), lambda: self._inventory(scheme, year, body))

    def _inventory(self, scheme: str, year: int, body: str | None) -> Inventory:
        view = self._view(scheme, year)
        tally = view.tally(body)
        findings = self._general_findings(view, body, tally.sites) + tally.findings()
        findings = answers.apply(findings, self.project.year(year).answers)
        totals, subtotals = tally.totals.values(), tally.subtotals.values()
        sites, worked = tally.sites.copy(), list(tally.worked.values())
        return Inventory(scheme, year, view.law.edition, sites, totals, subtotals, findings, worked)

    def body_of(self, name: str) -> str:
        return self._bodies.of(name)

    def sites_beyond(self, body: str) -> frozenset[str]:
        """The listed sites that file with another body."""
        return self._bodies.beyond(body)

    def site_inventory(self, scheme: str, year: int, name: str) -> SiteInventory | None:
        """None if the site has no entry for that year. The same object comes back until an edit reaches it."""
        return self._view(scheme, year).sites().get(name)

    def work_out(self, scheme: str, year: int, name: str) -> Workings | None:
        """Make a site's lines now, on a worker, rather than when a page asks for them."""
        site = self.site_inventory(scheme, year, name)
        return site.workings if site else None

    def derivation_findings(self, year: int) -> list[Finding]:
        """About the year's herds, crops and incinerators, for any scheme."""
        return self._own_books().derived(year).findings

    def _own_books(self) -> Books:
        language = i18n.language()
        if language not in self._books:
            with collection_paused():
                self._books[language] = Books(self.ledger, self.project)
        return self._books[language]

    def _view(self, scheme: str, year: int) -> View:
        key = i18n.language(), scheme, year
        if key not in self._views:
            law = Law(scheme, year, self.edition(year), self.project.supplier_tables)
            self._views[key] = View(law, self._own_books(), self._bodies)
        return self._views[key]

    def _general_findings(self, view: View, body: str | None, sites: dict[str, SiteInventory]) -> list[Finding]:
        law, year, books = view.law, view.law.year, self._own_books()
        findings = provisional_findings(law.edition, year)
        for name in () if body else sorted(view.unlisted):
            rows = [one for group in sites[name].groups or sites[name].early for one in group.entries]
            findings += unlisted_site(name, self.ledger.at(year, name) or rows)
        if law.scheme != "energy":
            findings += completeness.check(self.project, year, body, sites)
            problems = [one for one in books.derived(year).findings if derive.concerns(one, law.scheme)]
            problems += self.memo(("overlaps", year), lambda: books.overlaps(year))
            findings += [one for one in problems if body in (None, self.body_of(getattr(one.subject, "site", "")))]
        return findings


def _catalogue_name(text: str) -> str:
    activity = activity_named(text)
    return activity.name if activity else ""


def is_small_change(old: Project, new: Project) -> bool:
    """Whether `Calculator.update` can follow it without starting afresh."""
    return _same_law(old, new) and sum(map(len, difference(old.entries, new.entries).changes())) <= MOST_PATCHED


def _same_law(old: Project, new: Project) -> bool:
    years = old.years.keys() | new.years.keys()
    return (
        old.supplier_tables is new.supplier_tables
        and old.bodies.keys() == new.bodies.keys()
        and all(old.year(year).provisional == new.year(year).provisional for year in years)
    )


def _same_sources(old: Project, new: Project, year: int) -> bool:
    before, after = old.year(year), new.year(year)
    return before.farm is after.farm and before.incinerators is after.incinerators
