"""The working by which one record, such as a herd, becomes entries."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import prod

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.text import grouped, plain

WHOLE = Decimal(100)
PER_CENT = "%"
_EXACT_PLACES = 80  # more than any product of typed decimals has


@dataclass(frozen=True)
class Amount:
    """One operand of a derived quantity."""

    label: str
    value: Decimal
    unit: str = ""
    source: str = ""

    @property
    def exact(self) -> Fraction:
        return Fraction(self.value) / (100 if self.unit == PER_CENT else 1)

    def __str__(self) -> str:
        return " ".join(filter(None, (self.label, grouped(self.value), self.unit, self.source and f"[{self.source}]")))


@dataclass
class Working:
    record: object
    site: str
    name: str
    year: int
    entries: list[Entry] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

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
        quantity = Decimal(plain(prod(operand.exact for operand in operands), _EXACT_PLACES))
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
                derivation=f"{self.name}: " + " × ".join(map(str, operands)),
            )
        )

    def report(self, level: Level, code: str, message: str, field: str, part: object = None) -> None:
        """Record a finding at a field of the record, or of one of its parts."""
        where = " / ".join(filter(None, (self.site, self.name)))
        finding = Finding(level, code, message, where, part or self.record, field)
        if finding not in self.findings:
            self.findings.append(finding)

    def ask(self, area: str, field: str, label: str, part: object = None) -> None:
        self.report(Level.ERROR, f"{area}.missing", _("Enter “{field}”.").format(field=label), field, part)

    def amount(
        self, area: str, field: str, label: str, unit: str = "", part: object = None, default: Amount | None = None
    ) -> Amount | None:
        """A field's value, or `default` if it is empty. Where neither can be used, a finding says why."""
        value: Decimal | None = getattr(part or self.record, field)
        if value is None:
            if default is None:
                self.ask(area, field, label, part)
            return default
        if value < 0:
            message = _("“{field}” cannot be negative.")
        elif unit == PER_CENT and value > WHOLE:
            message = _("“{field}” cannot be above 100 %.")
        else:
            return Amount(label, value, unit)
        self.report(Level.ERROR, f"{area}.range", message.format(field=label), field, part)
        return None
