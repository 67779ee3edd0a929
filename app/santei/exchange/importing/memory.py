"""Mappings that the user corrected, found again by the headers of next year's file."""

import hashlib
import re

from msgspec.structs import replace

from santei.exchange.importing.proposal import facts_of
from santei.exchange.importing.table import Table
from santei.model.imports import Given, Mapping, Role, Target
from santei.model.text import fold

_YEARS = re.compile(r"(?:令和|平成|fy|[rh])(?:元|[0-9]{1,4})(?:年度?)?|[0-9]{4}(?:年度?)?")


def _key(*texts: str) -> str:
    return hashlib.sha256("\n".join(_YEARS.sub("", fold(text)) for text in texts).encode()).hexdigest()[:20]


def _keys(table: Table) -> tuple[str, str]:
    """Columns are the same in any file with these headers; the site or activity, only in this file and sheet."""
    layout = table.layout
    headers = [layout.heading(column) for column in range(layout.sheet.width)]
    place = (table.source.name, layout.sheet.name, str(layout.top))
    return _key(*headers) if any(headers) else "", "" if table.source.pasted else _key(*headers, *place)


def recall(table: Table, mappings: dict[str, Mapping]) -> None:
    anywhere, here = (mappings.get(key) for key in _keys(table))
    saved, proposed = here or anywhere, table.proposed
    if saved is None or len(saved.roles) != len(proposed.roles):
        return
    roles = tuple(_dated(role, fresh.about.year) for role, fresh in zip(saved.roles, proposed.roles, strict=True))
    set_aside = proposed.target is Target.SKIP and bool(table.doubts)
    target = proposed.target if set_aside and here is None else saved.target
    table.mapping = Mapping(target, roles, replace(proposed.given, **facts_of(saved.given)))
    table.remembered = here is not None or not table.doubts


def remember(table: Table) -> dict[str, Mapping]:
    """Years and months are never remembered: they are read afresh from each file."""
    mapping, proposed = table.mapping, table.proposed
    if mapping == proposed:
        return {}
    anywhere, here = _keys(table)
    roles = tuple(_dated(role, 0) for role in mapping.roles)
    chosen = facts_of(mapping.given).items() - facts_of(proposed.given).items()
    saved = {here: Mapping(mapping.target, roles, replace(Given(**dict(chosen)), year=0, month=0))}
    if mapping.target is not Target.SKIP and mapping.roles != proposed.roles:
        saved[anywhere] = Mapping(mapping.target, roles)
    return {key: value for key, value in saved.items() if key}


def _dated(role: Role, year: int) -> Role:
    return replace(role, about=replace(role.about, year=year))


def alike(table: Table, tables: list[Table]) -> list[Table]:
    """The other tables with the very same headers, to which a correction also applies."""
    others = (other for other in tables if other is not table and other.mapping.target is table.mapping.target)
    return [other for other in others if table.layout.header and other.layout.labels == table.layout.labels]
