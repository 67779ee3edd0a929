"""From what an entry says to the rates that apply to it."""

from dataclasses import dataclass, field
from fractions import Fraction

from msgspec.structs import replace

from santei.engine import own_factors
from santei.engine.groups import Key
from santei.engine.matching import Match, Matched, Problem, Refused, find_activity, match, remark_problem
from santei.engine.result import ZERO, Rate
from santei.engine.scaling import conversion, entered_unit, part_of_year
from santei.i18n import _
from santei.model.finding import Level
from santei.model.suppliers import SupplierTable
from santei.model.text import plain
from santei.rules import suppliers
from santei.rules.catalogue import Activity, UnknownName, catalogue
from santei.rules.editions import Edition, known_years
from santei.rules.factors import COMMON, Factor, Formula, factor, formula, gwp
from santei.rules.terms import DEDUCTIONS, NEEDS_OWN_FACTOR, PURCHASED, all_terms, terms_of
from santei.rules.units import convert

_TONNES = "t"


@dataclass(frozen=True)
class Law:
    """Everything outside the entry that its rates depend on."""

    scheme: str
    year: int
    edition: Edition
    tables: tuple[SupplierTable, ...]


@dataclass
class Resolution:
    rates: list[Rate] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    outside: str = ""  # why the scheme does not count it
    beside: bool = False  # a plant's own figure for a source that the scheme does not list


def resolve(key: Key, law: Law) -> Resolution:
    resolution = Resolution()
    try:
        if key.method:
            _by_own_method(key, law, resolution)
        else:
            _by_statute(key, law, resolution)
    except Refused as refusal:
        resolution.rates = []
        resolution.problems.append(refusal.problem)
    resolution.problems = list(dict.fromkeys(resolution.problems))
    return resolution


def _check_covered(activity: Activity, law: Law) -> None:
    topics = law.edition.topics
    listed = any(term.gives_figure for term in all_terms("shk").get(activity.name, ()))
    if law.scheme == "shk" and listed and topics and activity.topic not in topics:
        message = _("Santei does not hold the SHK factors of fiscal {year} for {activity}, so the total lacks it.")
        raise Refused("edition.uncovered", message.format(year=law.year, activity=activity.label), "activity")


def _by_statute(key: Key, law: Law, resolution: Resolution) -> None:
    activity = find_activity(key.activity)
    _check_covered(activity, law)
    found = match(key, activity, law.scheme, law.edition.law_year)
    resolution.problems, resolution.outside = found.problems, found.outside
    if not found.matches:
        return
    found.problems += own_factors.check(key, found) if law.scheme != "energy" else []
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


def _weight(gas: str, law: Law, problems: list[Problem]) -> Factor | None:
    year = law.edition.law_year
    weight = factor(COMMON, "crude_oil", year) if law.scheme == "energy" else gwp(gas, year)
    if weight is None:
        message = _("{gas} is not a greenhouse gas in the law of fiscal {year}, and is not counted.")
        problems.append(Problem(Level.NOTE, "substance.unlisted", message.format(gas=gas, year=law.year), "substance"))
    return weight


