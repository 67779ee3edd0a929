"""Which fills and recoveries count in a year, and for how many kilograms (命令 第2条)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from santei.engine import plausibility
from santei.engine.groups import amount_finding, group, is_countable
from santei.engine.leak_register import Gwps, Register, refrigerant_name
from santei.engine.matching import Refused, find_activity, refusing_unknown
from santei.engine.result import ZERO
from santei.engine.scaling import unit_named
from santei.i18n import _, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.leak import FILL, SERVICE, Asset
from santei.model.text import fold, grouped
from santei.rules import refrigerants
from santei.rules.catalogue import UnknownName, catalogue
from santei.rules.units import convert

_MOST_CHARGES = 2  # a rule of thumb: long pipework holds more than the nameplate says


@dataclass(frozen=True, slots=True)
class Service:
    """One entry that counts. A fill's row may also hold what was recovered before it."""

    entry: Entry
    refrigerant: str
    asset: Asset | None
    filled: Fraction  # kg
    recovered: Fraction

    @property
    def leaked(self) -> Fraction:
        return self.filled - self.recovered


def is_fill(entry: Entry) -> bool:
    return catalogue().find_activity(entry.activity).name == FILL


def _in_service(entry: Entry) -> bool:
    kind = catalogue().kinds(FILL).get(entry.kind)
    return kind is not None and kind.name == SERVICE and catalogue().activities.get(entry.activity) is not None


@lru_cache(maxsize=256)
def _kilograms_in(unit: str, year: int) -> Fraction:
    conversion = convert(unit_named(unit), "kg", year)
    if conversion is None:
        raise Refused("unit.wrong", _("Refrigerant cannot be given in {unit}. Use kg.").format(unit=unit), "unit")
    return conversion.scale


