"""SHK counts fluorinated gases by calendar year, so it takes January to March from the fiscal year before."""

from functools import lru_cache

from santei.engine.groups import activity_named
from santei.model.entry import FIRST_MONTH, Entry
from santei.rules.categories import CALENDAR_YEAR
from santei.rules.terms import categories_of


def in_first_quarter(entry: Entry) -> bool:
    """January to March: the end of a fiscal year, but the start of the next calendar year."""
    return 0 < entry.month < FIRST_MONTH


def carried_into(year: int, year_before: list[Entry]) -> list[Entry]:
    """Those of a site's entries of the fiscal year before that count in `year`."""
    written = {text for text in {entry.activity for entry in year_before} if _follows_calendar(text, year)}
    return [entry for entry in year_before if entry.activity in written and in_first_quarter(entry)] if written else []


@lru_cache(maxsize=4096)
def _follows_calendar(text: str, year: int) -> bool:
    """A misspelt activity may be one that does, so its error is this year's too."""
    activity = activity_named(text)
    return bool(categories_of(activity.name, year) & CALENDAR_YEAR) if activity else bool(text.strip())
