"""The fictitious city's bills, logs and service certificates. Every figure is made up."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from random import Random
from typing import Any

from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.leak import AIR_CONDITIONER, FILL, INSTALLATION, RECOVERY, REFRIGERATOR, SERVICE, Asset
from santei.model.waste import Incinerator
from santei.samples.city_sites import Facility

BASE_YEAR = 2013
YEARS = (2023, 2024, 2025)

# Use against that of the last year.
_LEVELS = {2013: 1.17, 2023: 1.045, 2024: 1.03, 2025: 1.0}
# From April to March.
_POWER = (0.84, 0.82, 0.98, 1.24, 1.22, 1.14, 0.88, 0.85, 0.99, 1.08, 1.02, 0.94)
_HEATING = (0.8, 0.5, 0.6, 0.9, 0.9, 0.7, 0.5, 0.9, 1.5, 1.8, 1.7, 1.2)
_STEADY = (1.0,) * 12
_UNITS = {"都市ガス": "m3", "LPG": "m3"}

# Only the last year has a table of suppliers' factors.
_SUPPLIERS = {"電気": ("中部電力ミライズ(株)", "メニューB(残差)"), "都市ガス": ("東邦ガス株式会社", "残差")}
_MADE_UP_FACTORS = {
    "電気": ("架空電力", {2013: "0.000520", 2023: "0.000450", 2024: "0.000430"}),
    "都市ガス": ("架空ガス", {2023: "2.09", 2024: "2.09"}),
}
# For each role: kind of vehicle, how many, km each, fuel, km for each litre.
_VEHICLES = {
    "fleet": (
        ("ガソリン・LPG乗用車", 46, 7200, "ガソリン", 13),
        ("ガソリン軽貨物車", 88, 5400, "ガソリン", 14),
        ("ディーゼルバス", 6, 31000, "軽油", 4),
    ),
    "engines": (("ディーゼル特種用途車", 3, 3800, "軽油", 3), ("ガソリン特種用途車", 2, 16000, "ガソリン", 6)),
    "incinerator": (("ディーゼル普通貨物車", 24, 14500, "軽油", 4),),
}
# The market's cold store: fiscal year, month, kg recovered, kg filled, what happened.
_COLD_STORE = (
    (2023, 8, "310", "392.5", "膨張弁の交換"),
    (2024, 7, "255", "374", "配管の腐食を補修"),
    (2025, 8, "120.5", "398", "凝縮器の破損を修理"),
)


class Books:
    """One facility's entries for one year."""

    def __init__(self, facility: Facility, year: int) -> None:
        self._site, self._kind, self._year = facility.site.name, facility.kind, year
        self._random = Random(f"{self._site}{year}").random
        habit = 0.85 + 0.3 * Random(f"{self._site}habit").random() if facility.kind["count"] else 1
        self._scale = facility.size * habit * _LEVELS[year] * (0.97 + 0.06 * self._random())

    def entries(self) -> Iterator[Entry]:
        yield from self._energy()
        yield from self._vehicles()
        yield from self._processes()
        if self._year in YEARS and self._kind["refrigerant"]:
            yield from self._cold_store() if self._kind["role"] == "market" else self._servicing()

    def _entry(self, activity: str, amount: float | str, unit: str, **details: Any) -> Entry:
        quantity = Decimal(amount if isinstance(amount, str) else round(amount))
        return Entry(self._site, activity, quantity, unit, self._year, **details)

    def _bills(self, activity: str, yearly: float, unit: str, seasons: Sequence[float], **details: Any) -> list[Entry]:
        """The base year is known only by its yearly amounts."""
        details |= self._contract(activity)
        if self._year == BASE_YEAR:
            return [self._entry(activity, yearly * self._scale, unit, **details)]
        return [
            self._entry(
                activity,
                yearly * self._scale / 12 * season * (0.93 + 0.14 * self._random()),
                unit,
                month=month,
                **details,
            )
            for month, season in zip(FISCAL_MONTHS, seasons, strict=True)
        ]

    def _contract(self, activity: str) -> dict[str, Any]:
        if activity in _SUPPLIERS and self._year == YEARS[-1]:
            return dict(zip(("supplier", "menu"), _SUPPLIERS[activity], strict=True))
        supplier, factors = _MADE_UP_FACTORS.get(activity, ("", {}))
        if self._year not in factors:
            return {}
        factor = Decimal(factors[self._year])
        return {"supplier": supplier, "factor": factor, "adjusted_factor": factor, "factor_basis": "見本用の架空の値"}

    def _energy(self) -> Iterator[Entry]:
        kind, building = self._kind, bool(self._kind["floor_area"])
        yield from self._bills("電気", int(kind["kwh"]), "kWh", _POWER if building else _STEADY)
        fuels = (
            (kind["fuel"], kind["fuel_amount"], kind["equipment"]),
            (kind["second_fuel"], kind["second_amount"], "こんろ・湯沸器・ストーブ"),
        )
        for fuel, amount, equipment in fuels:
            if fuel:
                seasons = _HEATING if building and kind["facility_type"] != "斎場" else _STEADY
                yield from self._bills(fuel, int(amount), _UNITS.get(fuel, "L"), seasons, equipment=equipment)
        if kind["role"] == "solar" and self._year in YEARS:
            yield self._entry("自家発電(太陽光等)", 11000 * (0.95 + 0.1 * self._random()), "kWh")

    def _vehicles(self) -> Iterator[Entry]:
        fleet = _VEHICLES.get(self._kind["role"], ())
        litres: dict[str, float] = {}
        for kind, number, km, fuel, economy in fleet:
            yield self._entry("自動車の走行", number * km * self._scale, "km", kind=kind)
            litres[fuel] = litres.get(fuel, 0) + number * km / economy
        for fuel, amount in litres.items():
            yield from self._bills(fuel, amount, "L", _STEADY, equipment="自動車")
        if fleet:
            yield self._entry("カーエアコンの使用", sum(row[1] for row in fleet), "台", substance="HFC-134a")

    def _processes(self) -> Iterator[Entry]:
        match self._kind["role"]:
            case "sewage":
                yield from self._bills("下水の処理", 19_500_000, "m3", _STEADY, kind="標準活性汚泥法")
                sludge = "下水汚泥(高分子凝集剤・流動床炉・高温燃焼)"
                yield self._entry("産業廃棄物の焼却", 13_800 * self._scale, "t", kind=sludge)
            case "night_soil":
                yield self._entry("し尿の処理", 31_000 * self._scale, "kL", kind="生物学的脱窒素処理")
                yield self._entry("し尿の処理(窒素)", 29 * self._scale, "t", kind="生物学的脱窒素処理")
            case "hospital":
                yield self._entry("麻酔剤の使用", 900 if self._year == BASE_YEAR else 180 * self._scale, "kg")
            case "septic":
                yield self._entry("浄化槽", 40, "人", kind="合併処理浄化槽(構造例示型)")

    def _certificate(self, activity: str, kg: str, month: int, job: str, note: str = "", kind: str = SERVICE) -> Entry:
        details = {"substance": self._kind["refrigerant"], "asset": "1", "link": job, "note": note}
        return self._entry(activity, kg, "kg", month=month, kind=kind, **details)

    def _servicing(self) -> Iterator[Entry]:
        if self._kind["count"] and self._random() < 0.75:
            return
        charge, month = float(_charge(self._kind["floor_area"])), FISCAL_MONTHS[int(12 * self._random())]
        job = f"A{self._year}"
        yield self._certificate(RECOVERY, f"{charge * (0.45 + 0.4 * self._random()):.1f}", month, job)
        yield self._certificate(FILL, f"{charge:.1f}", month, job)

    def _cold_store(self) -> Iterator[Entry]:
        for year, month, recovered, filled, note in _COLD_STORE:
            if year == self._year:
                yield self._certificate(RECOVERY, recovered, month, f"A{year}", note)
                yield self._certificate(FILL, filled, month, f"A{year}", note)
        # A repair across the end of the year, and a new machine: the two cases that a clerk asks about.
        if self._year == YEARS[-2]:
            yield self._certificate(RECOVERY, "352", 3, "B2025", "年度をまたぐ圧縮機の交換")
        if self._year == YEARS[-1]:
            yield self._certificate(FILL, "380", 4, "B2025", "年度をまたぐ圧縮機の交換")
            yield self._entry(FILL, "46", "kg", month=11, kind=INSTALLATION, substance="R-448A", asset="2")