class ServiceReader:
    def __init__(self, year: int, register: Register, gwps: Gwps) -> None:
        self.findings: list[Finding] = []
        self.left_out: list[tuple[Entry, str]] = []  # with the reason
        self._year, self._register, self._gwps = year, register, gwps

    def read(self, entries: Sequence[Entry]) -> list[Service]:
        """`entries` are the fills and recoveries of all years, and the rows of no known activity."""
        services = []
        for entry in self._of_the_year(entries):
            try:
                if service := self._service(entry):
                    services.append(service)
            except Refused as refusal:
                self.findings.append(at_entry(entry, *refusal.problem))
        self._check_doubled(services)
        return services

    def _report(self, entry: Entry, level: Level, code: str, message: str, field: str) -> None:
        self.findings.append(at_entry(entry, level, code, message, field))

    def _leave_out(self, entry: Entry, code: str, reason: str, field: str) -> None:
        self.left_out.append((entry, reason))
        self._report(entry, Level.NOTE, code, reason, field)

    def _of_the_year(self, entries: Sequence[Entry]) -> Iterator[Entry]:
        fill_years: defaultdict[tuple[str, str], set[int]] = defaultdict(set)
        for entry in entries:
            if entry.link.strip() and _in_service(entry) and is_fill(entry):
                fill_years[entry.site, fold(entry.link)].add(entry.year)
        for entry in entries:
            if entry.link.strip() and _in_service(entry) and not is_fill(entry):
                if self._follows_its_fill_here(entry, fill_years[entry.site, fold(entry.link)]):
                    yield entry
            elif entry.year == self._year:
                yield entry

    def _follows_its_fill_here(self, recovery: Entry, fill_years: set[int]) -> bool:
        if recovery.year in fill_years or self._year not in (recovery.year, *fill_years):
            return recovery.year == self._year
        if not fill_years:
            message = _(
                "No service fill of this site has the job number “{link}”, so the recovery counts in its own year."
            )
            self._report(recovery, Level.WARNING, "link.unmatched", message.format(link=recovery.link), "link")
            return True
        if len(fill_years) > 1:
            message = _("Fills of several years have the job number “{link}”. Give each repair a number of its own.")
            self._report(recovery, Level.ERROR, "link.ambiguous", message.format(link=recovery.link), "link")
            return False
        (year,) = fill_years
        message = _("This recovery of fiscal {own} is linked to a fill of fiscal {year}, and counts in that year.")
        text = message.format(own=recovery.year, year=year)
        # A repair that lasts over a year is more likely a number used twice.
        self._report(
            recovery, Level.NOTE if abs(year - recovery.year) == 1 else Level.WARNING, "link.year", text, "link"
        )
        if year != self._year:
            self.left_out.append((recovery, text))
        return year == self._year

    def _service(self, entry: Entry) -> Service | None:
        if not _in_service(entry):
            self._check_kind(entry)
            reason = _("Only servicing counts. Fills at installation and recoveries at disposal are left out.")
            self._leave_out(entry, "leak.not_service", reason, "kind")
            return None
        asset = self._register.of(entry)
        refrigerant = self._refrigerant(entry, asset)
        if not refrigerant:
            reason = _("This refrigerant is not a CFC, HCFC or HFC, so it is outside the leak report.")
            self._leave_out(entry, "leak.not_fluorocarbon", reason, "substance")
            return None
        scale = _kilograms_in(entry.unit, self._year)
        if not is_countable(entry):
            self.findings.append(amount_finding(entry))
            return None
        amount, fill = Fraction(entry.quantity or 0) * scale, is_fill(entry)
        if entry.recovered and not fill:
            raise Refused("recovered.unused", _("A recovery's amount is its quantity. Clear this cell."), "recovered")
        if entry.recovered and entry.recovered < 0 and not entry.correction:
            raise Refused("recovered.negative", _("The recovered amount cannot be negative."), "recovered")
        self._compare_with_register(entry, asset, refrigerant, amount)
        if fill:
            return Service(entry, refrigerant, asset, amount, Fraction(entry.recovered or 0) * scale)
        return Service(entry, refrigerant, asset, ZERO, amount)

    @staticmethod
    def _check_kind(entry: Entry) -> None:
        activity = find_activity(entry.activity)
        if not entry.kind.strip():
            message = _("Choose whether this was at servicing, installation or disposal. Only servicing counts.")
            raise Refused("kind.missing", message, "kind")
        with refusing_unknown("kind"):
            catalogue().find_kind(activity.name, entry.kind)

    def _refrigerant(self, entry: Entry, asset: Asset | None) -> str:
        """Empty for one that the law does not cover."""
        text = entry.substance.strip() or (asset.substance.strip() if asset else "")
        if not text:
            message = _("Choose the refrigerant, or a machine whose refrigerant is in the register.")
            raise Refused("substance.missing", message, "substance")
        substance, name = catalogue().substances.get(text), self._gwps.name_of(text)
        if substance and not refrigerants.is_fluorocarbon(substance):
            return ""
        if self._gwps.of(name):
            return name
        advice = _("If the name is right, enter its GWP on the GWP page of the leak report.")
        try:
            catalogue().find_substance(text)
        except UnknownName as error:
            raise Refused("substance.unknown", sentences(error, advice), "substance") from error
        message = _("Santei has no GWP of {name} for this report.").format(name=name)
        raise Refused("gwp.missing", sentences(message, advice), "substance")

    def _compare_with_register(self, entry: Entry, asset: Asset | None, refrigerant: str, kg: Fraction) -> None:
        if asset is None:
            if entry.asset.strip() and self._register:
                message = _("The register has no machine “{number}” at this site. Add it, or correct the number.")
                self._report(entry, Level.WARNING, "asset.unknown", message.format(number=entry.asset), "asset")
            return
        if asset.substance.strip() and fold(refrigerant_name(asset.substance)) != fold(refrigerant):
            message = _("The register gives {name} for this machine. The row's own refrigerant is counted.")
            self._report(entry, Level.WARNING, "asset.substance", message.format(name=asset.substance), "substance")
        if asset.charge and kg > _MOST_CHARGES * asset.charge:
            message = _("{kg} kg is far more than the machine's charge of {charge} kg. Check the amount and unit.")
            text = message.format(kg=grouped(kg, 3), charge=grouped(asset.charge))
            self._report(entry, Level.WARNING, "asset.charge", text, "quantity")

    def _check_doubled(self, services: list[Service]) -> None:
        """Servicing is irregular, so the checks against other months and years do not apply."""
        by_site: defaultdict[tuple[int, str], list[Entry]] = defaultdict(list)
        for service in services:
            by_site[service.entry.year, service.entry.site].append(service.entry)
        for entries in by_site.values():
            for alike in group(entries):
                plausibility.check_doubled(alike)
                self.findings += alike.findings
