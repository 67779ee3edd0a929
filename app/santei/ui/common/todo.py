"""What is left to enter, as a card of the home page lists it."""

from collections.abc import Iterable

from santei.engine.topics import Schemes
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ui.common import topics
from santei.ui.session import Session


def entry_tasks(session: Session, schemes: Schemes, findings: Iterable[Finding]) -> list[str]:
    unanswered, empty = topics.unanswered(session, schemes), [one.where for one in topics.empty(session, schemes)]
    errors = sum(finding.level is Level.ERROR for finding in findings)
    tasks = (
        (not session.project.sites, _("List the sites")),
        (unanswered, _("Answer the questions ({count} left)").format(count=len(unanswered))),
        (empty, _("Enter amounts for: {names}").format(names=_(", ").join(empty))),
        (errors, _("Mend the errors in the entries ({count})").format(count=errors)),
    )
    return [text for needed, text in tasks if needed]
