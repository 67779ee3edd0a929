"""From what an entry says to the rates that apply to it."""

from fractions import Fraction
from functools import lru_cache

from msgspec.structs import replace

from santei import i18n
from santei.engine import own_factors
from santei.engine.matching import (
    Match,
    Matched,
    Problem,
    Refused,
    find_activity,
    match,
    refusing_unknown,
    remark_problem,
)
from santei.engine.method_rates import by_own_method
from santei.engine.patterns import MOST_KEPT, Key, Pattern
from santei.engine.resolution import Law, Resolution, Resolve
from santei.engine.result import ZERO, Rate
from santei.engine.scaling import TONNES, blend_steps, conversion, part_of_year, unit_named
from santei.i18n import _
from santei.model.finding import Level
from santei.rules import suppliers
from santei.rules.categories import CALENDAR_YEAR
from santei.rules.factors import Formula, formula
from santei.rules.terms import DEDUCTIONS, NEEDS_OWN_FACTOR, PURCHASED, all_terms
from santei.rules.units import convert


@lru_cache(64)
def resolver(law: Law, language: str) -> Resolve:
    """What a kind of row resolves to depends on the law alone, so every calculation in the process shares it."""

    @lru_cache(MOST_KEPT)
    def resolved(pattern: Pattern) -> Resolution:
        with i18n.using(language):
            return _resolve(pattern.key, law)

    return resolved


def _resolve(key: Key, law: Law) -> Resolution:
    resolution = Resolution(calendar=CALENDAR_YEAR if law.scheme == "shk" else frozenset())
    try:
        if key.method:
            by_own_method(key, law, resolution)
        else:
            _by_statute(key, law, resolution)
    except Refused as refusal:
        resolution.rates = []
        resolution.problems.append(refusal.problem)
    resolution.problems = list(dict.fromkeys(resolution.problems))
    return resolution


def _by_statute(key: Key, law: Law, resolution: Resolution) -> None:
    activity = find_activity(key.activity)
    if any(term.gives_figure for term in all_terms("shk").get(activity.name, ())):
        law.check_covered(activity.topic, activity.label)
    found = match(key, activity, law.scheme, law.edition.law_year)
    resolution.problems, resolution.outside = found.problems, found.outside
    if not found.matches:
        return
    if law.scheme != "energy":
        found.problems += own_factors.check(key, found)
    own = _replaced_by_factor(key, found, law)
    rates = (_rate(key, found, one, law, one in own) for one in found.matches)
    resolution.rates = [rate for rate in rates if rate]


def _replaced_by_factor(key: Key, found: Matched, law: Law) -> list[Match]:
    if key.factor is None or law.scheme == "energy":
        return []
    if law.scheme == "shk":
        return own_factors.replaced_by_factor(found)
    if found.substance and any(one.gas == found.substance.name for one in found.matches):
        return own_factors.replaced_by_factor(found)
    # The factor is defined by SHK's units and gases, so another scheme applies it to the same gas.
    in_shk = match(key, found.activity, "shk", law.edition.law_year)
    if not in_shk.matches or {one.gas for one in in_shk.matches} == {one.gas for one in found.matches}:
        return own_factors.replaced_by_factor(found)
    gases = {one.gas for one in own_factors.replaced_by_factor(in_shk)}
    return list({one.gas: one for one in reversed(found.matches) if one.gas in gases}.values())


def _rate(key: Key, found: Matched, one: Match, law: Law, own: bool) -> Rate | None:
    term, year = one.term, law.edition.law_year
    weight = law.weight_of(one.gas, found.problems)
    if weight is None:
        return None
    unit = found.statutory_unit if own else term.unit
    units, period = conversion(key, found, unit, year), part_of_year(key, found.activity.stock)
    if units.remark:
        found.problems.append(remark_problem(units.remark, "unit"))
    recovery = conversion(key, found, TONNES, year).scale * one.share if term.shape == "recovery" else ZERO
    rate = Rate(
        activity=found.activity.name,
        kind=found.kind,
        equipment=found.equipment,
        substance=found.substance.name if found.substance else "",
        gas=one.gas,
        category=term.category,
        shape=term.shape,
        provision=term.provision,
        entered_unit=unit_named(key.unit),
        unit=unit,
        scale=units.scale * period.scale * one.share,
        conversions=units.steps + period.steps + blend_steps(one.gas, one.share),
        factors=(),
        formula="",
        per_unit=ZERO,
        weight=weight,
        against=term.against,
        recovery_scale=recovery,
    )
    if own:
        return _with_own_factor(rate, key, found, one, law)
    if term.shape in PURCHASED:
        return _with_supplier(rate, key, found, law)
    return _with_statute(rate, key, found, one, law)


def _with_formula(rate: Rate, product: Formula, **changes: object) -> Rate:
    per_unit = -product.value if rate.shape in DEDUCTIONS else product.value
    return replace(rate, factors=product.factors, formula=str(product), per_unit=per_unit, **changes)


