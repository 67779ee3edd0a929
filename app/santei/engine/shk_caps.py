"""Deductions limited to what there is to deduct from."""

from dataclasses import replace
from fractions import Fraction

from santei.engine import subtotals
from santei.engine.result import ZERO, Inventory
from santei.engine.shk_offsets import Offsets, at_record
from santei.engine.shk_result import Step
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.shk import Capture, Certificate, Credit
from santei.model.text import grouped


def _part(parts: dict[str, Fraction], name: str, adjusted: bool) -> Fraction:
    return parts.get(name, ZERO) + (parts.get(subtotals.adjustment(name), ZERO) if adjusted else ZERO)


def room(parts: dict[str, Fraction], adjusted: bool = False) -> dict[str, Fraction]:
    """The CO2 of purchased electricity, of its retail part, and of purchased heat."""
    names = (subtotals.ELECTRICITY, subtotals.RETAIL, subtotals.HEAT)
    return {name: max(ZERO, _part(parts, name, adjusted)) for name in names}


def kept(parts: dict[str, Fraction], adjusted: bool = False) -> dict[str, Fraction]:
    """As `room`, less what was passed on to others: that is deducted already (算定省令 第2条第1項)."""
    bought = room(parts, adjusted)
    return {name: max(ZERO, bought[name] + _part(parts, subtotals.passed_on(name), adjusted)) for name in bought}


def capped(wanted: list[Step], left: dict[str, Fraction]) -> tuple[list[Step], list[Finding]]:
    """Apply certificates and renewable credits in order, each up to what is still left of `kept`."""
    left, steps, findings = dict(left), [], []
    for step in wanted:
        assert isinstance(step.record, Credit | Certificate)
        limits = [step.offsets, subtotals.RETAIL] if step.key == "certificate" else [step.offsets]
        allowed = min(-step.tonnes, *(left[limit] for limit in limits))
        for limit in limits:
            left[limit] -= allowed
        steps.append(replace(step, tonnes=-allowed))
        if allowed < -step.tonnes:
            message = _(
                "Only {allowed} of its {tonnes} t-CO2 is deducted. The limit is the CO2 of the purchased "
                "electricity or heat; for non-fossil certificates, that of electricity from a named retailer."
            ).format(allowed=grouped(allowed, 3), tonnes=grouped(-step.tonnes, 3))
            field = "kwh" if step.key == "certificate" else "tonnes"
            findings.append(at_record(step.record, Level.WARNING, "offset.capped", message, field))
    return steps, findings


def captured(offsets: Offsets, inventory: Inventory) -> tuple[dict[str, list[Step]], list[Finding]]:
    """Captures by category. None may exceed what its site emitted in that category (算定省令 第10条)."""
    steps: dict[str, list[Step]] = {}
    left: dict[tuple[str, str], Fraction] = {}
    findings = []
    for step in offsets.captures:
        capture = step.record
        assert isinstance(capture, Capture)
        site, key = inventory.sites.get(capture.site), (capture.site, capture.category)
        available = left.setdefault(key, site.totals.get(capture.category, ZERO) if site else ZERO)
        if -step.tonnes > available:
            message = _(
                "The site has only {tonnes} t-CO2 of that figure to deduct from. Check the site and the amount."
            )
            text = message.format(tonnes=grouped(available, 3))
            findings.append(at_record(capture, Level.ERROR, "capture.excess", text, "tonnes"))
            continue
        left[key] += step.tonnes
        steps.setdefault(capture.category, []).append(step)
        if not (capture.captured_by.strip() and capture.date):
            message = _("Enter who captured the CO2, and when. The report must give both.")
            findings.append(at_record(capture, Level.WARNING, "capture.details", message, "captured_by"))
    return steps, findings
