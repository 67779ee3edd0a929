"""The .santei file: a zip of versioned JSON, described in docs/project-file.md."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from pathlib import Path

import msgspec
from msgspec.structs import replace

from santei import __version__
from santei.i18n import _
from santei.model.bulk import give_way
from santei.model.entry import Entry
from santei.model.filing import Filing
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import encoding, migrations
from santei.store.atomic import PIECE, WriteError, patiently, write_atomically

SUFFIX = ".santei"
MAX_ENTRIES = 5_000_000
MAX_MEMBER_BYTES = 64 * 2**20
MAX_BYTES = 2**30  # of the file, and of all its members unpacked

BlockEncoder = Callable[[str, tuple[Entry, ...]], bytes]  # given the member's name

_MANIFEST = "santei.json"
_PROJECT = "project.json"
# zipfile raises all of these on damaged input.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, OverflowError, RuntimeError)


class DamagedFile(SanteiError):
    pass


class ForeignFile(SanteiError):
    pass


class NewerFile(SanteiError):
    pass


class _Stamp(msgspec.Struct):
    """The part of the manifest that every format, past and future, has."""

    format: int
    version: str


class _Manifest(_Stamp):
    entries: int
    filings: int


class _Members(Mapping[str, bytes]):
    """Unpacks one member at a time, and never more than the zip's directory declares."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        _check_sizes([info.file_size for info in archive.infolist()])

    def __getitem__(self, name: str) -> bytes:
        info = self._archive.getinfo(name)
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("unknown compression")
        with self._archive.open(info) as member:
            return member.read(info.file_size + 1)

    def __iter__(self) -> Iterator[str]:
        return iter(self._archive.namelist())

    def __len__(self) -> int:
        return len(self._archive.namelist())


def load(path: str | Path) -> Project:
    return from_bytes(read_bytes(Path(path)), str(path))


def save(path: str | Path, project: Project) -> None:
    write_atomically(path, to_bytes(project))


def read_bytes(path: Path) -> bytes:
    """Read the file in one go, so that it is not held open on a share."""
    try:
        if path.stat().st_size > MAX_BYTES or not path.is_file():
            raise _foreign(str(path))
        return patiently(lambda: b"".join(_pieces(path)))
    except FileNotFoundError as error:
        message = _("{path} cannot be found. It may have been moved, or its drive may be disconnected.")
        raise SanteiError(message.format(path=path)) from error
    except OSError as error:
        message = _("{path} cannot be read ({reason}). Check the network and your permission, and try again.")
        raise SanteiError(message.format(path=path, reason=error.strerror)) from error


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while piece := file.read(PIECE):
            give_way()
            yield piece


def from_bytes(data: bytes, name: str) -> Project:
    stamp = None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = _Members(archive)
            stamp = encoding.decode(members[_MANIFEST], _Stamp)
            if not 1 <= stamp.format <= migrations.current_format():
                raise ValueError("unknown format")
            return _read_project(migrations.migrate(members, stamp.format))
    except _DAMAGE as error:
        raise _diagnose(data, name, stamp, error) from error


def checked_block(_name: str, entries: tuple[Entry, ...]) -> bytes:
    data = encoding.encode_entries(entries)
    encoding.decode_entries(data)
    return data


def to_bytes(project: Project, block: BlockEncoder = checked_block) -> bytes:
    buffer = io.BytesIO()
    try:
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in _checked_members(project, block):
                # ZipInfo's fixed date makes equal projects equal files.
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=3)
            _check_sizes([info.file_size for info in archive.infolist()])
    except (ValueError, TypeError) as error:
        message = _("The project was not saved, because it could not be opened again ({reason}). Undo the last edit.")
        raise WriteError(message.format(reason=error)) from error
    return buffer.getvalue()


def _checked_members(project: Project, block: BlockEncoder) -> Iterator[tuple[str, bytes]]:
    """Read each part back as it is made: a file that would not open must never replace one that does."""
    manifest = _Manifest(migrations.current_format(), __version__, len(project.entries), len(project.filings))
    yield _MANIFEST, encoding.encode(manifest)
    data = encoding.encode(replace(project, entries=(), filings=()))
    encoding.check_numbers(encoding.decode(data, Project))
    yield _PROJECT, data
    for name, start in _blocks(manifest.entries):
        yield name, block(name, project.entries[start : start + encoding.BLOCK_SIZE])
    for number, filing in enumerate(project.filings):
        data = encoding.encode(replace(filing, pdf=b""))
        encoding.decode(data, Filing)
        yield f"filings/{number}.json", data
        yield f"filings/{number}.pdf", filing.pdf


def _read_project(members: Mapping[str, bytes]) -> Project:
    manifest = encoding.decode(members[_MANIFEST], _Manifest)
    project = encoding.decode(members[_PROJECT], Project)
    encoding.check_numbers(project)
    blocks = (encoding.decode_entries(members[name]) for name, _start in _blocks(manifest.entries))
    entries = tuple(chain.from_iterable(blocks))
    if len(entries) != manifest.entries or project.entries or project.filings:
        raise ValueError("the contents do not match the manifest")
    filings = tuple(
        replace(encoding.decode(members[f"filings/{number}.json"], Filing), pdf=members[f"filings/{number}.pdf"])
        for number in range(manifest.filings)
    )
    return replace(project, entries=entries, filings=filings)


def _blocks(count: int) -> Iterator[tuple[str, int]]:
    if count > MAX_ENTRIES:
        raise ValueError(f"more than {MAX_ENTRIES:,} entries")
    for number, start in enumerate(range(0, count, encoding.BLOCK_SIZE)):
        give_way(start, count)
        yield f"entries/{number}.json", start


def _check_sizes(sizes: list[int]) -> None:
    if max(sizes) > MAX_MEMBER_BYTES or sum(sizes) > MAX_BYTES:
        raise ValueError("too large")


def _diagnose(data: bytes, name: str, stamp: _Stamp | None, error: Exception) -> SanteiError:
    # A later release may add fields without raising the format.
    if stamp and (stamp.format > migrations.current_format() or _release(stamp.version) > _release(__version__)):
        message = _("{path} was saved by a newer Santei ({version}). Update Santei to open it. It is left as it is.")
        return NewerFile(message.format(path=name, version=stamp.version[:20]))
    begins_or_ends_as_ours = _MANIFEST.encode() in data[:64] or _PROJECT.encode() in data[-65536:]
    if stamp or begins_or_ends_as_ours or not data[:64].strip(b"\0"):  # a power cut can leave nothing, or zeros
        message = _("{path} is damaged ({reason}). It is left as it is. Restore a backup from the File menu.")
        return DamagedFile(message.format(path=name, reason=str(error)[:200]))
    return _foreign(name)


def _foreign(name: str) -> ForeignFile:
    message = _("{path} is not a Santei project. It is left as it is. To read a spreadsheet, import it instead.")
    return ForeignFile(message.format(path=name))


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"[0-9]{1,9}", version)[:3]]
