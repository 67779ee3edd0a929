"""The difference between two tuples that share most of their items."""

from collections.abc import Mapping, Sequence
from itertools import compress, count
from operator import is_not
from typing import Any, NamedTuple

Items = tuple[Any, ...]


class Splice(NamedTuple):
    start: int
    removed: Items
    added: Items

    def apply(self, items: Items) -> Items:
        if not self.removed and not self.added:
            return items
        return spliced(items, self.start, self.start + len(self.removed), self.added)

    def inverse(self) -> "Splice":
        return Splice(self.start, self.added, self.removed)

    def changes(self) -> tuple[list[Any], list[Any]]:
        """The items that went and those that came, less those that only lie between two changes."""
        if len(self.removed) == len(self.added):
            changed = list(map(is_not, self.removed, self.added))
            return list(compress(self.removed, changed)), list(compress(self.added, changed))
        if (gone := _left_out(self.removed, self.added)) is not None:
            return gone, []
        if (come := _left_out(self.added, self.removed)) is not None:
            return [], come
        return list(self.removed), list(self.added)


# The latest revision: searching 120,000 entries for a change whose place was known would double an edit's time.
_latest: tuple[Items, Items, Splice] = ((), (), Splice(0, (), ()))


def spliced(items: Items, start: int, stop: int, added: Sequence[Any]) -> Items:
    global _latest
    copy = list(items)
    copy[start:stop] = added
    new = tuple(copy)
    _latest = items, new, Splice(start, items[start:stop], tuple(added))
    return new


def revised(items: Items, changes: Mapping[int, Any]) -> Items:
    """The items with some replaced, by position. Positions that follow on from the end add items."""
    start, stop = min(changes), max(changes) + 1
    return spliced(items, start, stop, [changes[at] if at in changes else items[at] for at in range(start, stop)])


def difference(old: Items, new: Items) -> Splice:
    if old is new:
        return Splice(0, (), ())
    before, after, splice = _latest
    if before is old and after is new:
        return splice
    shorter = min(len(old), len(new))
    head = next(compress(count(), map(is_not, old, new)), shorter)
    tail = min(next(compress(count(), map(is_not, reversed(old), reversed(new))), shorter), shorter - head)
    return Splice(head, old[head : len(old) - tail], new[head : len(new) - tail])


def _left_out(whole: Items, part: Items) -> list[Any] | None:
    """What must be left out of `whole` to give `part`. None if that is not enough."""
    if len(part) > len(whole):
        return None
    rest, found = [], 0
    for item in whole:
        if found < len(part) and item is part[found]:
            found += 1
        else:
            rest.append(item)
    return rest if found == len(part) else None
