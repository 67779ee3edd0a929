"""Which topics a report asks about, which are in use, and what is left open."""

from functools import cache

from santei.engine import answers
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.rules.catalogue import Topic, catalogue
from santei.rules.terms import categories_of
from santei.ui.common.per_site import PerSite
from santei.ui.session import Session

Schemes = tuple[str, ...]

SHK: Schemes = ("shk", "energy")  # the crude-oil test reads the energy scheme


@cache
def activities_of(topic: str, year: int, schemes: Schemes) -> list[str]:
    """The activities of a topic that one of the schemes counts."""
    return [
        name
        for name, activity in catalogue().activities.rows.items()
        if activity.topic == topic and any(categories_of(name, year, scheme) for scheme in schemes)
    ]


def asked(session: Session, schemes: Schemes) -> list[Topic]:
    covered = session.calculator.edition(session.year).topics if "shk" in schemes else ()
    return [
        topic
        for topic in catalogue().topics.values()
        if activities_of(topic.id, session.year, schemes) and (not covered or topic.id in covered)
    ]


@PerSite
def _activities_at(session: Session, site: str) -> set[str]:
    entries = session.calculator.ledger.at(session.year, site)
    activities = map(catalogue().activities.get, {entry.activity for entry in entries})
    return {activity.name for activity in activities if activity}


def entered(session: Session) -> set[str]:
    """The activities that have rows in the year's ledger."""

    def gather() -> set[str]:
        ledger = session.calculator.ledger.years.get(session.year, {})
        return set[str]().union(*_activities_at.values(session, [ledger]))

    return session.memo(entered, gather)


def derived(session: Session) -> set[str]:
    """The topics whose entries a calculator makes this year."""
    facts = session.facts
    sources = {"livestock": facts.farm.herds, "crops": facts.farm.crops, "incineration": facts.incinerators}
    return {topic for topic, records in sources.items() if records}


def in_use(session: Session) -> set[str]:
    """The topics for which the year holds something. Like the answers, this spans all bodies."""
    activities = catalogue().activities.rows
    return session.memo(in_use, lambda: derived(session) | {activities[name].topic for name in entered(session)})


def chosen(session: Session) -> set[str]:
    """Answered yes, or in use whatever the answer: what is entered is always counted, and so must be shown."""
    return {topic for topic, answer in session.facts.topics.items() if answer} | in_use(session)


def on_offer(session: Session) -> list[str]:
    """All that the user has not ruled out. Energy is often entered before the questions are answered."""
    used = in_use(session)
    return [topic for topic in catalogue().topics if topic in used or session.facts.topics.get(topic, True)]


def unanswered(session: Session, schemes: Schemes) -> list[Topic]:
    known = session.facts.topics.keys() | in_use(session)
    return [topic for topic in asked(session, schemes) if topic.id not in known]


def awaiting_entries(session: Session, schemes: Schemes) -> list[Topic]:
    answered, used = session.facts.topics, in_use(session)
    return [topic for topic in asked(session, schemes) if answered.get(topic.id) and topic.id not in used]


def findings(session: Session, schemes: Schemes) -> list[Finding]:
    """What may be missing from the figures. An unanswered question is not a no."""
    found = []
    if left := unanswered(session, schemes):
        message = _("Questions not answered yet ({count}): {names}. The figures may be incomplete.")
        text = message.format(count=len(left), names=_(", ").join(topic.label for topic in left))
        found.append(Finding(Level.WARNING, "topics.unanswered", text, _("What you do"), field=left[0].id))
    for topic in awaiting_entries(session, schemes):
        message = _("You answered yes, but nothing is entered. Enter the amounts, or change the answer.")
        found.append(Finding(Level.WARNING, "topics.empty", message, topic.label, field=topic.id))
    return answers.apply(found, session.facts.answers)
