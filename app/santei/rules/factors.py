"""The numbers of the law, each with its provision, and the formulas that combine them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property

from santei.rules.tables import Row, rows_of

COMMON = "common"
_KILOGRAMS = "[kg]"
_OPERATOR = re.compile(r"\s*([*/+])\s*")
_SIGNS = {"*": " × ", "/": " ÷ ", "+": " + "}


@dataclass(frozen=True)
class Factor:
    label: str
    text: str  # as printed: "0.0140", "44/12"
    unit: str
    provision: str
    value: Fraction
    id: str = ""

    @classmethod
    def of(cls, label: str, value: str | Decimal, unit: str, provision: str, id: str = "") -> "Factor":
        text = value if isinstance(value, str) else f"{value:f}"
        return cls(label, text, unit, provision, Fraction(text), id)

    @classmethod
    def from_row(cls, row: Row) -> "Factor":
        return cls.of(row["label"], row["value"], row["unit"], row["provision"], row["id"])

    @property
    def is_heat_value(self) -> bool:
        return self.unit.startswith(("GJ/", "MJ/"))


ONE = Factor.of("", "1", "", "")  # for a reciprocal: "1 / density"


@dataclass(frozen=True)
class Formula:
    """A sum of products of factors. With no factors it is 1."""

    factors: tuple[Factor, ...] = ()
    operators: tuple[str, ...] = ()
    kilograms: bool = False  # the printed numbers give kilograms; `value` is always in tonnes

    @cached_property
    def value(self) -> Fraction:
        products = [Fraction(1)]
        for operator, item in zip(("*", *self.operators), self.factors, strict=False):
            if operator == "+":
                products.append(item.value)
            else:
                products[-1] *= item.value if operator == "*" else 1 / item.value
        return sum(products, Fraction(0)) / (1000 if self.kilograms else 1)

    def __str__(self) -> str:
        signs = ("", *map(_SIGNS.__getitem__, self.operators))
        text = "".join(sign + item.text for sign, item in zip(signs, self.factors, strict=False))
        text = f"({text})" if "+" in self.operators else text or "1"
        return f"{text} ÷ 1,000" if self.kilograms else text


@cache
def factors(scheme: str, year: int) -> dict[str, Factor]:
    """A scheme's own factors for a year, then the common ones, by id."""
    own = {row["id"]: Factor.from_row(row) for row in rows_of(f"law/{scheme}/factors") if year in row.years}
    return own if scheme == COMMON else own | factors(COMMON, year)


def factor(scheme: str, id: str, year: int) -> Factor:
    return factors(scheme, year)[id]


def gwp(substance: str, year: int) -> Factor | None:
    """None if the substance was no greenhouse gas in law that year."""
    return factors(COMMON, year).get(f"gwp.{substance}")


@cache
def formula(text: str, scheme: str, year: int, activity: str = "", kind: str = "") -> Formula:
    body = text.removesuffix(_KILOGRAMS).strip()
    parts = _OPERATOR.split(body) if body else []
    ids = (part.format(activity=activity, kind=kind) for part in parts[::2])
    found = tuple(ONE if id == ONE.text else factor(scheme, id, year) for id in ids)
    return Formula(found, tuple(parts[1::2]), text.endswith(_KILOGRAMS))
