"""Each year's groups, added up and checked when first needed, and again only where an edit reaches."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain

from santei.engine import plausibility
from santei.engine.first_quarter import carried_into
from santei.engine.groups import Group, Groups, add_up, by_site, gather
from santei.engine.ledger import Ledger, Patch, Place, swapped
from santei.engine.patterns import Pattern, Patterns
from santei.engine.plausibility import Outline
from santei.methods import derive
from santei.model.bulk import batches
from santei.model.finding import Finding
from santei.model.project import Project, Year

Names = dict[str, None]  # of sites: a set that keeps its order
_NO_YEAR = Outline()
_SITES_AT_ONCE, _ROWS_AT_ONCE = 200, 20_000


class Derived:
    """The entries that follow from a year's herds, crops and incinerators."""

    def __init__(self, facts: Year, year: int) -> None:
        self.entries, self.findings = derive.derive(facts, year)
        self.by_site = by_site(self.entries, Patterns(derived=True))


class Book:
    """One fiscal year."""

    def __init__(self, typed: dict[str, Groups]) -> None:
        self.typed = typed
        self.outlines: dict[str, Outline] = {}
        self.regular: dict[str, bool] = {}
        self.unsummed: Names = dict.fromkeys(typed)
        self.unchecked: Names = dict.fromkeys(typed)

    @cached_property
    def patterns(self) -> set[Pattern]:
        return set[Pattern]().union(*self.typed.values())

    def put(self, name: str, groups: Groups | None) -> None:
        if (groups or {}).keys() != self.typed.get(name, {}).keys():
            vars(self).pop("patterns", None)
        if groups:
            self.typed[name], self.unsummed[name], self.unchecked[name] = groups, None, None
        else:
            for known in (self.typed, self.outlines, self.regular, self.unsummed, self.unchecked):
                known.pop(name, None)

    def summed(self) -> dict[str, Outline]:
        if self.unsummed:
            for names in batches(list(self.unsummed), _SITES_AT_ONCE):
                sites = [[*self.typed[name].values()] for name in names]
                add_up(chain.from_iterable(sites))
                self.outlines.update(zip(names, map(plausibility.outline, sites), strict=True))
            self.unsummed = {}
        return self.outlines


class Books:
    """Findings are worded when they arise, so each language has its own."""

    def __init__(self, ledger: Ledger, project: Project) -> None:
        self._ledger, self._project = ledger, project
        self._patterns = Patterns()
        entries = chain.from_iterable(batches(ledger.entries, _ROWS_AT_ONCE))
        self._books = {year: Book(sites) for year, sites in gather(entries, self._patterns).items()}
        self._derived: dict[int, Derived] = {}

    def years(self) -> list[int]:
        return [year for year, book in self._books.items() if book.typed]

    def book(self, year: int) -> Book:
        if year not in self._books:
            self._books[year] = Book({})
        return self._books[year]

    def checked(self, year: int) -> Book:
        book = self.book(year)
        if book.unchecked:
            now, before = book.summed(), self.book(year - 1).summed()
            for name in chain.from_iterable(batches(list(book.unchecked), _SITES_AT_ONCE)):
                book.regular[name] = plausibility.check(now[name], before.get(name, _NO_YEAR), year)
            book.unchecked = {}
        return book

    def early(self, year: int, names: Iterable[str]) -> dict[str, list[Group]]:
        """What some sites carry into `year` from the fiscal year before."""
        before = self.book(year - 1).typed
        return carried_into(year, {name: before[name] for name in names if name in before}, self._patterns)

    def derived(self, year: int) -> Derived:
        if year not in self._derived:
            self._derived[year] = Derived(self._project.year(year), year)
        return self._derived[year]

    def overlaps(self, year: int) -> list[Finding]:
        derived, typed, names = self.derived(year), self.book(year).typed, derive.activities()
        groups = (group for site in derived.by_site for group in typed.get(site, {}).values())
        same = [group.entries for group in groups if group.pattern.activity and group.pattern.activity.name in names]
        return derive.overlaps(derived.entries, chain.from_iterable(same)) if same else []

    def redo(self, project: Project, patch: Patch, reached: Iterable[Place], rederived: Iterable[int]) -> None:
        """Results keep their groups, so the places that an edit reaches get new ones."""
        self._project = project
        for year in rederived:
            self._derived.pop(year, None)
        for year, name in reached:
            self.book(year).put(name, self._regrouped(year, name, patch))

    def _regrouped(self, year: int, name: str, patch: Patch) -> Groups | None:
        groups = self.book(year).typed.get(name, {})
        if (year, name) not in patch.places:
            return {pattern: Group(pattern, name, group.entries) for pattern, group in groups.items()}
        patterns = list(gather(patch.swap, self._patterns)[year][name]) if patch.swap else []
        if not patch.swap or len(patterns) > 1:
            return gather(self._ledger.at(year, name), self._patterns).get(year, {}).get(name)
        # A changed amount or month leaves its row in the same group, and the site's other series as they are.
        (changed,) = patterns
        series = {one: Group(one, name, group.entries) for one, group in groups.items() if one.series == changed.series}
        return groups | series | {changed: Group(changed, name, swapped(groups[changed].entries, *patch.swap))}
