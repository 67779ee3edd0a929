"""Inventories of a project, recalculated only where an edit reaches."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, TypeVar

from santei import i18n
from santei.engine import answers, completeness, plausibility
from santei.engine.groups import Group, Key, activity_named, group
from santei.engine.ledger import MOST_PATCHED, Ledger, Place
from santei.engine.rates import Law, Resolution, resolve
from santei.engine.result import Inventory, SiteInventory
from santei.engine.sites import SiteBuilder, in_first_quarter
from santei.engine.tally import Tally
from santei.i18n import _
from santei.methods import derive
from santei.model.bulk import collection_paused
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Finding, Level, at_entry
from santei.model.project import Project, Year
from santei.model.splice import difference
from santei.rules.categories import CALENDAR_YEAR
from santei.rules.editions import Edition, edition_for
from santei.rules.terms import categories_of

T = TypeVar("T")


@dataclass
class _View:
    """The tally of one scheme, year and body, and the sites that it has yet to catch up on."""

    stale: dict[str, None]
    tally: Tally = field(default_factory=Tally)


class _Derived:
    """The entries that follow from a year's herds, crops and incinerators."""

    def __init__(self, facts: Year, year: int) -> None:
        self.entries, self.findings = derive.derive(facts, year)
        self.by_site: dict[str, list[Entry]] = {}
        for entry in self.entries:
            self.by_site.setdefault(entry.site, []).append(entry)


@dataclass
class _Caches:
    """Findings are worded when they arise, so each language keeps its own."""

    groups: dict[Place, list[Group]] = field(default_factory=dict)
    sites: dict[Place, dict[str, SiteInventory | None]] = field(default_factory=dict)
    resolvers: dict[tuple[str, int], Callable[[Key], Resolution]] = field(default_factory=dict)
    views: dict[tuple[str, int, str | None], _View] = field(default_factory=dict)
    usage: dict[Place, dict[plausibility.Name, plausibility.Usage]] = field(default_factory=dict)
    derived: dict[int, _Derived] = field(default_factory=dict)


