"""The numbers that identify filers, industries and places."""

import re
import unicodedata
from dataclasses import dataclass

from santei.i18n import _

_SEPARATORS = re.compile(r"[\s〒\-‐‑–—―−ー]")
_EXCEL_NUMBER = re.compile(r"([0-9]+)\.0+")


def digits_of(text: str) -> str:
    """Drop what people write around a number. Only full-width digits are narrowed, so ① and ³ stay wrong."""
    bare = _SEPARATORS.sub("", text.replace("－", "-"))
    bare = "".join(unicodedata.normalize("NFKC", char) if char.isdecimal() else char for char in bare)
    return match[1] if (match := _EXCEL_NUMBER.fullmatch(bare)) else bare


@dataclass(frozen=True)
class Code:
    """A fixed number of digits."""

    length: int
    zeros: int = 0  # how many leading zeros a spreadsheet can have dropped without doubt about what was meant

    def clean(self, text: str) -> str:
        """The code as forms print it. Text that is not this code is kept as typed, for `problem` to report."""
        digits = digits_of(text)
        if not re.fullmatch("[0-9]+", digits):
            return text.strip()
        return digits.zfill(self.length) if len(digits) >= self.length - self.zeros else digits

    def problem(self, text: str) -> str | None:
        """What is wrong with a code. An empty one is missing, not wrong."""
        if not text or re.fullmatch(f"[0-9]{{{self.length}}}", digits_of(text)):
            return None
        return _("Enter {length} digits, with any zeros at the start.").format(length=self.length)


class _CorporateNumber(Code):
    def problem(self, text: str) -> str | None:
        problem = super().problem(text)
        if problem or not text:
            return problem
        digits = digits_of(text)
        if int(digits[0]) != check_digit(digits[1:]):
            return _("The check digit (the first digit) does not agree with the rest. Look for a mistyped digit.")
        return None


class _PostalCode(Code):
    def clean(self, text: str) -> str:
        code = super().clean(text)
        return code if not code or self.problem(code) else f"{code[:3]}-{code[3:]}"


def check_digit(base: str) -> int:
    """The first digit of a 法人番号, from the other twelve (法人番号の指定等に関する省令 第2条)."""
    return 9 - sum(int(digit) * (1 + place % 2) for place, digit in enumerate(reversed(base))) % 9


CORPORATE_NUMBER = _CorporateNumber(13)
EMITTER_CODE = Code(9)
LEAK_CODE = Code(9)
ENERGY_NUMBER = Code(7)
INDUSTRY_CODE = Code(4, zeros=1)
POSTAL_CODE = _PostalCode(7)
