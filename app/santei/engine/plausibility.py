"""Warnings about amounts that are possible but unlikely: a missing month, a doubled row, a slipped unit."""

from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

import msgspec

from santei.engine.groups import MONTH_BITS, Group
from santei.engine.result import ZERO, Line, by_category
from santei.i18n import _, sentences
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Finding, Level, at_entry
from santei.rules.catalogue import Activity
from santei.rules.terms import energy_of
from santei.rules.units import units

# Rules of thumb, not law. Seasons alone can make a month of fuel a hundredth of the others.
_MONTH_HIGH, _MONTH_LOW = 100, 1 / 300
_YEAR_CHANGE = 8
_NEAR_CHANGE = _YEAR_CHANGE * 0.99
_SLIP = 300
_LARGEST_SITE = 100_000_000  # t-CO2, or kL
_FEWEST_NEIGHBOURS = 3
_FEWEST_METERED, _FEWEST_OTHER = 6, 11
_ALL_MONTHS = frozenset(FISCAL_MONTHS)

ORDINARY_SITE = _LARGEST_SITE // 2  # a rough sum below this needs no closer look
_NONE = frozenset[str]()
_SPREAD = Decimal(_MONTH_HIGH)
_WHOLE_YEAR, _EVERY_MONTH = MONTH_BITS[0], sum(MONTH_BITS[1:])


class Series:
    """One site's use of one thing in one year, whatever the suppliers and units."""

    __slots__ = ("activity", "blank", "groups", "months")

    def __init__(self, activity: Activity) -> None:
        self.activity = activity
        self.groups: list[Group] = []
        self.months: dict[int, Decimal] = {}  # in the first group's unit; 0 is the whole year
        self.blank: set[int] = set()

    def add(self, group: Group) -> None:
        months = _by_month(group.counted)
        if self.groups:
            ratio = Decimal(group.pattern.scale / self.groups[0].pattern.scale)
            for month, amount in months.items():
                self.months[month] = self.months.get(month, 0) + amount * ratio
        else:
            self.months = months
        self.groups.append(group)
        if len(group.counted) < len(group.entries):
            self.blank.update(entry.month for entry in group.entries if entry.quantity is None)

    def warn(self, code: str, message: str, month: int | None = None, field: str = "quantity") -> None:
        """Put a warning on the largest entry of `month`, or on the first entry of all."""
        rows = [(one, group) for group in self.groups for one in group.entries]
        if month is not None:
            rows = [max((row for row in rows if row[0].month == month), key=_size)]
        entry, group = rows[0]
        group.findings += (at_entry(entry, Level.WARNING, code, message, field),)


def _size(row: tuple[Entry, Group]) -> float:
    return float(row[0].quantity or 0) * row[1].pattern.scale


def _by_month(counted: Sequence[Entry]) -> dict[int, Decimal]:
    months: dict[int, Decimal] = {}
    for entry in counted:
        month, amount = entry.month, entry.quantity
        if amount is not None:
            months[month] = months[month] + amount if month in months else amount
    return months


class Outline(msgspec.Struct, gc=False):
    """A first look at one site's year, which is all that most sites need."""

    groups: Sequence[Group] = ()
    yearly: dict[str, float] = {}  # by series, in base units
    uneven: frozenset[str] = _NONE  # the series that need a close look; "" stands for the groups in none


def outline(groups: Sequence[Group]) -> Outline:
    """A series is even if it is one group, with one row for the year or twelve months of one order of size."""
    yearly: dict[str, float] = {}
    uneven = _NONE
    for group in groups:
        series, least, months = group.pattern.series, group.least, group.months
        if least is None or months.bit_count() < len(group.entries):
            even = False
        elif months == _EVERY_MONTH:
            limit = least * _SPREAD
            even = group.quantity < limit or max(one.quantity or least for one in group.entries) < limit
        else:
            even = months == _WHOLE_YEAR or not series
        if series:
            amount = float(group.quantity) * group.pattern.yearly_scale
            if series in yearly:
                amount, even = yearly[series] + amount, False
            yearly[series] = amount
        if not even:
            uneven |= {series}
    return Outline(groups, yearly, uneven)


