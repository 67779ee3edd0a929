"""Fills a workbook in which the user has typed field names, such as {{名称}}. Only those cells change."""

import difflib
import html
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from xml.parsers.expat import ExpatError

from santei.exchange.exporting import cover
from santei.exchange.exporting.items import Item, ItemValue, written
from santei.exchange.exporting.package import WORKBOOK, Package, xml_text
from santei.exchange.reading import read_file
from santei.exchange.reading.sheet import Progress, ReadError, cell_name, no_progress
from santei.i18n import _, sentences
from santei.model.text import fold

_FIELD = re.compile(r"[{｛]{2}([^{}｛｝]*)[}｝]{2}")
_STRAY = re.compile(r"[{｛]{2}|[}｝]{2}")
_ROW_NUMBER = re.compile(r"(?<![0-9])[1-9][0-9]*(?=\.)")
_ELEMENT = r"<((?:\w+:)?){0}(\s[^>]*?)?(?:/>|(?<!/)>(.*?)</\1{0}>)"
_CELL, _STRING, _INLINE, _VALUE, _TEXT, _READING, _FORMULA = (
    re.compile(_ELEMENT.format(tag), re.DOTALL) for tag in ("c", "si", "is", "v", "t", "rPh", "f")
)
_TYPE = re.compile(r"""\st=["'](\w+)["']""")
_STRINGS = "xl/sharedstrings.xml"


def placeholder(item: Item) -> str:
    return f"{{{{{item.name}}}}}"


@dataclass
class Filled:
    data: bytes = b""  # empty if there are errors
    cells: int = 0
    errors: list[tuple[str, str]] = field(default_factory=list)  # the cell, and what is wrong
    unplaced: list[Item] = field(default_factory=list)  # in rows of a list beyond those that the workbook has


def fill(
    path: Path,
    items: Sequence[Item],
    progress: Progress = no_progress,
    draft_notice: str = "",
    provisional_notice: str = "",
) -> Filled:
    source = read_file(path, progress)  # it applies the limits, and names the cause if the file cannot be read
    filler = _Filler(items)
    for sheet in source.sheets:
        for column, cells in enumerate(sheet.columns):
            for row, cell in enumerate(cells):
                if isinstance(cell, str) and _STRAY.search(cell):
                    filler.check(f"[{sheet.name}] {cell_name(row, column)}", cell)
    try:
        filled = filler.fill(Package(path.read_bytes()))
        if (draft_notice or provisional_notice) and filled.data:
            filled.data = cover.marked(filled.data, draft_notice, provisional_notice)
        return filled
    except (zipfile.BadZipFile, ExpatError, OSError, LookupError, ValueError):
        message = _("{file} cannot be filled. Open it in Excel and save it as an .xlsx workbook.")
        raise ReadError(message.format(file=path.name)) from None


def _any_row(key: str) -> str:
    return _ROW_NUMBER.sub("1", key)


def _runs(xml: str) -> list[str]:
    """The texts of a string's differently formatted runs, without the readings that Excel keeps beside them."""
    return [html.unescape(match[3] or "") for match in _TEXT.finditer(_READING.sub("", xml))]


