"""What the leak report's pages share."""

from santei.engine import answers, leak
from santei.engine.leak_result import LeakResult
from santei.forms import leak_checks
from santei.model.finding import Finding
from santei.model.leak import LeakDetails
from santei.ui.kit.binding import Binding, bind_year
from santei.ui.session import Session


def result(session: Session) -> LeakResult:
    return session.result(leak.calculate)


def bind_details(session: Session) -> Binding[LeakDetails]:
    return bind_year(session).at("leak").key(lambda: session.body, LeakDetails())


def form_findings(session: Session, *about: type) -> list[Finding]:
    found = answers.apply(session.result(leak_checks.check), session.facts.answers)
    return [finding for finding in found if not about or isinstance(finding.subject, about)]


def findings(session: Session, *about: type) -> list[Finding]:
    """About the figures: all of them, or those whose subject is of some type."""
    return [finding for finding in result(session).findings if not about or isinstance(finding.subject, about)]
