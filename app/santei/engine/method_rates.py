"""The rates of an entry that one of the plant's own calculators gave."""

from fractions import Fraction

from santei.engine.matching import (
    Problem,
    Refused,
    refusing_unknown,
)
from santei.engine.patterns import Key
from santei.engine.resolution import Law, Resolution
from santei.engine.result import Rate
from santei.engine.scaling import TONNES, blend_steps, unit_named
from santei.i18n import _
from santei.model.finding import Level
from santei.model.text import slashed
from santei.rules.catalogue import Activity, catalogue
from santei.rules.terms import terms_of
from santei.rules.units import convert


def by_own_method(key: Key, law: Law, resolution: Resolution) -> None:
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
        source = slashed(rates[0].activity, rates[0].kind)
        text = message.format(gas=", ".join(rate.gas for rate in rates), activity=source)
        resolution.problems.append(Problem(Level.NOTE, "method.beside", text, "activity"))


def _method_rates(key: Key, law: Law, problems: list[Problem]) -> list[Rate]:
    """One for each greenhouse gas in the substance. A source that the scheme does not list has no provision."""
    assert key.method
    book = catalogue()
    with refusing_unknown("substance"):
        substance = book.find_substance(key.substance)
    units = convert(unit_named(key.unit), TONNES, law.edition.law_year)
    if units is None:
        raise Refused("unit.wrong", _("The result of a calculator must be a mass, such as t or kg."), "unit")
    _check_method(key, law, book.activities.get(key.activity))
    name = book.activity_name(key.activity)
    known_kind, replaced = book.kinds(name).get(key.kind), book.substances.get(key.method.replaces)
    kind, rates = known_kind.name if known_kind else key.kind, []
    for gas, share in substance.components or ((substance.name, Fraction(1)),):
        if weight := law.weight_of(gas, problems):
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
                entered_unit=unit_named(key.unit),
                unit=TONNES,
                scale=units.scale * share,
                conversions=units.steps + blend_steps(gas, share),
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
    # Older law listed other sources, aluminium among them, so "not listed" cannot be said of those years.
    if activity:
        law.check_covered(activity.topic, activity.label)
    else:
        law.check_covered("", key.activity)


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
