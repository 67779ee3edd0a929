"""A binding reads one part of an immutable value and writes it back as one undoable edit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import msgspec
from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal, SignalInstance

from santei.model.filer import Filer
from santei.model.project import Project, Year
from santei.model.shk import ShkDetails
from santei.model.splice import spliced
from santei.ui.session import Session

T = TypeVar("T")
U = TypeVar("U")


def read_path(value: Any, path: str) -> Any:
    """Follow "address.city" through records, dictionaries and tuples. The empty path is the value itself."""
    for name in filter(None, path.split(".")):
        if isinstance(value, dict):
            value = value.get(name)
        else:
            value = value[int(name)] if name.isdigit() else getattr(value, name)
    return value


def write_path(value: Any, path: str, new: Any) -> Any:
    if not path:
        return new
    name, _dot, rest = path.partition(".")
    inner = write_path(read_path(value, name), rest, new)
    if isinstance(value, dict):
        return _with_key(value, name, inner)
    return _with_key(value, int(name), inner) if name.isdigit() else replace(value, **{name: inner})


def default_at(value: Any, path: str, fallback: Any) -> Any:
    """What a record's field holds when nothing was entered."""
    parent, _dot, name = path.rpartition(".")
    owner = read_path(value, parent)
    if isinstance(owner, msgspec.Struct):
        defaults = dict(zip(reversed(owner.__struct_fields__), reversed(owner.__struct_defaults__), strict=False))
        return defaults.get(name, fallback)
    return fallback


def _with_key(items: Any, key: Any, new: Any) -> Any:
    if not isinstance(items, dict):
        return spliced(items, key, key + 1, (new,))
    return {name: item for name, item in items.items() if name != key} if new is None else {**items, key: new}


@dataclass(frozen=True)
class Binding(Generic[T]):
    get: Callable[[], T]
    set: Callable[[str, T], bool]  # False if the edit was refused
    changed: SignalInstance
    read_only: Callable[[], bool] = lambda: False

    def view(self, get: Callable[[T], U], put: Callable[[T, U], T]) -> "Binding[U]":
        """`put` may raise SanteiError to refuse a value; forms and tables show its message."""
        return Binding(
            lambda: get(self.get()),
            lambda label, value: self.set(label, put(self.get(), value)),
            self.changed,
            self.read_only,
        )

    def at(self, path: str) -> "Binding[Any]":
        return self.view(lambda value: read_path(value, path), lambda value, new: write_path(value, path, new))

    def key(self, key: Any, default: Any = None) -> "Binding[Any]":
        """An item of a dictionary or tuple. `key` may be a function that gives the key of the moment."""
        current = key if callable(key) else lambda: key

        def get(items: Any) -> Any:
            if isinstance(items, dict):
                return items.get(current(), default)
            return items[current()] if 0 <= current() < len(items) else default

        return self.view(get, lambda items, new: _with_key(items, current(), new))


def bind_project(session: Session) -> Binding[Project]:
    return Binding(lambda: session.project, session.edit, session.changed, lambda: session.read_only)


def bind_filer(session: Session) -> Binding[Filer]:
    return bind_project(session).view(
        lambda project: project.filer_of(session.body), lambda project, filer: project.with_filer(filer, session.body)
    )


def bind_year(session: Session) -> Binding[Year]:
    return bind_project(session).at("years").key(lambda: session.year, Year())


def bind_shk(session: Session) -> Binding[ShkDetails]:
    return bind_year(session).at("shk").key(lambda: session.body, ShkDetails())


class _Holder(QObject):
    changed = Signal()

    def __init__(self, value: Any) -> None:
        super().__init__()
        self.value = value

    def put(self, _label: str, value: Any) -> bool:
        self.value = value
        self.changed.emit()
        return True


def local(value: T) -> Binding[T]:
    """A value that lives outside the project, such as a dialog's."""
    holder = _Holder(value)
    return Binding(lambda: holder.value, holder.put, holder.changed)
