"""What was edited and when. An edit is only noted as it happens; comparing the two projects waits for a worker."""

import datetime
import threading
from collections import deque
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, zip_longest
from typing import Any

import msgspec
from msgspec.structs import astuple, replace

from santei.i18n import _
from santei.model.bulk import give_way
from santei.model.entry import Entry
from santei.model.filing import Change
from santei.model.finding import locate
from santei.model.project import Project
from santei.model.splice import difference
from santei.model.text import slashed
from santei.store import local

MAX_CHANGES = 10_000
MAX_DETAILS = 5
_MAX_TEXT = 60


class Journal:
    """Kept apart from the project under edit, so that undoing an edit adds to the history and erases none of it."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._changes = deque(project.history, maxlen=MAX_CHANGES)
        self._pending: deque[tuple[datetime.datetime, str, Project, Project]] = deque()
        self._describing = threading.Lock()

    def note(self, project: Project, label: str) -> None:
        self._pending.append((local.now().replace(microsecond=0), label, self.project, project))
        self.project = project

    def changes(self) -> tuple[Change, ...]:
        with self._describing:
            while self._pending:
                give_way()
                at, label, before, after = self._pending.popleft()
                self._changes.append(Change(at, local.user_name(), label, describe(before, after)))
            return tuple(self._changes)

    def attach(self, project: Project) -> Project:
        return replace(project, history=self.changes())


def describe(before: Project, after: Project) -> tuple[str, ...]:
    found = _differences(replace(before, history=(), filings=()), replace(after, history=(), filings=()), "")
    details = tuple(islice(found, MAX_DETAILS + 1))
    return (*details[:MAX_DETAILS], "…") if len(details) > MAX_DETAILS else details


def _differences(old: Any, new: Any, subject: str) -> Iterator[str]:
    if old is new:
        return
    if isinstance(old, msgspec.Struct) or isinstance(new, msgspec.Struct):
        yield from _record_differences(old, new, subject)
    elif isinstance(old, dict) or isinstance(new, dict):
        old, new = old or {}, new or {}
        for key in {**old, **new}:
            yield from _differences(old.get(key), new.get(key), _fiscal(key) if isinstance(key, int) else subject)
    elif isinstance(old, tuple) or isinstance(new, tuple):
        yield from _row_differences(old or (), new or (), subject)
    elif _shown(old) != _shown(new):
        change = f"{_cut(_shown(old))} → {_cut(_shown(new))}"
        yield f"{subject}: {change}" if subject else change


def _record_differences(old: Any, new: Any, subject: str) -> Iterator[str]:
    try:
        old, new = old or type(new)(), new or type(old)()
    except TypeError:  # it has required fields
        yield _came_or_went(old, new)
        return
    for old_value, new_value in zip(astuple(old), astuple(new), strict=True):
        yield from _differences(old_value, new_value, subject)


def _row_differences(old: tuple[Any, ...], new: tuple[Any, ...], subject: str) -> Iterator[str]:
    removed, added = _changed_rows(old, new)
    if len(removed) != len(added) and len(removed) + len(added) > MAX_DETAILS:
        yield _("Rows removed: {removed:,}; added: {added:,}").format(removed=len(removed), added=len(added))
        return
    for old_row, new_row in zip_longest(removed, added):
        if old_row is None or new_row is None:
            yield _came_or_went(old_row, new_row)
        else:
            yield from _differences(old_row, new_row, _name(new_row) or subject)


def _changed_rows(old: tuple[Any, ...], new: tuple[Any, ...]) -> tuple[list[Any], list[Any]]:
    """Records that an edit did not touch are the same objects on both sides."""
    _start, old, new = difference(old, new)
    kept = set(map(id, old)) & set(map(id, new))
    return [row for row in old if id(row) not in kept], [row for row in new if id(row) not in kept]


def _came_or_went(old: object, new: object) -> str:
    return _("Added: {row}").format(row=_summary(new)) if old is None else _("Removed: {row}").format(row=_summary(old))


def _fiscal(year: int) -> str:
    return _("Fiscal {year}").format(year=year)


def _name(row: object) -> str:
    if isinstance(row, Entry):
        place = locate(replace(row, file=""))
        return place if row.month else slashed(place, _fiscal(row.year))
    return _cut(str(getattr(row, "name", "") or getattr(row, "site", "")))


def _summary(row: object) -> str:
    if isinstance(row, Entry):
        return _name(row) if row.quantity is None else f"{_name(row)} {_shown(row.quantity)} {row.unit}"
    return _name(row) or _cut(_shown(None if isinstance(row, msgspec.Struct | tuple) else row))


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, Decimal):
        return f"{value:,f}"
    return _("(empty)") if value is None or value == "" else str(value)


def _cut(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}…"
