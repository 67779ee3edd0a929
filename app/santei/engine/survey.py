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
        found = _alike([site.groups for site in sites if site.regular], scheme)
        every = found + _alike([site.early for site in sites if site.early and site.regular], scheme)
        if sum([quantity * resolution.rough_value for resolution, _groups, quantity in every]) >= ORDINARY_SITE:
            whole = {site.name for site in sites}  # one of them may be too large to be true
        else:
            whole = {one.site for resolution, groups, _sum in every if resolution.needs_site for one in groups}
        if whole:
            found = _alike([site.groups for site in sites if site.regular and site.name not in whole], scheme)
        patterns, partly = set(), set()
        for alike in found:
            resolution, groups, _quantity = alike
            if resolution.needs_rows:
                patterns.add(groups[0].pattern)
                partly.update([group.site for group in groups])
            else:
                self.summed.append(alike)
        for site in sites:
            if not site.regular or site.name in whole:
                self.worked.append(site.workings)
            elif site.early or site.name in partly:
                self.worked.append(scheme.work_on(site, [group for group in site.groups if group.pattern in patterns]))


def _alike(sites: list[Sequence[Group]], scheme: Scheme) -> list[Alike]:
    if not sites:
        return []
    by_pattern: defaultdict[Pattern, list[Group]] = defaultdict(list)
    for groups in sites:
        for group in groups:
            by_pattern[group.pattern].append(group)
    with decimal.localcontext(EXACT):
        quantities = [sum(map(_QUANTITY, groups), NOTHING) for groups in by_pattern.values()]
    return list(zip(map(scheme.resolve, by_pattern), by_pattern.values(), quantities, strict=True))
