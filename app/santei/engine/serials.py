"""No credit may be used twice: serial ranges are checked across all years and bodies."""

import re
import unicodedata
from typing import NamedTuple

from santei.engine.shk_offsets import at_record
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.shk import Credit
from santei.model.text import grouped
from santei.rules.credits import credit_kinds

_SERIAL = re.compile(r"(.*?)(\d{1,40})")


class _Range(NamedTuple):
    prefix: str
    first: int
    last: int

    def overlaps(self, other: "_Range") -> bool:
        return self.prefix == other.prefix and self.first <= other.last and other.first <= self.last


def _serial(text: str) -> tuple[str, int] | None:
    found = _SERIAL.fullmatch(re.sub(r"[\W_ー]", "", unicodedata.normalize("NFKC", text)).upper())
    return (found[1], int(found[2])) if found else None


def _range(credit: Credit) -> _Range | None:
    first, last = _serial(credit.serial_from), _serial(credit.serial_to or credit.serial_from)
    if first and last and first[0] == last[0] and first[1] <= last[1]:
        # A bare number says nothing of its registry, so it can only clash within its kind.
        kind = credit_kinds().get(credit.kind)
        return _Range(first[0] or (kind.name if kind else credit.kind), first[1], last[1])
    return None


def check(project: Project, year: int, body: str) -> list[Finding]:
    if not project.shk(year, body).credits:
        return []
    everywhere = [
        ((other_year, other_body, index), _range(credit))
        for other_year, facts in project.years.items()
        for other_body, details in facts.shk.items()
        for index, credit in enumerate(details.credits)
    ]
    findings = []
    for index, credit in enumerate(project.shk(year, body).credits):
        span = _range(credit)
        clashes = [
            at[0] for at, other in everywhere if span and other and at != (year, body, index) and span.overlaps(other)
        ]
        if not credit.serial_from.strip():
            problem = Level.WARNING, "serial.missing", _("Enter the serial numbers. The report must give them.")
        elif span is None:
            message = _("The first and last serial numbers must begin alike and end in rising numbers.")
            problem = Level.ERROR, "serial.range", message
        elif clashes:
            message = _("These serial numbers overlap another row of fiscal {year}. A credit can be used only once.")
            problem = Level.ERROR, "serial.overlap", message.format(year=clashes[0])
        elif credit.tonnes is not None and credit.tonnes != (count := span.last - span.first + 1):
            message = _("The range holds {count} serial numbers, which differs from the tonnes entered.")
            problem = Level.WARNING, "serial.count", message.format(count=grouped(count))
        else:
            continue
        findings.append(at_record(credit, *problem, "serial_from"))
    return findings