def _rate(key: Key, found: Matched, one: Match, law: Law, own: bool) -> Rate | None:
    term, year = one.term, law.edition.law_year
    weight = _weight(one.gas, law, found.problems)
    if weight is None:
        return None
    unit = found.statutory_unit if own else term.unit
    units, period = conversion(key, found, unit, year), part_of_year(key, found.activity.stock)
    found.problems += [remark_problem(units.remark, "unit")] if units.remark else []
    blend = (f"{one.gas} {plain(one.share * 100)} %",) if one.share != 1 else ()
    recovery = conversion(key, found, _TONNES, year).scale * one.share if term.shape == "recovery" else ZERO
    rate = Rate(
        activity=found.activity.name,
        kind=found.kind,
        equipment=found.equipment,
        substance=found.substance.name if found.substance else "",
        gas=one.gas,
        category=term.category,
        shape=term.shape,
        provision=term.provision,
        entered_unit=entered_unit(key),
        unit=unit,
        scale=units.scale * period.scale * one.share,
        conversions=units.steps + period.steps + blend,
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
    try:
        chosen = suppliers.lookup(rate.shape, key.supplier, key.menu, law.year, law.tables)
    except UnknownName as error:
        raise Refused("supplier.unknown", str(error), "supplier") from error
    found.problems += [Problem(level, code, message, "supplier") for level, code, message in chosen.remarks]
    adjusted = chosen.adjusted
    if key.adjusted_factor is not None:
        adjusted = own_factors.own_factor(key, key.adjusted_factor, adjusted.unit, _("Your own adjusted factor"))
    # Supplier tables give their factors for the statutory SHK unit.
    if rate.unit != found.statutory_unit:
        units = conversion(key, found, found.statutory_unit, law.edition.law_year)
        rate = replace(rate, unit=found.statutory_unit, scale=units.scale, conversions=units.steps)
    return _with_formula(rate, Formula((chosen.basic,)), adjusted=adjusted, supplier=chosen.name, retail=_retail(key))


def _retail(key: Key) -> bool:
    return bool(key.supplier.strip()) and key.supplier.strip() != "代替値"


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
    return _with_formula(rate, Formula((own,)), adjusted=adjusted or own, supplier=supplier, retail=_retail(key))


def _usual(key: Key, found: Matched, one: Match, law: Law) -> Fraction:
    """A yardstick for an own factor, in tonnes for each statutory SHK unit. Zero if there is none."""
    shape = one.term.shape
    if shape in NEEDS_OWN_FACTOR:
        shape = {"kWh": "electricity", "GJ": "heat"}.get(found.statutory_unit, "")
        if not shape:
            return _usual_in_shk(key, found, one.gas, law)
    if shape in PURCHASED:
        return suppliers.lookup(shape, "", "", known_years()[-1], ()).basic.value
    if convert(entered_unit(key), one.term.unit, law.edition.law_year, found.activity.name, found.kind) is None:
        return ZERO
    return _statutory(found, one, law).value / _per_term_unit(key, found, one, law)


def _usual_in_shk(key: Key, found: Matched, gas: str, law: Law) -> Fraction:
    in_shk = match(key, found.activity, "shk", law.edition.law_year)
    same = next((one for one in in_shk.matches if one.gas == gas and one.term.formula), None)
    return _usual(key, in_shk, same, Law("shk", law.year, law.edition, law.tables)) if same else ZERO


def _by_own_method(key: Key, law: Law, resolution: Resolution) -> None:
    """The quantity is the mass emitted, as one of the plant's own methods gave it (施行令 第7条第2項)."""
    if law.scheme == "energy":
        resolution.outside = _("The law of this report does not list this activity for this year.")
        return
    rates = _method_rates(key, law, resolution.problems)
    listed = [rate for rate in rates if rate.provision]
    resolution.rates, resolution.beside = listed or rates, not listed
    if not rates:
        resolution.outside = resolution.problems[-1].message
    elif not listed:
        message = _("The law does not list {gas} from {activity}, so it is shown beside the report, not in it.")
        source = " / ".join(filter(None, (rates[0].activity, rates[0].kind)))
        text = message.format(gas=", ".join(rate.gas for rate in rates), activity=source)
        resolution.problems.append(Problem(Level.NOTE, "method.beside", text, "activity"))


def _method_rates(key: Key, law: Law, problems: list[Problem]) -> list[Rate]:
    """One for each greenhouse gas in the substance. A source that the scheme does not list has no provision."""
    assert key.method
    book = catalogue()
    try:
        substance = book.find_substance(key.substance)
    except UnknownName as error:
        raise Refused("substance.unknown", str(error), "substance") from error
    units = convert(entered_unit(key), _TONNES, law.edition.law_year)
    if units is None:
        raise Refused("unit.wrong", _("The result of a calculator must be a mass, such as t or kg."), "unit")
    activity = book.activities.get(key.activity)
    name = activity.name if activity else key.activity
    _check_method(key, law, activity)
    known_kind, replaced = book.kinds(name).get(key.kind), book.substances.get(key.method.replaces)
    kind, rates = known_kind.name if known_kind else key.kind, []
    for gas, share in substance.components or ((substance.name, Fraction(1)),):
        if weight := _weight(gas, law, problems):
            category, provision = _listing(name, kind, book.substances.rows[gas].family.lower(), law)
            rate = Rate(
                activity=name,
                kind=kind,
                equipment="",
                substance=replaced.name if replaced else key.method.replaces,
                gas=gas,
                category=category,
                shape="method",
                provision=provision,
                entered_unit=entered_unit(key),
                unit=_TONNES,
                scale=units.scale * share,
                conversions=units.steps + ((f"{gas} {plain(share * 100)} %",) if share != 1 else ()),
                factors=(),
                formula="1",
                per_unit=Fraction(1),
                weight=weight,
                differing=key.method.description or key.method.name,
            )
            rates.append(rate)
    return rates


def _check_method(key: Key, law: Law, activity: Activity | None) -> None:
    for name in ("factor", "heat_value", "days", "months"):
        if getattr(key, name) is not None:
            raise Refused("method.qualified", _("A calculator's result is the emission itself. Clear this cell."), name)
    topics = law.edition.topics
    # Older law listed other sources, aluminium among them, so "not listed" cannot be said of those years.
    if law.scheme == "shk" and topics and not (activity and activity.topic in topics):
        message = _("Santei does not hold the SHK factors of fiscal {year} for {activity}, so the total lacks it.")
        text = message.format(year=law.year, activity=activity.label if activity else key.activity)
        raise Refused("edition.uncovered", text, "activity")


def is_within(kind: str, wider: str) -> bool:
    """半導体(リモートプラズマあり) is within 半導体. No kind at all takes in every kind."""
    return not wider or kind == wider or kind.startswith(f"{wider}(")


def _listing(activity: str, kind: str, family: str, law: Law) -> tuple[str, str]:
    """The category of a gas from a source, and the provision under which the scheme counts it, if it does."""
    category = "non_energy" if (law.scheme, family) == ("shk", "co2") else family
    for term in terms_of(law.scheme, activity, law.year):
        of_kind = not term.kinds or any(is_within(listed, kind) for listed in term.kinds)
        if term.gives_figure and term.category == category and of_kind:
            return category, "施行令 第7条第2項" if law.scheme == "shk" else term.provision
    return category, ""
