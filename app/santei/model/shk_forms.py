"""What the SHK forms ask that changes no figure."""

import datetime

from santei.model.record import Record


class Withholding(Record, frozen=True):
    """One figure that 様式第1の2 asks not to publish (報告命令 第6条第1項)."""

    site: str = ""  # empty: the filer as a whole
    item: str = ""  # a key of rules.categories.DUTIES, or "adjusted", "credits", "capture" or "carbon_stock"
    reason: str = ""  # why publishing it would harm the filer
    facts: str = ""  # the facts on which that reason rests


class Information(Record, frozen=True):
    """One sheet of 様式第2 (報告命令 第11条). Every part is optional, and all of it is published."""

    site: str = ""  # empty: the filer as a whole
    change: str = ""  # 排出量の増減の状況
    intensity: str = ""  # 排出原単位の増減の状況
    measures: str = ""  # 削減に関し実施した措置
    method: str = ""  # 算定方法及びデータの管理方法
    other: str = ""

    @property
    def filled(self) -> bool:
        return any(part.strip() for part in (self.change, self.intensity, self.measures, self.method, self.other))


class DiskSlip(Record, frozen=True):
    """様式第3 of the 2011 edition. An empty field is drafted from the other forms."""

    contents: str = ""  # 磁気ディスクに記録された事項
    enclosures: str = ""  # 磁気ディスクと併せて提出される書類


class FormDetails(Record, frozen=True):
    filing_date: datetime.date | None = None  # empty: left blank, to be written in
    addressees: tuple[str, ...] = ()  # empty: those that the filer's industries and address give
    agent: str = ""  # 代理人, with their title
    withholdings: tuple[Withholding, ...] = ()
    information: tuple[Information, ...] = ()
    disk: DiskSlip = DiskSlip()