def _statutory(found: Matched, one: Match, law: Law) -> Formula:
    return formula(one.term.formula, law.scheme, law.edition.law_year, found.activity.name, found.kind)


def _per_term_unit(key: Key, found: Matched, one: Match, law: Law) -> Fraction:
    """How many statutory SHK units one unit of the term is."""
    year = law.edition.law_year
    return conversion(key, found, found.statutory_unit, year).scale / conversion(key, found, one.term.unit, year).scale


def _with_statute(rate: Rate, key: Key, found: Matched, one: Match, law: Law) -> Rate:
    product, differing = _statutory(found, one, law), ""
    if key.heat_value is not None and any(item.is_heat_value for item in product.factors):
        unit = found.statutory_unit
        product, problems = own_factors.with_heat_value(key, product, _per_term_unit(key, found, one, law), unit)
        found.problems += problems
        differing = own_factors.describe(found, f"単位発熱量 {key.heat_value:f} GJ/{unit} を使用", key.factor_basis)
    if rate.shape == "measured":
        differing = own_factors.describe(found, "排出量を実測等により算定", key.factor_basis)
    return _with_formula(rate, product, differing=differing)


def _with_supplier(rate: Rate, key: Key, found: Matched, law: Law) -> Rate:
    with refusing_unknown("supplier"):
        chosen = suppliers.lookup(rate.shape, key.supplier, key.menu, law.year, law.tables)
    found.problems += [Problem(level, code, message, "supplier") for level, code, message in chosen.remarks]
    adjusted = chosen.adjusted
    if key.adjusted_factor is not None:
        adjusted = own_factors.own_factor(key, key.adjusted_factor, adjusted.unit, _("Your own adjusted factor"))
    # Supplier tables give their factors for the statutory SHK unit.
    if rate.unit != found.statutory_unit:
        units = conversion(key, found, found.statutory_unit, law.edition.law_year)
        rate = replace(rate, unit=found.statutory_unit, scale=units.scale, conversions=units.steps)
    return _with_formula(
        rate,
        Formula((chosen.basic,)),
        adjusted=adjusted,
        supplier=chosen.name,
        retail=suppliers.names_a_supplier(key.supplier),
    )


def _with_own_factor(rate: Rate, key: Key, found: Matched, one: Match, law: Law) -> Rate:
    assert key.factor is not None
    unit = f"t-{rate.gas}/{rate.unit}"
    own = own_factors.own_factor(key, key.factor, unit, _("Your own factor"))
    found.problems += own_factors.compare(own.value, _usual(key, found, one, law), unit, "factor")
    adjusted = None
    if key.adjusted_factor is not None and rate.shape in (*PURCHASED, "own_deduction"):
        adjusted = own_factors.own_factor(key, key.adjusted_factor, unit, _("Your own adjusted factor"))
        found.problems += own_factors.compare(adjusted.value, _usual(key, found, one, law), unit, "adjusted_factor")
    if rate.shape not in PURCHASED:
        differing = own_factors.describe(found, f"排出係数 {own.text} {unit} を使用", key.factor_basis)
        return _with_formula(rate, Formula((own,)), differing=differing, adjusted=adjusted)
    if adjusted is None and law.scheme == "shk":
        message = _("No adjusted factor is entered, so your own factor is used for the adjusted total too.")
        found.problems.append(Problem(Level.NOTE, "factor.adjusted", message, "adjusted_factor"))
    supplier = " ".join(filter(None, (key.supplier, key.menu)))
    return _with_formula(
        rate,
        Formula((own,)),
        adjusted=adjusted or own,
        supplier=supplier,
        retail=suppliers.names_a_supplier(key.supplier),
    )


def _usual(key: Key, found: Matched, one: Match, law: Law) -> Fraction:
    """A yardstick for an own factor, in tonnes for each statutory SHK unit. Zero if there is none."""
    shape = one.term.shape
    if shape in NEEDS_OWN_FACTOR:
        shape = {"kWh": "electricity", "GJ": "heat"}.get(found.statutory_unit, "")
        if not shape:
            return _usual_in_shk(key, found, one.gas, law)
    if shape in PURCHASED:
        return suppliers.latest_substitute(shape)
    if convert(unit_named(key.unit), one.term.unit, law.edition.law_year, found.activity.name, found.kind) is None:
        return ZERO
    return _statutory(found, one, law).value / _per_term_unit(key, found, one, law)


def _usual_in_shk(key: Key, found: Matched, gas: str, law: Law) -> Fraction:
    in_shk = match(key, found.activity, "shk", law.edition.law_year)
    same = next((one for one in in_shk.matches if one.gas == gas and one.term.formula), None)
    return _usual(key, in_shk, same, Law("shk", law.year, law.edition, law.tables)) if same else ZERO
