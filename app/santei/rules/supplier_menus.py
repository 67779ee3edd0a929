"""Which of a supplier's rows a customer's menu means. For gas and heat, the menu also names the supply area."""

import re
from collections.abc import Sequence

from santei.model.suppliers import SupplierRow
from santei.model.text import fold

RESIDUAL = "残差"
WHOLE = "事業者全体"

_LETTER = re.compile(r"(?:メニュー|menu)?([a-z]{1,2})(?:メニュー)?(?:\(?残差\)?)?")
_RESIDUAL = re.compile(r"(?:メニュー)?\(?残差\)?")
_MENU_AT_END = re.compile(r"(?:メニュー[a-z]{1,2}|(?<![a-z])[a-z]|\(?残差\)?)$")


def menu_key(menu: str) -> str:
    """ "a" for メニューA, Ａ or Aメニュー. A tariff such as 従量電灯B stays itself, and so matches no row."""
    key = fold(menu)
    if match := _LETTER.fullmatch(key):
        return match[1]
    if _RESIDUAL.fullmatch(key):
        return RESIDUAL
    return WHOLE if WHOLE in key or key.strip("()") == "参考値" else key


def row_label(row: SupplierRow, rows: Sequence[SupplierRow]) -> str:
    """What to write as the menu to get this one of a supplier's rows."""
    several_areas = any(other.area != row.area for other in rows)
    return " ".join(filter(None, (row.area if several_areas else "", row.menu)))


def split_area(rows: Sequence[SupplierRow], written: str) -> tuple[list[str], str]:
    """The areas that the text may mean (all, if it names none), and the rest of the text."""
    areas, key = list(dict.fromkeys(row.area for row in rows)), fold(written)
    if named := [area for area in areas if area and key.startswith(fold(area))]:
        area = max(named, key=len)
        return [area], key.removeprefix(fold(area))
    for part in (key, _MENU_AT_END.sub("", key)):
        if len(part) > 1 and (named := [area for area in areas if part in fold(area)]):
            return named, key.removeprefix(part)
    return areas, written


def listed(rows: Sequence[SupplierRow], menu: str) -> list[SupplierRow]:
    """The rows of the menu named."""
    key = menu_key(menu)
    if key == RESIDUAL:
        return [row for row in rows if RESIDUAL in row.menu]
    return [row for row in rows if key and menu_key(row.menu) == key]


def for_other_customers(rows: Sequence[SupplierRow]) -> SupplierRow | None:
    """The row of one area for a menu that is not listed: 残差, else the whole supplier's. Never just the last."""
    return next(iter(listed(rows, RESIDUAL) or listed(rows, WHOLE) or [row for row in rows if not row.menu]), None)
