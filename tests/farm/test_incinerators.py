"""Factors are those of 算定省令 第3条第27項 and 別表第10, and of 施行令 第3条."""

from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.methods.waste import CARBON, derive_incinerator
from santei.model.waste import Incinerator
from support.farming import SITE, inventory, numbers, problems, row, tonnes

OWN = {"cloth_share": 20, "synthetic_share": 50, "nappy_share": 10, "resin_share": 100, "pet_share": 10}
OTHERS = {"wood": 10, "kitchen": 10, "incombustible": 5, "other": 5}


def plant(**changes):
    usual = {"tonnes": 20_000, "moisture": 50, "paper_and_cloth": 50, "plastics": 20, "heat_recovery": False}
    return Incinerator(SITE, **numbers(**{"furnace": "連続燃焼式焼却施設"} | usual | changes))


def test_carbon_follows_the_dry_classes_and_the_other_gases_the_wet_tonnage():
    # 10,000 dry tonnes: 1,800 of plastic, 200 of PET, 500 of synthetic fibre, 3,500 of paper, 500 of nappies.
    carbon = 1800 * F("2.76") + 200 * F("2.27") + 500 * F("2.31") + 3500 * F("0.144") + 500 * F("1.22")
    assert tonnes(2025, plant(**OWN)) == {"CO2": carbon, "CH4": F("0.052"), "N2O": F("0.76")}


def test_the_municipal_total_counts_plastics_and_synthetic_fibre_only():
    carbon = (2000 * F("0.754") + 500 * F("0.624")) * F(44, 12)
    assert tonnes(2025, plant(**OWN), scheme="municipal") == {"CO2": carbon, "CH4": F("0.019"), "N2O": F("1.134")}


def test_heat_recovery_moves_the_carbon_to_its_own_figure():
    assert set(inventory(2025, plant(heat_recovery=True)).totals) == {"non_energy_heat_recovery", "ch4", "n2o"}
    assert set(inventory(2025, plant()).totals) == {"non_energy", "ch4", "n2o"}


def test_only_shk_asks_about_heat_recovery():
    assert problems(2025, plant(heat_recovery=None)) == [("heat_recovery.missing", "heat_recovery")]
    assert problems(2025, plant(heat_recovery=None), scheme="municipal") == []


def test_assumptions_are_named_until_all_are_replaced():
    [warning] = derive_incinerator(plant(cloth_share=20), 2025).findings
    assert "合成繊維 53.2 %" in warning.message
    assert "うち布類" not in warning.message
    assert derive_incinerator(plant(**OWN), 2025).findings == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"moisture": None}, ("waste.missing", "moisture")),
        ({"plastics": None}, ("waste.missing", "plastics")),
        ({"furnace": ""}, ("waste.missing", "furnace")),
        ({"tonnes": -1}, ("waste.range", "tonnes")),
        ({"plastics": 60}, ("waste.composition", "paper_and_cloth")),
        (OTHERS | {"plastics": 2}, ("waste.composition", "paper_and_cloth")),
        ({"paper_and_cloth": 0, "plastics": 0}, ("waste.composition", "paper_and_cloth")),
        ({"cloth_share": 96}, ("waste.shares", "cloth_share")),
    ],
)
def test_an_impossible_plant_is_an_error_at_its_field(changes, expected):
    assert problems(2025, plant(**changes)) == [expected]


def test_rounded_shares_may_miss_a_hundred_slightly():
    assert problems(2025, plant(**OTHERS, plastics=19.9)) == []


def test_a_moisture_typed_as_a_fraction_is_questioned():
    assert problems(2025, plant(**OWN, moisture=0.45), level="warning") == [("waste.moisture", "moisture")]


def test_plastics_entered_beside_the_calculator_are_questioned():
    plastics = row("廃棄物の焼却", "廃プラスチック類(一般廃棄物)", 2000, "t", 2025, heat_recovery=False)
    assert problems(2025, plant(**OWN), plastics, level="warning") == [("derived.overlap", "quantity")]


@given(cloth=st.integers(0, 50), nappies=st.integers(0, 50), pet=st.integers(0, 100))
def test_splitting_the_classes_conserves_their_dry_mass(cloth, nappies, pet):
    shares = OWN | {"cloth_share": cloth, "synthetic_share": 100, "nappy_share": nappies, "pet_share": pet}
    entries = derive_incinerator(plant(**shares), 2025).entries
    assert sum(entry.quantity for entry in entries if entry.activity == CARBON) == 7000
