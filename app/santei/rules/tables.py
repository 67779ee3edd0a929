"""Reading the CSV tables under data/."""

import csv
from collections.abc import Iterator
from functools import cache

from santei.paths import DATA

_OPEN_END = 9999


class Row(dict[str, str]):
    """A table row in which a column that was left out is empty."""

    def __missing__(self, column: str) -> str:
        return ""

    def items_of(self, column: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self[column].split("|"))))

    @property
    def years(self) -> range:
        return range(int(self["from"] or 0), int(self["to"] or _OPEN_END) + 1)


def read_table(name: str) -> Iterator[Row]:
    """The rows of `name`.csv, then of every `name`-*.csv beside it. `name` is relative to data/."""
    base = DATA / name
    for path in [*base.parent.glob(f"{base.name}.csv"), *sorted(base.parent.glob(f"{base.name}-*.csv"))]:
        with path.open(encoding="utf-8-sig", newline="") as file:
            yield from map(Row, csv.DictReader(file, restval=""))


@cache
def rows_of(name: str) -> tuple[Row, ...]:
    """As `read_table`, kept for a table that is searched again and again."""
    return tuple(read_table(name))