def _charge(floor_area: str) -> Decimal:
    return Decimal(2 + int(floor_area or 6000) // 300)


def assets(facility: Facility) -> Iterator[Asset]:
    site, refrigerant = facility.site.name, facility.kind["refrigerant"]
    if facility.kind["role"] == "market":
        yield Asset("1", site, "冷蔵倉庫の冷凍機", REFRIGERATOR, refrigerant, Decimal(400))
        yield Asset("2", site, "低温売場の冷凍機", REFRIGERATOR, "R-448A", Decimal(46))
    elif refrigerant:
        name, product = ("厨房の冷凍冷蔵庫", REFRIGERATOR) if refrigerant == "R-404A" else ("空調機", AIR_CONDITIONER)
        yield Asset("1", site, name, product, refrigerant, _charge(facility.kind["floor_area"]))


def incinerator(site: str, year: int) -> Incinerator:
    tonnes, plastics = {2013: (61200, "25.8"), 2023: (54300, "24.1"), 2024: (53100, "23.6"), 2025: (51800, "22.4")}[
        year
    ]
    return Incinerator(
        site=site,
        furnace="連続燃焼式焼却施設",
        tonnes=Decimal(tonnes),
        moisture=Decimal("44.5"),
        heat_recovery=True,
        paper_and_cloth=Decimal("71.5") - Decimal(plastics),
        plastics=Decimal(plastics),
        wood=Decimal("11.0"),
        kitchen=Decimal("11.5"),
        incombustible=Decimal("2.5"),
        other=Decimal("3.5"),
        cloth_share=Decimal(12),
        synthetic_share=Decimal(55),
        nappy_share=Decimal(6),
        resin_share=Decimal(94),
        pet_share=Decimal(4),
    )
