"""Amounts that may not belong to the period reported (報告命令 第3条)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from santei.engine.calculator import Calculator
from santei.engine.groups import Group
from santei.engine.result import Inventory
from santei.engine.shk_offsets import at_record
from santei.engine.shk_result import Duty
from santei.i18n import _
from santei.model.entry import Entry, fiscal_year
from santei.model.finding import Finding, Level, at_entry
from santei.model.shk import Capture
from santei.rules.categories import CALENDAR_YEAR

_NEAR = 2  # a rule of thumb: a gas under half its threshold stays under it, whatever one quarter holds


def calendar_findings(calculator: Calculator, inventory: Inventory, duties: dict[str, Duty]) -> Iterator[Finding]:
    """January to March comes from the fiscal year before, so it is easily left out or counted twice."""
    gases = [gas for gas in CALENDAR_YEAR if gas in inventory.totals and _is_near(duties[gas])]
    sources: defaultdict[tuple[str, str], list[Entry]] = defaultdict(list)
    for line in inventory.calendar_lines() if gases else ():
        if line.rate.category in gases:
            sources[line.site, line.rate.activity] += line.entries
    for (site, _activity), entries in sources.items():
        yield from _check_source(entries, inventory.year, calculator.groups(inventory.year - 1, site))


def _is_near(duty: Duty) -> bool:
    return duty.amount * _NEAR >= duty.threshold.value


def _check_source(entries: list[Entry], year: int, last_year: Iterable[Group]) -> Iterator[Finding]:
    yearly = next((entry for entry in entries if not entry.month), None)
    early = any(entry.year < year for entry in entries)
    if yearly and early:
        message = _(
            "This row for the whole year stands for January to December {year}, and the rows for January to March "
            "{year} in fiscal {before} are counted too. Make sure that it does not include them."
        )
        yield at_entry(yearly, Level.WARNING, "period.twice", message.format(year=year, before=year - 1), "quantity")
    elif not yearly and not early and not _has_months(last_year, entries[0].activity):
        message = _(
            "This gas is reported for January to December {year}, but nothing is entered for January to March. "
            "Enter those months in fiscal {before} (0 if none)."
        )
        yield at_entry(entries[0], Level.WARNING, "period.missing", message.format(year=year, before=year - 1), "month")


def _has_months(groups: Iterable[Group], activity: str) -> bool:
    return any(one.month for group in groups if group.pattern.key.activity == activity for one in group.entries)


def capture_findings(captures: Sequence[Capture], year: int) -> Iterator[Finding]:
    for capture in captures:
        if capture.date and fiscal_year(capture.date.year, capture.date.month) != year:
            message = _("The date of capture is not in fiscal {year}, but the amount is deducted. Check the date.")
            yield at_record(capture, Level.WARNING, "capture.date", message.format(year=year), "date")
