"""Running totals over sites, so that an edit costs one site's work however many there are."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from msgspec.structs import replace

from santei.engine import subtotals
from santei.engine.result import ZERO, Line, Remark, SiteInventory, by_rate, merged
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, at_entry


class _Sums:
    """Sums by name. A name is absent again once no line has it."""

    def __init__(self) -> None:
        self.values: dict[str, Fraction] = {}
        self._lines: Counter[str] = Counter()

    def add(self, parts: Iterable[tuple[str, Fraction]], lines: int) -> None:
        """A negative number of `lines` takes the parts off."""
        for name, value in parts:
            before = self.values.get(name, ZERO)
            self.values[name] = before + value if lines > 0 else before - value
            self._lines[name] += lines
            if not self._lines[name]:
                del self.values[name]


class Tally:
    def __init__(self, with_subtotals: bool) -> None:
        self.sites: dict[str, SiteInventory] = {}
        self.totals = _Sums()
        self.subtotals = _Sums()
        self._with_subtotals = with_subtotals
        self._findings: dict[str, list[Finding]] = {}
        self._remarks: defaultdict[tuple[str, str], dict[str, tuple[Entry, Remark]]] = defaultdict(dict)

    def put(self, sites: Mapping[str, SiteInventory | None]) -> None:
        """Take these in place of the sites of the same names. None is a site that has gone."""
        old = [self.sites[name] for name in sites if name in self.sites]
        self._count([line for site in old for line in site.lines], -1)
        self._count([line for site in sites.values() if site for line in site.lines], 1)
        for name, site in sites.items():
            if name in self.sites:
                self._forget(self.sites[name])
            if site is None:
                self.sites.pop(name, None)
                continue
            self.sites[name] = site
            if site.findings:
                self._findings[name] = site.findings
            for entry, remark in site.remarked:
                _level, code, message, _field = remark
                self._remarks[code, message].setdefault(name, (entry, remark))

    def _count(self, lines: list[Line], sign: int) -> None:
        for alike in by_rate(lines):
            line, count = merged(alike), sign * len(alike)
            self.totals.add([(line.rate.category, line.value)], count)
            if self._with_subtotals:
                self.subtotals.add(subtotals.parts(line), count)

    def _forget(self, site: SiteInventory) -> None:
        self._findings.pop(site.name, None)
        for key in {(code, message) for _entry, (_level, code, message, _field) in site.remarked}:
            del self._remarks[key][site.name]
            if not self._remarks[key]:
                del self._remarks[key]

    def findings(self) -> list[Finding]:
        found = [finding for findings in self._findings.values() for finding in findings]
        for by_site in self._remarks.values():
            entry, remark = by_site[min(by_site)]
            first = at_entry(entry, *remark)
            if len(by_site) > 1:
                where = _("{where} and {count} more sites").format(where=first.where, count=len(by_site) - 1)
                first = replace(first, where=where)
            found.append(first)
        return found
