"""Many sites counted at once. Most groups need only be summed across sites, and multiplied once for each rate."""

import decimal
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from operator import attrgetter

from santei.engine.groups import Group
from santei.engine.patterns import Pattern
from santei.engine.plausibility import ORDINARY_SITE
from santei.engine.resolution import Resolution
from santei.engine.result import SiteInventory, Workings
from santei.engine.sites import Scheme
from santei.model.sums import EXACT, NOTHING

Alike = tuple[Resolution, list[Group], Decimal]  # groups of one pattern at different sites, and their quantity
_QUANTITY = attrgetter("quantity")


class Survey:
    """Each group is either summed or worked. Together they give just what every site's own workings would."""

    def __init__(self, sites: Collection[SiteInventory], scheme: Scheme) -> None:
        self.summed: list[Alike] = []  # they have no findings but their resolution's remarks
        self.worked: list[Workings] = []
        regular = [site for site in sites if site.regular]
        found, carrying = _alike([site.groups for site in regular], scheme), [site for site in regular if site.early]
        whole = _entangled(found + _alike([site.early for site in carrying], scheme) if carrying else found, sites)
        if whole:
            found = _alike([site.groups for site in regular if site.name not in whole], scheme)
        patterns, partly = set(), {site.name for site in carrying}
        for alike in found:
            resolution, groups, _quantity = alike
            if resolution.needs_rows:
                patterns.add(groups[0].pattern)
                partly.update([group.site for group in groups])
            else:
                self.summed.append(alike)
        for site in sites if partly or whole or len(regular) < len(sites) else ():
            if not site.regular or site.name in whole:
                self.worked.append(site.workings)
            elif site.name in partly:
                self.worked.append(scheme.work_on(site, [group for group in site.groups if group.pattern in patterns]))


def _entangled(found: list[Alike], sites: Collection[SiteInventory]) -> set[str]:
    """The sites whose lines must be seen together: all of them, if one may be too large to be true."""
    names: set[str] = set()
    rough = NOTHING
    for resolution, groups, quantity in found:
        if resolution.rates or resolution.needs_site:
            rough += quantity * resolution.rough_value
            if resolution.needs_site:
                names.update(group.site for group in groups)
    return names if rough < ORDINARY_SITE else {site.name for site in sites}


def _alike(sites: list[Sequence[Group]], scheme: Scheme) -> list[Alike]:
    by_pattern: defaultdict[Pattern, list[Group]] = defaultdict(list)
    for groups in sites:
        for group in groups:
            by_pattern[group.pattern].append(group)
    with decimal.localcontext(EXACT):
        quantities = [sum(map(_QUANTITY, groups), NOTHING) for groups in by_pattern.values()]
    return list(zip(map(scheme.resolve, by_pattern), by_pattern.values(), quantities, strict=True))
