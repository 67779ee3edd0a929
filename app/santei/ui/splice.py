"""The difference between two tuples that share most of their items."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from santei.engine.ledger import changed_span


class Splice(NamedTuple):
    start: int
    removed: tuple[Any, ...]
    added: tuple[Any, ...]

    def apply(self, items: tuple[Any, ...]) -> tuple[Any, ...]:
        if not self.removed and not self.added:
            return items
        return spliced(items, self.start, self.start + len(self.removed), self.added)

    def inverse(self) -> "Splice":
        return Splice(self.start, self.added, self.removed)


def spliced(items: tuple[Any, ...], start: int, stop: int, added: Sequence[Any]) -> tuple[Any, ...]:
    return items[:start] + tuple(added) + items[stop:]


# The latest revision: searching 120,000 entries for a change whose place was known would double an edit's time.
_latest: deque[tuple[tuple[Any, ...], tuple[Any, ...], Splice]] = deque(maxlen=1)


def revised(items: tuple[Any, ...], changes: Mapping[int, Any]) -> tuple[Any, ...]:
    """The items with some replaced, by position. Positions past the end add items."""
    copy = list(items)
    for position in sorted(changes):
        copy[position : position + 1] = [changes[position]]
    new, start, stop = tuple(copy), min(changes), max(changes) + 1
    _latest.append((items, new, Splice(start, items[start:stop], new[start:stop])))
    return new


def difference(old: tuple[Any, ...], new: tuple[Any, ...]) -> Splice:
    if old is new:
        return Splice(0, (), ())
    for before, after, splice in _latest:
        if before is old and after is new:
            return splice
    head, tail = changed_span(old, new)
    return Splice(head, old[head : len(old) - tail], new[head : len(new) - tail])
