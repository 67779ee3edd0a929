"""Fits a return, or exported entries, to what the project already holds. No amount is doubled or lost unasked."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter

from msgspec.structs import replace

from santei.engine import next_year
from santei.exchange.columns import LEDGER
from santei.exchange.importing.own import Origin
from santei.exchange.importing.repeats import Action, Repeat, bare
from santei.exchange.sources import Source, source_of
from santei.i18n import _, listing
from santei.model.entry import Entry
from santei.model.finding import locate
from santei.model.imports import Return
from santei.model.project import Project
from santei.model.text import fold, grouped, plain

_FACTS = attrgetter(*(column.key for column in LEDGER if column.key != "site"), "row")
_FACTORS = ("factor", "adjusted_factor", "heat_value", "factor_basis")  # a return has no column for these
_EXAMPLES = 3

Place = tuple[int, str, str]  # year, site and activity


def seal(entry: Entry) -> int:
    """It changes when the user edits the entry, but not when its site is renamed."""
    facts = (plain(fact) if isinstance(fact, Decimal) else str(fact) for fact in _FACTS(entry))
    return zlib.crc32("\n".join(facts).encode("utf-8", "replace"))


def _overlap(month: int, other: int) -> bool:
    """0 is the whole year."""
    return month == other or not (month and other)


class _Shelf:
    """Entries by year, site and activity."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._places: dict[Place, list[tuple[Source, Entry]]] = defaultdict(list)
        self.add(entries)

    def add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            source = source_of(entry)
            self._places[entry.year, source.site, source.activity].append((source, entry))

    def beside(self, entry: Entry) -> Iterator[Entry]:
        """Those of the same site and activity."""
        return (other for _source, other in self._places.get((entry.year, *source_of(entry)[:2]), ()))

    def alike(self, entry: Entry) -> Iterator[Entry]:
        source = source_of(entry)
        found = self._places.get((entry.year, source.site, source.activity), ())
        return (other for its, other in found if its == source)

    def rivals(self, entry: Entry) -> Iterator[Entry]:
        """Those that may state the same fact: for the same month, or one of the two for the whole year."""
        source, month = source_of(entry), entry.month
        found = self._places.get((entry.year, source.site, source.activity), ())
        return (other for its, other in found if _overlap(other.month, month) and source.may_be(its))

    def has_rival(self, entry: Entry) -> bool:
        return next(self.rivals(entry), None) is not None


def amounts(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.quantity is not None]


@dataclass
class Fitted:
    entries: list[Entry]  # to add
    gone: list[Entry]
    repeat: Repeat | None
    beside: list[str]  # earlier returns of the department that answer other things, and stay


def fit(new: list[Entry], origin: Origin, action: Action | None, held: list[Entry], earlier: list[Return]) -> Fitted:
    """`held` are the entries of the sites concerned. Until the user says, those are kept."""
    years = set(map(attrgetter("year"), new))
    heated = tuple(entry for entry in held if entry.heat_value is not None)
    held = [entry for entry in held if entry.year in years]
    if not held and not origin.is_return:
        return Fitted(new, [], None, [])
    old = amounts(held)
    seals = {(one.file, mark) for one in earlier for mark in one.seals}
    files = {one.file for one in earlier}
    returned = {id(one): one for one in old if one.file in files and (one.file, seal(one)) in seals}  # and not edited
    stated = _Shelf(amounts(new))
    restated = [entry for entry in old if stated.has_rival(entry)]
    clashing = [entry for entry in restated if id(entry) not in returned]
    namesakes = [] if origin.is_return or not new else [one for one in old if bare(one.file) == bare(new[0].file)]
    previous = [*returned.values(), *namesakes]
    corrected = {entry.file for entry in previous if stated.has_rival(entry)}
    dropped = [one for one in previous if one.file in corrected and not stated.has_rival(one)]
    if action is Action.REPLACE:
        gone = restated + dropped
    elif action is Action.ADD:
        gone = [entry for entry in restated if id(entry) in returned]
    else:
        kept = _Shelf(clashing)
        new = [entry for entry in new if not kept.has_rival(entry)]
        stated = _Shelf(amounts(new))
        gone = [entry for entry in restated if id(entry) in returned and stated.has_rival(entry)]
    repeat = _repeat(gone, clashing, dropped) if restated else None
    new, emptied = _fit_blanks(new, held, gone)
    if origin.is_return:
        carried = (entry for year in years for entry in next_year.new_entries(Project(entries=heated), year - 1))
        begun = _Shelf(held)
        new = _with_factors(new, _Shelf([*gone, *emptied, *(one for one in carried if not any(begun.alike(one)))]))
    beside = {one.file for one in returned.values()} - {one.file for one in restated}
    return Fitted(new, gone + emptied, repeat, sorted(beside))


