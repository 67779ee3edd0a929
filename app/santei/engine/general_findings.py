"""Findings that every scheme's report can have, whatever its entries amount to."""

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.rules.editions import Edition


def provisional_findings(edition: Edition, year: int) -> list[Finding]:
    message = _("Fiscal {year} is calculated provisionally, under the law of fiscal {law_year}.")
    text = message.format(year=year, law_year=edition.law_year)
    return [Finding(Level.WARNING, "edition.provisional", text)] if edition.provisional else []


def unlisted_site(name: str, entries: list[Entry]) -> list[Finding]:
    """Findings for entries whose site is not in the project's list."""
    if not name.strip():
        return [at_entry(entry, Level.ERROR, "site.missing", _("Choose the site."), "site") for entry in entries]
    message = _(
        "“{site}” is not in the list of sites. It is counted as a site of its own: add it, or correct the name."
    )
    return [at_entry(entries[0], Level.WARNING, "site.unlisted", message.format(site=name), "site")]
