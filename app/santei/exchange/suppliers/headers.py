"""What the header and the title of a supplier table say: its columns, its energy and unit, and its year."""

import re
from dataclasses import dataclass
from decimal import Decimal

from santei.exchange.reading.sheet import Cell, Sheet
from santei.model.parse import as_text, parse_year
from santei.model.text import fold

UNADJUSTED = "未調整"

# The first pattern that fits a header decides its column.
_COLUMNS = {
    "unadjusted": f".*{UNADJUSTED}",
    "adjusted": "調整後(?:排出)?係数",
    "basic": "(?:基礎|実)排出係数",
    "menu": "メニュー名?$",
    "area": "(?:供給|営業)[区地]域",
    "name": ".{0,6}事業者名称?$",
    "number": "(?:登録|事業者)?番号$|no.?$",
    "section": "区分$",
}
_LONGEST_HEADER = 50
_UNIT = re.compile(r"(t|kg|g)-?(?:co2)?(?:/|_per_)(kwh|mwh|千kwh|(?:千|1,?000)n?m3|n?m3|gj|mj)")
_TONNES = {"t": 0, "kg": -3, "g": -6}  # powers of ten
_PER = {"kwh": ("electricity", 0), "mwh": ("electricity", -3), "gj": ("heat", 0), "mj": ("heat", 3)}
_YEAR = r"((?:令和|平成|[rh])(?:元|[0-9]{1,2})|[0-9]{4})年度(?:\([^()]*\))?"
_YEAR_OF_USE = re.compile(rf"{_YEAR}の?(?:温室効果ガス)?(?:算定)?排出量[をの]?算定")
_YEAR_OF_RESULTS = re.compile(rf"{_YEAR}実績")


@dataclass(frozen=True)
class Header:
    rows: range
    columns: dict[str, int]
    labels: dict[str, str]  # folded, by the same keys


def text_of(cell: Cell) -> str:
    return fold(as_text(cell))


def header_at(sheet: Sheet, row: int) -> Header | None:
    """A header names the supplier and a factor. It runs on for as long as no supplier's name or figure follows."""
    if not any(re.match(_COLUMNS["name"], text_of(cell)) for cell in sheet.row(row)):
        return None
    first = row - 1 if row and _holds_factor_names(sheet, row - 1) else row
    last = row
    while last + 1 < min(sheet.height, row + 3) and _continues_header(sheet, last + 1):
        last += 1
    columns: dict[str, int] = {}
    labels: dict[str, str] = {}
    for index, cells in enumerate(sheet.columns):
        label = "".join(dict.fromkeys(map(text_of, cells[first : last + 1])))
        key = next((key for key, pattern in _COLUMNS.items() if re.match(pattern, label)), "")
        if key and len(label) <= _LONGEST_HEADER:
            if key in columns:  # a second column of the same name
                key += "+"
            columns[key], labels[key] = index, label
    factors = columns.keys() & {"basic", "adjusted", "unadjusted"}
    return Header(range(first, last + 1), columns, labels) if factors and "name" in columns else None


def _holds_factor_names(sheet: Sheet, row: int) -> bool:
    labels = [text_of(cell) for cell in sheet.row(row)]
    return sum(len(label) < 20 and label.startswith(("基礎", "調整後", UNADJUSTED)) for label in labels) > 1


def _continues_header(sheet: Sheet, row: int) -> bool:
    labels = [text_of(cell) for cell in sheet.row(row)]
    has_figure = any(re.match(r"[0-9]*\.[0-9]|[0-9]+$", label) for label in labels)
    return not has_figure and any(_UNIT.search(label) or label.endswith("係数") for label in labels)


def unit_in(label: str) -> tuple[str, Decimal] | None:
    """The energy that a unit is for, and what turns it into the unit of `rules.suppliers.UNITS`."""
    match = _UNIT.search(label)
    if match is None:
        return None
    per = "mwh" if match[2] == "千kwh" else match[2]
    energy, power = _PER.get(per) or ("gas", 3 if per in ("m3", "nm3") else 0)
    return energy, Decimal(1).scaleb(_TONNES[match[1]] + power)


def energy_named(label: str) -> str:
    names = {"電気事業者": "electricity", "ガス事業者": "gas", "ガス小売事業者": "gas", "熱供給事業者": "heat"}
    return next((energy for name, energy in names.items() if name in label), "")


def years_of_use(lines: list[str]) -> set[int]:
    """From 令和7年度の温室効果ガス排出量を算定する際に用いる係数です. The title's own year is that of the data."""
    return {parse_year(year) or 0 for line in lines for year in _YEAR_OF_USE.findall(fold(line))}


def year_of_results(lines: list[str]) -> int:
    return next((parse_year(year) or 0 for line in lines for year in _YEAR_OF_RESULTS.findall(fold(line))), 0)
