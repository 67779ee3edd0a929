"""Who reports, and for which sites."""

from decimal import Decimal

from santei.model.record import Record


class Address(Record, frozen=True):
    postal_code: str = ""
    prefecture: str = ""
    city: str = ""
    street: str = ""
    kana: str = ""

    def __str__(self) -> str:
        return self.prefecture + self.city + self.street


class Industry(Record, frozen=True):
    code: str = ""  # four digits of 日本標準産業分類
    name: str = ""
    minister: str = ""
    revision: int = 14  # codes change meaning between revisions


class Contact(Record, frozen=True):
    department: str = ""
    name: str = ""
    kana: str = ""
    phone: str = ""


class Filer(Record, frozen=True):
    name: str = ""
    kana: str = ""
    previous_name: str = ""
    representative_title: str = ""
    representative: str = ""
    representative_kana: str = ""
    address: Address = Address()
    corporate_number: str = ""  # 法人番号
    emitter_code: str = ""  # 特定排出者コード
    energy_number: str = ""  # 特定事業者番号
    leak_code: str = ""  # 特定漏えい者コード
    industry: Industry = Industry()
    contact: Contact = Contact()
    franchisor: bool = False
    trademark: str = ""
    municipality: bool = False
    facility_types: tuple[str, ...] = ()  # decides which questions are asked first


class Site(Record, frozen=True):
    """Other records name a site by `name`."""

    name: str = ""
    kana: str = ""
    address: Address = Address()
    industry: Industry = Industry()  # empty: the filer's
    contact: Contact = Contact()  # empty: the filer's
    code: str = ""  # the filer's own number for it
    previous_name: str = ""
    energy_number: str = ""  # エネルギー管理指定工場等番号
    energy_class: str = ""  # its 指定区分: "第一種" or "第二種"
    department: str = ""
    body: str = ""  # key in Project.bodies; empty for the main filer
    facility_type: str = ""
    floor_area: Decimal | None = None  # m2
    power_plant: bool = False  # a power station or heat plant of an electricity or heat business
    franchisee: bool = False

    def industry_under(self, filer: Filer) -> Industry:
        return self.industry if self.industry.code or self.industry.name else filer.industry
