"""A log of unexpected errors that a user may send without reading it.

It holds where in the code an error arose and nothing else. Messages, variables and file paths can all carry
figures or names, so none is written.
"""

import platform
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path

from santei import __version__
from santei.i18n import _
from santei.store import local

MAX_BYTES = 1_000_000
_MAX_FRAMES = 60


def record(error: BaseException) -> Path | None:
    try:
        path = local.subfolder("logs") / "errors.log"
        if path.exists() and path.stat().st_size > MAX_BYTES:
            path.replace(path.with_name("errors.old.log"))
        with path.open("a", encoding="utf-8") as log:
            log.write(f"{_heading()}\n{trace(error)}\n\n")
    except OSError:
        return None
    return path


def report(error: BaseException) -> str:
    """Record an error, and give what to tell a user who has no window."""
    if path := record(error):
        return _("An unexpected error occurred. The log is {path}").format(path=path)
    return _("An unexpected error occurred, and no log could be written.") + "\n" + trace(error)


def trace(error: BaseException) -> str:
    return "\n".join(line for link in _chain(error) for line in _lines(link))


def _heading() -> str:
    system = f"{sys.platform} {platform.release()}"
    return f"{local.now():%Y-%m-%d %H:%M:%S%z} Santei {__version__}, Python {platform.python_version()}, {system}"


def _chain(error: BaseException) -> list[BaseException]:
    links = [error]
    while (cause := links[-1].__cause__ or links[-1].__context__) is not None and cause not in links:
        links.append(cause)
    return links


def _lines(error: BaseException) -> Iterator[str]:
    number = error.errno if isinstance(error, OSError) else None
    yield f"{type(error).__module__}.{type(error).__qualname__}" + (f" (errno {number})" if type(number) is int else "")
    for frame, line in list(traceback.walk_tb(error.__traceback__))[-_MAX_FRAMES:]:
        yield f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_qualname}"
