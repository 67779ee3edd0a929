"""A municipality's plan (地方公共団体実行計画 事務事業編): base year, target and what was done."""

from decimal import Decimal

from santei.model.record import Record


class PastTotal(Record, frozen=True):
    """A year known only by its published t-CO2: the total, the gases, or both."""

    year: int | None = None
    total: Decimal | None = None
    co2: Decimal | None = None
    ch4: Decimal | None = None
    n2o: Decimal | None = None
    hfc: Decimal | None = None
    pfc: Decimal | None = None
    sf6: Decimal | None = None


class Plan(Record, frozen=True):
    name: str = ""
    base_year: int | None = None
    target_year: int | None = None
    reduction: Decimal | None = None  # per cent below the base year
    totals: tuple[PastTotal, ...] = ()
    measures: dict[int, str] = {}  # by year: published with the total (温対法 第21条第16項)
