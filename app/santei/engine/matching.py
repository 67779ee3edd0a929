"""Which terms of a scheme apply to an entry, and what it must say for that to be decided."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from santei.engine.patterns import Key
from santei.i18n import _, sentences
from santei.model.finding import Level
from santei.rules import terms as law
from santei.rules.catalogue import Activity, Substance, UnknownName, catalogue
from santei.rules.editions import remark
from santei.rules.terms import NONE_GIVEN, Term


class Problem(NamedTuple):
    """A finding that still lacks its entry."""

    level: Level
    code: str
    message: str
    field: str = ""


class Refused(Exception):
    """No figure can be given for the entry."""

    def __init__(self, code: str, message: str, field: str) -> None:
        super().__init__(message)
        self.problem = Problem(Level.ERROR, code, message, field)


class Match(NamedTuple):
    term: Term
    substance: Substance | None  # a blend's component, where the entry names a blend
    share: Fraction

    @property
    def gas(self) -> str:
        return self.substance.name if self.substance and self.term.gas == law.ENTRYS_SUBSTANCE else self.term.gas


@dataclass
class Matched:
    activity: Activity
    kind: str = ""
    equipment: str = ""
    substance: Substance | None = None
    matches: list[Match] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    outside: str = ""
    gases: frozenset[str] = frozenset()  # of every kind of the activity

    @property
    def statutory_unit(self) -> str:
        kind = catalogue().kinds(self.activity.name).rows.get(self.kind)
        return (kind and kind.unit) or self.activity.unit


def remark_problem(id: str, field: str = "") -> Problem:
    level, text = remark(id)
    return Problem(level, f"remark.{id}", text, field)


@contextmanager
def refusing_unknown(field: str) -> Iterator[None]:
    """A name that cannot be found refuses the entry at that cell."""
    try:
        yield
    except UnknownName as error:
        raise Refused(f"{field}.unknown", str(error), field) from error


def find_activity(text: str) -> Activity:
    if not text.strip():
        raise Refused("activity.missing", _("Choose the activity."), "activity")
    with refusing_unknown("activity"):
        return catalogue().find_activity(text)


def _named(key: Key, activity: Activity, terms: list[Term]) -> Matched:
    """Resolve the qualifiers. One that is unknown is an error only where it could change the figure."""
    found, book = Matched(activity), catalogue()
    if key.kind and (any(term.kinds for term in terms) or book.kinds(activity.name).get(key.kind)):
        with refusing_unknown("kind"):
            found.kind = book.find_kind(activity.name, key.kind).name
    if key.equipment and any(term.depends_on_equipment for term in terms):
        with refusing_unknown("equipment"):
            found.equipment = book.find_equipment(key.equipment).name
    elif (equipment := book.equipment.get(key.equipment)) and any(term.equipment for term in terms):
        found.equipment = equipment.name
    if key.substance and (key.factor is not None or key.method or any(term.names_substance for term in terms)):
        with refusing_unknown("substance"):
            found.substance = book.find_substance(key.substance)
    return found


def _unused(key: Key, found: Matched) -> list[Problem]:
    """Cells that say something which the figure does not reflect. Repeating the activity's name is harmless."""
    book, problems = catalogue(), []
    if key.kind and not found.kind and book.activities.get(key.kind) != found.activity:
        message = _("The kind “{kind}” is not known, and is not used in this calculation.").format(kind=key.kind)
        if book.equipment.get(key.kind) and not key.equipment:
            message = sentences(message, _("If it is the equipment, move it to that column."))
        problems.append(Problem(Level.WARNING, "kind.unused", message, "kind"))
    if key.substance and not found.substance and book.activities.get(key.substance) != found.activity:
        named, gases = book.substances.get(key.substance), dict.fromkeys(one.gas for one in found.matches)
        if not (named and named.name in gases):
            message = _("This activity is counted as {gases}, so the substance “{name}” is not used. Check the row.")
            text = message.format(gases=_(", ").join(gases), name=key.substance)
            problems.append(Problem(Level.WARNING, "substance.unused", text, "substance"))
    return problems


def _settled(term: Term, key: Key, found: Matched) -> Term:
    """Where the law has no factor, the entry's own gives a figure. Without one, the term only says so."""
    if term.shape != law.IF_OWN:
        return term
    if key.factor is not None and term.gas == (found.substance.name if found.substance else "CO2"):
        return replace(term, shape="own", remark="")
    return replace(term, shape="remark" if len(found.gases) > 1 else "outside")


def _listed(names: tuple[str, ...], name: str) -> bool:
    return not names or (name or NONE_GIVEN) in names


def _takes(term: Term, substance: Substance | None) -> bool:
    if substance is None:
        return not term.names_substance or NONE_GIVEN in term.substances
    return not term.substances or substance.name in term.substances or substance.family in term.substances