def check(now: Outline, before: Outline, year: int) -> bool:
    """Add warnings to the groups of a site's year. True if they are regular, in the sense of `SiteInventory`."""
    doubtful, earlier = now.uneven, before.yearly
    for name, amount in now.yearly.items():
        if name in earlier and not earlier[name] / _NEAR_CHANGE <= amount <= earlier[name] * _NEAR_CHANGE:
            doubtful |= {name}
    if not doubtful:
        return True
    groups = [group for group in now.groups if group.pattern.series in doubtful]
    _check_closely([group for group in groups if not group.checked], now, before, year)
    return not any(group.findings or group.least is None for group in groups)


def _check_closely(groups: Iterable[Group], now: Outline, before: Outline, year: int) -> None:
    found: dict[str, Series] = {}
    for group in groups:
        group.checked = True
        check_doubled(group)
        name, activity = group.pattern.series, group.pattern.activity
        if name and activity:
            if name not in found:
                found[name] = Series(activity)
            found[name].add(group)
    for name, series in found.items():
        complete = _check_months(series, before.groups, year)
        if _check_neighbours(series) and complete and name in before.yearly:
            _check_last_year(series, now.yearly[name], before.yearly[name])


def is_ordinary(lines: Sequence[Line]) -> bool:
    """Whether a rough sum shows that no line takes anything off, and that the site is far from too large."""
    rough = Decimal(0)
    for line in lines:
        value = line.quantity * line.rate.rough_value
        if value.is_signed() or line.recovered is not ZERO:
            return False
        rough += value
    return rough < ORDINARY_SITE


def check_size(lines: Sequence[Line]) -> list[Finding]:
    if all(total < _LARGEST_SITE for total in by_category(lines).values()):
        return []
    largest = max(lines, key=lambda line: line.value)
    message = sentences(
        _("This is more than even the largest plants emit."), _("Check the unit and the number of digits.")
    )
    entry = max(largest.entries, key=largest.value_of)
    return [at_entry(entry, Level.WARNING, "check.size", message, "quantity")]


def check_doubled(group: Group) -> None:
    counted = group.counted
    if group.months.bit_count() == len(counted):  # each row has a month to itself
        return
    # Hashing a decimal is slow, so amounts are compared only where all else is the same.
    if len({(entry.month, entry.asset, entry.link, entry.note) for entry in counted}) == len(counted):
        return
    same: dict[tuple[object, ...], list[Entry]] = {}
    for entry in counted:
        facts = (entry.month, entry.quantity, entry.recovered, entry.asset, entry.link, entry.note)
        same.setdefault(facts, []).append(entry)
    message = _("{count:,} rows say exactly the same, and all are counted. Keep one, or tell them apart in the note.")
    group.findings += tuple(
        at_entry(rows[-1], Level.WARNING, "check.doubled", message.format(count=len(rows)), "quantity")
        for rows in same.values()
        if len(rows) > 1 and rows[0].quantity
    )


def _check_months(series: Series, before: Collection[Group], year: int) -> bool:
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
    if len(present) >= fewest or _had_every_month(series, before):
        message = _("There is no row for {months}. Enter what is missing (0 if none).")
        series.warn("check.month_missing", message.format(months=missing), field="month")
        return False
    return not series.blank


def _had_every_month(series: Series, before: Collection[Group]) -> bool:
    name = series.groups[0].pattern.series
    return {one.month for group in before if group.pattern.series == name for one in group.counted} >= _ALL_MONTHS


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
    group = next(group for group in series.groups if month is None or any(one.month == month for one in group.counted))
    entered = units().get(group.pattern.key.unit)
    for unit in (units().rows[name] for name in series.activity.units):
        if entered and unit.dimension == entered.dimension and 0.1 < ratio * unit.scale / entered.scale < 10:
            return _("Is it in {unit}, not {entered}?").format(unit=unit.name, entered=entered.name)
    return _("Check the unit and the number of digits.")
