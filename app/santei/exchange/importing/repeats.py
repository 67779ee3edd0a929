"""Noticing that a file has been imported before, by its name or by its content."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import chain
from operator import attrgetter

from santei.model.entry import Entry
from santei.model.project import Project


class Action(Enum):
    REPLACE = auto()  # what an earlier import of the file gave, if there was one
    ADD = auto()
    KEEP = auto()  # what is there, and take only the rest of the file; for Santei's own workbooks
    LEAVE_OUT = auto()


@dataclass(frozen=True)
class Repeat:
    names: tuple[str, ...]  # of the earlier imports
    count: int  # of their entries
    year: int
    certain: bool  # the two state the same facts, so adding would count them twice
    question: str = ""  # for one of Santei's own workbooks: the amounts that replacing would lose


def facts_stated(entries: list[Entry]) -> set[object]:
    return set(map(attrgetter("site", "activity", "kind", "equipment", "year", "month"), entries))


class Facts:
    """Which file speaks of which site, activity and month, to notice a correction that came under a new name."""

    def __init__(self) -> None:
        self._files: dict[object, str] = {}
        self._sizes: dict[str, int] = {}

    def add(self, name: str, facts: set[object]) -> None:
        self._files |= dict.fromkeys(facts, name)
        self._sizes[name] = len(facts)

    def restated_by(self, facts: set[object]) -> list[str]:
        shared = Counter(filter(None, map(self._files.get, facts)))
        return sorted(name for name, count in shared.items() if count * 2 > min(self._sizes[name], len(facts)))


class History:
    def __init__(self, project: Project) -> None:
        self._digests = {file.name: file.digest for file in project.imports.files}
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in project.entries:
            if entry.file:
                self._entries[entry.file].append(entry)

    @cached_property
    def _facts(self) -> Facts:
        facts = Facts()
        for name, entries in self._entries.items():
            facts.add(name, facts_stated(entries))
        return facts

    @property
    def names(self) -> set[str]:
        return set(self._entries)

    def repeat_of(self, name: str, digest: str, entries: list[Entry]) -> Repeat | None:
        """The same name in another year is no repeat: it comes back every year."""
        if not entries or not self._entries:
            return None
        same = [old for old in self._entries if self._digests.get(old) == digest]
        named = [old for old in self._entries if bare(old) == bare(name)]
        year = _main_year(entries)
        rivals = [old for old in dict.fromkeys(same + named) if _main_year(self._entries[old]) == year]
        certain = [old for old in rivals if _overlap(self._entries[old], entries)]
        names = certain or same or [old for old in rivals if "/" not in old or "/" not in name or old == name]
        names = names or self._facts.restated_by(facts_stated(entries))
        if not names:
            return None
        earlier = list(chain.from_iterable(self._entries[old] for old in names))
        return Repeat(tuple(names), len(earlier), _main_year(earlier), bool(certain))


@lru_cache(maxsize=4096)
def bare(name: str) -> str:
    """Without the folder and number that tell namesakes apart. Pasted tables have no suffix, and no name to share."""
    return re.sub(r"^.*/|(?<=\.\w{3}) \(\d+\)$|(?<=\.\w{4}) \(\d+\)$", "", name).casefold()


def _main_year(entries: list[Entry]) -> int:
    year: int = Counter(map(attrgetter("year"), entries)).most_common(1)[0][0]
    return year


def _overlap(old: list[Entry], new: list[Entry]) -> bool:
    """Whether most of the old amounts are stated again, for the same month or the whole year."""
    months: dict[tuple[str, str], set[int]] = defaultdict(set)
    for entry in new:
        months[entry.site, entry.activity].add(entry.month)
    again = ((entry.month, months.get((entry.site, entry.activity))) for entry in old)
    return sum(not month or month in stated or 0 in stated for month, stated in again if stated) * 2 > len(old)
