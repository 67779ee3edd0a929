"""Messages are written in English and translated by the gettext catalogue resources/locale/ja.po."""

import json
import locale
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from santei.paths import RESOURCES

LANGUAGES = ("ja", "en")
CATALOGUE = RESOURCES / "locale" / "ja.po"

_STRINGS = r'((?:".*\n)+)'
_MESSAGE = re.compile(rf"^(?:msgctxt {_STRINGS})?msgid {_STRINGS}msgstr {_STRINGS}", re.MULTILINE)
_override: ContextVar[str] = ContextVar("language", default="")
_chosen = ""


@cache
def system_language() -> str:
    """Japanese, unless the system names another language."""
    if sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    else:
        name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    return "ja" if name.startswith("ja") or name.split(".")[0] in ("", "C", "POSIX") else "en"


def language() -> str:
    chosen = _override.get() or _chosen or os.environ.get("SANTEI_LANG", "")
    return chosen if chosen in LANGUAGES else system_language()


def set_language(code: str) -> None:
    """Choose the language of the whole process. An empty code follows the system again."""
    global _chosen
    _chosen = code


@contextmanager
def using(code: str) -> Iterator[None]:
    """Speak one language for a while on this thread. Forms are always Japanese."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


def _unquote(strings: str) -> str:
    if strings.count("\n") <= 1 and "\\" not in strings:
        return strings.rstrip()[1:-1]
    return "".join(map(json.loads, strings.rstrip().split("\n")))


@cache
def japanese() -> dict[tuple[str, str], str]:
    """Translations by (context, message). The .po file is read directly, so no compiled copy can go stale."""
    return {
        (_unquote(context), _unquote(message)): _unquote(translation)
        for context, message, translation in _MESSAGE.findall(CATALOGUE.read_text(encoding="utf-8") + "\n")
        if message != '""\n'  # the header
    }


def pgettext(context: str, message: str) -> str:
    return (japanese().get((context, message)) or message) if language() == "ja" else message


def _(message: str) -> str:
    return (japanese().get(("", message)) or message) if language() == "ja" else message


def N_(message: str) -> str:
    """Mark a message that is translated later, where it is shown."""
    return message


def sentences(*parts: object) -> str:
    """Join sentences, leaving out empty ones. Japanese puts no space after its full stop."""
    texts = [text for part in parts if (text := str(part))]
    return "".join(text if text.endswith("。") else f"{text} " for text in texts).rstrip(" ")


def pick(ja: str, en: str) -> str:
    """Choose between the two labels of a data row."""
    return en if en and language() == "en" else ja


def listing(names: Sequence[str], most: int) -> str:
    """The first few names, and a mark if there are more."""
    return _(", ").join(names[:most]) + (" …" if len(names) > most else "")
