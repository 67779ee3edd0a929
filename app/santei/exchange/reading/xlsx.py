"""Workbooks of Excel 2007 and later. calamine reads the values once the archive is known to be safe for it."""

import io
import re
import zipfile
import zlib
from itertools import islice, pairwise
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from santei.exchange.reading import limits, xlsx_scan
from santei.exchange.reading.formats import Display, display_of, struck_out
from santei.exchange.reading.sheet import Merge, Progress, ReadError, Sheet, cell_name
from santei.i18n import _

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_SHARED_STRINGS = "xl/sharedstrings.xml"
_SIDE_PART = re.compile(r"[^/]*/(?:[^/]*\.xml|[^/]*/[^/]*\.rels)")  # beside the workbook, not a sheet
_LONG_TEXT = 400  # bytes of XML
_SPARSE = 200  # cells for each value
_BATCH = 500  # rows
_MALFORMED = (LookupError, ValueError, EOFError, OSError, OverflowError, RuntimeError)


def read_xlsx(data: bytes, progress: Progress) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _Reader(archive, progress).sheets(data)
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError, *_MALFORMED):
        raise damaged() from None
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # calamine's, which is no Exception and cannot be imported
            raise damaged() from None
        raise


def damaged() -> ReadError:
    return ReadError(_("The workbook is damaged or incomplete. Open it in Excel and save it again, or ask for a copy."))


def sheet_parts(workbook: ElementTree.Element, links: ElementTree.Element) -> dict[str, str]:
    """The part of the archive that holds each sheet, by the sheet's name."""
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    ids = {
        sheet.get("name", ""): next((value for key, value in sheet.items() if key.endswith("}id")), "")
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
    }
    return {name: "xl/" + targets[id].lstrip("/").removeprefix("xl/") for name, id in ids.items() if targets[id]}


