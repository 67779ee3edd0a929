"""A year's table of supplier factors, as the ministries publish it."""

from decimal import Decimal

from santei.model.record import Record


class SupplierRow(Record, frozen=True):
    number: str = ""  # 登録番号: unique only within one energy
    name: str = ""
    area: str = ""  # 供給区域, for gas and heat
    menu: str = ""  # as printed: "メニューA", "メニューB(残差)", "残差", "(参考値)事業者全体" or empty
    basic: Decimal = Decimal(0)  # t-CO2 for each kWh, 1,000 m3 or GJ
    adjusted: Decimal = Decimal(0)
    grid: bool = False  # 一般送配電事業者, whose factor is for last-resort and island supply


class SupplierTable(Record, frozen=True, cache_hash=True):
    """One that the user loads is kept in the project, and is preferred to the bundled one."""

    energy: str = ""  # "electricity", "gas" or "heat"
    year: int = 0  # the fiscal year whose emissions it is for
    source: str = ""  # Japanese: it is printed as the factor's basis
    rows: tuple[SupplierRow, ...] = ()
    substitute: Decimal | None = None  # 代替値
    second_hand: bool = False  # the substitute was not read from the ministries' own table
    national_average: Decimal | None = None  # 全国平均係数, for electricity
