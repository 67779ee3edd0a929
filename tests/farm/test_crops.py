"""Ratios are those of the 2011 livestock manual, pp. 14 and 25-28; factors are the statute's."""

from decimal import Decimal
from fractions import Fraction as F

import pytest

from santei.methods.farm_tables import table
from santei.model.farm import Fertiliser
from support.farming import crop, problems, tonnes


def applied(kind, weight, nitrogen=None):
    return (Fertiliser(kind, Decimal(weight), nitrogen and Decimal(nitrogen)),)


def test_a_paddy_gives_methane_by_area_and_by_the_straw_burned():
    rice = crop("水稲", hectares=10, paddy="常時湛水田", harvest=50, burned=20)
    assert tonnes(2010, rice) == {"CH4": F("2.8") + 14 * F("0.0021"), "N2O": 14 * F("0.000057")}


def test_the_old_factors_take_ploughed_in_residue_dry():
    cabbage = crop("キャベツ", harvest=1000, ploughed=50)
    assert tonnes(2010, cabbage) == {"N2O": 500 * F("0.076") * F("0.844") * F("0.00072")}
    assert problems(2010, cabbage, level="warning") == []


def test_todays_basis_is_questioned_until_the_user_chooses_one():
    assert problems(2025, crop("キャベツ", harvest=1000, ploughed=100), level="warning") == [
        ("residue.basis", "residue_basis")
    ]
    fresh, dry = (crop("キャベツ", harvest=1000, ploughed=100, residue_basis=basis) for basis in ("fresh", "dry"))
    assert tonnes(2025, fresh) == {"N2O": 844 * F("0.000043")}
    assert tonnes(2025, dry) == {"N2O": 844 * F("0.076") * F("0.000043")}
    assert problems(2025, fresh, level="warning") == []


def test_uncut_forage_is_estimated_from_its_area():
    assert tonnes(2010, crop("牧草(肥料用)", hectares=10, ploughed=100)) == {"N2O": 376 * F("0.2") * F("0.00046")}


def test_weighed_residue_replaces_the_ratio():
    assert tonnes(2025, crop("小麦", harvest=999, residue=100, burned=100)) == {"CH4": F("0.24"), "N2O": F("0.0063")}


def test_urea_gives_both_carbon_dioxide_and_nitrous_oxide():
    tea = crop("茶", fertilisers=applied("尿素", 10, 46))
    assert tonnes(2025, tea) == {"CO2": F("7.3"), "N2O": F("4.6") * F("0.046")}
    assert tonnes(2010, tea) == {"N2O": F("4.6") * F("0.046")}


def test_urea_in_a_forest_gives_nitrous_oxide_only():
    assert tonnes(2025, crop("林地", fertilisers=applied("尿素", 10, 46))) == {"N2O": F("4.6") * F("0.0097")}


def test_unlabelled_food_waste_compost_takes_the_manuals_nitrogen():
    fruit = crop("果樹", fertilisers=applied("食品残さ堆肥(窒素の表示なし)", 100))
    assert tonnes(2010, fruit) == {"N2O": F("3.95") * F("0.0097")}


def test_a_doubtful_reading_is_shown_as_such_until_it_is_replaced():
    carrots = {"harvest": 10, "ploughed": 100}
    assert problems(2010, crop("にんじん", **carrots), level="warning") == [("residue.doubtful", "dry_matter")]
    assert problems(2010, crop("にんじん", **carrots, dry_matter=10), level="warning") == []


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (crop("水稲", hectares=1), ("crop.missing", "paddy")),
        (crop("小麦", harvest=1, burned=None), ("crop.missing", "burned")),
        (crop("小麦", burned=10), ("crop.missing", "harvest")),
        (crop("小麦", harvest=1, burned=60, ploughed=60), ("crop.shares", "ploughed")),
        (crop("水稲(もみがら)", harvest=1, ploughed=60), ("residue.no_ratio", "residue")),
        (crop("小麦", fertilisers=applied("化学肥料", 1)), ("crop.missing", "fertilisers.0.nitrogen")),
    ],
)
def test_an_incomplete_crop_is_an_error_at_its_field(record, expected):
    assert problems(2025, record) == [expected]


@pytest.mark.parametrize("year", [2010, 2025])
def test_every_listed_crop_can_be_calculated(year):
    facts = {"hectares": 1, "paddy": "常時湛水田", "residue": 10, "burned": 10, "ploughed": 10}
    crops = [crop(name, **facts, fertilisers=applied("尿素", 1, 46)) for name in table("crops").rows]
    assert problems(year, *crops) == problems(year, *crops, scheme="municipal") == []
