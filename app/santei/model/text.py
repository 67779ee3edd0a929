"""Names compared as people write them, and exact numbers written out."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

_IGNORED = re.compile(r"[\s・･·\u200b-\u200d\ufeff]")
_SAME = str.maketrans({"填": "塡", "剥": "剝", "‐": "-", "‑": "-", "–": "-", "—": "-", "―": "-", "−": "-"})
_PLACES = 20


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """A key on which width, case, spacing and dashes make no difference. Never use it on a number."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name)).casefold().translate(_SAME)


def slashed(*parts: str) -> str:
    """A place or a source from its parts, leaving out those that are empty: "本庁 / 灯油"."""
    return " / ".join(filter(None, parts))


def plain(value: Fraction | Decimal | int, places: int = _PLACES) -> str:
    """A decimal string with no exponent and no trailing zeros, cut (never rounded up) after `places` decimals."""
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return str(numerator)
    digits = str(abs(numerator) * 10**places // denominator).rjust(places + 1, "0")
    whole, decimals = digits[: len(digits) - places], digits[len(digits) - places :].rstrip("0")
    text = f"{whole}.{decimals}" if decimals else whole
    return f"-{text}" if numerator < 0 and text != "0" else text


def grouped(value: Fraction | Decimal | int, places: int = _PLACES, pad: bool = False) -> str:
    """As `plain`, with thousands separators. Cutting keeps a screen's 2,999.9 from showing as a form's 3,000."""
    whole, _point, decimals = plain(value, places).partition(".")
    sign = "-" if whole.startswith("-") else ""
    decimals = decimals.ljust(places, "0") if pad else decimals
    return f"{sign}{abs(int(whole)):,}" + (f".{decimals}" if decimals else "")
