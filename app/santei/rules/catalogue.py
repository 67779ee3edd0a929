"""The ledger's vocabulary: what can be entered, whatever the scheme or year."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from santei.i18n import _, pick
from santei.model.text import fold
from santei.rules.names import Index
from santei.rules.names import UnknownName as UnknownName
from santei.rules.tables import Row, read_table


@dataclass(frozen=True)
class Named:
    name: str  # Japanese; this is what entries hold
    name_en: str

    @property
    def label(self) -> str:
        return pick(self.name, self.name_en)


@dataclass(frozen=True)
class Topic(Named):
    id: str
    questions: tuple[str, str]
    facility_types: tuple[str, ...]

    @property
    def question(self) -> str:
        return pick(*self.questions)


@dataclass(frozen=True)
class Kind(Named):
    unit: str
    aliases: tuple[str, ...]


@dataclass(frozen=True)
class Activity(Named):
    topic: str
    unit: str  # the statutory SHK unit, in which a user's own factor is given
    units: tuple[str, ...]  # to offer, the usual one first
    aliases: tuple[str, ...]
    keywords: tuple[str, ...]
    stock: bool
    hints: tuple[str, str]

    @property
    def hint(self) -> str:
        return pick(*self.hints)


@dataclass(frozen=True)
class Substance:
    name: str
    family: str
    components: tuple[tuple[str, Fraction], ...]  # of a blend: substance and share of the mass


def _aliases(row: Row) -> tuple[str, ...]:
    """The statute ends a proviso with 。, which people leave out."""
    listed = row.items_of("aliases")
    return (*listed, *(alias.replace("。", "") for alias in listed if "。" in alias), row["name_en"])


def _activity(row: Row) -> Activity:
    return Activity(
        row["activity"],
        row["name_en"],
        row["topic"],
        row["unit"],
        row.items_of("units") or (row["unit"],),
        row.items_of("aliases"),
        row.items_of("keywords"),
        row["stock"] == "yes",
        (row["hint"], row["hint_en"]),
    )


def _topic(row: Row) -> Topic:
    questions = (row["question"], row["question_en"])
    return Topic(row["name"], row["name_en"], row["topic"], questions, row.items_of("facility_types"))


def _kinds() -> dict[str, list[tuple[str, tuple[str, ...], Kind]]]:
    rows: dict[str, list[tuple[str, tuple[str, ...], Kind]]] = {}
    for row in read_table("catalogue/kinds"):
        kind = Kind(row["kind"], row["name_en"], row["unit"], row.items_of("aliases"))
        for activity in row.items_of("activity"):
            rows.setdefault(activity, []).append((kind.name, _aliases(row), kind))
    return rows


def _spellings(*names: str) -> list[str]:
    """The hyphen is often left out, and a Japanese keyboard types it as a long vowel."""
    return [name.replace("-", dash) for name in names for dash in ("-", "", "ー")]


def _substances() -> Index[Substance]:
    blends: dict[str, list[tuple[str, Fraction]]] = {}
    for row in read_table("catalogue/blends"):
        blends.setdefault(row["blend"], []).append((row["substance"], Fraction(row["share"]) / 100))
    rows = {row["substance"]: row for row in read_table("catalogue/substances")}
    return Index(
        (name, _spellings(name, *_aliases(row)), Substance(name, row["family"], tuple(blends.get(name, ()))))
        for name, row in rows.items()
    )


class Catalogue:
    """The `find_*` methods take a name as people write it, and raise UnknownName with candidates."""

    def __init__(self) -> None:
        self.topics = {row["topic"]: _topic(row) for row in read_table("catalogue/topics")}
        self.facility_types = [
            Named(row["facility_type"], row["name_en"]) for row in read_table("catalogue/facility-types")
        ]
        self.activities = Index(
            (row["activity"], _aliases(row), _activity(row)) for row in read_table("catalogue/activities")
        )
        self.equipment = Index(
            (row["equipment"], _aliases(row), Named(row["equipment"], row["name_en"]))
            for row in read_table("catalogue/equipment")
        )
        self._kinds = _kinds()
        self._indexed_kinds: dict[str, Index[Kind]] = {}

    @cached_property
    def substances(self) -> Index[Substance]:
        return _substances()

    def kinds(self, activity: str) -> Index[Kind]:
        if activity not in self._indexed_kinds:
            self._indexed_kinds[activity] = Index(self._kinds.get(activity, ()))
        return self._indexed_kinds[activity]

    def activity_name(self, text: str) -> str:
        """The catalogue's name for an activity. One that it lacks stays as written."""
        activity = self.activities.get(text)
        return activity.name if activity else text

    def find_activity(self, text: str) -> Activity:
        return self.activities.find(text, _("The activity"))

    def find_kind(self, activity: str, text: str) -> Kind:
        return self.kinds(activity).find(text, _("The kind"))

    def find_equipment(self, text: str) -> Named:
        return self.equipment.find(text, _("The equipment"))

    def find_substance(self, text: str) -> Substance:
        return self.substances.find(text, _("The substance"))

    def search(self, text: str) -> list[Activity]:
        """Activities that every word of `text` points to, best first."""
        words = [fold(word) for word in text.split()]
        ranks = {name: [self._rank(word, row) for word in words] for name, row in self.activities.rows.items()}
        found = sorted((name for name, rank in ranks.items() if all(rank)), key=lambda name: -sum(ranks[name]))
        return [self.activities.rows[name] for name in found]

    def _rank(self, word: str, activity: Activity) -> int:
        names = [fold(name) for name in (activity.name, activity.name_en, *activity.aliases)]
        keywords = [fold(keyword) for keyword in activity.keywords]
        kinds = self.kinds(activity.name).rows.values()
        tests = (
            any(word in fold(text) for kind in kinds for text in (kind.name, kind.name_en, *kind.aliases)),
            any(word in keyword or (len(keyword) > 1 and keyword in word) for keyword in keywords),
            any(word in name for name in names),
            word in keywords,
            word in names,
        )
        return max((rank for rank, passed in enumerate(tests, 1) if passed), default=0)


@cache
def catalogue() -> Catalogue:
    return Catalogue()
