"""The law that an entry is resolved under, and what resolving it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from santei.engine.matching import Problem, Refused
from santei.engine.patterns import Pattern
from santei.engine.result import Rate, Shares
from santei.i18n import _
from santei.model.finding import Level
from santei.model.suppliers import SupplierTable
from santei.rules.editions import Edition
from santei.rules.factors import COMMON, Factor, factor, gwp


@dataclass(frozen=True)
class Law:
    """Everything outside the entry that its rates depend on."""

    scheme: str
    year: int
    edition: Edition
    tables: tuple[SupplierTable, ...]

    def check_covered(self, topic: str, activity: str) -> None:
        """For early years Santei holds the SHK factors of some topics only."""
        if self.scheme == "shk" and self.edition.topics and topic not in self.edition.topics:
            message = _("Santei does not hold the SHK factors of fiscal {year} for {activity}, so the total lacks it.")
            raise Refused("edition.uncovered", message.format(year=self.year, activity=activity), "activity")

    def weight_of(self, gas: str, problems: list[Problem]) -> Factor | None:
        """The GWP, or the crude-oil equivalent of heat. Where there is none, a note joins `problems`."""
        year = self.edition.law_year
        weight = factor(COMMON, "crude_oil", year) if self.scheme == "energy" else gwp(gas, year)
        if weight is None:
            message = _("{gas} is not a greenhouse gas in the law of fiscal {year}, and is not counted.")
            text = message.format(gas=gas, year=self.year)
            problems.append(Problem(Level.NOTE, "substance.unlisted", text, "substance"))
        return weight


@dataclass
class Resolution:
    rates: list[Rate] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    outside: str = ""  # why the scheme does not count it
    beside: bool = False  # a plant's own figure for a source that the scheme does not list
    calendar: frozenset[str] = frozenset()  # the categories that the scheme counts by calendar year

    @cached_property
    def by_fiscal_year(self) -> list[Rate]:
        return [rate for rate in self.rates if rate.category not in self.calendar]

    @cached_property
    def by_calendar(self) -> list[Rate]:
        return [rate for rate in self.rates if rate.category in self.calendar]

    @cached_property
    def subtracts_recovery(self) -> bool:
        return any(rate.recovery_scale for rate in self.rates)

    @cached_property
    def remarks(self) -> dict[tuple[str, str], Problem]:
        """The warnings and notes, by code and message."""
        return {(one.code, one.message): one for one in self.problems if one.level is not Level.ERROR}

    @cached_property
    def shares(self) -> Shares:
        """Those of all its rates."""
        totals, subtotals = ([one for rate in self.rates for one in rate.shares[part]] for part in (0, 1))
        return totals, subtotals

    @cached_property
    def rough_value(self) -> Decimal:
        """The most that one entered unit adds, roughly."""
        return sum((abs(rate.rough_value) for rate in self.rates), Decimal(0))

    @cached_property
    def needs_site(self) -> bool:
        """Whether it can take from its site's other lines, or stand in for them."""
        return self.beside or any(rate.shape == "method" or rate.rough_value < 0 for rate in self.rates)

    @cached_property
    def needs_rows(self) -> bool:
        """Whether more than a group's quantity matters: its months, or a finding for each row."""
        refused = any(one.level is Level.ERROR for one in self.problems)
        return refused or self.subtracts_recovery or bool(self.by_calendar)


Resolve = Callable[[Pattern], Resolution]
