"""The embedded font, and what is printed in place of a character that it lacks."""

import re
import threading
import unicodedata
from dataclasses import dataclass, field
from functools import cache

from santei.paths import RESOURCES

POINT = 25.4 / 72  # in millimetres
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
SUBSCRIPT_SCALE = 0.7
GETA = "〓"  # the printer's mark for a missing character

# ReportLab keeps its fonts, and the file position inside each, in globals.
LOCK = threading.RLock()

_COMBINED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_SELECTED = re.compile("(.)[\ufe00-\ufe0f\U000e0100-\U000e01ef]+")
_NEWLINES = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_USUAL_FORMS = {"𠮷": "吉", "𡈽": "土"}


@cache
def font_name(bold: bool = False) -> str:
    from reportlab.pdfbase import pdfmetrics, ttfonts

    name = f"BIZUDGothic-{'Bold' if bold else 'Regular'}"
    pdfmetrics.registerFont(ttfonts.TTFont(name, str(RESOURCES / "fonts" / f"{name}.ttf")))
    return name


@cache
def advances() -> dict[str, float]:
    """The width in ems of each character that can be drawn. Both weights have the same widths."""
    from reportlab.pdfbase import pdfmetrics

    face = pdfmetrics.getFont(font_name()).face
    drawn = (chr(code) for code, glyph in face.charToGlyph.items() if glyph)
    table = {char: face.charWidths[ord(char)] / 1000 for char in drawn if unicodedata.category(char)[0] not in "CM"}
    return table | dict.fromkeys(SUBSCRIPTS, table["0"] * SUBSCRIPT_SCALE) | {"\n": 0.0}


def text_width(text: str, size: float) -> float:
    return sum(map(advances().__getitem__, text)) * size * POINT


@dataclass
class Glyphs:
    """Makes text drawable, and remembers every change that alters how a word is written."""

    replaced: dict[str, tuple[str, str]] = field(default_factory=dict)  # character: its stand-in, a text it is in

    def drawable(self, text: str) -> str:
        known = advances()
        if all(map(known.__contains__, text)):
            return text
        # Only marks are composed: NFC over the whole text would change old forms of kanji in names.
        tidy = _COMBINED.sub(lambda match: unicodedata.normalize("NFC", match[0]), _NEWLINES.sub("\n", text))
        tidy = _SELECTED.sub(lambda match: self._replace(match[0], match[1], text), tidy)
        return "".join(char if char in known else self._stand_in(char, text) for char in tidy)

    def _stand_in(self, char: str, text: str) -> str:
        if char.isspace():
            return " "
        if unicodedata.category(char) in ("Cc", "Cf"):
            return ""
        spelled = unicodedata.normalize("NFKC", char)
        if not all(map(advances().__contains__, spelled)):
            return self._replace(char, _USUAL_FORMS.get(char, GETA), text)
        # ㎾ as kW says the same. A raised digit on the line, or another form of a kanji, does not.
        faithful = unicodedata.decomposition(char).startswith(("<square>", "<compat>", "<wide>", "<font>", "<noBreak>"))
        return spelled if faithful else self._replace(char, spelled, text)

    def _replace(self, original: str, stand_in: str, text: str) -> str:
        self.replaced.setdefault(original, (stand_in, text))
        return stand_in
