"""A value for each site, worked out again only for the sites that an edit has reached."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import compress
from operator import is_not
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from santei.ui.session import Session

T = TypeVar("T")
BySite = Mapping[str, object]


class PerSite(Generic[T]):
    def __init__(self, compute: Callable[[Session, str], Collection[T]]) -> None:
        self._compute = compute
        self._kept: WeakKeyDictionary[Session, tuple[object, list[BySite], dict[str, Collection[T]]]]
        self._kept = WeakKeyDictionary()

    def values(self, session: Session, sources: Sequence[BySite], context: object = None) -> Iterable[Collection[T]]:
        """The non-empty values for the sites of the first source. `context` is all else that they depend on."""
        old_context, old_sources, values = self._kept.get(session, (None, [], {}))
        if old_sources and context == old_context:
            stale = [name for old, new in zip(old_sources, sources, strict=True) for name in _changed(old, new)]
        else:
            stale, values = list(sources[0]), {}
        for name in dict.fromkeys(stale):
            if name in sources[0] and (value := self._compute(session, name)):
                values[name] = value
            else:
                values.pop(name, None)
        self._kept[session] = (context, [dict(source) for source in sources], values)
        return values.values()


def _changed(old: BySite, new: BySite) -> Iterable[str]:
    if list(old) == list(new):  # the usual edit, compared without a Python loop
        return compress(new, map(is_not, old.values(), new.values()))
    return [name for name in {**old, **new} if old.get(name) is not new.get(name)]
