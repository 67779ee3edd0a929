"""Warnings about amounts that are possible but unlikely: a missing month, a doubled row, a slipped unit."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from santei.engine.groups import Group, activity_named
from santei.engine.result import ZERO, Line, SiteInventory
from santei.i18n import _, sentences
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.leak import FILL, RECOVERY
from santei.model.text import fold
from santei.rules.catalogue import Activity, catalogue
from santei.rules.terms import energy_of
from santei.rules.units import units

# Rules of thumb, not law. Seasons alone can make a month of fuel a hundredth of the others.
_MONTH_HIGH, _MONTH_LOW = 100, 1 / 300
_YEAR_CHANGE = 8
_SLIP = 300
_LARGEST_SITE = 100_000_000  # t-CO2, or kL
_FEWEST_NEIGHBOURS = 3
_FEWEST_METERED, _FEWEST_OTHER = 6, 11
_ALL_MONTHS = frozenset(FISCAL_MONTHS)

Name = tuple[str, ...]  # of a series


class Usage(NamedTuple):
    """All that the next year's checks need to know of a series."""

    yearly: float  # in base units
    every_month: bool


class Series:
    """One site's use of one thing in one year, whatever the suppliers and units."""

    __slots__ = ("activity", "blank", "groups", "months", "scale")

    def __init__(self, activity: Activity, scale: float) -> None:
        self.activity, self.scale = activity, scale
        self.groups: list[tuple[Group, float]] = []
        self.months: dict[int, Decimal] = {}  # in the first group's unit, whose scale is `scale`; 0 is the whole year
        self.blank: set[int] = set()

    def add(self, group: Group, scale: float) -> None:
        months = group.by_month or _by_month(group.counted)
        if self.groups:
            ratio, self.months = Decimal(scale / self.scale), dict(self.months)  # the first group's own stays as it is
            for month, amount in months.items():
                self.months[month] = self.months.get(month, 0) + amount * ratio
        else:
            self.months = months
        self.groups.append((group, scale))
        if len(group.counted) < len(group.entries):
            self.blank.update(entry.month for entry in group.entries if entry.quantity is None)

    def usage(self) -> Usage:
        yearly = 0.0
        for group, scale in self.groups:
            yearly += float(group.quantity) * scale / (len(FISCAL_MONTHS) if group.key.monthly else 1)
        return Usage(yearly, self.months.keys() >= _ALL_MONTHS)

    def warn(self, code: str, message: str, month: int | None = None, field: str = "quantity") -> None:
        """Put a warning on the largest entry of `month`, or on the first entry of all."""
        rows = [(one, group, scale) for group, scale in self.groups for one in group.entries]
        if month is not None:
            rows = [max((row for row in rows if row[0].month == month), key=_size)]
        entry, group, _scale = rows[0]
        group.findings.append(at_entry(entry, Level.WARNING, code, message, field))


def _size(row: tuple[Entry, Group, float]) -> float:
    return float(row[0].quantity or 0) * row[2]


def _by_month(counted: list[Entry]) -> dict[int, Decimal]:
    months: dict[int, Decimal] = {}
    for entry in counted:
        month, amount = entry.month, entry.quantity
        if amount is not None:
            months[month] = months[month] + amount if month in months else amount
    return months


@lru_cache(maxsize=4096)
def _series_for(text: str, kind: str, equipment: str, substance: str, unit_text: str) -> tuple[Name, float] | None:
    """The series that rows so written belong to, and their unit's scale."""
    activity, unit = activity_named(text), units().get(unit_text)
    if not activity or not unit or activity.name in (FILL, RECOVERY):
        return None
    known = catalogue().kinds(activity.name).get(kind)
    name = (activity.name, known.name if known else "", fold(equipment), fold(substance), unit.dimension)
    return name, float(unit.scale)


def _series_of(groups: Iterable[Group]) -> dict[Name, Series]:
    found: dict[Name, Series] = {}
    for group in groups:
        key = group.key
        place = _series_for(key.activity, key.kind, key.equipment, key.substance, key.unit)
        if place and group.activity and not key.method:
            name, scale = place
            if name not in found:
                found[name] = Series(group.activity, scale)
            found[name].add(group, scale)
    return found


def usage(groups: Iterable[Group]) -> dict[Name, Usage]:
    return {name: series.usage() for name, series in _series_of(groups).items()}


def check(groups: Sequence[Group], last_year: dict[Name, Usage], year: int) -> dict[Name, Usage]:
    """Add warnings to `groups`, and give their `usage`."""
    for group in groups:
        if not group.by_month:
            check_doubled(group)
    used = {}
    for name, series in _series_of(groups).items():
        used[name], previous = series.usage(), last_year.get(name)
        complete = _check_months(series, previous, year)
        if _check_neighbours(series) and complete and previous:
            _check_last_year(series, used[name].yearly, previous.yearly)
    return used


def is_ordinary(lines: Sequence[Line]) -> bool:
    """Whether a rough sum shows that no line takes anything off, and that the site is far from too large."""
    rough = Decimal(0)
    for line in lines:
        value = line.quantity * line.rate.rough_value
        if value.is_signed() or line.recovered is not ZERO:
            return False
        rough += value
    return rough < _LARGEST_SITE // 2


