"""The command line. Each command's module is imported only when it runs."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from santei import i18n
from santei.cli.arguments import COMMANDS, UsageError, parser
from santei.i18n import _
from santei.model.bulk import collection_paused, never_collect
from santei.model.finding import SanteiError

FAILED, WRONG_USAGE = 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    _speak_utf8()
    if not words or (len(words) == 1 and _names_a_file(words[0])):
        return _open_window(Path(words[0]) if words else None)
    if argv is None:  # the command is the whole process
        never_collect()
    options = parser().parse_args(words)
    try:
        with collection_paused(), i18n.using(i18n.language()):  # the language is looked up once
            status: int = import_module(f"{__name__}.{options.command}").run(options)
        sys.stdout.flush()
    except SanteiError as error:
        return _fail(error, WRONG_USAGE if isinstance(error, UsageError) else FAILED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains of it again at exit
        return FAILED
    except OSError as error:  # such as a name that is too long, or a folder that may not be entered
        return _fail(_("The system reports: {error}").format(error=error))
    except KeyboardInterrupt:
        return FAILED
    except Exception as error:
        from santei.store.error_log import report

        return _fail(report(error))
    return status


def _fail(message: object, status: int = FAILED) -> int:
    print(f"santei: {message}", file=sys.stderr)
    return status


def _names_a_file(word: str) -> bool:
    return word not in COMMANDS and not word.startswith("-") and (bool(Path(word).suffix) or Path(word).is_file())


def _speak_utf8() -> None:
    """Redirected output would otherwise take the Windows code page, which lacks characters of users' names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _open_window(path: Path | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        return _fail(_("The window needs a display. For the commands that need none, see santei --help."))
    from santei.ui.app import run

    return run(path)
