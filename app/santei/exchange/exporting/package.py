"""A workbook's XML, patched as text. Whatever is not touched stays byte for byte as it was."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from santei.exchange.marks import without_controls
from santei.exchange.reading.xlsx import sheet_parts

WORKBOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def xml_text(text: str) -> str:
    """Excel reads _x000D_ in a text as a character's code, so such a text has its first letter escaped."""
    return escape(_LOOKS_ESCAPED.sub("_x005F_", without_controls(text)), {"\r": "&#13;"})


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self.parts = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}

    def read(self, part: str) -> bytes:
        with self._archive.open(self.parts[part]) as stream:
            return stream.read(self._archive.getinfo(self.parts[part]).file_size + 1)

    def text(self, part: str) -> str:
        return self.read(part).decode("utf-8")

    def sheets(self) -> dict[str, str]:
        """The part of each sheet, by its name."""
        workbook, links = (ElementTree.fromstring(self.read(part)) for part in (WORKBOOK, LINKS))
        return sheet_parts(workbook, links)

    def with_parts(self, changed: Mapping[str, Iterable[str]]) -> bytes:
        """A changed or new part comes in pieces, so that a long sheet is never held whole."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            for part in dict.fromkeys([*self.parts, *changed]):
                with archive.open(self.parts.get(part, part), "w") as stream:
                    for piece in (text.encode() for text in changed[part]) if part in changed else [self.read(part)]:
                        stream.write(piece)
        return buffer.getvalue()
