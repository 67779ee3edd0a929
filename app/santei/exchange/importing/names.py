"""Names that Santei does not know, asked about once for all the rows that hold them."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from msgspec.structs import replace

from santei.exchange.importing.site_book import SiteBook
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.imports import NameChoice
from santei.model.suppliers import SupplierTable
from santei.model.text import fold
from santei.rules import suppliers, terms
from santei.rules.catalogue import UnknownName, catalogue
from santei.rules.units import find_unit, units

FIELDS = ("site", "activity", "kind", "unit", "supplier", "menu", "equipment", "substance")
_NAMES = attrgetter(*FIELDS, "year")

Key = tuple[str, str, str]  # field, folded name, context


def key_of(choice: NameChoice) -> Key:
    return choice.field, fold(choice.written), choice.context


@dataclass
class Question:
    field: str
    written: str
    context: str
    message: str
    candidates: tuple[str, ...]
    options: Callable[[], Iterable[str]]  # every name that would do
    choice: NameChoice | None = None
    count: int = 0

    @property
    def is_open(self) -> bool:
        """A site that is not known is added, unless the user says otherwise."""
        return self.choice is None and self.field != "site"

    def answer(self, name: str = "", leave_out: bool = False) -> NameChoice:
        names = {"site": name} if self.field == "site" else {"name": name}
        return NameChoice(self.field, self.written, self.context, leave_out=leave_out, **names)


class _Vocabulary(NamedTuple):
    check: Callable[[str], object]  # raises UnknownName
    options: Callable[[], Iterable[str]]


_ANYTHING = _Vocabulary(lambda _name: None, list)


class Resolver:
    """Applies the user's choices and gathers the questions. A name that is known is kept as written."""

    def __init__(self, sites: SiteBook, choices: dict[Key, NameChoice], tables: tuple[SupplierTable, ...]) -> None:
        self._sites, self._choices, self._tables = sites, choices, tables
        self._new_sites = SiteBook()
        self._asked: dict[tuple[Key, int], Question | None] = {}
        self.questions: dict[Key, Question] = {}

    def with_sites_unified(self, entries: list[Entry]) -> list[Entry]:
        spellings = {name: self._site(name) for name in dict.fromkeys(map(attrgetter("site"), entries))}
        if all(written == name for written, name in spellings.items()):
            return entries
        return [replace(entry, site=spellings[entry.site]) for entry in entries]

    def _site(self, written: str) -> str:
        if name := self._sites.get(written) or self._new_sites.get(written):
            return name
        self._new_sites.add(Site(written))
        return written

    def resolve(self, entries: list[Entry]) -> list[Entry]:
        entries = self.with_sites_unified(entries)
        changes = {names: self._changes(names, count) for names, count in Counter(map(_NAMES, entries)).items()}
        if all(change == {} for change in changes.values()):
            return entries
        pairs = ((entry, changes[_NAMES(entry)]) for entry in entries)
        return [replace(entry, **change) if change else entry for entry, change in pairs if change is not None]

    def _changes(self, written: tuple[Any, ...], count: int) -> dict[str, str] | None:
        """None leaves the entries out."""
        names = dict(zip(FIELDS, written, strict=False))
        year, changes = written[-1], {}
        for field in FIELDS:
            question = self._question(field, names, year) if names[field] else None
            if question is not None:
                question.count += count
                if question.choice is None:
                    continue
                if question.choice.leave_out:
                    return None
                names[field] = changes[field] = question.choice.site or question.choice.name
        return changes

    def _question(self, field: str, names: dict[str, str], year: int) -> Question | None:
        activity = catalogue().activities.get(names["activity"])
        if activity is None and field not in ("site", "activity"):
            return None
        context = {"site": "", "activity": "", "menu": names["supplier"]}.get(field, activity.name if activity else "")
        key = (field, fold(names[field]), context)
        if (key, year) not in self._asked:
            question = self._ask(field, names, context, activity.name if activity else "", year)
            if question is not None:
                question.choice = self._choices.get(key)
                question = self.questions.setdefault(key, question)
            self._asked[key, year] = question
        return self._asked[key, year]

    def _ask(self, field: str, names: dict[str, str], context: str, activity: str, year: int) -> Question | None:
        written = names[field]
        if field == "site":
            return self._ask_site(written)
        check, options = self._vocabulary(field, names, activity, year)
        try:
            check(written)
        except UnknownName as unknown:
            found = [item.name for item in catalogue().search(written)[:5]] if field == "activity" else []
            return Question(field, written, context, str(unknown), unknown.candidates or tuple(found), options)
        return None

    def _ask_site(self, written: str) -> Question | None:
        known = self._sites.names
        if self._sites.get(written) or not known:
            return None
        near = [name for name in known if fold(written) in fold(name) or fold(name) in fold(written)]
        near += difflib.get_close_matches(written, known, 5)
        message = _("“{name}” is not among the sites. It is added, unless you say which it is.").format(name=written)
        return Question("site", written, "", message, tuple(dict.fromkeys(near))[:8], lambda: known)

    def _vocabulary(self, field: str, names: dict[str, str], activity: str, year: int) -> _Vocabulary:
        book = catalogue()
        if field in ("supplier", "menu"):
            return self._contracts(field, names["supplier"], terms.energy_of(activity, year), year)
        if field == "kind":
            kinds = book.kinds(activity).rows
            return _Vocabulary(partial(book.find_kind, activity), lambda: kinds) if kinds else _ANYTHING
        return {
            "activity": _Vocabulary(book.find_activity, lambda: book.activities.rows),
            "unit": _Vocabulary(find_unit, lambda: (*book.activities.rows[activity].units, *units().rows)),
            "equipment": _Vocabulary(book.find_equipment, lambda: book.equipment.rows),
            "substance": _Vocabulary(book.find_substance, lambda: book.substances.rows),
        }[field]

    def _contracts(self, field: str, supplier: str, energy: str, year: int) -> _Vocabulary:
        tables = self._tables
        if not energy or suppliers.table_for(energy, year, tables) is None:
            return _ANYTHING
        if field == "supplier":
            listed = partial(suppliers.supplier_names, energy, year, tables)
            return _Vocabulary(lambda name: self._check_supplier(energy, name, year), listed)
        if menus := suppliers.menu_names(energy, supplier, year, tables):
            return _Vocabulary(lambda name: suppliers.lookup(energy, supplier, name, year, tables), lambda: menus)
        return _ANYTHING

    def _check_supplier(self, energy: str, name: str, year: int) -> None:
        try:
            suppliers.lookup(energy, name, "", year, self._tables)
        except UnknownName as unknown:
            menus = suppliers.menu_names(energy, name, year, self._tables)
            if not (unknown.candidates and set(unknown.candidates) & set(menus)):  # otherwise only its menu is missing
                raise
