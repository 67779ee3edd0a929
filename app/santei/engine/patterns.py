"""What entries share when they are alike but for their site, month and amount."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from santei.model.entry import FISCAL_MONTHS, MethodRun
from santei.model.leak import FILL, RECOVERY
from santei.model.text import fold
from santei.rules.catalogue import Activity, catalogue
from santei.rules.units import units

MOST_KEPT = 4096  # kinds of row that a process remembers; a city has about fifty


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


@dataclass(frozen=True, eq=False, slots=True)
class Pattern:
    """A key and what the catalogue says of it. It is compared by identity, which is quick."""

    key: Key
    activity: Activity | None
    series: str  # names the use of one thing, whatever the supplier and unit; empty if its amounts are not compared
    scale: float  # from its unit to the base unit, for those comparisons only
    yearly_scale: float  # the same, where a stock's monthly rows each count as a twelfth
    monthly: "Pattern | None"  # for a stock, the pattern of its rows that have a month


class Patterns(dict[tuple[Any, ...], Pattern]):
    """By the fields of Key that an entry has. Equal fields give the same object."""

    def __init__(self, derived: bool = False) -> None:
        self._derived = derived

    def __missing__(self, fields: tuple[Any, ...]) -> Pattern:
        # 0.43 equals 0.430, but one project's trace must not show the digits typed in another.
        digits = tuple([str(value) for value in fields if type(value) is Decimal])
        pattern = self[fields] = _shared(fields, digits, self._derived)
        return pattern


@lru_cache(MOST_KEPT)
def activity_named(text: str) -> Activity | None:
    return catalogue().activities.get(text)


@lru_cache(MOST_KEPT)
def _shared(fields: tuple[Any, ...], _digits: tuple[str, ...], derived: bool) -> Pattern:
    return _pattern(Key._make((*fields, derived, False)))


def _pattern(key: Key) -> Pattern:
    activity, unit = activity_named(key.activity), units().get(key.unit)
    monthly = _pattern(key._replace(monthly=True)) if activity and activity.stock and not key.monthly else None
    if not activity or not unit or key.method or activity.name in (FILL, RECOVERY):
        return Pattern(key, activity, "", 0, 0, monthly)
    kind = catalogue().kinds(activity.name).get(key.kind)
    series = (activity.name, kind.name if kind else "", fold(key.equipment), fold(key.substance), unit.dimension)
    scale, parts = float(unit.scale), len(FISCAL_MONTHS) if key.monthly else 1
    return Pattern(key, activity, "\n".join(series), scale, scale / parts, monthly)
