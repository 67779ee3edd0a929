"""Finding a catalogue row by what a person calls it."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from santei.i18n import _, sentences
from santei.model.finding import SanteiError
from santei.model.text import fold

T = TypeVar("T")
MOST_CANDIDATES = 8


class UnknownName(SanteiError):
    """A name that matches no row, or more than one."""

    def __init__(self, message: str, candidates: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.candidates = tuple(candidates)


class Index(Generic[T]):
    """Rows by name and alias. A row's own name wins over another's alias; a shared alias is never guessed."""

    def __init__(self, rows: Iterable[tuple[str, Iterable[str], T]]) -> None:
        self.rows: dict[str, T] = {}
        self._names: dict[str, list[str]] = {}
        for name, aliases, row in rows:
            self.rows[name] = row
            for alias in dict.fromkeys(fold(alias) for alias in aliases if alias):
                self._names.setdefault(alias, []).append(name)
        self._names.update({fold(name): [name] for name in self.rows})

    def get(self, text: str) -> T | None:
        names = self._names.get(fold(text), ())
        return self.rows[names[0]] if len(names) == 1 else None

    def find(self, text: str, what: str) -> T:
        row = self.get(text)
        if row is not None:
            return row
        candidates = self.candidates(text)
        if fold(text) in self._names:
            message = _("{what} “{text}” can mean more than one thing.")
        else:
            message = _("{what} “{text}” is not known.")
        advice = _("Choose from: {names}") if candidates else _("Choose one from the list.")
        raise UnknownName(
            sentences(message.format(what=what, text=text), advice.format(names=_(", ").join(candidates))), candidates
        )

    def candidates(self, text: str) -> list[str]:
        key = fold(text)
        if key in self._names:
            return self._names[key]
        near = [alias for alias in self._names if key and (key in alias or (len(alias) > 1 and alias in key))]
        near += difflib.get_close_matches(key, self._names, MOST_CANDIDATES)
        names = list(dict.fromkeys(name for alias in near for name in self._names[alias]))
        return names[:MOST_CANDIDATES] or (list(self.rows) if len(self.rows) <= MOST_CANDIDATES else [])