def earlier_returns(project: Project, origin: Origin, year: int) -> list[Return]:
    """Only those of the year being collected: last year's workbook may have been filled in again by mistake."""
    wanted = fold(origin.department), year
    return [one for one in project.imports.returns if origin.department and (fold(one.department), one.year) == wanted]


def without_answered_blanks(held: list[Entry], added: list[Entry]) -> list[Entry]:
    """Any import fills the empty rows that were carried forward from last year."""
    sites = {entry.site for entry in held if entry.quantity is None}
    stated = _Shelf(amounts(entry for entry in added if entry.site in sites) if sites else ())

    def is_answered(entry: Entry) -> bool:
        own = entry.file or entry.method or entry.note or entry.factor is not None or entry.heat_value is not None
        return not own and stated.has_rival(entry)

    return [entry for entry in held if entry.quantity is not None or not is_answered(entry)]


def _fit_blanks(new: list[Entry], held: list[Entry], gone: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Empty rows give way once their activity is answered, and a new one is added only where there is no other."""
    answers, listed, going = _Shelf(amounts(new)), _Shelf(new), set(map(id, gone))

    def gives_way(entry: Entry) -> bool:
        unanswered = any(listed.alike(entry)) and not any(answers.alike(entry))
        return entry.quantity is None and not entry.method and any(answers.beside(entry)) and not unanswered

    emptied = list(filter(gives_way, held))
    going.update(map(id, emptied))
    staying = _Shelf(entry for entry in held if id(entry) not in going)
    return [entry for entry in new if entry.quantity is not None or not _is_held(entry, staying)], emptied


def _is_held(blank: Entry, staying: _Shelf) -> bool:
    return any(_overlap(other.month, blank.month) for other in staying.alike(blank))


def _with_factors(new: list[Entry], before: _Shelf) -> list[Entry]:
    """A factor or heat value that the user typed stays with its contract, unless the rows concerned disagree."""

    def completed(entry: Entry) -> Entry:
        if entry.factor is not None or entry.heat_value is not None:
            return entry
        same = [
            one for one in before.alike(entry) if fold(one.supplier + one.menu) == fold(entry.supplier + entry.menu)
        ]
        donors = [one for one in same if one.month == entry.month] or same
        typed = {tuple(getattr(one, name) for name in _FACTORS) for one in donors}
        return replace(entry, **dict(zip(_FACTORS, typed.pop(), strict=True))) if len(typed) == 1 else entry

    return list(map(completed, new))


def _repeat(gone: list[Entry], clashing: list[Entry], dropped: list[Entry]) -> Repeat:
    parts = []
    if clashing:
        message = _(
            "Amounts that were typed, edited or imported from elsewhere are stated again ({count:,}): {examples}"
        )
        parts.append(message.format(count=len(clashing), examples=_examples(clashing)))
    if dropped:
        message = _("Amounts of the earlier file are missing from this one ({count:,}): {examples}")
        parts.append(message.format(count=len(dropped), examples=_examples(dropped)))
    names = tuple(dict.fromkeys(filter(None, (entry.file for entry in gone))))
    return Repeat(names, len(gone), (gone or clashing or dropped)[0].year, not parts, "\n".join(parts))


def _examples(entries: list[Entry]) -> str:
    return listing([_example(entry) for entry in entries[: _EXAMPLES + 1]], _EXAMPLES)


def _example(entry: Entry) -> str:
    text = f"{locate(replace(entry, file=''))} {grouped(entry.quantity or 0)} {entry.unit}"
    return f"{text} ({entry.file})" if entry.file else text
