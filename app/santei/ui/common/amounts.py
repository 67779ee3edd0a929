"""A page of the ledger as the municipal total or the energy sheet sees it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from santei.engine.topics import activities_of, derived_topics
from santei.i18n import _, sentences
from santei.model.entry import Entry
from santei.rules.catalogue import catalogue
from santei.rules.terms import categories_of
from santei.ui.common import topics
from santei.ui.kit.entry_table import EntryTable
from santei.ui.kit.step import Step
from santei.ui.kit.wizard import Findings, State, StepSpec, state_of
from santei.ui.session import Session


@cache
def _page_of(activity: str, year: int, scheme: str) -> str:
    """Empty for an activity that the scheme does not count. A name to be corrected must be on some page."""
    known = catalogue().activities.get(activity)
    if known is None or categories_of(known.name, year, "energy"):
        return "energy"
    return "other" if categories_of(known.name, year, scheme) else ""


@cache
def _activities(key: str, topic: str, year: int, scheme: str) -> list[str]:
    return [name for name in activities_of(topic, year, (scheme,)) if _page_of(name, year, scheme) == key]


@dataclass(frozen=True)
class Page:
    key: str  # "energy" or "other"
    title: str
    scheme: str
    findings: Findings

    def spec(self) -> StepSpec:
        return StepSpec(
            self.key,
            self.title,
            lambda session: AmountsStep(session, self),
            self._state,
            lambda session: self.key == "energy" or bool(self.topics(session)),
            lambda finding: isinstance(entry := finding.subject, Entry) and self.holds(entry),
        )

    def holds(self, entry: Entry) -> bool:
        return not entry.derivation and _page_of(entry.activity, entry.year, self.scheme) == self.key

    def topics(self, session: Session) -> list[str]:
        chosen = topics.chosen(session)
        return [one for one in catalogue().topics if one in chosen and self.activities(session, [one])]

    def activities(self, session: Session, of: Iterable[str]) -> list[str]:
        return [name for topic in of for name in _activities(self.key, topic, session.year, self.scheme)]

    def _state(self, session: Session) -> State:
        mine, waiting = self.topics(session), {finding.field for finding in topics.empty(session, (self.scheme,))}
        found = (one for one in self.findings(session) if isinstance(one.subject, Entry) and self.holds(one.subject))
        return state_of(found, complete=bool(mine) and waiting.isdisjoint(mine))


class AmountsStep(Step):
    def __init__(self, session: Session, page: Page) -> None:
        super().__init__(session, page.title, guide=page.scheme, scroll=False)
        self._page = page
        self.table = self.add(EntryTable(session, page.holds, self._offered, page.scheme), 1)

    def _offered(self) -> list[str]:
        """With nothing chosen, everything is on offer."""
        chosen = self._page.topics(self.session)
        if chosen and self._page.key == "energy":
            chosen = topics.on_offer(self.session)
        return self._page.activities(self.session, chosen or catalogue().topics)

    def refresh(self) -> None:
        names = _(", ").join(catalogue().topics[topic].label for topic in self._page.topics(self.session))
        parts = [_("All the reports share these rows, so enter each amount once.")]
        if names:
            parts.append(_("To enter here: {names}.").format(names=names))
        if self._page.key != "energy" and derived_topics(self.session.facts):
            parts.append(_("What is on the livestock, crop or incinerator page is already counted."))
        self.intro_label.set(sentences(*parts))
