"""What a calculator is made of. docs/methods.md describes the files."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple

import msgspec

from santei.i18n import pick
from santei.paths import DATA
from santei.rules.catalogue import catalogue
from santei.rules.tables import rows_of

HISTORICAL = "historical"  # the input that opts for the values of a past year
GAS = "gas"  # the input that names the substance used
_BLENDS = "blend"

Condition = dict[str, tuple[str, ...]]  # each of these inputs must have one of its values
Chosen = Mapping[str, Collection[str]]  # a substance stands for its family too


def holds(condition: Condition, chosen: Chosen) -> bool:
    return all(set(values) & set(chosen.get(symbol, ())) for symbol, values in condition.items())


def condition_of(text: str) -> Condition:
    """From "cell=VSS|HSS gas=PFC"."""
    pairs = (part.split("=") for part in text.split())
    return {symbol: tuple(values.split("|")) for symbol, values in pairs}


class Text(NamedTuple):
    ja: str = ""
    en: str = ""

    def __str__(self) -> str:
        return pick(*self)


class _Declared(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Choice(_Declared, frozen=True):
    value: str
    label: Text = Text()
    kind: str = ""  # of the statutory source

    def __str__(self) -> str:
        return str(self.label) or self.value


class Input(_Declared, frozen=True):
    symbol: str
    label: Text
    unit: str = ""
    aliases: tuple[str, ...] = ()
    when: Condition = {}
    maximum: Decimal | None = None
    usual: tuple[Decimal, Decimal] | None = None  # a rule of thumb, where no default gives a range
    never_fraction: bool = False  # a per cent value that cannot be 1 or less
    own: bool = False  # the defaults only serve to compare the plant's value with
    choices: str = ""
    only: tuple[str, ...] = ()
    substances: tuple[str, ...] = ()  # families
    optional: bool = False  # a choice that can be left open

    @property
    def is_choice(self) -> bool:
        return bool(self.choices or self.substances)

    @property
    def name(self) -> str:
        return pick(f"{self.label.ja}（{self.symbol}）", f"{self.label.en} ({self.symbol})")

    def options(self) -> list[Choice]:
        if self.choices:
            return [one for one in _shared().choices[self.choices] if not self.only or one.value in self.only]
        known = catalogue().substances.rows
        pure = {name for name, row in known.items() if row.family in self.substances and not row.components}
        mixed = {name for name, row in known.items() if any(part in pure for part, _share in row.components)}
        return [Choice(name) for name in known if name in pure or (name in mixed and _BLENDS in self.substances)]


class Intermediate(_Declared, frozen=True):
    symbol: str
    label: Text
    unit: str
    formula: str


class Output(_Declared, frozen=True):
    formula: str
    unit: Literal["kg", "t", "Gg"]
    gas: str = ""  # empty: the substance used
    when: Condition = {}
    needs: str = ""  # without this input the gas is not calculated
    expected: bool = False  # and that is worth a warning


class Source(_Declared, frozen=True):
    activity: str  # the catalogue's name, if the statute lists it
    when: Condition = {}
    any_kind: bool = False


class Method(_Declared, frozen=True):
    name: str
    title: Text
    reference: str
    sources: tuple[Source, ...]  # the first that holds
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    steps: tuple[Intermediate, ...] = ()
    place: str = ""
    part: str = ""  # set where it gives only a part of its source, to be added to the others
    note: Text = Text()

    @property
    def citation(self) -> str:
        equation = self.place[:1].isdigit()
        return cite(self.reference, pick(f"式{self.place}", f"equation {self.place}") if equation else self.place)


class Question(_Declared, frozen=True):
    id: str
    text: Text
    yes: str
    no: str


class Advice(_Declared, frozen=True):
    id: str
    text: Text
    methods: tuple[str, ...] = ()


class Group(_Declared, frozen=True):
    title: Text
    methods: tuple[str, ...]
    questions: tuple[Question, ...] = ()
    advice: tuple[Advice, ...] = ()
    note: Text = Text()

    def follow(self, answers: Mapping[str, bool | None]) -> tuple[list[Question], Advice | None]:
        """The questions that the answers lead through, and the advice once the last is answered."""
        questions = {question.id: question for question in self.questions}
        asked, place = [], next(iter(questions), "")
        while place in questions:
            asked.append(question := questions[place])
            answer = answers.get(place)
            place = "" if answer is None else question.yes if answer else question.no
        return asked, next((advice for advice in self.advice if advice.id == place), None)


@dataclass(frozen=True)
class Default:
    when: Condition
    value: str  # a formula, since some are a share of another input
    spread: tuple[Decimal, Decimal] | None  # per cent below and above
    reference: str
    place: str
    doubts: tuple[Text, ...]

    @property
    def citation(self) -> str:
        return cite(self.reference, self.place)


class _Shared(_Declared, frozen=True):
    references: dict[str, Text]
    doubts: dict[str, Text]
    choices: dict[str, tuple[Choice, ...]]


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / "methods" / name).read_text(encoding="utf-8"))


@cache
def _shared() -> _Shared:
    return msgspec.convert(_read("shared.toml"), _Shared)


def cite(reference: str, place: str) -> str:
    return f"{_shared().references[reference]} {place}".strip()


@cache
def groups() -> tuple[Group, ...]:
    return msgspec.convert(_read("groups.toml")["groups"], tuple[Group, ...])


@cache
def methods() -> dict[str, Method]:
    return {
        name: msgspec.convert({"name": name, **fields}, Method)
        for path in sorted((DATA / "methods").glob("calculators-*.toml"))
        for name, fields in _read(path.name)["methods"].items()
    }


@cache
def defaults(method: str, symbol: str) -> list[Default]:
    return [
        Default(
            condition_of(row["when"]),
            row["value"],
            (Decimal(row["minus"]), Decimal(row["plus"])) if row["plus"] else None,
            methods()[method].reference,
            row["place"],
            tuple(_shared().doubts[doubt] for doubt in row.items_of("doubts")),
        )
        for row in rows_of("methods/defaults")
        if method in row.items_of("method") and row["symbol"] == symbol
    ]
