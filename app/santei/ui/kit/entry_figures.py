"""The figure and the findings of one row of the ledger, found without a pass over the other sites."""

from array import array
from bisect import bisect_left
from collections.abc import Collection, Iterable
from fractions import Fraction

from santei.engine import answers, explain
from santei.engine.general_findings import unlisted_site
from santei.engine.result import Explanation, Line, SiteInventory
from santei.i18n import _, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding, SanteiError, locate
from santei.model.text import grouped
from santei.rules import categories
from santei.ui.session import Session

_PLACES = 3


class _Identities:
    """A set of ids that holds no object for each: those of large sites would set off a full garbage collection."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._sorted = array("Q", sorted(map(id, entries)))

    def __contains__(self, identity: int) -> bool:
        at = bisect_left(self._sorted, identity)
        return at < len(self._sorted) and self._sorted[at] == identity


class _SiteIndex:
    """By the identity of an entry."""

    def __init__(self, site: SiteInventory) -> None:
        self.site = site
        shared = {id(line.entries): line.entries for line in site.lines}  # a row gives a line for each gas
        members = {key: _Identities(entries) for key, entries in shared.items()}
        self.members = [(line, members[id(line.entries)]) for line in site.lines]
        self.outside = [(part.reason, _Identities(part.entries)) for part in site.outside]
        self.findings: dict[int, list[Finding]] = {}
        for finding in (*site.findings, *site.remarks):
            self.findings.setdefault(id(finding.subject), []).append(finding)


class EntryFigures:
    def __init__(self, session: Session, scheme: str, only: Collection[str] = ()) -> None:
        self._session, self.scheme = session, scheme
        self._only = only or (categories.ENERGY if scheme == "energy" else ())
        self.unit = "kL" if scheme == "energy" else "t-CO2"
        self._sites: dict[str, _SiteIndex] = {}

    def text(self, entry: Entry) -> str:
        index = self._index(entry)
        lines = [line for line, members in index.members if id(entry) in members and self._counts(line)]
        if lines:
            return grouped(sum((line.value_of(entry) for line in lines), Fraction()), _PLACES, pad=True)
        return _("Not counted") if self.why_outside(entry) else "—"

    def why_outside(self, entry: Entry) -> str:
        return next((reason for reason, members in self._index(entry).outside if id(entry) in members), "")

    def explanation(self, entry: Entry) -> Explanation:
        session = self._session
        if self.text(entry) == "—" or self.why_outside(entry):
            reasons = [self.why_outside(entry), *(finding.message for finding in self.findings(entry))]
            reason = sentences(*reasons) or _("This row adds nothing to this year's figure here.")
            return Explanation(locate(entry), self.text(entry), reason)
        lines = [*filter(self._counts, explain.entry_lines(session.calculator, self.scheme, session.year, entry))]
        total = explain.amount(sum((line.value for line in lines), Fraction()), self.unit)
        return Explanation(locate(entry), total, children=[*map(explain.line, lines)])

    def findings(self, entry: Entry) -> list[Finding]:
        found = self._index(entry).findings.get(id(entry), [])
        if entry.site not in self._session.calculator.sites:
            found = [*unlisted_site(entry.site, [entry]), *found]
        return answers.apply(found, self._session.facts.answers)

    def _counts(self, line: Line) -> bool:
        return not self._only or line.rate.category in self._only

    def _index(self, entry: Entry) -> _SiteIndex:
        try:
            site = self._session.calculator.site_inventory(self.scheme, self._session.year, entry.site)
        except SanteiError:  # no law for the year, which the window says
            site = None
        if entry.site not in self._sites or self._sites[entry.site].site is not site:
            self._sites[entry.site] = _SiteIndex(site or SiteInventory(entry.site))
        return self._sites[entry.site]
