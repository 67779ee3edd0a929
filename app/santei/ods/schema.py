"""What data/ods/tables.toml and models.toml declare."""

from functools import cache
from typing import Literal

import msgspec

from santei.model.record import Record
from santei.paths import DATA

_SCALES = {"t": 1000, "g": 0.001, "%": 0.01}


class Number(Record, frozen=True):
    label: str
    unit: str = ""
    least: int = 0
    whole: bool = False
    flag: bool = False
    blank: float | None = None  # what an empty cell stands for; None if it must be filled

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def scale(self) -> float:
        """To kilograms, or to a share of one."""
        return _SCALES.get(self.unit, 1)


class TableSpec(Record, frozen=True):
    sheet: str
    about: str
    marked_keys: tuple[str, ...] = msgspec.field(name="keys")
    marked_names: tuple[str, ...] = msgspec.field(name="names", default=())
    numbers: dict[str, Number] = {}
    constants: dict[str, Number] = {}
    carried: tuple[str, ...] | None = None
    complete: str = ""
    optional: bool = False
    model: str = ""

    @property
    def keys(self) -> list[str]:
        return [key.rstrip("?") for key in self.marked_keys]

    @property
    def dimensions(self) -> list[str]:
        return [*self.keys, *(name.rstrip("?") for name in self.marked_names)]

    @property
    def headings(self) -> dict[str, str]:
        named = {name: layout().dimensions[name] for name in self.dimensions}
        return named | {name: number.heading for name, number in self.numbers.items()}

    def may_be_blank(self, dimension: str) -> bool:
        return f"{dimension}?" in (*self.marked_keys, *self.marked_names)


class Layout(Record, frozen=True):
    dimensions: dict[str, str]
    tables: dict[str, TableSpec]


class Undefined(Record, frozen=True):
    """A mass of which the method says nothing, and the input that would settle it."""

    formula: str
    at: str


class Source(Record, frozen=True):
    """One stage of one model."""

    model: str
    stage: str
    about: str
    about_en: str
    processes: dict[str, str]
    undefined: Undefined | None = None
    rival: str = ""  # another model of the same emissions


class Check(Record, frozen=True):
    formula: str
    must: Literal["add_up", "exceed_zero", "not_fall", "be_zero"]
    at: str


class Method(Record, frozen=True):
    definitions: dict[str, str]
    splits: dict[str, str]
    sources: tuple[Source, ...]
    checks: tuple[Check, ...]


@cache
def layout() -> Layout:
    return msgspec.toml.decode((DATA / "ods" / "tables.toml").read_bytes(), type=Layout)


@cache
def method() -> Method:
    return msgspec.toml.decode((DATA / "ods" / "models.toml").read_bytes(), type=Method)
