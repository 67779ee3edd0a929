"""A user can accept a warning by giving a reason."""

from collections.abc import Iterable

from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.project import Project


def key(finding: Finding) -> str:
    """What a reason is given for. It includes the amount, so a warning comes back when the amount changes."""
    entry = finding.subject
    if isinstance(entry, Entry):
        facts = (entry.site, entry.activity, entry.kind, entry.equipment, entry.month, entry.quantity, entry.unit)
        return "|".join(map(str, (finding.code, *facts, entry.factor or "")))
    return f"{finding.code}|{finding.where}"


def answer(project: Project, year: int, finding: Finding, reason: str) -> Project:
    """An empty reason takes the answer back."""
    answers = {**project.year(year).answers, key(finding): reason.strip()}
    return project.with_year(year, answers={name: text for name, text in answers.items() if text})


def apply(findings: Iterable[Finding], answers: dict[str, str]) -> list[Finding]:
    """An answered warning becomes a note that carries its reason. An error cannot be answered."""
    if not answers:
        return list(findings)
    return [
        replace(finding, level=Level.NOTE, answer=reason)
        if finding.level is Level.WARNING and (reason := answers.get(key(finding)))
        else finding
        for finding in findings
    ]
