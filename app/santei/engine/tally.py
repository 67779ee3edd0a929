"""Running totals over sites, so that an edit costs one site's work however many there are."""

from collections import defaultdict
from fractions import Fraction
from math import lcm

from msgspec.structs import replace

from santei.engine.result import SiteInventory
from santei.i18n import _
from santei.model.finding import Finding


class _Sum:
    """An exact sum over one common denominator, which spares reducing a fraction for every site."""

    __slots__ = ("denominator", "numerator", "terms")

    def __init__(self) -> None:
        self.numerator, self.denominator, self.terms = 0, 1, 0

    def add(self, value: Fraction, sign: int) -> None:
        numerator, denominator = value.as_integer_ratio()
        if self.denominator % denominator:
            common = lcm(self.denominator, denominator)
            self.numerator, self.denominator = self.numerator * (common // self.denominator), common
        self.numerator += sign * numerator * (self.denominator // denominator)
        self.terms += sign


class _Sums:
    """Sums by name. A name is absent again once no site has it."""

    def __init__(self) -> None:
        self._sums: defaultdict[str, _Sum] = defaultdict(_Sum)

    def add(self, parts: dict[str, Fraction]) -> None:
        for name, value in parts.items():
            self._sums[name].add(value, 1)

    def remove(self, parts: dict[str, Fraction]) -> None:
        for name, value in parts.items():
            self._sums[name].add(value, -1)
            if not self._sums[name].terms:
                del self._sums[name]

    def values(self) -> dict[str, Fraction]:
        return {name: Fraction(one.numerator, one.denominator) for name, one in self._sums.items()}


class Tally:
    def __init__(self) -> None:
        self.sites: dict[str, SiteInventory] = {}
        self.totals = _Sums()
        self.subtotals = _Sums()
        self._findings: dict[str, list[Finding]] = {}
        self._remarks: dict[tuple[str, str], dict[str, Finding]] = {}

    def put(self, name: str, site: SiteInventory | None) -> None:
        if old := self.sites.get(name):
            self._forget(old)
        if site is None:
            self.sites.pop(name, None)
            return
        self.sites[name] = site
        self.totals.add(site.totals)
        self.subtotals.add(site.subtotals)
        if site.findings:
            self._findings[name] = site.findings
        for remark in site.remarks:
            self._remarks.setdefault((remark.code, remark.message), {}).setdefault(name, remark)

    def _forget(self, site: SiteInventory) -> None:
        self.totals.remove(site.totals)
        self.subtotals.remove(site.subtotals)
        self._findings.pop(site.name, None)
        for key in {(remark.code, remark.message) for remark in site.remarks}:
            del self._remarks[key][site.name]
            if not self._remarks[key]:
                del self._remarks[key]

    def findings(self) -> list[Finding]:
        found = [finding for findings in self._findings.values() for finding in findings]
        for by_site in self._remarks.values():
            first = by_site[min(by_site)]
            if len(by_site) > 1:
                where = _("{where} and {count} more sites").format(where=first.where, count=len(by_site) - 1)
                first = replace(first, where=where)
            found.append(first)
        return found