def _matches(term: Term, substance: Substance | None) -> list[Match]:
    whole = [Match(term, substance, Fraction(1))] if _takes(term, substance) else []
    if not (substance and substance.components and term.names_substance and term.gives_figure):
        return whole
    parts = [(catalogue().substances.rows[name], share) for name, share in substance.components]
    return [Match(term, part, share) for part, share in parts if _takes(term, part)]


def _lacks(column: str, candidates: list[Term], applied: list[Term]) -> bool:
    """Whether a term was passed over only because the entry leaves `column` empty, with no default in its place."""
    defaults = {term.category for term in applied if NONE_GIVEN in getattr(term, column)}
    return "" not in defaults and any(
        term.gives_figure and getattr(term, column) and term.category not in defaults for term in candidates
    )


def _qualifier_problems(key: Key, found: Matched, terms: list[Term], applied: list[Term]) -> list[Problem]:
    problems = []
    of_kind = [term for term in terms if _listed(term.kinds, found.kind)]
    on_equipment = [
        term
        for term in terms
        if _listed(term.equipment, found.equipment) and (not found.substance or _matches(term, found.substance))
    ]
    if not found.kind and _lacks("kinds", on_equipment, applied):
        message = _("The factor depends on the kind. Choose one, such as {examples}.")
        kinds = dict.fromkeys(kind for term in on_equipment for kind in term.kinds if kind != NONE_GIVEN)
        problems.append(
            Problem(Level.ERROR, "kind.missing", message.format(examples=_(", ").join([*kinds][:4])), "kind")
        )
    has_default = any(NONE_GIVEN in term.substances for term in applied)
    if not (found.substance or has_default) and any(term.gives_figure and term.names_substance for term in of_kind):
        message = _("The figure depends on the substance. Choose the gas or refrigerant.")
        problems.append(Problem(Level.ERROR, "substance.missing", message, "substance"))
    if not found.equipment and _lacks("equipment", of_kind, applied):
        message = _("No equipment is given, so CH4 and N2O from burning this fuel are not counted.")
        problems.append(Problem(Level.NOTE, "equipment.missing", message, "equipment"))
    if found.equipment and not any(term.equipment for term in applied) and _lacks("equipment", of_kind, []):
        message = _("The law gives no CH4 or N2O factor for this fuel in this equipment, so none is counted.")
        problems.append(Problem(Level.NOTE, "equipment.unlisted", message, "equipment"))
    if key.heat_recovery is None and any(term.heat_recovery for term in applied):
        message = _("Say whether heat is recovered. Until then this is counted as without heat recovery.")
        problems.append(Problem(Level.WARNING, "heat_recovery.missing", message, "heat_recovery"))
    return problems


def _remarks(key: Key, applied: list[Term]) -> list[Problem]:
    # Remarks named "ledger." advise on typed rows, and say nothing about what a calculator derived.
    return [
        remark_problem(term.remark, "equipment" if term.equipment else "kind" if term.kinds else "")
        for term in applied
        if term.remark and not (key.derived and term.remark.startswith("ledger."))
    ]


def match(key: Key, activity: Activity, scheme: str, year: int) -> Matched:
    terms = law.terms_of(scheme, activity.name, year)
    found = _named(key, activity, terms)
    found.gases = frozenset(term.gas for term in terms if term.gives_figure)
    terms = [_settled(term, key, found) for term in terms]
    matches = [
        one
        for term in terms
        if _listed(term.kinds, found.kind)
        and _listed(term.equipment, found.equipment)
        and term.heat_recovery in ("", "yes" if key.heat_recovery else "no")
        for one in _matches(term, found.substance)
    ]
    applied = [one.term for one in matches]
    if exclusion := next((term for term in applied if term.shape == "outside"), None):
        found.problems += _remarks(key, [exclusion])
        found.outside = remark(exclusion.remark)[1]
        return found
    found.matches = [one for one in matches if one.term.gives_figure]
    found.problems += _qualifier_problems(key, found, terms, applied) + _remarks(key, applied)
    if found.matches and scheme != "energy" and not key.derived:
        found.problems += _unused(key, found)
    if not found.matches and not any(problem.level is Level.ERROR for problem in found.problems):
        _say_outside(found, scheme, listed=bool(terms))
    return found


def _say_outside(found: Matched, scheme: str, listed: bool) -> None:
    if listed:
        found.outside = _("The law of this report lists no factor for this kind, equipment or substance.")
    else:
        found.outside = _("The law of this report does not list this activity for this year.")
    # The energy sheet need not remark on every activity that is not energy.
    if listed or scheme != "energy":
        doubtful = listed and (found.substance is None or found.substance.family not in ("other", "blend"))
        level = Level.WARNING if doubtful and scheme != "energy" else Level.NOTE
        message = sentences(_("{activity} is not counted.").format(activity=found.activity.label), found.outside)
        found.problems.append(Problem(level, "outside", message, "activity"))
