"""The refrigerant leak report's own facts. Fills and recoveries are entries of the ledger."""

import datetime
from decimal import Decimal

from santei.model.record import Record

FILL = "冷媒の充塡"
RECOVERY = "冷媒の回収"

SERVICE = "整備時"
INSTALLATION = "設置時"

# 第一種特定製品の種類 (フロン排出抑制法施行規則 第1条第2項)
AIR_CONDITIONER = "エアコンディショナー"
REFRIGERATOR = "冷蔵機器及び冷凍機器"


class Asset(Record, frozen=True):
    """One machine of the equipment register. Entries name it by `number`, which is unique within its site."""

    number: str = ""
    site: str = ""
    name: str = ""
    product: str = ""  # AIR_CONDITIONER or REFRIGERATOR
    substance: str = ""
    charge: Decimal | None = None  # kg
    note: str = ""


class OwnGwp(Record, frozen=True):
    """A value that the user read in the notice, which replaces the bundled one."""

    substance: str = ""
    gwp: Decimal | None = None
    basis: str = ""


class LeakInformation(Record, frozen=True):
    """The five texts of 様式第2."""

    changes: str = ""
    breakdown: str = ""
    measures_taken: str = ""
    measures_planned: str = ""
    other: str = ""


class LeakDetails(Record, frozen=True):
    """What the report of one body and year asks beyond the ledger."""

    no_service: bool = False  # the user confirms that nothing was filled or recovered
    gwps: tuple[OwnGwp, ...] = ()
    filing_date: datetime.date | None = None  # empty: left blank, to be written in
    addressee: str = ""  # empty: the ministers of the filer's industries
    attach_information: bool = False  # 様式第2 goes with the report
    information: LeakInformation = LeakInformation()
