"""The law that an entry is resolved under, and what resolving it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from santei.engine.groups import Key
from santei.engine.matching import Problem, Refused
from santei.engine.result import Rate
from santei.i18n import _
from santei.model.finding import Level
from santei.model.suppliers import SupplierTable
from santei.rules.categories import CALENDAR_YEAR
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

    @cached_property
    def by_period(self) -> tuple[list[Rate], list[Rate]]:
        """The rates that SHK counts by fiscal year, and those that it counts by calendar year."""
        fiscal = [rate for rate in self.rates if rate.category not in CALENDAR_YEAR]
        return fiscal, [rate for rate in self.rates if rate.category in CALENDAR_YEAR]

    @cached_property
    def subtracts_recovery(self) -> bool:
        return any(rate.recovery_scale for rate in self.rates)


Resolve = Callable[[Key], Resolution]
