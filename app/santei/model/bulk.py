"""Work over a great many objects: keeping it quick, out of the window's way, and open to Cancel."""

import atexit
import gc
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_TURN, _REST = 0.002, 0.03  # seconds of background work, and of the rest after it


@contextmanager
def collection_paused() -> Iterator[None]:
    """Python's cycle collector would go over the growing result again and again, and double the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def never_collect() -> None:
    """For a process that does one job and ends. The system takes its memory back at once."""
    gc.disable()
    atexit.register(gc.freeze)


def leave_to_collector(value: object) -> None:
    """Freeing a large project object by object takes a tenth of a command's time. In a cycle, it stays."""
    cycle = [value]
    cycle.append(cycle)


class Cancelled(Exception):
    """Raised inside the work once the user has cancelled it."""


class Watcher:
    """What a piece of work answers to between its steps."""

    committed = False  # the work has done what cannot be taken back

    def heed(self, done: int, total: int) -> None:
        raise NotImplementedError


class _Pace(Watcher):
    def __init__(self, rest: Callable[[float], object]) -> None:
        self._rest, self._turn_ends = rest, time.perf_counter() + _TURN

    def heed(self, done: int, total: int) -> None:
        if time.perf_counter() > self._turn_ends:
            self._rest(_REST)
            self._turn_ends = time.perf_counter() + _TURN


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def unhurried(rest: Callable[[float], object]) -> AbstractContextManager[None]:
    """Python runs one thread at a time, so a busy worker holds up the window. Within this, `give_way` calls `rest`."""
    return watched(_Pace(rest))


def give_way(done: int = 0, total: int = 0) -> None:
    """Call it between the short steps of long work. It may rest, show how far the work is, or raise `Cancelled`."""
    if watcher := _watcher.get():
        watcher.heed(done, total)


def batches(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    """For a loop too quick to give way at every item."""
    for start in range(0, len(items), size):
        give_way()
        yield items[start : start + size]


def commit() -> None:
    """From here the work cannot be cancelled, and its outcome stands."""
    if watcher := _watcher.get():
        watcher.committed = True