def check_size(site: SiteInventory) -> list[Finding]:
    if all(total.numerator < _LARGEST_SITE * total.denominator for total in site.totals.values()):
        return []
    largest = max(site.lines, key=lambda line: line.value)
    message = sentences(
        _("This is more than even the largest plants emit."), _("Check the unit and the number of digits.")
    )
    entry = max(largest.entries, key=largest.value_of)
    return [at_entry(entry, Level.WARNING, "check.size", message, "quantity")]


def check_doubled(group: Group) -> None:
    counted = group.counted
    # Hashing a decimal is slow, so amounts are compared only where all else is the same.
    if len({(entry.month, entry.asset, entry.link, entry.note) for entry in counted}) == len(counted):
        return
    same: dict[tuple[object, ...], list[Entry]] = {}
    for entry in counted:
        facts = (entry.month, entry.quantity, entry.recovered, entry.asset, entry.link, entry.note)
        same.setdefault(facts, []).append(entry)
    message = _("{count:,} rows say exactly the same, and all are counted. Keep one, or tell them apart in the note.")
    group.findings += [
        at_entry(rows[-1], Level.WARNING, "check.doubled", message.format(count=len(rows)), "quantity")
        for rows in same.values()
        if len(rows) > 1 and rows[0].quantity
    ]


def _check_months(series: Series, previous: Usage | None, year: int) -> bool:
    """Whether the year looks complete."""
    if len(series.months) == (1 if 0 in series.months else len(FISCAL_MONTHS)) and not series.blank:
        return True
    present = (series.months.keys() | series.blank) - {0}
    if present and 0 in series.months and len(present) >= _FEWEST_METERED:
        message = _("There are monthly rows and a row for the whole year, and all are counted. Is one a total?")
        series.warn("check.yearly_and_monthly", message, 0)
    if not present or len(present) == len(FISCAL_MONTHS) or 0 in series.months:
        return not series.blank
    missing = _(", ").join(_("month {month}").format(month=month) for month in FISCAL_MONTHS if month not in present)
    if series.activity.stock:
        message = _(
            "Each monthly row counts as a twelfth of the year, and there is none for {months}. "
            "For a yearly average, clear the month."
        )
        series.warn("check.month_missing", message.format(months=missing), field="month")
        return False
    fewest = _FEWEST_METERED if energy_of(series.activity.name, year) else _FEWEST_OTHER
    if len(present) >= fewest or (previous and previous.every_month):
        message = _("There is no row for {months}. Enter what is missing (0 if none).")
        series.warn("check.month_missing", message.format(months=missing), field="month")
        return False
    return not series.blank


def _check_neighbours(series: Series) -> bool:
    """Whether the months are of one order of size."""
    if len(series.months) < _FEWEST_NEIGHBOURS:
        return True
    ordered = sorted(series.months.values())
    if ordered[-1] < ordered[0] * _MONTH_HIGH:  # the usual case: no month is far from any other
        return True
    amounts = {month: amount for month, amount in series.months.items() if month and amount > 0}
    if len(amounts) < _FEWEST_NEIGHBOURS:
        return True
    usual = sorted(amounts.values())[len(amounts) // 2]
    ratios = {month: float(amount / usual) for month, amount in amounts.items()}
    odd = {month: ratio for month, ratio in ratios.items() if not _MONTH_LOW < ratio < _MONTH_HIGH}
    for month, ratio in odd.items():
        message = _("This month is about {times} the other months.").format(times=_times(ratio))
        series.warn("check.month_size", sentences(message, _unit_advice(series, ratio, month)), month)
    return not odd


def _check_last_year(series: Series, yearly: float, before: float) -> None:
    if yearly <= 0 or before <= 0:
        return
    ratio = yearly / before
    if not 1 / _YEAR_CHANGE < ratio < _YEAR_CHANGE:
        message = _("The year's amount is about {times} last year's.").format(times=_times(ratio))
        slipped = not 1 / _SLIP < ratio < _SLIP
        series.warn(
            "check.last_year", sentences(message, _unit_advice(series, ratio) if slipped else _("Check the amount."))
        )


def _times(ratio: float) -> str:
    text = _("{number} times") if ratio > 1 else _("1/{number} of")
    return text.format(number=f"{float(f'{max(ratio, 1 / ratio):.2g}'):,.0f}")


def _unit_advice(series: Series, ratio: float, month: int | None = None) -> str:
    """Name the unit in which the amount would be ordinary."""
    group = next(
        group for group, _scale in series.groups if month is None or any(one.month == month for one in group.counted)
    )
    entered = units().get(group.key.unit)
    for unit in (units().rows[name] for name in series.activity.units):
        if entered and unit.dimension == entered.dimension and 0.1 < ratio * unit.scale / entered.scale < 10:
            return _("Is it in {unit}, not {entered}?").format(unit=unit.name, entered=entered.name)
    return _("Check the unit and the number of digits.")
