"""Marks a user's workbook as a draft or as provisional: it opens on an added sheet that says so."""

import re
from xml.etree import ElementTree
from xml.parsers import expat

from santei.exchange.exporting.package import LINKS, WORKBOOK, Package, xml_text
from santei.exchange.naming import unused

_TYPES = "[content_types].xml"
_PART, _LINK = "xl/worksheets/santei-cover.xml", "santeiCover"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_PROVISIONAL_ADVICE = "その年度の法令と係数がそろってから差し込み直すと、値が変わることがあります。"
_DRAFT_ADVICE = "エラーを解消してから差し込み直すと、このシートと印刷時の【下書き】はなくなります。"
# What the schema puts after a sheet's headerFooter. Excel refuses a sheet in another order.
_AFTER_HEADER = re.compile(
    "rowBreaks|colBreaks|customProperties|cellWatches|ignoredErrors|smartTags|drawing|legacyDrawing|legacyDrawingHF|"
    "drawingHF|picture|oleObjects|controls|AlternateContent|webPublishItems|tableParts|extLst"
)


def marked(workbook: bytes, draft: str, provisional: str) -> bytes:
    """Either notice may be empty. Only a draft, which must not be filed, also heads every printed page."""
    package = Package(workbook)
    root = ElementTree.fromstring(package.read(WORKBOOK))
    sheets = root.findall("{*}sheets/{*}sheet")
    main, relations = _namespace(root.tag), next(_namespace(key) for key in sheets[0].attrib if key.endswith("}id"))
    name = unused("下書き" if draft else "暫定", {sheet.get("name", "") for sheet in sheets})
    number = max(int(sheet.get("sheetId", 0)) for sheet in sheets) + 1
    # It goes last, because print areas refer to sheets by position.
    listing = f'sheet xmlns:r="{relations}" name="{name}" sheetId="{number}" r:id="{_LINK}"'
    link = f'Relationship Id="{_LINK}" Type="{relations}/worksheet" Target="{_PART.removeprefix("xl/")}"'
    parts = {
        part: _deselected(_headed(package.read(part)) if draft else package.text(part))
        for part in package.sheets().values()
    }
    parts[WORKBOOK] = _opening_on(len(sheets), _appended(package.text(WORKBOOK), "sheets", listing))
    parts[LINKS] = _appended(package.text(LINKS), "Relationships", link)
    parts[_TYPES] = _appended(
        package.text(_TYPES), "Types", f'Override PartName="/{_PART}" ContentType="{_SHEET_TYPE}"'
    )
    notices = ((draft, _DRAFT_ADVICE), (provisional, _PROVISIONAL_ADVICE))
    parts[_PART] = _sheet(main, [line for notice, advice in notices if notice for line in (notice, advice)])
    return package.with_parts({part: [xml] for part, xml in parts.items()})


def _namespace(name: str) -> str:
    return name[1:].partition("}")[0]


def _appended(xml: str, parent: str, element: str) -> str:
    return re.sub(rf"</((?:\w+:)?){parent}>", lambda end: f"<{end[1]}{element}/>{end[0]}", xml, count=1)


def _opening_on(position: int, xml: str) -> str:
    xml = re.sub(r"""\sactiveTab=["']\w+["']""", "", xml)
    xml, views = re.subn(r"<(?:\w+:)?workbookView\b", rf'\g<0> activeTab="{position}"', xml)
    view = rf'<\1bookViews><\1workbookView activeTab="{position}"/></\1bookViews>\g<0>'
    return xml if views else re.sub(r"<((?:\w+:)?)sheets\b", view, xml, count=1)


def _sheet(namespace: str, lines: list[str]) -> str:
    font = '<rPr><b/><sz val="14"/><color rgb="FFB42318"/></rPr>'
    rows = "".join(
        f'<row r="{row}" ht="28" customHeight="1"><c r="A{row}" t="inlineStr">'
        f"<is><r>{font}<t>{xml_text(line)}</t></r></is></c></row>"
        for row, line in enumerate(lines, 1)
    )
    one_page = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
    view = '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>'
    return f'<worksheet xmlns="{namespace}">{one_page}{view}<sheetData>{rows}</sheetData></worksheet>'


def _deselected(xml: str) -> str:
    """Excel would group a selected sheet with the added one."""
    return re.sub(r"""(<(?:\w+:)?sheetView\b[^>]*?)\stabSelected=["']\w+["']""", r"\1", xml)


def _headed(xml: bytes) -> str:
    """A sheet with the mark in place of its own header and footer."""
    (root, _start), *children = _outline(xml)
    prefix, close = "".join(root.rpartition(":")[:2]), xml.rindex(b"</")
    places = {name.rpartition(":")[2]: start for name, start in reversed(children)}
    after_cells = [(name, start) for name, start in places.items() if start > places.get("sheetData", 0)]
    end = min((start for name, start in after_cells if _AFTER_HEADER.fullmatch(name)), default=close)
    header = (
        f"<{prefix}headerFooter><{prefix}oddHeader>&amp;C&amp;20【下書き】</{prefix}oddHeader></{prefix}headerFooter>"
    )
    return xml[: places.get("headerFooter", end)].decode() + header + xml[end:].decode()


def _outline(xml: bytes) -> list[tuple[str, int]]:
    """The root element and its children, each with the byte at which it starts."""
    parser, found, inside = expat.ParserCreate(), [], list[str]()

    def start(name: str, _attributes: object) -> None:
        if len(inside) < 2:
            found.append((name, parser.CurrentByteIndex))
        inside.append(name)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _name: inside.pop()
    parser.Parse(xml, True)
    return found
