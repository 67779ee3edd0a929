"""The topics of the year in view: which to show, and which are left open."""

from santei.engine import answers, topics
from santei.engine.topics import Schemes
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.rules.catalogue import Topic, catalogue
from santei.ui.session import Session


def asked(session: Session, schemes: Schemes) -> list[Topic]:
    return topics.asked(session.calculator, session.year, schemes)


def entered(session: Session) -> set[str]:
    return session.memo(entered, lambda: topics.entered(session.calculator, session.year))


def in_use(session: Session) -> set[str]:
    return topics.in_use(session.calculator, session.year)


def chosen(session: Session) -> set[str]:
    """Answered yes, or in use whatever the answer: what is entered is always counted, and so must be shown."""
    return {topic for topic, answer in session.facts.topics.items() if answer} | in_use(session)


def on_offer(session: Session) -> list[str]:
    """All that the user has not ruled out. Energy is often entered before the questions are answered."""
    used = in_use(session)
    return [topic for topic in catalogue().topics if topic in used or session.facts.topics.get(topic, True)]


def unanswered(session: Session, schemes: Schemes) -> list[Topic]:
    def gather() -> list[Topic]:
        known = session.facts.topics.keys() | in_use(session)
        return [topic for topic in asked(session, schemes) if topic.id not in known]

    return session.memo((unanswered, schemes), gather)


def unanswered_findings(session: Session, schemes: Schemes) -> list[Finding]:
    """An unanswered question is not a no. Only the window asks, so the engine does not say this."""
    left = unanswered(session, schemes)
    if not left:
        return []
    message = _("Questions not answered yet ({count}): {names}. The figures may be incomplete.")
    text = message.format(count=len(left), names=_(", ").join(topic.label for topic in left))
    finding = Finding(Level.WARNING, "topics.unanswered", text, _("What you do"), field=left[0].id)
    return answers.apply([finding], session.facts.answers)


def empty(session: Session, schemes: Schemes) -> list[Finding]:
    """Those answered yes with nothing entered, unless the user has said why."""
    found = session.memo((empty, schemes), lambda: topics.check(session.calculator, session.year, schemes))
    return [finding for finding in found if not finding.answer]


def any_open(session: Session, schemes: Schemes) -> bool:
    """Whether something may be missing from the figures."""
    return bool(empty(session, schemes)) or any(not one.answer for one in unanswered_findings(session, schemes))
