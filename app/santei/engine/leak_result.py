"""Every figure of the refrigerant leak report."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from santei.engine.leak_entries import Service
from santei.engine.result import ZERO
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding
from santei.model.text import grouped
from santei.rules import offices
from santei.rules.editions import Edition
from santei.rules.factors import Factor
from santei.rules.refrigerants import Gwp

_KG_PER_TONNE = 1000


@dataclass(frozen=True)
class Leak:
    """The servicing of one refrigerant at one site."""

    site: str
    prefecture: str  # empty if the site's is not known
    refrigerant: str
    gwp: Gwp
    services: Sequence[Service]

    @cached_property
    def kg(self) -> Fraction:
        """実漏えい量"""
        return sum((service.leaked for service in self.services), ZERO)

    @cached_property
    def tco2e(self) -> Fraction:
        """算定漏えい量"""
        return self.tco2e_of(self.kg)

    def tco2e_of(self, kg: Fraction) -> Fraction:
        return kg * self.gwp.factor.value / _KG_PER_TONNE


def kilograms(leaks: Iterable[Leak]) -> Fraction:
    return sum((leak.kg for leak in leaks), ZERO)


def tonnes(leaks: Iterable[Leak]) -> Fraction:
    return sum((leak.tco2e for leak in leaks), ZERO)


def by(leaks: Iterable[Leak], key: Callable[[Leak], str]) -> dict[str, list[Leak]]:
    """Groups of leaks, the largest first."""
    groups: defaultdict[str, list[Leak]] = defaultdict(list)
    for leak in leaks:
        groups[key(leak)].append(leak)
    return dict(sorted(groups.items(), key=lambda item: (-tonnes(item[1]), item[0])))


@dataclass(frozen=True)
class LeakResult:
    year: int
    body: str
    edition: Edition
    leaks: list[Leak]
    site_tco2e: dict[str, Fraction]
    total_tco2e: Fraction
    answered: bool  # something is entered, or the user said that there was no servicing
    threshold: Factor
    site_threshold: Factor
    left_out: list[tuple[Entry, str]]
    findings: list[Finding]

    @property
    def must_report(self) -> bool:
        """Unlike SHK, the number of employees plays no part (命令 第3条)."""
        return self.total_tco2e >= self.threshold.value

    @property
    def deadline(self) -> datetime.date:
        """The end of July, as for SHK (命令 第4条第1項)."""
        return self.edition.deadline(self.year)

    @property
    def reason(self) -> str:
        if not self.answered:
            return _("No fill or recovery of refrigerant is entered for this year.")
        if self.must_report:
            text = _("Leaks are {amount} t-CO2, which reaches {threshold} t-CO2. A report is due.")
        else:
            text = _("Leaks are {amount} t-CO2, which is below {threshold} t-CO2. No report is needed.")
        return text.format(amount=grouped(self.total_tco2e, 1), threshold=grouped(self.threshold.value))

    @cached_property
    def sites(self) -> dict[str, list[Leak]]:
        return by(self.leaks, lambda leak: leak.site)

    @cached_property
    def refrigerants(self) -> dict[str, list[Leak]]:
        return by(self.leaks, lambda leak: leak.refrigerant)

    @cached_property
    def prefectures(self) -> dict[str, list[Leak]]:
        """In the order of their codes."""
        groups = by(self.leaks, lambda leak: leak.prefecture)
        return {name: groups[name] for name in sorted(groups, key=lambda name: offices.prefecture_code(name) or "99")}

    @cached_property
    def listed_sites(self) -> list[str]:
        """特定事業所, the largest first."""
        reached = [(-value, name) for name, value in self.site_tco2e.items() if value >= self.site_threshold.value]
        return [name for _value, name in sorted(reached)] if self.must_report else []
