"""What the SHK report of one body and year asks beyond the ledger."""

import datetime
from decimal import Decimal

from santei.model.record import Record
from santei.model.shk_forms import FormDetails


class Credit(Record, frozen=True):
    kind: str = ""  # a name in data/law/credits.csv
    tonnes: Decimal | None = None
    serial_from: str = ""
    serial_to: str = ""
    date: datetime.date | None = None
    sold: bool = False  # the filer's own credit, transferred to another: added back
    site: str = ""  # optional: the site whose figure it also lowers


class Certificate(Record, frozen=True):
    """非化石証書"""

    kind: str = ""
    kwh: Decimal | None = None
    correction_rate: Decimal | None = None  # 補正率: never assumed
    average_factor: Decimal | None = None  # t/kWh; empty: the supplier table's national average
    site: str = ""  # optional, as for a credit


class Capture(Record, frozen=True):
    """CO2 captured and properly treated (施行令 第7条第3項)."""

    site: str = ""
    category: str = ""  # the figure it is deducted from: one of rules.categories.CAPTURABLE
    tonnes: Decimal | None = None
    transferred: Decimal | None = None  # handed to a gas supplier for its factor, and so not deducted
    captured_by: str = ""
    date: datetime.date | None = None
    use: str = ""


class CarbonStock(Record, frozen=True):
    """森林等炭素蓄積変化量"""

    wood: bool = False  # wood products; otherwise forest
    name: str = ""
    species: str = ""
    volume_start: Decimal | None = None  # m3
    volume_end: Decimal | None = None
    expansion: Decimal | None = None  # forest only
    root_ratio: Decimal | None = None  # forest only
    density: Decimal | None = None  # t/m3
    carbon_share: Decimal | None = None  # 0 to 1


class ShkDetails(Record, frozen=True):
    employees: int | None = None
    energy_report: bool = False  # the 省エネ法 report stands in for energy CO2
    credits: tuple[Credit, ...] = ()
    certificates: tuple[Certificate, ...] = ()
    captures: tuple[Capture, ...] = ()
    carbon_stocks: tuple[CarbonStock, ...] = ()
    forms: FormDetails = FormDetails()
