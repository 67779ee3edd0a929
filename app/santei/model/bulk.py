"""Work over a great many objects: keeping it quick, and out of the window's way."""

import atexit
import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_TURN, _REST = 0.002, 0.01  # seconds of background work, and of the rest after it

_turn_ends: ContextVar[float | None] = ContextVar("turn_ends", default=None)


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


@contextmanager
def unhurried() -> Iterator[None]:
    """Python runs one thread at a time, so a busy worker holds up the window. Within this, `give_way` rests."""
    token = _turn_ends.set(time.perf_counter() + _TURN)
    try:
        yield
    finally:
        _turn_ends.reset(token)


def give_way() -> None:
    """Call it between the short steps of work that may be `unhurried`."""
    ends = _turn_ends.get()
    if ends is not None and time.perf_counter() > ends:
        time.sleep(_REST)
        _turn_ends.set(time.perf_counter() + _TURN)
