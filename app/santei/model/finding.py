"""Problems are values. Each says where, why and what to do."""

from collections.abc import Iterable
from enum import StrEnum

import msgspec

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.text import slashed


class Level(StrEnum):
    ERROR = "error"  # the figure cannot be trusted; forms print only as drafts
    WARNING = "warning"
    NOTE = "note"


class Finding(msgspec.Struct, frozen=True):
    level: Level
    code: str  # stable and untranslated, such as "unit.wrong"
    message: str
    where: str = ""
    subject: object = None  # the record concerned, so that the window can go to it
    field: str = ""  # the attribute of `subject` concerned
    answer: str = ""  # the user's reason for accepting a warning


class SanteiError(Exception):
    """A failure whose message is fit to show to the user."""


def has_errors(findings: "list[Finding] | tuple[Finding, ...]") -> bool:
    return any(finding.level is Level.ERROR for finding in findings)


def worst(findings: Iterable[Finding]) -> Finding | None:
    """The finding that most needs attention. An answered warning needs none."""
    order = list(Level)
    return min((item for item in findings if not item.answer), key=lambda item: order.index(item.level), default=None)


def locate(entry: Entry) -> str:
    """Say where an entry is, in the terms in which the user met it."""
    month = _("{year}-{month:02}").format(year=entry.calendar_year, month=entry.month) if entry.month else ""
    place = slashed(entry.site, entry.activity, entry.kind, month)
    if not entry.file:
        return place
    source = f"{entry.file} [{entry.sheet}]" if entry.sheet else entry.file
    return _("{source} row {row} ({place})").format(source=source, row=entry.row, place=place)


def at_entry(entry: Entry, level: Level, code: str, message: str, field: str = "") -> Finding:
    return Finding(level, code, message, locate(entry), entry, field)
