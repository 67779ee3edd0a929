"""The SHK result of the moment, and everything that the checks have to say about it."""

from itertools import chain

from santei.engine import answers, filer_checks, shk
from santei.engine.shk_result import ShkResult
from santei.engine.topics import SHK
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.leak import FILL, RECOVERY
from santei.ui.common import topics
from santei.ui.common.per_site import PerSite
from santei.ui.session import Session


def result(session: Session) -> ShkResult:
    return session.result(shk.calculate)


def form_edition(session: Session) -> str:
    return session.calculator.edition(session.year).form


def has_figures(session: Session) -> bool:
    return bool(result(session).inventory.totals or result(session).energy.totals)


def filer_findings(session: Session) -> list[Finding]:
    """A year with no form asks for no details."""

    def check() -> list[Finding]:
        form = form_edition(session)
        found = filer_checks.check_filer(session.project.filer_of(session.body), form) if form else []
        return answers.apply(found, session.facts.answers)

    return session.memo(filer_findings, check)


def site_findings(session: Session) -> list[Finding]:
    def check() -> list[Finding]:
        now = result(session)
        sources = (now.inventory.sites, now.energy.sites, session.calculator.sites)
        found = chain.from_iterable(_check_site.values(session, sources, now.filer.must_report))
        return answers.apply(found, session.facts.answers)

    return session.memo(site_findings, check) if form_edition(session) else []


@PerSite
def _check_site(session: Session, name: str) -> list[Finding]:
    return filer_checks.check_site(
        name, session.calculator.sites.get(name), bool(result(session).sites[name].must_report)
    )


def has_open_topics(session: Session) -> bool:
    return topics.any_open(session, SHK)


def concerns_report(finding: Finding) -> bool:
    """A row that was entered for another report is marked in the ledger, and needs no note among these checks."""
    if finding.level is not Level.NOTE:
        return True
    serviced = isinstance(finding.subject, Entry) and finding.subject.activity in (FILL, RECOVERY)
    return finding.code != "remark.municipal_only" and not (finding.code == "outside" and serviced)


def findings(session: Session) -> list[Finding]:
    """All that is cheap enough to know after every edit. The other forms' own checks are left to their pages."""
    own = filter(concerns_report, result(session).findings)
    return [*own, *topics.unanswered_findings(session, SHK), *filer_findings(session), *site_findings(session)]
