"""Credits, certificates, captured CO2 and carbon stocks, checked and turned into signed tonnes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from santei.engine.shk_result import Step
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.shk import Capture, CarbonStock, Certificate, Credit, ShkDetails
from santei.model.text import grouped, plain, slashed
from santei.rules import categories, suppliers
from santei.rules.credits import CreditKind, credit_kinds
from santei.rules.editions import Edition
from santei.rules.factors import COMMON, factor

Offset = Credit | Certificate | Capture | CarbonStock


def place(record: Offset) -> str:
    if isinstance(record, Credit):
        parts = [_("Credits"), record.kind, record.serial_from]
    elif isinstance(record, Certificate):
        parts = [_("Non-fossil certificates"), record.kind]
    elif isinstance(record, Capture):
        parts = [_("CO2 capture"), record.site]
    else:
        parts = [_("Forest and wood carbon"), record.name]
    return slashed(*parts)


def at_record(record: Offset, level: Level, code: str, message: str, name: str) -> Finding:
    return Finding(level, code, message, place(record), record, name)


class _Unusable(Exception):
    def __init__(self, code: str, message: str, name: str) -> None:
        super().__init__(message)
        self.details = (code, message, name)


@dataclass
class Offsets:
    """Steps that lower a figure are negative."""

    capped: list[Step] = field(default_factory=list)
    free: list[Step] = field(default_factory=list)  # they touch the adjusted total alone
    captures: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _amount(record: Offset, name: str, most: int | None = None) -> Fraction:
    value = getattr(record, name)
    if value is None:
        raise _Unusable("offset.missing", _("A number is missing in this row, so the row is not counted."), name)
    if value < 0 or (most is not None and value > most):
        limit = _("The number must lie between 0 and {most}.").format(most=most)
        raise _Unusable("offset.range", _("The number cannot be negative.") if most is None else limit, name)
    return Fraction(value)


def _kind(record: Credit | Certificate, edition: Edition) -> CreditKind:
    kind = credit_kinds().get(record.kind)
    if kind is None or (kind.origin == "certificate") != isinstance(record, Certificate):
        raise _Unusable("offset.kind", _("Choose the kind from the list."), "kind")
    if edition.law_year not in kind.years:
        raise _Unusable("offset.year", _("The report of this year has no place for this. Remove the row."), "kind")
    return kind


def _provision(edition: Edition, feature: str) -> str:
    row = edition.feature(feature)
    if row is None:
        raise _Unusable("offset.year", _("The report of this year has no place for this. Remove the row."), "")
    return row["provision"]


def _credit(credit: Credit, kind: CreditKind) -> Step:
    tonnes, serials = _amount(credit, "tonnes"), " ～ ".join(filter(None, (credit.serial_from, credit.serial_to)))
    if credit.sold:
        return Step("sold", _("{kind}, transferred to others").format(kind=kind.label), tonnes, serials, credit)
    return Step(f"credit.{kind.origin}", kind.label, -tonnes, serials, credit, kind.offsets)


def _certificate(certificate: Certificate, kind: CreditKind, project: Project, year: int) -> Step:
    kwh = _amount(certificate, "kwh")
    if certificate.correction_rate is None:
        message = _("Enter the correction rate (補正率) published for this year. Santei does not assume one.")
        raise _Unusable("certificate.rate", message, "correction_rate")
    rate = _amount(certificate, "correction_rate", most=2)
    national = suppliers.national_average(year, project.supplier_tables)
    if certificate.average_factor is not None:
        average = _amount(certificate, "average_factor")
        if average * 100 > 1:
            message = _("The national average factor is in t/kWh, so it is a very small number. Is yours in kg/kWh?")
            raise _Unusable("certificate.average", message, "average_factor")
    elif national:
        average = national.value
    else:
        message = _("Santei has no national average factor for this year. Enter it, or load the year's table.")
        raise _Unusable("certificate.average", message, "average_factor")
    basis = f"{grouped(kwh)} kWh × {plain(average)} t-CO2/kWh × {plain(rate)}"
    return Step("certificate", kind.label, -kwh * average * rate, basis, certificate, kind.offsets)


def _capture(capture: Capture, edition: Edition) -> Step:
    provision = _provision(edition, "capture")
    if capture.category not in categories.CAPTURABLE:
        raise _Unusable("capture.category", _("Choose the figure that the CO2 is deducted from."), "category")
    tonnes = _amount(capture, "tonnes")
    transferred = _amount(capture, "transferred") if capture.transferred is not None else 0
    if transferred > tonnes:
        raise _Unusable("capture.transferred", _("More is transferred than was captured."), "transferred")
    return Step(
        "capture", _("CO2 captured at {site}").format(site=capture.site), transferred - tonnes, provision, capture
    )


def _stock(stock: CarbonStock, edition: Edition) -> Step:
    _provision(edition, "carbon_stock")
    growth = _amount(stock, "volume_end") - _amount(stock, "volume_start")
    tree = [] if stock.wood else [_amount(stock, "expansion"), 1 + _amount(stock, "root_ratio")]
    co2 = factor(COMMON, "co2_per_carbon", edition.law_year)
    tonnes, basis = growth, f"{grouped(growth)} m3"
    for value in (*tree, _amount(stock, "density", most=2), _amount(stock, "carbon_share", most=1)):
        tonnes, basis = tonnes * value, f"{basis} × {plain(value)}"
    label = " ".join(filter(None, (_("Wood") if stock.wood else _("Forest"), stock.name)))
    return Step("wood" if stock.wood else "forest", label, -tonnes * co2.value, f"{basis} × {co2.text}", stock)


def _records(details: ShkDetails) -> Iterator[Offset]:
    """Certificates come first, since theirs is the narrower cap."""
    yield from details.certificates
    yield from details.credits
    yield from details.captures
    yield from details.carbon_stocks


def _provisional_averages(offsets: Offsets, project: Project, year: int) -> Iterator[Finding]:
    for step in offsets.capped:
        if isinstance(step.record, Certificate) and step.record.average_factor is None:
            table = suppliers.table_for("electricity", year, project.supplier_tables)
            if table and table.year != year:
                message = _("The national average of fiscal {year} is used for now. Enter this year's before you file.")
                text = message.format(year=table.year)
                yield at_record(step.record, Level.WARNING, "supplier.provisional", text, "average_factor")


def read(project: Project, year: int, body: str, edition: Edition) -> Offsets:
    offsets = Offsets()
    for record in _records(project.shk(year, body)):
        try:
            if isinstance(record, Capture):
                offsets.captures.append(_capture(record, edition))
            elif isinstance(record, CarbonStock):
                offsets.free.append(_stock(record, edition))
            else:
                kind = _kind(record, edition)
                step = (
                    _credit(record, kind) if isinstance(record, Credit) else _certificate(record, kind, project, year)
                )
                (offsets.capped if step.offsets else offsets.free).append(step)
        except _Unusable as problem:
            offsets.findings.append(at_record(record, Level.ERROR, *problem.details))
    offsets.findings += _provisional_averages(offsets, project, year)
    return offsets
