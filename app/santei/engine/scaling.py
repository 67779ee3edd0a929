"""From the quantity as entered to the amount that a term multiplies."""

from fractions import Fraction

from santei.engine.matching import Matched, Refused, refusing_unknown
from santei.engine.patterns import Key
from santei.i18n import _
from santei.model.text import plain
from santei.rules.units import Conversion, convert, find_unit

TONNES = "t"
_DAYS = 365
_MONTHS = 12


def unit_named(text: str) -> str:
    if not text.strip():
        raise Refused("unit.missing", _("Choose the unit."), "unit")
    with refusing_unknown("unit"):
        return find_unit(text).name


def conversion(key: Key, found: Matched, target: str, year: int) -> Conversion:
    result = convert(unit_named(key.unit), target, year, found.activity.name, found.kind)
    if result is None:
        offered = [
            unit for unit in found.activity.units if convert(unit, target, year, found.activity.name, found.kind)
        ]
        message = _("{activity} cannot be given in {unit}. Use {units}.").format(
            activity=found.activity.label, unit=key.unit, units=_(", ").join(offered or [target])
        )
        raise Refused("unit.wrong", message, "unit")
    return result


def part_of_year(key: Key, stock: bool) -> Conversion:
    """The share of the year for which a standing amount counts."""
    if key.days is None and key.months is None:
        return Conversion(Fraction(1, _MONTHS), (_("one month of 12"),)) if key.monthly else Conversion(Fraction(1))
    name = "months" if key.days is None else "days"
    if not (stock or key.derived):
        message = _("This activity is the period's total, so days or months of use do not apply. Clear them.")
        raise Refused("period.unused", message, name)
    if key.days is not None and key.months is not None:
        raise Refused("period.twice", _("Give the period of use in days or in months, not both."), name)
    if key.days is not None and 0 <= key.days <= _DAYS + 1:
        step = _("{days} days of 365").format(days=plain(key.days))
        return Conversion(min(Fraction(key.days) / _DAYS, Fraction(1)), (step,))
    if key.months is not None and 0 <= key.months <= _MONTHS:
        return Conversion(
            Fraction(key.months) / _MONTHS, (_("{months} months of 12").format(months=plain(key.months)),)
        )
    raise Refused("period.range", _("The period of use must lie between zero and one year."), name)


def blend_steps(gas: str, share: Fraction) -> tuple[str, ...]:
    """For the trace: the part of a blend that is this gas."""
    return (f"{gas} {plain(share * 100)} %",) if share != 1 else ()
