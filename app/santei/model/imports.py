"""What Santei remembers about the user's spreadsheets."""

from enum import StrEnum

from santei.model.record import Record

IGNORE = "ignore"
TOTAL = "total"


class Target(StrEnum):
    ENTRIES = "entries"
    SITES = "sites"
    SKIP = "skip"


class Given(Record, frozen=True):
    """Facts that hold for a whole table or column. The fields are those of `Entry`."""

    site: str = ""
    activity: str = ""
    kind: str = ""
    equipment: str = ""
    supplier: str = ""
    unit: str = ""
    year: int = 0
    month: int = 0


class Role(Record, frozen=True):
    """What one column holds."""

    field: str = ""  # a key of exchange.columns, IGNORE or TOTAL; empty while undecided
    about: Given = Given()  # what its amounts are, or which amounts it qualifies


class Mapping(Record, frozen=True):
    target: Target = Target.SKIP
    roles: tuple[Role, ...] = ()
    given: Given = Given()


class NameChoice(Record, frozen=True):
    field: str
    written: str
    context: str = ""  # the activity, or the supplier of a menu
    name: str = ""
    site: str = ""  # in place of `name` for a site, so that it follows a renaming
    leave_out: bool = False


class ImportedFile(Record, frozen=True):
    name: str  # as in Entry.file
    digest: str


class Return(Record, frozen=True):
    """A department's filled workbook that has been loaded."""

    file: str  # as in Entry.file
    digest: str
    department: str
    year: int
    seals: tuple[int, ...] = ()  # a checksum of each amount as it came, to tell those edited since


class ImportMemory(Record, frozen=True):
    mappings: dict[str, Mapping] = {}  # by the headers, and by the headers with the file and sheet
    names: tuple[NameChoice, ...] = ()
    files: tuple[ImportedFile, ...] = ()
    returns: tuple[Return, ...] = ()
