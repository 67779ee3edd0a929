"""Factors and heat values that the user measured (算定省令 第11条)."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from santei.engine.matching import Match, Matched, Problem, Refused
from santei.engine.patterns import Key
from santei.i18n import _, sentences
from santei.model.finding import Level
from santei.model.text import plain
from santei.rules.factors import Factor, Formula
from santei.rules.terms import ENTRYS_SUBSTANCE, NEEDS_OWN_FACTOR

_SUSPICIOUS_RATIO = 30


def own_factor(key: Key, value: Decimal, unit: str, label: str) -> Factor:
    return Factor.of(label, value, unit, key.factor_basis or _("Entered by the user"))


def check(key: Key, found: Matched) -> list[Problem]:
    given = {"factor": key.factor, "adjusted_factor": key.adjusted_factor, "heat_value": key.heat_value}
    for name, value in given.items():
        if value is not None and value < 0:
            raise Refused("factor.negative", _("A factor cannot be negative."), name)
    shapes = {one.term.shape for one in found.matches}
    if key.factor is None and shapes.intersection(NEEDS_OWN_FACTOR):
        message = _("The law gives no factor for this. Enter your own, in tonnes for each {unit}.")
        raise Refused("factor.missing", message.format(unit=found.statutory_unit), "factor")
    if not key.factor_basis.strip() and (key.factor is not None or "measured" in shapes):
        message = _("Say where your factor or measurement comes from. The report must explain it.")
        return [Problem(Level.WARNING, "factor.basis", message, "factor_basis")]
    return []


def replaced_by_factor(found: Matched) -> list[Match]:
    """The terms that the entry's own factor stands in for: the first term of the gas that it is meant for."""
    matches = found.matches
    if found.substance and (own := [one for one in matches if one.term.gas == ENTRYS_SUBSTANCE]):
        return [one for one in own if one.term is own[0].term]
    gases = list(dict.fromkeys(one.gas for one in matches))
    if found.substance and not any(one.term.substances for one in matches):
        gas = found.substance.name
    elif "CO2" in gases:
        gas = "CO2"
    elif len(gases) == 1 and not {"CH4", "N2O"} <= found.gases:
        gas = gases[0]
    else:
        gas = ""
    if gas not in gases:
        message = _("Say which gas your factor is for, as the substance: {gases}.")
        raise Refused("factor.gas", message.format(gases=_(", ").join(gases)), "substance")
    return [next(one for one in matches if one.gas == gas)]


def compare(own: Fraction, usual: Fraction, unit: str, field: str) -> list[Problem]:
    """Question a value so far from the statutory one that its unit has probably slipped."""
    if not (own and usual) or 1 / _SUSPICIOUS_RATIO < own / usual < _SUSPICIOUS_RATIO:
        return []
    message = _("{value} {unit} is far from the usual {usual}. Check the unit.")
    text = message.format(value=plain(own, 12), unit=unit, usual=plain(usual, 9))
    if 1 / _SUSPICIOUS_RATIO < own / usual / 1000 < _SUSPICIOUS_RATIO and field != "heat_value":
        text = sentences(text, _("If it is in kilograms, enter {value}.").format(value=plain(own / 1000, 15)))
    return [Problem(Level.WARNING, "factor.implausible", text, field)]


def with_heat_value(key: Key, formula: Formula, per_term_unit: Fraction, unit: str) -> tuple[Formula, list[Problem]]:
    """Put the entry's heat value, given in GJ for each `unit`, in place of the statute's."""
    assert key.heat_value is not None
    problems: list[Problem] = []
    factors = []
    for item in formula.factors:
        if item.is_heat_value:
            to_printed = per_term_unit * (1000 if item.unit.startswith("MJ") else 1)
            problems += compare(Fraction(key.heat_value), item.value / to_printed, f"GJ/{unit}", "heat_value")
            value = Fraction(key.heat_value) * to_printed
            own = own_factor(key, key.heat_value, item.unit, _("Your own heat value"))
            item = replace(own, text=plain(value, 9), value=value)
        factors.append(item)
    return replace(formula, factors=tuple(factors)), problems


def describe(found: Matched, what: str, basis: str) -> str:
    """A line for the form's table of differing methods, which is always Japanese."""
    source = "・".join(filter(None, (found.activity.name, found.kind, found.equipment)))
    return f"{source}：{what}" + (f"（根拠：{basis}）" if basis.strip() else "")
