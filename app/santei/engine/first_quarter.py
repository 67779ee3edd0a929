"""SHK counts fluorinated gases by calendar year, so it takes January to March from the fiscal year before."""

from collections.abc import Mapping
from functools import lru_cache

from santei.engine.groups import Group, Groups, by_site
from santei.engine.patterns import Pattern, Patterns, activity_named
from santei.model.entry import FIRST_MONTH, Entry
from santei.rules.categories import CALENDAR_YEAR
from santei.rules.terms import categories_of


def in_first_quarter(entry: Entry) -> bool:
    """January to March: the end of a fiscal year, but the start of the next calendar year."""
    return 0 < entry.month < FIRST_MONTH


def carried_into(year: int, before: Mapping[str, Groups], patterns: Patterns) -> dict[str, list[Group]]:
    """By site, those of the groups of the fiscal year before that count in `year`."""
    written = set[Pattern]().union(*before.values())
    carried = {pattern for pattern in written if _follows_calendar(pattern.key.activity, year)}
    entries = [
        entry
        for groups in (before.values() if carried else ())
        if not carried.isdisjoint(groups)
        for pattern, alike in groups.items()
        if pattern in carried
        for entry in alike.entries
        if in_first_quarter(entry)
    ]
    return by_site(entries, patterns)


@lru_cache(maxsize=4096)
def _follows_calendar(text: str, year: int) -> bool:
    """A misspelt activity may be one that does, so its error is this year's too."""
    activity = activity_named(text)
    return bool(categories_of(activity.name, year) & CALENDAR_YEAR) if activity else bool(text.strip())
