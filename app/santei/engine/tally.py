"""Running totals over sites, so that an edit costs one site's work however many there are."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal

from msgspec.structs import replace

from santei.engine.result import ZERO, Remark, SiteInventory, Workings
from santei.engine.sites import Scheme
from santei.engine.survey import Survey
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, at_entry
from santei.model.sums import Sums

_Said = tuple[str, str]  # a remark's code and message
_ONE = Decimal(1)


class Tally:
    def __init__(self, scheme: Scheme) -> None:
        self.sites: dict[str, SiteInventory] = {}
        self.totals, self.subtotals = Sums(), Sums()
        self._scheme = scheme
        self.worked: dict[str, Workings] = {}  # whatever was not simply summed
        # By site. None where the remark is that of a resolution, so that the site's groups tell its place.
        self._remarks: defaultdict[_Said, dict[str, tuple[Entry, Remark] | None]] = defaultdict(dict)

    def put(self, sites: Mapping[str, SiteInventory], gone: Iterable[str] = ()) -> None:
        """Take these in place of the sites of the same names, and leave out those that have gone."""
        old = [self.sites[name] for name in (*sites, *gone) if name in self.sites] if self.sites else []
        # Both come first: a survey can be cancelled, and must not leave the sums half changed.
        before, after = [Survey(some, self._scheme) if some else None for some in (old, sites.values())]
        if before:
            self._take_off(before)
        for site in old:
            self.worked.pop(site.name, None)
            if site.name not in sites:
                del self.sites[site.name]
        if after:
            self.sites.update(sites)
            self._take_on(after)

    def _take_on(self, found: Survey) -> None:
        self._count(found, 1)
        for resolution, groups, _quantity in found.summed:
            for said in resolution.remarks:
                self._remarks[said].update({group.site: None for group in groups})
        for site in found.worked:
            self.worked[site.name] = site
            for entry, remark in reversed(site.remarked):
                self._remarks[remark[1], remark[2]][site.name] = entry, remark

    def _take_off(self, found: Survey) -> None:
        self._count(found, -1)
        for resolution, groups, _quantity in found.summed:
            for said in resolution.remarks:
                for group in groups:
                    self._remarks[said].pop(group.site, None)
        for site in found.worked:
            for _entry, remark in site.remarked:
                self._remarks[remark[1], remark[2]].pop(site.name, None)

    def _count(self, found: Survey, sign: int) -> None:
        products = [(resolution.shares, quantity, len(groups)) for resolution, groups, quantity in found.summed]
        products += [
            (line.rate.shares, line.quantity, 1) if line.recovered is ZERO else (line.shares, _ONE, 1)
            for site in found.worked
            for line in site.lines
        ]
        if sign < 0:
            products = [(shares, quantity.copy_negate(), -lines) for shares, quantity, lines in products]
        self.totals.add([(shares[0], quantity, lines) for shares, quantity, lines in products if shares[0]])
        if self._scheme.name == "shk":
            self.subtotals.add([(shares[1], quantity, lines) for shares, quantity, lines in products if shares[1]])

    def findings(self) -> list[Finding]:
        found = [finding for site in self.worked.values() for finding in site.findings]
        for said, by_site in self._remarks.items():
            if by_site:
                entry, remark = self._first(said, min(by_site))
                first = at_entry(entry, *remark)
                if len(by_site) > 1:
                    where = _("{where} and {count} more sites").format(where=first.where, count=len(by_site) - 1)
                    first = replace(first, where=where)
                found.append(first)
        return found

    def _first(self, said: _Said, name: str) -> tuple[Entry, Remark]:
        for group in self.sites[name].groups:
            if remark := self._scheme.resolve(group.pattern).remarks.get(said):
                return group.entries[0], remark
        place = self._remarks[said][name]
        assert place
        return place
