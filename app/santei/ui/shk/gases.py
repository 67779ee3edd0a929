"""A page of entries for each gas that applies."""

from functools import cache, partial

from santei.engine import explain
from santei.engine.topics import SHK, activities_of, derived_topics
from santei.i18n import _, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding
from santei.rules import categories
from santei.rules.catalogue import catalogue
from santei.rules.terms import categories_of
from santei.ui.common import topics
from santei.ui.kit.entry_table import EntryTable
from santei.ui.kit.explanation import show_explanation
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.totals import has_amount, short_name

_OWN_PAGE = {"livestock", "crops"}  # entered in full on their calculators' pages
_SELDOM = {"products": "pfc", "switchgear": "pfc"}  # PFC solvents and railway rectifiers: offered with the other gases


@cache
def pages_of(activity: str, year: int) -> frozenset[str]:
    """Fuel also gives CH4 and N2O, but is kept to one page so that nobody enters it twice."""
    known = catalogue().activities.get(activity)
    if known is None:
        return frozenset({"energy"})  # a name to be corrected must be on some page
    gases = frozenset(categories.DUTY_OF[key] for key in categories_of(known.name, year))
    return frozenset({"energy"}) if "energy" in gases or categories_of(known.name, year, "energy") else gases


@cache
def activities_on_page(gas: str, topic: str, year: int) -> list[str]:
    return [name for name in activities_of(topic, year, SHK) if gas in pages_of(name, year)]


def topics_of(session: Session, gas: str) -> list[str]:
    chosen = topics.chosen(session)
    return [topic for topic in catalogue().topics if topic in chosen and activities_on_page(gas, topic, session.year)]


def _has_rows(session: Session, gas: str) -> bool:
    return any(gas in pages_of(name, session.year) for name in topics.entered(session))


def spec(gas: str) -> StepSpec:
    def owns(finding: Finding) -> bool:
        entry = finding.subject
        if not isinstance(entry, Entry) or entry.derivation or entry.method:
            return False
        return gas in (pages_of(entry.activity, entry.year) or {"energy"})

    def state(session: Session) -> State:
        now, mine = progress.result(session), topics_of(session, gas)
        empty = {finding.field for finding in topics.empty(session, SHK)}
        found = state_of(filter(owns, now.findings), complete=empty.isdisjoint(mine))
        return State.NONE if found is State.DONE and not has_amount(now, gas) else found

    def applies(session: Session) -> bool:
        now = progress.result(session)
        carried = gas in categories.CALENDAR_YEAR and has_amount(now, gas)  # January to March of the year before
        asked = any(topic not in _OWN_PAGE and _SELDOM.get(topic) != gas for topic in topics_of(session, gas))
        return gas == "energy" or carried or asked or _has_rows(session, gas)

    title = short_name(gas) if gas in categories.CALENDAR_YEAR else categories.label(gas)
    return StepSpec(gas, title, partial(GasStep, gas=gas), state, applies, owns)


class GasStep(Step):
    def __init__(self, session: Session, gas: str) -> None:
        super().__init__(session, categories.label(gas), guide="shk", scroll=False)
        self.gas = gas
        self.advice = self.add(Banner())
        self.advice.add_button(_("See the breakdown"), self._explain)
        self.table = self.add(
            EntryTable(session, keep=self._keeps, activities=self._offered, categories=categories.DUTIES[gas]), 1
        )
        self._usual_empty = self.table.empty

    def _keeps(self, entry: Entry) -> bool:
        unlisted = entry.method and not catalogue().activities.get(entry.activity)  # it stands beside the report
        return not unlisted and self.gas in pages_of(entry.activity, self.session.year)

    def _offered(self) -> list[str]:
        """With nothing chosen for this gas, everything is on offer."""
        chosen = topics_of(self.session, self.gas)
        if chosen and self.gas == "energy":
            chosen = topics.on_offer(self.session)
        return [name for topic in chosen or catalogue().topics for name in self._activities(topic)]

    def _activities(self, topic: str) -> list[str]:
        own = activities_on_page(self.gas, topic, self.session.year)
        return own + activities_on_page(_SELDOM[topic], topic, self.session.year) if own and topic in _SELDOM else own

    def refresh(self) -> None:
        session = self.session
        mine, derived = topics_of(session, self.gas), derived_topics(session.facts)
        names = _(", ").join(catalogue().topics[topic].label for topic in mine if topic not in derived | _OWN_PAGE)
        subjects = _("To enter here: {names}.").format(names=names) if names else ""
        self.intro_label.set(sentences(self._period(), subjects))
        message = _(
            "What you entered on the livestock, crop or incinerator page is already counted. "
            "Add only other sources here."
        )
        self.advice.set("" if derived.isdisjoint(mine) else message)
        nothing_left = _("With no other source, go on to the next step.")
        self.table.set_empty(nothing_left if mine and not names else self._usual_empty)

    def _period(self) -> str:
        year = self.session.year
        if self.gas in categories.CALENDAR_YEAR:
            return _("{gas} is counted by calendar year: January to December {year}.").format(
                gas=short_name(self.gas), year=year
            )
        return _("April {year} to March {next}, by month or for the whole year.").format(year=year, next=year + 1)

    def _explain(self) -> None:
        show_explanation(self, explain.shk_gas(progress.result(self.session), self.gas))
