"""The sample city's municipal total of fiscal 2025, worked row by row from 施行令 第3条, 第4条 and 別表第1 to 第6."""

from collections import Counter
from fractions import Fraction

from santei.engine import municipal
from santei.engine.calculator import Calculator
from santei.samples import city
from support.scenarios import expected, worked

GWP = {"CO2": 1, "CH4": 28, "N2O": 265, "HFC-134a": 1300}
STOVE = "こんろ・湯沸器・ストーブ"
LPG = "500/229"  # kg in a cubic metre, at 0.458 m3/kg
# Kilograms for each unit that the sample enters. Electricity and city gas are the suppliers' published factors.
BY_ACTIVITY = {
    "電気": "CO2 = 0.411",
    "都市ガス": "CO2 = 2.09",
    "ガソリン": "CO2 = 34.6 * 0.0183 * 44/12",
    "灯油": "CO2 = 36.7 * 0.0185 * 44/12",
    "軽油": "CO2 = 37.7 * 0.0187 * 44/12",
    "A重油": "CO2 = 39.1 * 0.0189 * 44/12",
    "LPG": f"CO2 = {LPG} * 50.8 * 0.0161 * 44/12",
    "下水の処理": "CH4 = 0.00088; N2O = 0.00016",
    "し尿の処理": "CH4 = 0.038; N2O = 0.00093",
    "浄化槽": "CH4 = 0.59; N2O = 0.023",
    "産業廃棄物の焼却": "CH4 = 0.0097; N2O = 1.09",  # sewage sludge
    "麻酔剤の使用": "N2O = 1",
    "カーエアコンの使用": "HFC-134a = 0.010",
}
BY_EQUIPMENT_OR_KIND = {
    ("灯油", STOVE): "CH4 = 0.0367 * 0.0095; N2O = 0.0367 * 0.00057",
    ("LPG", STOVE): f"CH4 = {LPG} * 0.0508 * 0.0045; N2O = {LPG} * 0.0508 * 0.000090",
    ("都市ガス", STOVE): "CH4 = 0.0448 * 0.0045; N2O = 0.0448 * 0.000090",
    ("A重油", "ディーゼル機関"): "N2O = 0.0391 * 0.0017",
    ("自動車の走行", "ガソリン・LPG乗用車"): "CH4 = 0.000010; N2O = 0.000029",
    ("自動車の走行", "ガソリン軽貨物車"): "CH4 = 0.000011; N2O = 0.000022",
    ("自動車の走行", "ガソリン特種用途車"): "CH4 = 0.000035; N2O = 0.000035",
    ("自動車の走行", "ディーゼルバス"): "CH4 = 0.000017; N2O = 0.000025",
    ("自動車の走行", "ディーゼル普通貨物車"): "CH4 = 0.000015; N2O = 0.000014",
    ("自動車の走行", "ディーゼル特種用途車"): "CH4 = 0.000013; N2O = 0.000025",
}
# 51,800 t at 44.5 % moisture. Plastics are 22.4 % of the solids, and 94 % of that class; paper and cloth are 49.1 %,
# of which 12 % is cloth, 55 % of it synthetic.
INCINERATOR = {
    "CO2": worked("51800 * 0.555 * 0.224 * 0.94 * 754 * 44/12 + 51800 * 0.555 * 0.491 * 0.12 * 0.55 * 624 * 44/12"),
    "CH4": worked("51800 * 0.00095"),
    "N2O": worked("51800 * 0.0567"),
}


def test_every_source_and_gas_of_the_city_is_what_the_statute_gives():
    project = city.build()
    wanted = Counter({("incinerator", gas): kg * GWP[gas] / 1000 for gas, kg in INCINERATOR.items()})
    for entry in (entry for entry in project.entries if entry.year == 2025):
        qualified = BY_EQUIPMENT_OR_KIND.get((entry.activity, entry.equipment or entry.kind))
        for factors in filter(None, (BY_ACTIVITY.get(entry.activity), qualified)):
            for gas, kg in expected(factors).items():
                wanted[entry.activity, gas] += Fraction(entry.quantity) * kg * GWP[gas] / 1000

    result, found = municipal.calculate(Calculator(project), 2025), Counter()
    for line in result.inventory.lines():
        found["incinerator" if line.entries[0].derivation else line.rate.activity, line.rate.gas] += line.value
    assert found == wanted
    assert result.total_tco2e == wanted.total()
