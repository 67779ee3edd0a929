"""An entry is one physical fact. It holds no statutory factor."""

from decimal import Decimal

from santei.model.record import Record

FIRST_MONTH = 4
FISCAL_MONTHS = (4, 5, 6, 7, 8, 9, 10, 11, 12, 1, 2, 3)


def fiscal_year(calendar_year: int, month: int) -> int:
    return calendar_year if month >= FIRST_MONTH else calendar_year - 1


def calendar_year(year: int, month: int) -> int:
    """Of a month in a fiscal year."""
    return year + 1 if 0 < month < FIRST_MONTH else year


class MethodRun(Record, frozen=True):
    """The plant's own method behind an entry, whose quantity is then the mass of `substance` emitted."""

    name: str
    inputs: tuple[tuple[str, str], ...] = ()
    description: str = ""  # Japanese: it is printed in the form's table of differing methods
    replaces: str = ""  # the substance whose statutory lines it stands in for; empty: those of the gas emitted


class Entry(Record, frozen=True, gc=False):
    """Names are kept as text and resolved against the catalogue when calculating, so a wrong one loses nothing."""

    site: str = ""
    activity: str = ""
    quantity: Decimal | None = None  # None is unanswered, which is not zero
    unit: str = ""
    year: int = 0  # fiscal
    month: int = 0  # 1 to 12, or 0 for the year as a whole
    kind: str = ""
    supplier: str = ""
    menu: str = ""
    equipment: str = ""
    substance: str = ""
    recovered: Decimal | None = None  # in the entry's unit
    heat_recovery: bool | None = None
    factor: Decimal | None = None  # tonnes of gas for each statutory SHK unit
    adjusted_factor: Decimal | None = None  # the same, for the adjusted total of purchased energy
    heat_value: Decimal | None = None  # GJ for each statutory SHK unit
    factor_basis: str = ""
    days: Decimal | None = None  # part-year use of a stock (animals, charged equipment)
    months: Decimal | None = None  # the same in months
    correction: bool = False  # allows a negative quantity
    asset: str = ""  # number in the equipment register
    link: str = ""  # shared by a refrigerant recovery and its fill
    note: str = ""
    method: MethodRun | None = None
    derivation: str = ""  # how a calculator derived the quantity; such entries are never stored
    file: str = ""
    sheet: str = ""
    row: int = 0

    @property
    def calendar_year(self) -> int:
        return self.year + 1 if 0 < self.month < FIRST_MONTH else self.year
