"""A site's entries gathered into groups that are alike but for their amounts, and the sums of those amounts."""

import decimal
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import msgspec

from santei.engine.patterns import Pattern, Patterns
from santei.i18n import _
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.sums import EXACT, NOTHING, total

MONTH_BITS = tuple(1 << month for month in range(len(FISCAL_MONTHS) + 1))  # the first is the year as a whole
_ENDLESS = Decimal("Infinity")


class Group(msgspec.Struct, gc=False):
    """`gather` gives the first three fields, `add_up` and the checks the rest."""

    pattern: Pattern
    site: str
    entries: list[Entry]
    counted: Sequence[Entry] = ()
    quantity: Decimal = NOTHING
    # These two are set in the usual case only: every row has an amount, none negative and none recovered.
    least: Decimal | None = None
    months: int = 0  # the sum of the rows' MONTH_BITS, which has fewer bits than there are rows if a month repeats
    findings: tuple[Finding, ...] = ()  # raised in every scheme that counts the group
    checked: bool = False  # it has had a close look, and stays as it is


Groups = dict[Pattern, Group]  # of one site and year, in the order of their first rows


def is_countable(entry: Entry) -> bool:
    return entry.quantity is not None and (entry.quantity >= 0 or entry.correction)


def amount_finding(entry: Entry, others_answered: bool = False) -> Finding:
    """Why an entry that is not countable is left out."""
    if entry.quantity is not None:
        message = _("The quantity is negative. If it corrects another row, mark it as a correction.")
        return at_entry(entry, Level.ERROR, "quantity.negative", message, "quantity")
    message = _("The quantity is not entered, so this row is not counted. Enter it (0 if none), or remove the row.")
    # A blank among answered months usually means that nothing was bought, so it can be accepted with a reason.
    level = Level.WARNING if others_answered and entry.month else Level.ERROR
    return at_entry(entry, level, "quantity.missing", message, "quantity")


def gather(entries: Iterable[Entry], patterns: Patterns) -> dict[int, dict[str, Groups]]:
    """By year and site. This runs for every row: spelling out the fields of Key is twice as quick as `attrgetter`."""
    years: defaultdict[int, defaultdict[str, Groups]] = defaultdict(lambda: defaultdict(dict))
    last: tuple[Any, ...] = ()
    site, year = "", None
    groups: Groups = {}
    members: list[Entry] = []
    for one in entries:
        fields = (
            one.activity,
            one.unit,
            one.kind,
            one.supplier,
            one.menu,
            one.equipment,
            one.substance,
            one.heat_recovery,
            one.factor,
            one.adjusted_factor,
            one.heat_value,
            one.factor_basis,
            one.days,
            one.months,
            one.method,
        )
        if one.site != site or one.year != year:
            site, year = one.site, one.year
            groups = years[year][site]
        elif fields == last:
            members.append(one)
            continue
        last, pattern = fields, patterns[fields]
        if pattern.monthly:
            last, pattern = (), pattern.monthly if one.month else pattern
        if pattern in groups:
            members = groups[pattern].entries
            members.append(one)
        else:
            members = [one]
            groups[pattern] = Group(pattern, site, members)
    return {year: dict(sites) for year, sites in years.items()}


def add_up(groups: Iterable[Group]) -> None:
    with decimal.localcontext(EXACT):
        for group in groups:
            if group.checked:
                continue
            rows, quantity, least, months = group.entries, NOTHING, _ENDLESS, 0
            for one in rows:
                amount = one.quantity
                if amount is None or one.recovered is not None:
                    break
                quantity += amount
                months += MONTH_BITS[one.month]
                if amount < least:
                    least = amount
            else:
                if least >= NOTHING:
                    group.counted, group.quantity, group.least, group.months = rows, quantity, least, months
                    continue
            _add_up_countable(group)


def _add_up_countable(group: Group) -> None:
    group.counted = counted = [entry for entry in group.entries if is_countable(entry)]
    group.findings = tuple(amount_finding(entry, bool(counted)) for entry in group.entries if not is_countable(entry))
    group.quantity = total(entry.quantity for entry in counted if entry.quantity is not None)


def by_site(entries: Iterable[Entry], patterns: Patterns) -> dict[str, list[Group]]:
    """The groups of one year's entries, added up."""
    years = gather(entries, patterns).values()
    found = {site: list(groups.values()) for sites in years for site, groups in sites.items()}
    add_up(chain.from_iterable(found.values()))
    return found


def group(entries: Iterable[Entry]) -> list[Group]:
    """The groups of one year's entries, added up, each at one site."""
    return list(chain.from_iterable(by_site(entries, Patterns()).values()))
