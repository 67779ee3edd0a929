"""What a Calculator keeps between edits, and what an edit makes stale."""

from dataclasses import dataclass, field

from santei.engine import plausibility
from santei.engine.groups import Group
from santei.engine.ledger import Place
from santei.engine.resolution import Resolve
from santei.engine.result import SiteInventory
from santei.engine.tally import Tally
from santei.methods import derive
from santei.model.entry import Entry
from santei.model.project import Year


@dataclass
class View:
    """The tally of one scheme, year and body, and the sites that it has yet to catch up on."""

    stale: dict[str, None]
    tally: Tally


class Derived:
    """The entries that follow from a year's herds, crops and incinerators."""

    def __init__(self, facts: Year, year: int) -> None:
        self.entries, self.findings = derive.derive(facts, year)
        self.by_site: dict[str, list[Entry]] = {}
        for entry in self.entries:
            self.by_site.setdefault(entry.site, []).append(entry)


@dataclass
class Caches:
    """Findings are worded when they arise, so each language keeps its own."""

    groups: dict[Place, list[Group]] = field(default_factory=dict)
    sites: dict[Place, dict[str, SiteInventory | None]] = field(default_factory=dict)
    resolvers: dict[tuple[str, int], Resolve] = field(default_factory=dict)
    views: dict[tuple[str, int, str | None], View] = field(default_factory=dict)
    usage: dict[Place, dict[plausibility.Name, plausibility.Usage]] = field(default_factory=dict)
    derived: dict[int, Derived] = field(default_factory=dict)

    def forget(self, touched: set[Place], rederived: list[int]) -> None:
        for year in rederived:
            self.derived.pop(year, None)
        for place in touched:
            self.usage.pop(place, None)
        # The next year compares itself with this one, and takes January to March of its fluorinated gases.
        for year, name in sorted(touched | {(year + 1, name) for year, name in touched}):
            self.groups.pop((year, name), None)
            self.sites.pop((year, name), None)
            for (_scheme, view_year, _body), view in self.views.items():
                if view_year == year:
                    view.stale[name] = None
