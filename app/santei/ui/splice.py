"""The difference between two tuples that share most of their items."""

from collections.abc import Sequence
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


def difference(old: tuple[Any, ...], new: tuple[Any, ...]) -> Splice:
    if old is new:
        return Splice(0, (), ())
    head, tail = changed_span(old, new)
    return Splice(head, old[head : len(old) - tail], new[head : len(new) - tail])
