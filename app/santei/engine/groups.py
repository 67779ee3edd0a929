"""A site's entries gathered into groups that are alike but for their amounts, and the checks of those amounts."""

import decimal
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from santei.i18n import _
from santei.model.entry import Entry, MethodRun
from santei.model.finding import Finding, Level, at_entry
from santei.rules.catalogue import Activity, catalogue

# Sums of amounts are exact however many digits they need.
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


class Key(NamedTuple):
    """Everything about an entry that decides its rates."""

    activity: str
    unit: str
    kind: str
    supplier: str
    menu: str
    equipment: str
    substance: str
    heat_recovery: bool | None
    factor: Decimal | None
    adjusted_factor: Decimal | None
    heat_value: Decimal | None
    factor_basis: str
    days: Decimal | None
    months: Decimal | None
    method: MethodRun | None
    derived: bool = False
    monthly: bool = False  # set for a stock only, whose monthly rows each count as a twelfth


_key_fields = attrgetter(*Key._fields[:-2])
_quantity = attrgetter("quantity")


class Group:
    __slots__ = ("activity", "counted", "entries", "findings", "key", "quantity")

    def __init__(self, key: Key, activity: Activity | None, entries: list[Entry]) -> None:
        self.key = key
        self.activity = activity
        self.entries = entries
        self.counted = [entry for entry in entries if is_countable(entry)]
        self.quantity = total(map(_quantity, self.counted))
        self.findings: list[Finding] = []  # raised in every scheme that counts the group


def total(amounts: Iterable[Decimal]) -> Decimal:
    with decimal.localcontext(EXACT):
        return sum(amounts, Decimal(0))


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


def group(entries: Sequence[Entry], derived: bool = False) -> list[Group]:
    alike: defaultdict[tuple[object, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        alike[_key_fields(entry)].append(entry)
    groups = []
    for fields, members in alike.items():
        key = Key._make((*fields, derived, False))
        activity = catalogue().activities.get(key.activity)
        if activity and activity.stock:
            parts = [(monthly, [one for one in members if bool(one.month) == monthly]) for monthly in (False, True)]
            groups += [Group(key._replace(monthly=monthly), activity, part) for monthly, part in parts if part]
        else:
            groups.append(Group(key, activity, members))
    for found in groups:
        if len(found.counted) < len(found.entries):
            uncounted = (entry for entry in found.entries if not is_countable(entry))
            found.findings += [amount_finding(entry, bool(found.counted)) for entry in uncounted]
    return groups
