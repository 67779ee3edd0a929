"""A plain .xlsx with shared strings, as Excel writes it. openpyxl would take minutes over a million rows."""

import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from string import ascii_uppercase
from xml.sax.saxutils import escape

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


class Formula(str):
    """It is saved with no result, so whatever opens the workbook must calculate it."""


def write_workbook(path: Path, sheets: Mapping[str, Iterable[Sequence[object]]]) -> None:
    texts: dict[str, int] = {}
    parts = [(f"worksheets/sheet{number}.xml", "worksheet") for number in range(1, len(sheets) + 1)]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for (name, _kind), rows in zip(parts, sheets.values(), strict=True):
            data = "".join(_rows(rows, texts))
            archive.writestr(f"xl/{name}", f"<worksheet {_MAIN}><sheetData>{data}</sheetData></worksheet>")
        items = "".join(f"<si><t>{escape(text)}</t></si>" for text in texts)
        archive.writestr("xl/sharedStrings.xml", f'<sst {_MAIN} uniqueCount="{len(texts)}">{items}</sst>')
        parts.append(("sharedStrings.xml", "sharedStrings"))
        archive.writestr("xl/workbook.xml", _workbook(sheets))
        archive.writestr("xl/_rels/workbook.xml.rels", _relations(parts))
        archive.writestr("_rels/.rels", _relations([("xl/workbook.xml", "officeDocument")]))
        archive.writestr("[Content_Types].xml", _types([("workbook.xml", "sheet.main"), *parts]))


def _rows(rows: Iterable[Sequence[object]], texts: dict[str, int]) -> Iterator[str]:
    for number, row in enumerate(rows, 1):
        cells = [
            _cell(f"{letter}{number}", value, texts)
            for letter, value in zip(ascii_uppercase, row, strict=False)
            if value is not None and value != ""
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'


def _cell(name: str, value: object, texts: dict[str, int]) -> str:
    if isinstance(value, Formula):
        return f'<c r="{name}"><f>{escape(value)}</f></c>'
    if isinstance(value, str):
        return f'<c r="{name}" t="s"><v>{texts.setdefault(value, len(texts))}</v></c>'
    return f'<c r="{name}"><v>{value}</v></c>'


def _workbook(names: Iterable[str]) -> str:
    sheets = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(names, 1))
    return f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{sheets}</sheets></workbook>'


def _relations(parts: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _types(parts: Iterable[tuple[str, str]]) -> str:
    default = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    listed = "".join(f'<Override PartName="/xl/{name}" ContentType="{_TYPE}.{kind}+xml"/>' for name, kind in parts)
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{default}{listed}</Types>'
