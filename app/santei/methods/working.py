"""The working by which one record, such as a herd, becomes entries."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import reduce
from typing import Any

import msgspec

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.sums import EXACT
from santei.model.text import grouped, plain, slashed

WHOLE = Decimal(100)
PER_CENT = "%"
_EXACT_PLACES = 80  # more than any product of typed decimals has


class Amount(msgspec.Struct, frozen=True):
    """One operand of a derived quantity."""

    label: str
    value: Decimal
    unit: str = ""
    source: str = ""

    @property
    def exact(self) -> Decimal:
        return self.value.scaleb(-2, EXACT) if self.unit == PER_CENT else self.value

    def __str__(self) -> str:
        source = self.source and f"[{self.source}]"
        return " ".join(filter(None, (self.label, grouped(self.value), self.unit, source)))


@dataclass
class Working:
    """A finding's code begins with an `area`, by which `derive.concerns` tells the schemes it bears on."""

    record: object
    site: str
    name: str
    year: int
    entries: list[Entry] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    within: tuple[str, int] | None = None
    _texts: dict[Amount, str] = field(default_factory=dict)  # most operands serve several entries

    def add(
        self,
        activity: str,
        kind: str,
        unit: str,
        *operands: Amount,
        days: Decimal | None = None,
        heat_recovery: bool | None = None,
    ) -> None:
        """Add the product of `operands`. The engine weights it by `days`, since a 365th is no exact decimal."""
        if not self.site.strip():
            self.whole().ask("source", "site", _("Site"))
            return
        quantity = Decimal(plain(reduce(EXACT.multiply, [operand.exact for operand in operands]), _EXACT_PLACES))
        self._texts.update((one, str(one)) for one in operands if one not in self._texts)
        self.entries.append(
            Entry(
                site=self.site,
                activity=activity,
                kind=kind,
                quantity=quantity,
                unit=unit,
                year=self.year,
                days=days,
                heat_recovery=heat_recovery,
                derivation=f"{self.name}: " + " × ".join(map(self._texts.__getitem__, operands)),
            )
        )

    def part(self, name: str, position: int) -> "Working":
        """The same working, reading one item of a tuple in the record."""
        return replace(self, within=(name, position))

    def whole(self) -> "Working":
        return replace(self, within=None)

    def value(self, field: str) -> Any:
        owner = getattr(self.record, self.within[0])[self.within[1]] if self.within else self.record
        return getattr(owner, field)

    def report(self, level: Level, code: str, message: str, field: str) -> None:
        """The subject is always the record, which names the site. A part's field reads "handling.0.share"."""
        where = slashed(self.site, self.name)
        path = ".".join(map(str, (*(self.within or ()), field)))
        finding = Finding(level, code, message, where, self.record, path if field else "")
        if finding not in self.findings:
            self.findings.append(finding)

    def ask(self, area: str, field: str, label: str) -> None:
        self.report(Level.ERROR, f"{area}.missing", _("Enter “{field}”.").format(field=label), field)

    def amount(self, area: str, field: str, label: str, unit: str = "", default: Amount | None = None) -> Amount | None:
        """A field's value, or `default` if it is empty. Where neither can be used, a finding says why."""
        value: Decimal | None = self.value(field)
        if value is None:
            if default is None:
                self.ask(area, field, label)
            return default
        if value < 0:
            message = _("“{field}” cannot be negative.")
        elif unit == PER_CENT and value > WHOLE:
            message = _("“{field}” cannot be above 100 %.")
        else:
            return Amount(label, value, unit)
        self.report(Level.ERROR, f"{area}.range", message.format(field=label), field)
        return None
