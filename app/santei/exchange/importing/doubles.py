"""Entries that may state again what others already hold. Only their writer knows, so they count, with a warning."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from itertools import chain, compress
from operator import attrgetter, not_

from santei.exchange.importing.table import Outcome
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Level
from santei.model.parse import quoted
from santei.model.text import fold

_EVERYTHING = re.compile(r".*全体|全(?:社|庁|校|館|店|部|域|施設|事業所|工場|拠点)|all(?:sites)?|overall")
_PART = re.compile(r"\(?(?:うち|内数|内訳)|.*再掲")
_MONTH, _SITE, _SCOPE = attrgetter("month"), attrgetter("site"), attrgetter("activity", "year")
_SOURCE = attrgetter("site", "activity", "kind", "substance", "unit", "year")
_MATTER = attrgetter("activity", "kind", "substance", "unit", "year", "month")


def say_doubles(outcomes: Iterable[Outcome], sites: Iterable[str]) -> None:
    """`sites` include all that the entries name."""
    outcomes = list(outcomes)
    names = {site: fold(site) for site in sites}
    wholes = {site for site, name in names.items() if _EVERYTHING.fullmatch(name)}
    parts = {site for site, name in names.items() if _PART.match(name)}
    if both := _yearly_and_monthly(outcomes):
        message = _("The year's amount equals the sum of its months, and both are counted. Leave out one or the other.")
        for outcome, entry in _sums(outcomes, both, lambda entry: not entry.month, _SOURCE):
            _warn(outcome, entry, message)
    if wholes:
        message = _("“{name}” equals the sum of the other sites, but counts as a site. If it is a total, leave it out.")
        scopes = set[Hashable](map(_SCOPE, _entries(outcomes)))
        for outcome, entry in _sums(outcomes, scopes, lambda entry: entry.site in wholes, _MATTER):
            _warn(outcome, entry, message)
    if parts:
        message = _("“{name}” counts as a site of its own. If another row includes its amount, leave it out.")
        for outcome in outcomes:
            for entry in compress(outcome.entries, map(parts.__contains__, map(_SITE, outcome.entries))):
                _warn(outcome, entry, message)


def _entries(outcomes: list[Outcome]) -> Iterator[Entry]:
    return chain.from_iterable(outcome.entries for outcome in outcomes)


def _yearly_and_monthly(outcomes: list[Outcome]) -> set[Hashable]:
    """The activities that are given both ways in one year. Most ledgers have none, and cost no more than this."""
    months = list(map(_MONTH, _entries(outcomes)))
    yearly = set[Hashable](map(_SCOPE, compress(_entries(outcomes), map(not_, months))))
    return yearly and yearly.intersection(map(_SCOPE, compress(_entries(outcomes), months)))


def _sums(
    outcomes: list[Outcome], scopes: set[Hashable], suspect: Callable[[Entry], bool], key: Callable[[Entry], Hashable]
) -> Iterator[tuple[Outcome, Entry]]:
    """The suspect entries whose amount is the sum of several others with the same key."""
    suspects = []
    others: dict[Hashable, list[Decimal]] = defaultdict(list)
    for outcome in outcomes:
        for entry in compress(outcome.entries, map(scopes.__contains__, map(_SCOPE, outcome.entries))):
            if entry.quantity and suspect(entry):
                suspects.append((outcome, entry))
            elif entry.quantity:
                others[key(entry)].append(entry.quantity)
    sums = {each: sum(amounts) for each, amounts in others.items() if len(amounts) > 1}
    return ((outcome, entry) for outcome, entry in suspects if entry.quantity == sums.get(key(entry)))


def _warn(outcome: Outcome, entry: Entry, message: str) -> None:
    message = message.format(name=quoted(entry.site))
    last = outcome.problems[-1] if outcome.problems else None
    if last is None or (last.message, last.row) != (message, entry.row - 1):  # months across share a row
        outcome.report(Level.WARNING, "double", message, entry.row - 1)
