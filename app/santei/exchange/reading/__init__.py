"""The one place that opens users' spreadsheets. The content decides the format, not the file's name."""

import hashlib
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from santei.exchange.reading import limits
from santei.exchange.reading.sheet import Progress, ReadError, Sheet, Source, no_progress
from santei.exchange.reading.text import read_delimited
from santei.i18n import _

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt")
_OWNER_PREFIX = "~$"  # Excel keeps such a file beside a workbook while it is open
_CLUTTER = ("thumbs.db", "desktop.ini")


def read_file(path: Path, progress: Progress = no_progress) -> Source:
    try:
        data = _bytes_of(path)
        sheets = _sheets_of(data, progress)
    except ReadError as error:
        raise ReadError(_("{file} cannot be read. {cause}").format(file=legible(path.name), cause=error)) from None
    except MemoryError:
        message = _("{file} is too large for this computer's memory. Split it into smaller files.")
        raise ReadError(message.format(file=legible(path.name))) from None
    return Source(legible(path.name), hashlib.sha256(data).hexdigest(), sheets, open_elsewhere=_is_open(path))


def legible(name: str) -> str:
    """A name unpacked from an archive in another encoding holds bytes that no output can take."""
    return name.encode("utf-8", "replace").decode("utf-8")


def read_pasted(text: str, name: str) -> Source:
    data = text.encode("utf-8-sig", "replace")
    sheet = read_delimited(data, no_progress, "\t" if "\t" in text else "")
    return Source(name, hashlib.sha256(data).hexdigest(), [sheet], pasted=True)


def files_in(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by the files in and below it, less the system's own."""
    files = []
    for path in paths:
        found = list(islice(filter(_is_document, path.rglob("*")), limits.FILES + 1)) if path.is_dir() else [path]
        if len(found) > limits.FILES:
            message = _("The folder {folder} holds more than {limit:,} files. Choose the one that holds the tables.")
            raise ReadError(message.format(folder=path.name, limit=limits.FILES))
        if not found:
            raise ReadError(_("The folder {folder} holds no files.").format(folder=path.name))
        files += sorted(found)
    return files


def _is_document(path: Path) -> bool:
    return path.is_file() and not path.name.startswith((".", _OWNER_PREFIX)) and path.name.lower() not in _CLUTTER


def _is_open(path: Path) -> bool:
    try:
        return any(path.with_name(name).exists() for name in (_OWNER_PREFIX + path.name, f".~lock.{path.name}#"))
    except OSError:  # the longer name may be too long
        return False


def _bytes_of(path: Path) -> bytes:
    if path.name.startswith(_OWNER_PREFIX):
        raise ReadError(_("It is the marker that Excel keeps while a workbook is open. Choose the workbook itself."))
    try:
        limits.check_bytes(path.stat().st_size, limits.FILE_BYTES)
        return path.read_bytes()
    except FileNotFoundError:
        raise ReadError(_("There is no such file. Check its name and folder.")) from None
    except PermissionError:
        raise ReadError(_("It is open in Excel, or you may not read it. Close it and try again.")) from None
    except OSError as error:
        raise ReadError(_("The system reports: {error}").format(error=error.strerror)) from None


def _sheets_of(data: bytes, progress: Progress) -> list[Sheet]:
    if not data:
        raise ReadError(_("It is empty. Ask for it to be saved or exported again."))
    if b"%PDF-" in data[:16]:
        raise ReadError(_("It is a PDF, not a spreadsheet. Ask for the workbook that it was made from."))
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from santei.exchange.reading.xlsx import read_xlsx

        return read_xlsx(data, progress)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from santei.exchange.reading.xls import read_xls

        return read_xls(data, progress)
    return [read_delimited(data, progress)]
