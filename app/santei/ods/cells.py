"""One cell of the inputs. Each reader raises ParseError with the cause."""

from santei.i18n import _
from santei.model.parse import (
    YEARS,
    ParseError,
    as_text,
    is_blank,
    parse_number,
    parse_quantity,
    parse_year,
    parse_yes_no,
)
from santei.model.text import fold
from santei.ods import names
from santei.ods.schema import Number
from santei.rules.offices import prefecture_code

Key = str | int

OLDEST = len(YEARS)
_YEAR_COLUMNS = ("year", "cohort", "first", "last")


def is_whole(dimension: str) -> bool:
    return dimension in (*_YEAR_COLUMNS, "age")


def read_number(cell: object, spec: Number) -> float | None:
    """As written, in the column's unit. None is a blank that the column allows."""
    if is_blank(cell):
        if spec.blank is None:
            raise ParseError(_("The cell is empty, which is not zero. Enter the figure, or 0 if there was none."))
        return None
    if spec.flag:
        return float(bool(parse_yes_no(cell)))
    amount, unit = parse_quantity(cell)
    if amount is None or (unit and fold(unit) != fold(spec.unit)):
        raise ParseError(
            _("Write the number alone, in the unit of the heading “{heading}”.").format(heading=spec.heading)
        )
    if amount < spec.least:
        raise ParseError(_("Write a number that is {limit} or more.").format(limit=spec.least))
    if most := {"%": 100, "年": OLDEST - 1}.get(spec.unit):
        _at_most(float(amount), most)
    if spec.whole and amount % 1:
        raise ParseError(_("Write a whole number."))
    return float(amount)


def _at_most(amount: float, most: int) -> None:
    if amount > most:
        raise ParseError(_("Write a number that is {limit} or less.").format(limit=most))


def read_key(cell: object, dimension: str, may_be_blank: bool) -> Key:
    if is_blank(cell):
        if not may_be_blank:
            raise ParseError(_("The cell is empty. Fill it in, or delete the row."))
        return YEARS[-1] if dimension == "last" else ""
    if dimension == "age":
        return int(read_number(cell, Number("", "年", whole=True)) or 0)
    if dimension in _YEAR_COLUMNS:
        return _read_year(cell)
    if not isinstance(cell, str):
        parse_number(cell)  # an error value or a date is no name
    return _read_name(as_text(cell), dimension)


def _read_year(cell: object) -> int:
    year = parse_year(cell)
    if year is None or year not in YEARS:
        raise ParseError(_("Give a year from {first} to {last}.").format(first=YEARS[0], last=YEARS[-1]))
    return year


def _read_name(text: str, dimension: str) -> str:
    if dimension == "prefecture":
        if code := prefecture_code(text.zfill(2)) or prefecture_code(text):
            return code
        raise ParseError(_("“{name}” is not a prefecture. Write its name or its code.").format(name=text))
    if key := names.find(dimension, text):
        return key
    if dimension in names.CLOSED:
        choices = names.some((names.japanese(dimension, key) for key in names.members(dimension)), 10)
        raise ParseError(_("“{name}” is not one of: {choices}").format(name=text, choices=choices))
    return text
