"""Notation keys: why a source has no figure. They add nothing to any total, not even a zero."""

from collections.abc import Iterator, Mapping

from santei.engine.result import SiteInventory
from santei.i18n import N_, _
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.quality import Notation
from santei.model.text import fold, slashed
from santei.rules.catalogue import catalogue

KEYS = {
    "NO": N_("Not occurring"),
    "NE": N_("Not estimated"),
    "NA": N_("Not applicable"),
    "IE": N_("Included elsewhere"),
}
_REASONS = {
    "NE": N_("NE needs a reason. Say why it is not estimated."),
    "IE": N_("IE needs a reason. Say where it is included."),
}


def notations(project: Project, year: int, body: str | None) -> list[Notation]:
    """With no body, those of all bodies."""
    return [one for one in project.year(year).quality.notations if body in (None, project.known_body(one.body))]


def check(project: Project, year: int, body: str | None, sites: Mapping[str, SiteInventory]) -> list[Finding]:
    marked = notations(project, year, body)
    bodies = {site.name: project.known_body(site.body) for site in project.sites} if marked else {}
    findings: list[Finding] = []
    for number, one in enumerate(marked):
        reached = [
            site
            for name, site in sites.items()
            if (name == one.site if one.site else bodies.get(name, "") == project.known_body(one.body))
        ]
        findings += _problems(one, reached, marked[:number])
    return findings


def _problems(one: Notation, sites: list[SiteInventory], earlier: list[Notation]) -> Iterator[Finding]:
    def finding(level: Level, code: str, message: str, field: str) -> Finding:
        where = slashed(_("Completeness"), one.site, one.activity, one.gas)
        return Finding(level, f"notation.{code}", message, where, one, field)

    if not one.activity.strip():
        yield finding(Level.ERROR, "source", _("Choose the source that the key is for."), "activity")
        return
    if one.key not in KEYS:
        yield finding(Level.ERROR, "key", _("Choose a key: NO, NE, NA or IE."), "key")
    elif one.key in _REASONS and not one.reason.strip():
        yield finding(Level.ERROR, "reason", _(_REASONS[one.key]), "reason")
    elif site := next((site for site in sites if _has_figure(site, one)), None):
        message = _(
            "It is marked {key}, but {site} has entries for it, which are counted. Remove the key or the entries."
        )
        yield finding(Level.WARNING, "contradicted", message.format(key=one.key, site=site.name), "key")
    elif one.key == "NE":
        message = _("It is not estimated, so the totals lack it: {reason}").format(reason=one.reason)
        yield finding(Level.NOTE, "not_estimated", message, "key")
    if any(_place(other) == _place(one) for other in earlier):
        yield finding(Level.WARNING, "repeated", _("This source already has a key. Keep one."), "activity")


def _source(one: Notation) -> str:
    return fold(catalogue().activity_name(one.activity))


def _place(one: Notation) -> tuple[str, ...]:
    return _source(one), one.gas, one.site, one.body


def _has_figure(site: SiteInventory, one: Notation) -> bool:
    name, substances = _source(one), catalogue().substances.rows
    return any(
        fold(line.rate.activity) == name and one.gas in ("", substances[line.rate.gas].family)
        for line in (*site.lines, *site.beside)
    )
