"""A site's entries gathered into groups that are alike but for their amounts, and the checks of those amounts."""

import decimal
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import msgspec

from santei.i18n import _
from santei.model.entry import FISCAL_MONTHS, Entry, MethodRun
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


_NOTHING = Decimal(0)


class Group(msgspec.Struct, gc=False):
    key: Key
    activity: Activity | None
    entries: list[Entry]
    counted: list[Entry]
    quantity: Decimal
    findings: list[Finding]  # raised in every scheme that counts the group
    by_month: dict[int, Decimal] | None = None  # only in the usual case: every row counts, and has a month to itself


def total(amounts: Iterable[Decimal]) -> Decimal:
    with decimal.localcontext(EXACT):
        return sum(amounts, _NOTHING)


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
    groups = []
    with decimal.localcontext(EXACT):
        for fields, members in _alike(entries).items():
            key = Key._make((*fields, derived, False))
            activity = activity_named(key.activity)
            if activity and activity.stock:
                parts = [(dated, [one for one in members if bool(one.month) == dated]) for dated in (False, True)]
                groups += [_group(key._replace(monthly=dated), activity, part) for dated, part in parts if part]
            else:
                groups.append(_group(key, activity, members))
    return groups


@lru_cache(maxsize=4096)
def activity_named(text: str) -> Activity | None:
    return catalogue().activities.get(text)


def _alike(entries: Sequence[Entry]) -> dict[tuple[Any, ...], list[Entry]]:
    """This runs for every row. Spelling out the fields of Key is twice as quick as `attrgetter`."""
    alike: dict[tuple[Any, ...], list[Entry]] = {}
    last: tuple[Any, ...] = ()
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
        if fields != last:
            last, members = fields, alike.setdefault(fields, [])
        members.append(one)
    return alike


def _group(key: Key, activity: Activity | None, entries: list[Entry]) -> Group:
    if len(entries) <= len(FISCAL_MONTHS):
        months = {one.month: amount for one in entries if (amount := one.quantity) is not None and amount >= _NOTHING}
        if len(months) == len(entries):
            return Group(key, activity, entries, entries, sum(months.values(), _NOTHING), [], months)
    summands = [amount for one in entries if (amount := one.quantity) is not None and amount >= _NOTHING]
    if len(summands) == len(entries):
        return Group(key, activity, entries, entries, sum(summands, _NOTHING), [])
    counted = [entry for entry in entries if is_countable(entry)]
    findings = [amount_finding(entry, bool(counted)) for entry in entries if not is_countable(entry)]
    quantity = total(entry.quantity for entry in counted if entry.quantity is not None)
    return Group(key, activity, entries, counted, quantity, findings)
