"""The names of models, stages, sectors and the rest: an id in the results, and Japanese in the workbook."""

from collections.abc import Iterable, Mapping
from functools import cache

from santei.i18n import _, pick
from santei.model.text import fold
from santei.ods.schema import layout
from santei.rules.offices import prefectures
from santei.rules.tables import read_table

UNALLOCATED = "unallocated"  # the sector or region of a mass whose key cannot be used
CLOSED = ("model", "stage", "sector", "prefecture", "family", "split", "constant")  # the user cannot add to these


@cache
def _names() -> dict[str, dict[str, tuple[str, str]]]:
    names = {
        "prefecture": {one.code: (one.name, one.name_en) for one in prefectures()},
        "constant": {key: (one.heading, "") for key, one in layout().tables["constants"].constants.items()},
    }
    for row in read_table("ods/names"):
        names.setdefault(row["dimension"], {})[row["id"]] = (row["name"], row["name_en"])
    return names


@cache
def _ids(dimension: str) -> dict[str, str]:
    return {fold(word): key for key, words in _names().get(dimension, {}).items() for word in (key, *words) if word}


def members(dimension: str) -> list[str]:
    return list(_names().get(dimension, {}))


def find(dimension: str, text: str) -> str | None:
    return _ids(dimension).get(fold(text))


def japanese(dimension: str, key: str) -> str:
    return _names().get(dimension, {}).get(key, (key, ""))[0]


def label(dimension: str, key: str) -> str:
    return _("Not allocated") if key == UNALLOCATED else pick(*_names().get(dimension, {}).get(key, (key, "")))


def source_label(model: str, stage: str) -> str:
    return pick("{}（{}）", "{} ({})").format(label("model", model), label("stage", stage))


def describe(keys: Mapping[str, object]) -> str:
    """A row as the workbook words it."""
    headings = layout().dimensions
    return " / ".join(f"{headings[name]} {japanese(name, str(key))}" for name, key in keys.items() if key != "")


def some(texts: Iterable[str], most: int = 3) -> str:
    listed = list(dict.fromkeys(texts))
    named = pick("、", ", ").join(listed[:most])
    return named if len(listed) <= most else _("{named} and {count} more").format(named=named, count=len(listed) - most)
