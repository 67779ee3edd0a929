"""Limits for one file, far above real use. They are checked before the memory is spent. See docs/ledger.md."""

from santei.exchange.reading.sheet import ReadError
from santei.i18n import _

MEGABYTE = 1_000_000
FILE_BYTES = 500 * MEGABYTE
UNPACKED_BYTES = 1_500 * MEGABYTE
SIDE_PART_BYTES = 200 * MEGABYTE  # any part of a workbook but a sheet: these are read whole
COMPRESSION = 100  # real workbooks stay under 30
ROWS = 2_500_000
COLUMNS = 16_384
CELLS = 60_000_000  # rows × columns, empty ones included
SHEET_CELLS = 28_000_000
SHEET_VALUES = 14_000_000
SHEET_TEXT_BYTES = 600 * MEGABYTE
FILES = 2_000  # in one folder


def check_bytes(size: int, limit: int) -> None:
    if size > limit:
        message = _("It holds {size:,} MB of data, over the limit of {limit:,} MB. Split it into smaller files.")
        raise ReadError(message.format(size=-(-size // MEGABYTE), limit=limit // MEGABYTE))


def check_rows(rows: int) -> None:
    if rows > ROWS:
        raise ReadError(_("It has more than {limit:,} rows. Split it into smaller files.").format(limit=ROWS))


def check_cells(cells: int, limit: int) -> None:
    if cells > limit:
        message = _("It has more than {limit:,} cells. Delete the columns that are not needed, or split it.")
        raise ReadError(message.format(limit=limit))


def check_grid(rows: int, columns: int) -> None:
    check_rows(rows)
    check_cells(rows * columns, CELLS)
    if columns > COLUMNS:
        raise ReadError(_("It has more than {limit:,} columns, so it is not a table.").format(limit=COLUMNS))


def over_compressed() -> ReadError:
    return ReadError(_("It unpacks to far more than a real workbook does. Copy the table into a new workbook."))
