"""Finding a supplier by the name that people write. A name that fits several suppliers is never guessed."""

import difflib
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache

from santei.model.suppliers import SupplierRow, SupplierTable
from santei.model.text import fold
from santei.rules.tables import read_table

_LEGAL_FORM = re.compile(r"株式会社|有限会社|合同会社|(?:一般|公益)[財社]団法人|\((?:株|有|同|一社|一財|公財|公社)\)")
# Long-vowel marks go too: the ministries print V-Power with one, and people add or drop them freely.
_PUNCTUATION = re.compile(r"[()\[\]ー.\-]")
_FORMER_NAME = re.compile(r"(.+?)\(旧:(.+)\)")
_SECOND_NAME = re.compile(r"(.+?\(株\))\((.+)\)")
_BRANCH = re.compile(r"[一-龥々]{0,4}(?:本社|本店|支社|支店|営業所)")
_SEVERAL = re.compile(r"[,、/]")
_LIKENESS = 0.7


@dataclass(frozen=True)
class Supplier:
    label: str  # the printed name, with a mark where two suppliers share it
    rows: tuple[SupplierRow, ...]

    @property
    def grid(self) -> bool:
        return self.rows[0].grid


@cache
def _spellings() -> list[tuple[str, str]]:
    return [(fold(row["written"]), fold(row["meaning"])) for row in read_table("suppliers/spellings")]


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    key = _LEGAL_FORM.sub("", fold(name))
    for written, meaning in _spellings():
        key = key.replace(written, meaning)
    return _PUNCTUATION.sub("", key)


@lru_cache(maxsize=8192)
def _names(printed: str) -> tuple[list[str], list[str]]:
    """The keys of today's names and of former ones, from "カナデビア(株)（旧:日立造船(株)）"."""
    if match := _FORMER_NAME.fullmatch(fold(printed)):
        return [name_key(match[1]), name_key(printed)], [name_key(match[2])]
    match = _SECOND_NAME.fullmatch(fold(printed))
    return [name_key(name) for name in (*(match.groups() if match else ()), printed)], []


class Directory:
    """The suppliers of one table."""

    def __init__(self, table: SupplierTable) -> None:
        groups: dict[tuple[str, str, bool], list[SupplierRow]] = defaultdict(list)
        for row in table.rows:
            groups[row.number, row.name, row.grid].append(row)
        namesakes: dict[str, list[SupplierRow]] = defaultdict(list)
        for rows in groups.values():
            namesakes[_names(rows[0].name)[0][0]].append(rows[0])
        self.suppliers = [
            Supplier(_label(rows[0], namesakes[_names(rows[0].name)[0][0]]), tuple(rows)) for rows in groups.values()
        ]
        self._current: dict[str, list[Supplier]] = defaultdict(list)
        self._former: dict[str, list[Supplier]] = defaultdict(list)
        for supplier in self.suppliers:
            self._index(supplier)

    def _index(self, supplier: Supplier) -> None:
        row = supplier.rows[0]
        current, former = _names(row.name)
        keys = {*current, name_key(supplier.label)}
        if row.number and not row.grid:
            keys |= {name_key(row.number), name_key(row.number + row.name)}
        for key in keys:
            self._current[key].append(supplier)
        for key in former:
            self._former[key].append(supplier)

    def find(self, written: str) -> list[Supplier]:
        """Every supplier that goes by this name: none, the one meant, or several."""
        key = name_key(written)
        if key in self._current or key in self._former:
            return self._current.get(key) or self._former[key]
        for end in range(len(key) - 2, 1, -1):
            if key[:end] in self._current or key[:end] in self._former:
                return self.find(key[:end]) if _BRANCH.fullmatch(key[end:]) else []
        return []

    def is_former_name(self, written: str) -> bool:
        return name_key(written) in self._former and name_key(written) not in self._current

    def search(self, text: str) -> list[Supplier]:
        """Suppliers that the text may mean, the likeliest first. Only for a person to choose from."""
        key = name_key(text)
        if not key:
            return self.suppliers
        names = [*self._current.items(), *self._former.items()]
        alike = difflib.get_close_matches(key, [name for name, _ in names], 5, _LIKENESS)
        found = [supplier for part in _SEVERAL.split(fold(text)) for supplier in self.find(part)]
        found += [supplier for name, group in names if name.startswith(key) for supplier in group]
        found += [supplier for name, group in names if key in name for supplier in group]
        found += [supplier for name, group in names if len(name) > 3 and name in key for supplier in group]
        found = found or [supplier for name in alike for supplier in self.find(name)]
        return list({supplier.label: supplier for supplier in found}.values())


def _label(row: SupplierRow, namesakes: list[SupplierRow]) -> str:
    if len(namesakes) == 1:
        return row.name
    if sum(other.grid == row.grid for other in namesakes) == 1:
        return f"{row.name} [{'送配電' if row.grid else '小売'}]"
    return f"{row.name} [{row.number}]"


@lru_cache(maxsize=32)
def directory(table: SupplierTable) -> Directory:
    return Directory(table)