class _Reader:
    def __init__(self, archive: zipfile.ZipFile, progress: Progress) -> None:
        self._archive = archive
        self._progress = progress
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
        self._done = self._total = self._rows = self._cells = 0

    def sheets(self, data: bytes) -> list[Sheet]:
        self._check_archive(len(data))
        workbook = self._xml("xl/workbook.xml")
        parts = self._sheet_parts(workbook)
        self._total = 3 * sum(part.file_size for part in parts.values())  # scanning is a third of the work
        uncalculated = any(item.get("fullCalcOnLoad") in ("1", "true") for item in workbook.iterfind("{*}calcPr"))
        book = xlsx_scan.Book(self._displays(), self._long_texts(), uncalculated)
        scans = {name: self._scan(name, part, book) for name, part in parts.items()}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as values:
            return [
                self._fill(
                    Sheet(about.name, hidden=about.visible != SheetVisibleEnum.Visible),
                    values.get_sheet_by_name(about.name),
                    scans[about.name],
                    2 * parts[about.name].file_size,
                )
                for about in values.sheets_metadata
                if about.typ == SheetTypeEnum.WorkSheet
            ]

    def _check_archive(self, packed: int) -> None:
        if "xl/workbook.xml" not in self._parts:
            raise ReadError(_("It is an archive or another kind of document, not an .xlsx workbook. Save it as .xlsx."))
        unpacked = sum(part.file_size for part in self._archive.infolist())
        if unpacked > max(packed * limits.COMPRESSION, 20 * limits.MEGABYTE):
            raise limits.over_compressed()
        limits.check_bytes(unpacked, limits.UNPACKED_BYTES)
        for name, part in self._parts.items():
            if _SIDE_PART.fullmatch(name):
                whole = limits.SIDE_PART_BYTES if name == _SHARED_STRINGS else limits.SIDE_PART_BYTES // 5
                limits.check_bytes(part.file_size, whole)

    def _read(self, name: str) -> bytes:
        """Asking for the declared size keeps a part that lies about it from being unpacked whole."""
        with self._archive.open(self._parts[name]) as stream:
            return stream.read(self._parts[name].file_size + 1)

    def _xml(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._read(name))

    def _sheet_parts(self, workbook: ElementTree.Element) -> dict[str, zipfile.ZipInfo]:
        names = sheet_parts(workbook, self._xml("xl/_rels/workbook.xml.rels"))
        parts = {name: self._parts[part] for name, part in names.items()}
        limits.check_bytes(sum(part.file_size for part in parts.values()), limits.UNPACKED_BYTES)
        return parts

    def _displays(self) -> dict[bytes, Display]:
        if "xl/styles.xml" not in self._parts:
            return {}
        styles = self._xml("xl/styles.xml")
        codes = _BUILT_IN_FORMATS | {
            item.get("numFmtId", ""): item.get("formatCode", "") for item in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        struck = {
            str(number)
            for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
            if any(line.get("val", "1") in ("1", "true") for line in font.iterfind("{*}strike"))
        }
        displays = (
            struck_out if style.get("fontId") in struck else display_of(codes.get(style.get("numFmtId", ""), ""))
            for style in styles.iterfind("{*}cellXfs/{*}xf")
        )
        return {b"%d" % number: display for number, display in enumerate(displays) if display}

    def _long_texts(self) -> dict[bytes, int]:
        """calamine copies a shared text into every cell that uses it, and reserves room for the declared count."""
        if _SHARED_STRINGS not in self._parts:
            return {}
        xml = self._read(_SHARED_STRINGS)
        declared = re.search(rb"uniqueCount\s*=\s*[\"']([0-9]+)", xml)
        if declared and int(declared[1]) > len(xml) + limits.ROWS:
            raise damaged()
        starts = [match.start() for match in re.finditer(rb"<(?:\w+:)?si[\s/>]", xml)]
        sizes = (end - start for start, end in pairwise([*starts, len(xml)]))
        return {b"%d" % number: size for number, size in enumerate(sizes) if size > _LONG_TEXT}

    def _advance(self, size: int) -> None:
        self._done += size
        self._progress(self._done, self._total, "")

    def _scan(self, name: str, part: zipfile.ZipInfo, book: xlsx_scan.Book) -> xlsx_scan.Scan:
        with self._archive.open(part) as stream:
            scan = xlsx_scan.scan(stream, book, self._advance)
        if scan.far:
            with self._archive.open(part) as stream:
                _check_extent(name, *xlsx_scan.extent(stream), scan.values)
        return scan

    def _fill(self, sheet: Sheet, values: CalamineSheet, scan: xlsx_scan.Scan, work: int) -> Sheet:
        height, width = (values.end[0] + 1, values.end[1] + 1) if values.end else (0, 0)
        _check_extent(sheet.name, height, width, scan.values)
        self._rows += height
        self._cells += height * width
        limits.check_rows(self._rows)
        limits.check_cells(self._cells, limits.CELLS)
        if values.start is not None:
            rows = values.iter_rows()  # from the first row, but from the first column that is used
            while batch := list(islice(rows, _BATCH)):
                sheet.extend(batch)
                self._advance(work * len(batch) // height)
            sheet.columns[:0] = [[""] * sheet.height for _column in range(width - sheet.width)]
        sheet.merges = [Merge(*first, *last) for first, last in values.merged_cell_ranges or ()]
        sheet.hidden_rows, sheet.hidden_columns = scan.hidden_rows, scan.hidden_columns
        _overlay(sheet, scan)
        return sheet


def _check_extent(name: str, height: int, width: int, values: int) -> None:
    if height * width > max(values * _SPARSE, 2_000_000):
        message = _(
            "Sheet “{sheet}” has stray values as far out as {cell}. Delete the rows and columns past the table."
        )
        raise ReadError(message.format(sheet=name, cell=cell_name(height - 1, width - 1)))
    limits.check_cells(height * width, limits.SHEET_CELLS)


def _overlay(sheet: Sheet, scan: xlsx_scan.Scan) -> None:
    for (row, column), display in scan.displays.items():
        if row < sheet.height and column < sheet.width and isinstance(value := sheet.columns[column][row], int | float):
            sheet.columns[column][row] = display(value)
    if scan.cells:
        height, width = (max(axis) + 1 for axis in zip(*scan.cells, strict=True))
        _check_extent(sheet.name, max(height, sheet.height), max(width, sheet.width), scan.values)
        sheet.extend([()] * (height - sheet.height))
        sheet.columns += [[""] * sheet.height for _column in range(width - sheet.width)]
    for (row, column), cell in scan.cells.items():
        sheet.columns[column][row] = cell
