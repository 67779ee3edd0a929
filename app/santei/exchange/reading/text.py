"""CSV files and pasted blocks: the encoding and the delimiter are found from the content."""

import codecs
import csv
import io
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from santei.exchange.reading import limits
from santei.exchange.reading.sheet import Progress, ReadError, Sheet
from santei.i18n import _

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;|,"  # the earlier wins a tie, since a comma may also mark thousands
_SAMPLE = 65_536
_BLOCK = 1 << 22
_BATCH = 500  # lines


def read_delimited(data: bytes, progress: Progress, delimiter: str = "") -> Sheet:
    encoding = _encoding(data)
    sample = data[:_SAMPLE].decode(encoding, "ignore")
    if len(re.findall("[\x01-\x08\x0e-\x19]", sample)) * 100 > len(sample) or "\0" * 512 in sample:
        raise ReadError(_("It is neither a workbook nor a text file. Save the table as .xlsx or .csv."))
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", sample, re.IGNORECASE):
        raise ReadError(_("It is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx."))
    delimiter = delimiter or _delimiter(sample)
    _check_size(data, delimiter, encoding)
    buffer = io.BytesIO(data)
    lines = io.TextIOWrapper(buffer, encoding=encoding, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    counts = array("H")
    sheet = Sheet(field_counts=counts)
    lines_read = 0
    try:
        while rows := list(islice(reader, _BATCH)):
            lengths = list(map(len, rows))
            limits.check_grid(sheet.height + len(rows), max(sheet.width, max(lengths)))
            counts.extend(lengths)
            if reader.line_num - lines_read > len(rows):
                sheet.swallowing += _swallowing(rows, sheet.height, delimiter)
            lines_read = reader.line_num
            sheet.extend(rows)
            progress(buffer.tell(), len(data), "")
    except csv.Error:
        message = _('A quotation mark (") at or before line {line} is not closed properly. Mend it and save again.')
        raise ReadError(message.format(line=reader.line_num)) from None
    return sheet


def _swallowing(rows: list[list[str]], first: int, delimiter: str) -> Iterator[tuple[int, int]]:
    """Two stray quotation marks, such as ditto marks, turn all the lines between them into one cell."""
    for row, cells in enumerate(rows, first):
        for column, cell in enumerate(cells):
            if any(line.count(delimiter) >= max(len(cells) - 1, 2) for line in cell.splitlines()[1:]):
                yield row, column


def _check_size(data: bytes, delimiter: str, encoding: str) -> None:
    """Counting bytes refuses an oversized file long before parsing it would."""
    for start in range(0, len(data) - _SAMPLE, _SAMPLE):
        if data.find(b"\n", start, start + _SAMPLE) < 0 and data.find(b"\r", start, start + _SAMPLE) < 0:
            raise ReadError(
                _("It has a line of more than {limit:,} bytes, so it is not a table.").format(limit=_SAMPLE)
            )
    if len(data) > limits.CELLS and "16" not in encoding:
        limits.check_rows(data.count(b"\n") - 1)
        limits.check_cells(data.count(delimiter.encode()), limits.CELLS)


def _encoding(data: bytes) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "") or _unmarked_utf16(data[:_SAMPLE])
    encoding = marked or "utf-8"
    bad = _first_bad_byte(data, encoding)
    if bad is not None and not marked and not _mostly_utf8(data[max(bad - _SAMPLE, 0) : bad + _SAMPLE]):
        encoding = "cp932"  # never shift_jis, which lacks 髙, ① and ㈱
        bad = _first_bad_byte(data, encoding)
    if bad is not None:
        message = _("Line {line} holds a character that is neither UTF-8 nor Shift_JIS. Save the file as “CSV UTF-8”.")
        raise ReadError(message.format(line=data.count(b"\n", 0, bad) + 1))
    return encoding


def _unmarked_utf16(sample: bytes) -> str:
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 20 < len(sample) or min(even, odd) * 4 > max(even, odd):
        return ""
    return "utf-16-le" if odd > even else "utf-16-be"


def _first_bad_byte(data: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), _BLOCK):
        try:
            decoder.decode(data[start : start + _BLOCK], start + _BLOCK >= len(data))
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _mostly_utf8(data: bytes) -> bool:
    """Damaged UTF-8 often passes for cp932, as nonsense."""
    text = data.decode("utf-8", "replace")
    return len(re.findall("[\u3000-\u9fff]", text)) > 2 * text.count("\ufffd")


def _delimiter(sample: str) -> str:
    if declared := re.match(r'"?sep=([\t;|,])', sample):
        return declared[1]
    lines = re.sub(r'"[^"]*"', "", sample).splitlines()[:200]

    def agreeing_lines(delimiter: str) -> tuple[int, int]:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(((alike, count) for count, alike in counts.items()), default=(0, 0))

    return max(_DELIMITERS, key=agreeing_lines)
