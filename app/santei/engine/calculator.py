"""Inventories of a project, recalculated only where an edit reaches."""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from typing import Any, TypeVar

from santei import i18n
from santei.engine import answers, completeness, plausibility
from santei.engine.caches import Caches, Derived, View
from santei.engine.first_quarter import carried_into
from santei.engine.general_findings import provisional_findings, unlisted_site
from santei.engine.groups import Group, activity_named, group
from santei.engine.ledger import MOST_PATCHED, Ledger, Place
from santei.engine.rates import resolve
from santei.engine.resolution import Law, Resolve
from santei.engine.result import Inventory, SiteInventory
from santei.engine.sites import SiteBuilder
from santei.engine.tally import Tally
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
        self._by_language: dict[str, Caches] = {}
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
            caches.forget(touched, redone)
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
        edition, views = self.edition(year), self._caches.views
        if (scheme, year, body) not in views:
            names = (*self.sites, *self.ledger.sites(year), *self._derived(year).by_site, *self.ledger.sites(year - 1))
            views[scheme, year, body] = View(dict.fromkeys(names), Tally(with_subtotals=scheme == "shk"))
        view = views[scheme, year, body]
        with collection_paused(), i18n.using(i18n.language()):  # the language is looked up once
            stale = (name for name in view.stale if body is None or self.body_of(name) == body)
            view.tally.put({name: self.site_inventory(scheme, year, name) for name in stale})
        view.stale = {}
        tally = view.tally
        findings = self._general_findings(scheme, edition, year, body, tally) + tally.findings()
        findings = answers.apply(findings, self.project.year(year).answers)
        totals, subtotals = dict(tally.totals.values), dict(tally.subtotals.values)
        return Inventory(scheme, year, edition, dict(tally.sites), totals, subtotals, findings)

    def body_of(self, name: str) -> str:
        return self.project.known_body(self.sites[name].body) if name in self.sites else ""

    def site_inventory(self, scheme: str, year: int, name: str) -> SiteInventory | None:
        """None if the site has no entry for that year. The same object comes back until an edit reaches it."""
        caches = self._caches
        cached = caches.sites.setdefault((year, name), {})
        if scheme not in cached:
            groups = caches.groups.get((year, name)) or self._checked_groups(caches, year, name)
            early = self._first_quarter(year, name) if scheme == "shk" else []
            builder = SiteBuilder(name, scheme, caches.resolvers.get((scheme, year)) or self._resolver(scheme, year))
            builder.add_year(groups)
            if early:
                builder.add_first_quarter(group(early))
            cached[scheme] = builder.finish() if groups or early else None
        return cached[scheme]

    @property
    def _caches(self) -> Caches:
        language = i18n.language()
        if language not in self._by_language:
            self._by_language[language] = Caches()
        return self._by_language[language]

    def _resolver(self, scheme: str, year: int) -> Resolve:
        law = Law(scheme, year, self.edition(year), self.project.supplier_tables)
        return self._caches.resolvers.setdefault((scheme, year), cache(lambda key: resolve(key, law)))

    def derivation_findings(self, year: int) -> list[Finding]:
        """About the year's herds, crops and incinerators, for any scheme."""
        return self._derived(year).findings

    def _derived(self, year: int) -> Derived:
        derived = self._caches.derived
        if year not in derived:
            derived[year] = Derived(self.project.year(year), year)
        return derived[year]

    def _checked_groups(self, caches: Caches, year: int, name: str) -> list[Group]:
        groups, before = group(self.ledger.at(year, name)), caches.usage.get((year - 1, name))
        if before is None:
            earlier = self.ledger.at(year - 1, name)
            before = caches.usage[year - 1, name] = plausibility.usage(group(earlier)) if earlier else {}
        caches.usage[year, name] = plausibility.check(groups, before, year)
        if derived := self._derived(year).by_site.get(name):
            groups += group(derived, derived=True)
        caches.groups[year, name] = groups
        return groups

    def _first_quarter(self, year: int, name: str) -> list[Entry]:
        return carried_into(year, self.ledger.at(year - 1, name))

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
