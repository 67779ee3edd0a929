"""Warnings about amounts that are possible but unlikely: a missing month, a doubled row, a slipped unit."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import median_high

from santei.engine.groups import Group
from santei.i18n import _
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Level, at_entry
from santei.model.leak import FILL, RECOVERY
from santei.model.text import fold
from santei.rules.catalogue import Activity, catalogue
from santei.rules.terms import energy_of
from santei.rules.units import units

# Rules of thumb, not law. Seasons alone can make a month of fuel a hundredth of the others.
_MONTH_HIGH, _MONTH_LOW = 100, 1 / 300
_YEAR_CHANGE = 8
_SLIP = 300
_FEWEST_NEIGHBOURS = 3
_FEWEST_METERED, _FEWEST_OTHER = 6, 11


class Series:
    """One site's use of one thing in one year, whatever the suppliers and units."""

    def __init__(self, activity: Activity) -> None:
        self.activity = activity
        self.groups: list[tuple[Group, float]] = []
        self.months: defaultdict[int, float] = defaultdict(float)  # in base units; month 0 is the whole year
        self.blank: set[int] = set()

    def add(self, group: Group, scale: float) -> None:
        self.groups.append((group, scale))
        months = self.months
        for entry in group.counted:
            months[entry.month] += float(entry.quantity or 0) * scale
        if len(group.counted) < len(group.entries):
            self.blank.update(entry.month for entry in group.entries if entry.quantity is None)

    @property
    def yearly(self) -> float:
        dated = sum(amount for month, amount in self.months.items() if month)
        return self.months.get(0, 0) + dated / (len(FISCAL_MONTHS) if self.activity.stock else 1)

    def warn(self, code: str, message: str, month: int | None = None, field: str = "quantity") -> None:
        """Put a warning on the largest entry of `month`, or on the first entry of all."""
        rows = [(one, group, scale) for group, scale in self.groups for one in group.entries]
        if month is not None:
            rows = [max((row for row in rows if row[0].month == month), key=_size)]
        entry, group, _scale = rows[0]
        group.findings.append(at_entry(entry, Level.WARNING, code, message, field))


def _size(row: tuple[Entry, Group, float]) -> float:
    return float(row[0].quantity or 0) * row[2]


def series_of(groups: Iterable[Group]) -> dict[tuple[str, ...], Series]:
    found: dict[tuple[str, ...], Series] = {}
    for group in groups:
        key, activity, unit = group.key, group.activity, units().get(group.key.unit)
        if activity and unit and not key.method and activity.name not in (FILL, RECOVERY):
            kind = catalogue().kinds(activity.name).get(key.kind)
            name = (activity.name, kind.name if kind else "", fold(key.equipment), fold(key.substance), unit.dimension)
            if name not in found:
                found[name] = Series(activity)
            found[name].add(group, float(unit.scale))
    return found


def check(groups: Sequence[Group], last_year: Sequence[Group], year: int) -> None:
    """Add warnings to `groups`."""
    for group in groups:
        check_doubled(group)
    before = series_of(last_year)
    for name, series in series_of(groups).items():
        previous = before.get(name)
        complete = _check_months(series, previous, year)
        if _check_neighbours(series) and complete and previous:
            _check_last_year(series, previous)


def check_doubled(group: Group) -> None:
    if len({entry.month for entry in group.counted}) == len(group.counted):
        return
    seen = set()
    for entry in group.counted:
        facts = (entry.month, entry.quantity, entry.recovered, entry.asset, entry.link, entry.note)
        if entry.quantity and facts in seen:
            message = _(
                "Another row says exactly the same, and both are counted. Remove one, or tell them apart in the note."
            )
            group.findings.append(at_entry(entry, Level.WARNING, "check.doubled", message, "quantity"))
        seen.add(facts)


def _check_months(series: Series, previous: Series | None, year: int) -> bool:
    """Whether the year looks complete."""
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
    if len(present) >= fewest or (previous and all(month in previous.months for month in FISCAL_MONTHS)):
        message = _("There is no row for {months}. Enter what is missing (0 if none).")
        series.warn("check.month_missing", message.format(months=missing), field="month")
        return False
    return not series.blank


def _check_neighbours(series: Series) -> bool:
    """Whether the months are of one order of size."""
    amounts = {month: amount for month, amount in series.months.items() if month and amount > 0}
    if len(amounts) < _FEWEST_NEIGHBOURS:
        return True
    usual = median_high(amounts.values())
    odd = {month: amount / usual for month, amount in amounts.items() if not _MONTH_LOW < amount / usual < _MONTH_HIGH}
    for month, ratio in odd.items():
        message = _("This month is about {times} the other months.").format(times=_times(ratio))
        series.warn("check.month_size", f"{message} {_unit_advice(series, ratio, month)}", month)
    return not odd


def _check_last_year(series: Series, previous: Series) -> None:
    if series.yearly <= 0 or previous.yearly <= 0:
        return
    ratio = series.yearly / previous.yearly
    if not 1 / _YEAR_CHANGE < ratio < _YEAR_CHANGE:
        message = _("The year's amount is about {times} last year's.").format(times=_times(ratio))
        slipped = not 1 / _SLIP < ratio < _SLIP
        series.warn(
            "check.last_year", f"{message} {_unit_advice(series, ratio) if slipped else _('Check the amount.')}"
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