class _Filler:
    def __init__(self, items: Sequence[Item]) -> None:
        self._items = {fold(item.name): item for item in items}
        self._known = {_any_row(key): _any_row(item.name) for key, item in self._items.items()}
        self._placed: set[str] = set()
        self._boxes: dict[str, tuple[int, str]] = {}  # the last box of each field, and its cell
        self._result = Filled()

    def check(self, place: str, text: str) -> None:
        errors = self._result.errors
        if _STRAY.search(_FIELD.sub("", text)):
            errors.append(
                (place, _("The braces are not paired. Write a field like {example}.").format(example="{{名称}}"))
            )
        for name in _FIELD.findall(text):
            key, mark, box = fold(name).partition("#")
            if _any_row(key) in self._known and (not mark or re.fullmatch("[1-9][0-9]?", box)):
                self._placed.add(key)
                if mark:
                    self._boxes[key] = max(self._boxes.get(key, (0, "")), (int(box), place))
                continue
            message = _("There is no field “{name}”.").format(name=name)
            if near := difflib.get_close_matches(_any_row(key), self._known, 3):
                names = _(", ").join(map(self._known.__getitem__, near))
                message = sentences(message, _("Choose from: {names}").format(names=names))
            errors.append((place, message))

    def _value(self, name: str) -> ItemValue:
        """A row that the report does not have is empty. 法人番号#3 is the third character, for a row of boxes."""
        key, _mark, box = fold(name).partition("#")
        value = self._items[key].value if key in self._items else None
        return self._characters(value)[int(box) - 1 : int(box)] if box else value

    @staticmethod
    def _characters(value: ItemValue) -> str:
        return value if isinstance(value, str) else written(value).replace(",", "")

    def fill(self, package: Package) -> Filled:
        result, sheets = self._result, package.sheets()
        self._check_boxes()
        self._check_drawings(package, sheets)
        if result.errors:
            return result
        shared = package.text(_STRINGS) if _STRINGS in package.parts else ""
        strings = [match[3] or "" for match in _STRING.finditer(shared)]
        changed = {
            part: [_CELL.sub(lambda cell: self._cell(cell, strings), package.text(part))] for part in sheets.values()
        }
        if not result.cells:
            message = _(
                "No cell holds a field name. Type names such as {example} into the cells, and save the workbook."
            )
            raise ReadError(message.format(example="{{名称}}"))
        changed[WORKBOOK] = [_recalculating(package.text(WORKBOOK))]
        result.data = package.with_parts(changed)
        lists = {_any_row(key) for key in self._placed}
        rest = (item for key, item in self._items.items() if key not in self._placed and _any_row(key) in lists)
        result.unplaced = [item for item in rest if item.value is not None]
        return result

    def _check_boxes(self) -> None:
        for key, (last, place) in self._boxes.items():
            if len(text := self._characters(self._value(key))) > last:
                message = _("“{value}” does not fit: it has {length} characters, and the last box is number {last}.")
                self._result.errors.append((place, message.format(value=text, length=len(text), last=last)))

    def _check_drawings(self, package: Package, sheets: dict[str, str]) -> None:
        message = _("“{name}” is in a shape, a header or a footer, which is not filled. Move it into a cell.")
        texts = {
            _("Shapes"): "".join(
                package.text(part) for part in package.parts if re.fullmatch(r"xl/drawings/[^/]+\.xml", part)
            ),
            **{f"[{name}]": package.text(part).partition("headerFooter")[2] for name, part in sheets.items()},
        }
        for place, xml in texts.items():
            found = _FIELD.finditer(re.sub("<[^>]*>", "", xml))
            self._result.errors += [(place, message.format(name=match[0])) for match in found]

    def _cell(self, cell: re.Match[str], strings: list[str]) -> str:
        prefix, attributes, content = cell[1], cell[2] or "", cell[3] or ""
        kind, start = _TYPE.search(attributes), f"<{prefix}c{_TYPE.sub('', attributes)}"
        if _FORMULA.search(content):  # its saved result dates from before the filling
            return f"{start}>{_VALUE.sub('', content)}</{prefix}c>"
        if kind and kind[1] == "s" and (index := _VALUE.search(content)):
            xml = strings[int(index[3])]
        else:
            xml = inline[3] or "" if (inline := _INLINE.search(content)) else ""
        runs = _runs(xml)
        if not _FIELD.search(text := "".join(runs)):
            return cell[0]
        self._result.cells += 1
        if (alone := _FIELD.fullmatch(text.strip())) and not isinstance(value := self._value(alone[1]), str):
            figure = "" if value is None else f"<{prefix}v>{self._characters(value)}</{prefix}v>"
            return f"{start}>{figure}</{prefix}c>"
        filled = iter(self._filled_runs(runs))
        xml = _TEXT.sub(
            lambda run: f'<{run[1]}t xml:space="preserve">{next(filled)}</{run[1]}t>', _READING.sub("", xml)
        )
        xml = re.sub(r"<(/?)(?:\w+:)?(?=\w)", rf"<\1{prefix}", xml)
        return f'{start} t="inlineStr"><{prefix}is>{xml}</{prefix}is></{prefix}c>'

    def _filled_runs(self, runs: list[str]) -> list[str]:
        """A value takes the format of the run in which its field begins."""
        letters = [html.escape(letter, quote=False) for letter in "".join(runs)]
        for match in _FIELD.finditer("".join(runs)):
            letters[match.start() : match.end()] = [""] * len(match[0])
            letters[match.start()] = xml_text(written(self._value(match[1])))
        ends = list(accumulate(map(len, runs)))
        return ["".join(letters[start:end]) for start, end in zip([0, *ends], ends, strict=False)]


def _recalculating(workbook: str) -> str:
    """Excel recalculates by itself a workbook that has no calcPr."""
    workbook = re.sub(r"""\sfullCalcOnLoad=["']\w+["']""", "", workbook)
    return re.sub(r"<((?:\w+:)?calcPr)\b", r'<\1 fullCalcOnLoad="1"', workbook)
