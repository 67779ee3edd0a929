"""What each scheme makes of an activity."""

from dataclasses import dataclass
from functools import cache

from santei.rules.catalogue import Kind, catalogue
from santei.rules.editions import known_years
from santei.rules.tables import Row, read_table

SCHEMES = ("shk", "municipal", "energy")
NONE_GIVEN = "-"
ENTRYS_SUBSTANCE = "*"
PURCHASED = ("electricity", "gas", "heat")
DEDUCTIONS = ("deduction", "own_deduction")
NEEDS_OWN_FACTOR = ("own", "own_deduction")
IF_OWN = "if_own"


@dataclass(frozen=True)
class Term:
    kinds: tuple[str, ...]
    equipment: tuple[str, ...]
    substances: tuple[str, ...]
    heat_recovery: str
    years: range
    gas: str
    category: str
    unit: str
    shape: str
    formula: str
    against: tuple[str, ...]
    provision: str
    remark: str

    @property
    def gives_figure(self) -> bool:
        return self.shape not in ("remark", "outside")

    @property
    def depends_on_equipment(self) -> bool:
        return bool(self.equipment) and self.shape != "remark"

    @property
    def names_substance(self) -> bool:
        return bool(self.substances) or self.gas == ENTRYS_SUBSTANCE


def _term(row: Row) -> Term:
    return Term(
        kinds=row.items_of("kind"),
        equipment=row.items_of("equipment"),
        substances=row.items_of("substance"),
        years=row.years,
        against=row.items_of("against"),
        **{name: row[name] for name in ("heat_recovery", "gas", "category", "unit", "shape", "formula")},
        provision=row["provision"],
        remark=row["remark"],
    )


@cache
def all_terms(scheme: str) -> dict[str, list[Term]]:
    """A scheme's terms of every year, by activity."""
    terms: dict[str, list[Term]] = {}
    for row in read_table(f"law/{scheme}/terms"):
        term = _term(row)
        for activity in row.items_of("activity"):
            terms.setdefault(activity, []).append(term)
    return terms


@cache
def terms_of(scheme: str, activity: str, year: int) -> list[Term]:
    """A year after the latest edition gets that edition's terms; whether it may is for `edition_for` to say."""
    law_year = min(year, known_years()[-1])
    return [term for term in all_terms(scheme).get(activity, ()) if law_year in term.years]


def _in_any_scheme(activity: str, year: int) -> list[Term]:
    return [term for scheme in SCHEMES for term in terms_of(scheme, activity, year)]


@cache
def categories_of(activity: str, year: int, scheme: str = "shk") -> frozenset[str]:
    """The figures that an activity can feed."""
    return frozenset(term.category for term in terms_of(scheme, activity, year) if term.gives_figure)


@cache
def energy_of(activity: str, year: int) -> str:
    """Which supplier table an activity uses ("electricity", "gas", "heat"), or nothing."""
    return next((term.shape for term in _in_any_scheme(activity, year) if term.shape in PURCHASED), "")


def kinds_of(activity: str, year: int) -> list[Kind]:
    """The kinds to offer: all but those that belong to other years only."""
    now = {kind for term in _in_any_scheme(activity, year) for kind in term.kinds}
    ever = {kind for scheme in SCHEMES for term in all_terms(scheme).get(activity, ()) for kind in term.kinds}
    return [kind for name, kind in catalogue().kinds(activity).rows.items() if name in now or name not in ever]


def equipment_of(activity: str, year: int) -> list[str]:
    named = {name for term in _in_any_scheme(activity, year) for name in term.equipment}
    return [name for name in catalogue().equipment.rows if name in named]


def substances_of(activity: str, year: int) -> list[str]:
    """The substances to offer, with the blends that hold one of them."""
    terms = [term for term in _in_any_scheme(activity, year) if term.names_substance]
    named = {name for term in terms for name in term.substances}
    known = catalogue().substances.rows
    if any(not term.substances for term in terms):
        return list(known)
    pure = {name for name, substance in known.items() if name in named or substance.family in named}
    return [name for name, row in known.items() if name in pure or any(part in pure for part, _share in row.components)]


@cache
def fields_of(activity: str, year: int) -> frozenset[str]:
    """The qualifiers of an Entry that matter for an activity. A user's own factor is possible for any."""
    terms = _in_any_scheme(activity, year)
    stock = catalogue().activities.rows[activity].stock
    purchased = bool(energy_of(activity, year))
    wanted = {
        "kind": bool(kinds_of(activity, year)),
        "equipment": any(term.depends_on_equipment for term in terms),
        "substance": any(term.names_substance for term in terms),
        "supplier": purchased,
        "menu": purchased,
        "recovered": any(term.shape == "recovery" for term in terms),
        "heat_recovery": any(term.heat_recovery for term in terms),
        "factor": any(term.shape in NEEDS_OWN_FACTOR for term in terms),
        "factor_basis": any(term.shape in (*NEEDS_OWN_FACTOR, "measured") for term in terms),
        "days": stock,
        "months": stock,
    }
    return frozenset(name for name, needed in wanted.items() if needed)
