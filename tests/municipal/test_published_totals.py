"""Whole totals that towns published, in kg-CO2. tests/law has their rows one by one."""

from fractions import Fraction

import pytest

from santei.engine import municipal
from support.scenarios import calculator, codes, row


def power(kwh, factor):
    return row("電気", f"{kwh} kWh", factor=factor, factor_basis="町の報告書")


def litres(**fuels):
    return [row(name, f"{amount} L") for name, amount in fuels.items()]


# https://expydoc.com/doc/7355103/ (厚沢部町): unrounded statutory factors.
ASSABU = [
    *litres(ガソリン=15363, 灯油=132351, 軽油=31088, A重油=276133),
    row("LPG", "2403 m3", "プロパン"),
    power(2477927, "0.000485"),
]
# https://expydoc.com/doc/7435144/: factors rounded to three figures. It gives no classes of vehicle, so the 3,151 kg
# from distance are left out on both sides. Its 151 L of two-stroke mixture is petrol.
ROUNDED_2011 = [
    *litres(ガソリン=33401 + 151, 灯油=269317, 軽油=7558, A重油=423110),
    row("LPG", "1152 kg", equipment="こんろ・湯沸器・ストーブ"),
    row("カーエアコンの使用", "49 台"),
    power(3779554, "0.000473"),
]
# https://expydoc.com/doc/8571813/: fiscal 2007, which is calculated here under the earliest edition.
ROUNDED_2007 = [
    *litres(ガソリン=16587, 灯油=202669, 軽油=15128, A重油=161700),
    row("LPガス", "2148.4 m3"),
    power(3184502, "0.000688"),
]


@pytest.mark.parametrize(
    ("entries", "year", "published", "per_cent"),
    [
        (ASSABU, 2011, 2409874, "0.01"),
        (ROUNDED_2011, 2011, 3709549 - 3151, "0.2"),
        (ROUNDED_2007, 2009, 3225375, "0.2"),
    ],
)
def test_a_towns_published_total_is_reproduced(entries, year, published, per_cent):
    result = municipal.calculate(calculator(entries, year), year)
    assert codes(result) == []
    assert abs(result.total_tco2e * 1000 / published - 1) * 100 < Fraction(per_cent)