class Calculator:
    """It belongs to one thread. A worker makes its own from the same project, which is immutable."""

    def __init__(self, project: Project, source_findings: Iterable[Finding] = ()) -> None:
        self.source_findings = list(source_findings)  # from reading the files that the project was made of
        self._start(project)

    def _start(self, project: Project) -> None:
        self.project = project
        self.ledger = Ledger(project.entries)
        self._index_sites()
        self._by_language: dict[str, _Caches] = {}
        self._memo: dict[Hashable, Any] = {}
        self._picked: dict[frozenset[str], dict[Place, list[Entry]]] = {}

    def _index_sites(self) -> None:
        self.sites = {site.name: site for site in self.project.sites}
        self.power_plants = [site.name for site in self.project.sites if site.power_plant]

    def update(self, project: Project) -> None:
        old = self.project
        if project is old:
            return
        touched = self.ledger.patch(project.entries) if _same_law(old, project) else None
        if touched is None:
            self._start(project)
            return
        self.project, self._memo = project, {}
        for names, picked in self._picked.items():
            self._pick(names, picked, touched)
        redone = [year for year in old.years.keys() | project.years.keys() if not _same_sources(old, project, year)]
        for year in redone:
            for version in (old, project):
                touched.update((year, entry.site) for entry in derive.derive(version.year(year), year)[0])
        for caches in self._by_language.values():
            _forget(caches, touched, redone)
        if project.sites is not old.sites:
            self._index_sites()
            for caches in self._by_language.values():
                caches.views.clear()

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
        return sorted({*self.ledger.years, *(year for year in self.project.years if self._derived(year).entries)})

    def site(self, name: str) -> Site:
        """A site that only entries name belongs to the main filer."""
        return self.sites.get(name) or Site(name)

    def entries_of(self, *activities: str) -> list[Entry]:
        """The typed entries of all years for some activities, given by their catalogue names."""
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
        edition, views = self.edition(year), self._caches.views
        if (scheme, year, body) not in views:
            names = (*self.sites, *self.ledger.sites(year), *self._derived(year).by_site, *self.ledger.sites(year - 1))
            views[scheme, year, body] = _View(dict.fromkeys(names))
        view = views[scheme, year, body]
        with collection_paused(), i18n.using(i18n.language()):  # the language is looked up once
            for name in view.stale:
                if body is None or self.body_of(name) == body:
                    view.tally.put(name, self.site_inventory(scheme, year, name))
        view.stale = {}
        tally = view.tally
        findings = self._general_findings(scheme, edition, year, body, tally) + tally.findings()
        findings = answers.apply(findings, self.project.year(year).answers)
        totals, subtotals = tally.totals.values(), tally.subtotals.values()
        return Inventory(scheme, year, edition, dict(tally.sites), totals, subtotals, findings)

    def body_of(self, name: str) -> str:
        body = self.site(name).body
        return body if body in self.project.bodies else ""

    def site_inventory(self, scheme: str, year: int, name: str) -> SiteInventory | None:
        """None if the site has no entry for that year. The same object comes back until an edit reaches it."""
        cached = self._caches.sites.setdefault((year, name), {})
        if scheme not in cached:
            groups = self._groups(year, name)
            early = self._first_quarter(year, name) if scheme == "shk" else []
            builder = SiteBuilder(name, scheme, self._resolver(scheme, year))
            builder.add_year(groups)
            if early:
                builder.add_first_quarter(group(early))
            cached[scheme] = builder.finish() if groups or early else None
        return cached[scheme]

    @property
    def _caches(self) -> _Caches:
        language = i18n.language()
        if language not in self._by_language:
            self._by_language[language] = _Caches()
        return self._by_language[language]

    def _resolver(self, scheme: str, year: int) -> Callable[[Key], Resolution]:
        resolvers = self._caches.resolvers
        if (scheme, year) not in resolvers:
            law = Law(scheme, year, self.edition(year), self.project.supplier_tables)
            resolvers[scheme, year] = cache(lambda key: resolve(key, law))
        return resolvers[scheme, year]

    def derivation_findings(self, year: int) -> list[Finding]:
        """About the year's herds, crops and incinerators, for any scheme."""
        return self._derived(year).findings

    def _derived(self, year: int) -> _Derived:
        derived = self._caches.derived
        if year not in derived:
            derived[year] = _Derived(self.project.year(year), year)
        return derived[year]

    def _groups(self, year: int, name: str) -> list[Group]:
        caches = self._caches
        if (year, name) not in caches.groups:
            groups = group(self.ledger.at(year, name))
            if (year - 1, name) not in caches.usage:
                caches.usage[year - 1, name] = plausibility.usage(group(self.ledger.at(year - 1, name)))
            caches.usage[year, name] = plausibility.check(groups, caches.usage[year - 1, name], year)
            if derived := self._derived(year).by_site.get(name):
                groups += group(derived, derived=True)
            caches.groups[year, name] = groups
        return caches.groups[year, name]

    def _first_quarter(self, year: int, name: str) -> list[Entry]:
        entries = self.ledger.at(year - 1, name)
        written = {text for text in {entry.activity for entry in entries} if _follows_calendar(text, year)}
        return [entry for entry in entries if entry.activity in written and in_first_quarter(entry)] if written else []

    def _general_findings(
        self, scheme: str, edition: Edition, year: int, body: str | None, tally: Tally
    ) -> list[Finding]:
        findings, derived = provisional_findings(edition, year), self._derived(year)
        for name in sorted(tally.sites.keys() - self.sites.keys()):
            entries = self.ledger.at(year, name) or derived.by_site.get(name) or self._first_quarter(year, name)
            findings += unlisted_site(name, entries)
        if scheme != "energy":
            findings += completeness.check(self.project, year, body, tally.sites)
            problems = [one for one in derived.findings if derive.concerns(one, scheme)]
            if derived.entries:
                typed = [entry for entry in self.entries_of(*derive.activities()) if entry.year == year]
                problems += derive.overlaps(derived.entries, typed)
            findings += [one for one in problems if body in (None, self.body_of(getattr(one.subject, "site", "")))]
        return findings


def provisional_findings(edition: Edition, year: int) -> list[Finding]:
    message = _("Fiscal {year} is calculated provisionally, under the law of fiscal {law_year}.")
    text = message.format(year=year, law_year=edition.law_year)
    return [Finding(Level.WARNING, "edition.provisional", text)] if edition.provisional else []


def unlisted_site(name: str, entries: list[Entry]) -> list[Finding]:
    """Findings for entries whose site is not in the project's list."""
    if not name.strip():
        return [at_entry(entry, Level.ERROR, "site.missing", _("Choose the site."), "site") for entry in entries]
    message = _(
        "“{site}” is not in the list of sites. It is counted as a site of its own: add it, or correct the name."
    )
    return [at_entry(entries[0], Level.WARNING, "site.unlisted", message.format(site=name), "site")]


def _catalogue_name(text: str) -> str:
    activity = activity_named(text)
    return activity.name if activity else ""


@lru_cache(maxsize=4096)
def _follows_calendar(activity: str, year: int) -> bool:
    """A misspelt activity may be one that does, so its error is this year's too."""
    name = _catalogue_name(activity)
    return bool(categories_of(name, year) & CALENDAR_YEAR) if name else bool(activity.strip())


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


def _forget(caches: _Caches, touched: set[Place], redone: list[int]) -> None:
    for year in redone:
        caches.derived.pop(year, None)
    for place in touched:
        caches.usage.pop(place, None)
    # The next year compares itself with this one, and takes January to March of its fluorinated gases.
    for year, name in sorted(touched | {(year + 1, name) for year, name in touched}):
        caches.groups.pop((year, name), None)
        caches.sites.pop((year, name), None)
        for (_scheme, view_year, _body), view in caches.views.items():
            if view_year == year:
                view.stale[name] = None
