"""Work over a great many objects: keeping it quick, and out of the window's way."""

import atexit
import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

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


class _Pace:
    def __init__(self, rest: Callable[[float], object]) -> None:
        self.rest, self.turn_ends = rest, time.perf_counter() + _TURN


_pace: ContextVar[_Pace | None] = ContextVar("pace", default=None)


@contextmanager
def unhurried(rest: Callable[[float], object]) -> Iterator[None]:
    """Python runs one thread at a time, so a busy worker holds up the window. Within this, `give_way` calls `rest`."""
    token = _pace.set(_Pace(rest))
    try:
        yield
    finally:
        _pace.reset(token)


def give_way() -> None:
    """Call it between the short steps of work that may be `unhurried`."""
    pace = _pace.get()
    if pace and time.perf_counter() > pace.turn_ends:
        pace.rest(_REST)
        pace.turn_ends = time.perf_counter() + _TURN
