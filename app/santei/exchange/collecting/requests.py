"""What each department is asked for in a year, and how much of it is there."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from operator import attrgetter

from msgspec.structs import replace

from santei.exchange.sources import Source, source_of
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.filer import Site
from santei.model.leak import FILL, RECOVERY
from santei.model.project import Project
from santei.model.record import Record
from santei.model.sums import total
from santei.model.text import fold
from santei.rules import terms
from santei.rules.catalogue import catalogue

NO_DEPARTMENT = "所管部署なし"
# Offered to a site of which nothing is known yet: the activity and its equipment.
_USUAL = {"電気": "", "都市ガス": "", "LPG": "", "灯油": "", "A重油": "", "ガソリン": "自動車", "軽油": "自動車"}
_contract = attrgetter("unit", "supplier", "menu", "heat_recovery", "asset")


class Letter(Record, frozen=True):
    """What the top of each workbook tells its reader."""

    deadline: datetime.date | None = None
    contact: str = ""


@dataclass(frozen=True)
class Row:
    pattern: Entry  # its names and unit
    monthly: bool = True
    last_year: tuple[Entry, ...] = ()
    missing: tuple[int, ...] = FISCAL_MONTHS  # the months with no amount yet
    given: tuple[int, ...] = ()  # the months whose amounts came another way, and are not asked for
    optional: bool = False  # it may stay empty

    def last(self, month: int | None = None) -> Decimal | None:
        """Last year's amount, of one month or of all."""
        amounts = [(one.month, one.quantity) for one in self.last_year if one.quantity is not None]
        if month is None and is_stock(self.pattern.activity) and any(when for when, _amount in amounts):
            return total(amount for _when, amount in amounts) / len({when for when, _amount in amounts})
        wanted = [amount for when, amount in amounts if month in (None, when)]
        return total(wanted) if wanted else None


class State(Enum):
    WAITING = auto()
    PARTLY = auto()
    ANSWERED = auto()


@dataclass(frozen=True)
class Request:
    department: str
    sites: list[str]
    rows: list[Row]
    files: list[str]  # the returns that were loaded

    @property
    def asked(self) -> list[Row]:
        return [row for row in self.rows if not row.optional]

    @property
    def open(self) -> list[Row]:
        return [row for row in self.asked if row.missing]

    @property
    def state(self) -> State:
        """Amounts that came another way, such as a central contract's, are no answer."""
        return State.ANSWERED if not self.open else State.PARTLY if self.files else State.WAITING


def is_stock(activity: str) -> bool:
    found = catalogue().activities.get(activity)
    return bool(found and found.stock)


def can_be_asked(activity: str, year: int) -> bool:
    """A service certificate, or an amount with its recovery, does not fit a row of months."""
    found = catalogue().activities.get(activity)
    return not found or (found.name not in (FILL, RECOVERY) and "recovered" not in terms.fields_of(found.name, year))


def department_of(site: Site) -> str:
    """Two bodies may each have a 総務課."""
    name = " ".join(site.department.split())
    return name if name.startswith(site.body) and name else f"{site.body} {name}".strip() or NO_DEPARTMENT


def requests(project: Project, year: int) -> list[Request]:
    entries: dict[tuple[int, str], list[Entry]] = defaultdict(list)
    for entry in project.entries:
        if year - 1 <= entry.year <= year:
            entries[entry.year, entry.site].append(entry)
    returns: dict[str, list[str]] = defaultdict(list)
    for received in project.imports.returns:
        if received.year == year:
            returns[fold(received.department)].append(received.file)
    sites: dict[str, list[Site]] = defaultdict(list)
    for site in project.sites:
        if site.name.strip():
            sites[fold(department_of(site))].append(site)
    found = []
    for key, members in sites.items():
        names, rows = [site.name for site in members], list[Row]()
        for name in names:
            rows += _site_rows(name, year, entries[year - 1, name], entries[year, name], returns[key])
        found.append(Request(department_of(members[0]), names, rows, returns[key]))
    return found


def _by_source(entries: Iterable[Entry], year: int) -> dict[Source, list[Entry]]:
    found: dict[Source, list[Entry]] = defaultdict(list)
    for entry in entries:
        if not entry.method and entry.activity:
            found[source_of(entry)].append(entry)
    return {source: alike for source, alike in found.items() if can_be_asked(source.activity, year)}


def _site_rows(site: str, year: int, last: list[Entry], now: list[Entry], files: list[str]) -> Iterator[Row]:
    before, present = _by_source(last, year), _by_source(now, year)
    # Once the department has answered, what it left out and the user has removed is no longer waited for.
    settled = any(entry.file in files for entry in now)
    ended = {one for one in before if one not in present and (settled or any(map(one.may_be, present)))}
    for source in (one for one in before | present if one not in ended):
        yield from _source_rows(source, before.get(source, []), present.get(source, []), files)
    if not last and not settled:
        listed = {source.activity for source in present}
        for number, (name, equipment) in enumerate(_USUAL.items()):
            if name not in listed:
                unit = catalogue().activities.rows[name].units[0]
                yield Row(Entry(site, name, unit=unit, equipment=equipment), optional=bool(number or now))


def _source_rows(source: Source, last: list[Entry], now: list[Entry], files: list[str]) -> Iterator[Row]:
    """One for each contract. A contract that another has followed is not asked about again."""
    carried = not now or set(map(_contract, now)) == set(map(_contract, last))
    contracts: dict[object, list[Entry]] = defaultdict(list)
    for entry in last if carried else now:
        contracts[_contract(entry)].append(entry)
    current = [alike[0] for alike in contracts.values() if not (carried and _is_over(alike, contracts.values()))]
    missing = _missing(now)
    given = set(FISCAL_MONTHS) - set(_missing([entry for entry in now if entry.file not in files]))
    for entry in current:
        own = [
            one for one in last if one.unit == entry.unit and (len(current) == 1 or _contract(one) == _contract(entry))
        ]
        yield Row(
            replace(entry, **source._asdict()),
            any(one.month for one in (*last, *now)) or not _is_yearly(source.activity),
            tuple(own),
            missing,
            tuple(month for month in FISCAL_MONTHS if month in given and len(current) == 1),
        )


def _is_yearly(activity: str) -> bool:
    """Bills for energy come by the month, even if only last year's total is known."""
    found = catalogue().activities.get(activity)
    return bool(found and (found.stock or found.topic not in ("electricity", "fuel", "heat")))


def _missing(entries: list[Entry]) -> tuple[int, ...]:
    """An empty row counts even beside a filled one, since it may be another contract's."""
    filled = {entry.month for entry in entries if entry.quantity is not None}
    empty = {entry.month for entry in entries if entry.quantity is None}
    return tuple(month for month in FISCAL_MONTHS if not filled & {0, month} or empty & {0, month})


def _is_over(contract: list[Entry], contracts: Iterable[list[Entry]]) -> bool:
    def places(entries: list[Entry]) -> list[int]:
        return [FISCAL_MONTHS.index(entry.month) for entry in entries if entry.month]

    own = places(contract)
    return bool(own) and any(min(places(other), default=-1) > max(own) for other in contracts)
