"""Rows of the farm's reference tables as choices."""

from collections.abc import Iterable

from santei.i18n import pick
from santei.methods.farm_tables import label_of, table
from santei.rules.tables import Row
from santei.ui.kit.fields import Option


def row_of(name: str, text: str) -> Row:
    """A row in which every column is empty stands for one that is not chosen yet."""
    return table(name).get(text) or Row()


def options(name: str, only: Iterable[str] | None = None) -> list[Option]:
    rows = table(name).rows
    return [
        Option(key, label_of(name, key), pick(rows[key]["hint"], rows[key]["hint_en"]), rows[key].items_of("keywords"))
        for key in (rows if only is None else only)
    ]
