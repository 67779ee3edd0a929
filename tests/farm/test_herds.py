"""Reference values are those of the 2011 livestock manual, pp. 8 and 18; factors are the statute's."""

from fractions import Fraction as F

import pytest
from msgspec.structs import replace

from santei.engine.calculator import Calculator
from santei.methods.farm_tables import table
from santei.methods.livestock import derive_herd, excreta_of
from santei.samples import farm
from support.farming import herd, inventory, problems, row, tonnes

COWS = "乳用牛(搾乳牛)"
APART = (("ふん", "堆積発酵", 100), ("尿", "貯留", 100))


def test_the_manuals_farm_comes_out_from_its_head_counts():
    result = Calculator(farm.build()).inventory("shk", farm.YEAR)
    assert result.totals == {"ch4": F("5829.30726"), "n2o": F("887.409596")}
    assert result.findings == []


def test_grazing_days_split_the_herd_exactly_but_not_its_enteric_methane():
    housed, grazing = F(120 * 275, 365), F(120 * 90, 365)
    manure = F("2.66") * F("0.038") + F("0.0245") * F("0.039")
    nitrogen = F("0.0558") * F("0.038") + F("0.0557") * F("0.0016")
    assert tonnes(2011, herd(COWS, 120, *APART, grazing=90)) == {
        "CH4": 120 * F("0.11") + housed * manure + grazing * F("0.0013"),
        "N2O": housed * nitrogen + grazing * F("0.00018"),
    }


def test_mixed_handling_takes_feces_and_urine_together():
    pigs = herd("豚(肥育豚)", 1000, ("ふん尿混合", "浄化", 30), ("ふん", "強制発酵", 70), ("尿", "貯留", 70))
    manure = 300 * F("0.15994") * F("0.0091") + 700 * F("0.153") * F("0.00080") + 700 * F("0.00694") * F("0.092")
    assert tonnes(2025, pigs)["CH4"] == F("1.4") + manure


def test_poultry_have_neither_enteric_methane_nor_urine():
    assert tonnes(2025, herd("ブロイラー", 100_000, ("ふん", "焼却", 100))) == {"CH4": F("2.844"), "N2O": F("0.16")}


def test_horses_are_counted_by_head_whether_housed_or_grazing():
    result = tonnes(2010, herd("馬", 365, grazing=65))
    assert result == {"CH4": 365 * F("0.0201"), "N2O": 300 * F("0.00031") + 65 * F("0.0013")}


def test_calves_are_left_out_of_enteric_methane_only():
    young = herd("乳用牛(育成牛)", 100, grazing=365, calves=20)
    assert tonnes(2010, young)["CH4"] == 80 * F("0.11") + 100 * F("0.0013")
    assert tonnes(2010, young, scheme="municipal")["CH4"] == 100 * F(82 + 24 + F("1.3"), 1000)


def test_the_municipal_total_counts_manure_once_and_needs_no_handling():
    expected = {"CH4": F("10.6"), "N2O": F("0.161")}
    assert tonnes(2025, herd(COWS, 100, *APART), scheme="municipal") == expected
    assert tonnes(2025, herd(COWS, 100), scheme="municipal") == expected


def test_reference_values_raise_a_note_in_todays_years_until_they_are_replaced():
    own = {"feces_organic": 2, "urine_organic": 1, "feces_nitrogen": 0, "urine_nitrogen": 0}
    assert problems(2025, herd(COWS, 100, *APART), level="note") == [("manure.reference", "")]
    assert problems(2025, herd(COWS, 100, *APART, **own), level="note") == []
    assert tonnes(2025, herd(COWS, 100, *APART, **own))["CH4"] == 10 + F("7.6") + F("2.3")


def test_a_treatment_that_the_old_ordinance_does_not_list_is_shown_as_outside_it():
    result = inventory(2010, herd(COWS, 100, ("ふん尿混合", "メタン発酵", 100)))
    assert result.totals == {"ch4": 11 * 21}
    assert result.sites["本場"].outside


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (herd(COWS, None, *APART), ("herd.missing", "head")),
        (herd(COWS, -1, *APART), ("herd.range", "head")),
        (replace(herd(COWS, 10, *APART), site=""), ("source.missing", "site")),
        (herd("きりん", 1), ("herd.unknown", "animal")),
        (herd(COWS, 10, *APART, grazing_days=90), ("herd.days", "housed_days")),
        (herd(COWS, 10, *APART, housed_days=None), ("herd.missing", "housed_days")),
        (herd("乳用牛(育成牛)", 10, *APART, calves=11), ("herd.calves", "calves")),
        (herd(COWS, 10), ("manure.missing", "handling")),
        (herd(COWS, 10, APART[0]), ("manure.shares", "handling")),
        (herd(COWS, 10, APART[0], ("ふん尿混合", "貯留", 100)), ("manure.shares", "handling")),
        (herd(COWS, 10, APART[0], ("尿", "貯留", 120)), ("manure.range", "handling.1.share")),
        (herd("ブロイラー", 10, APART[1]), ("manure.handling", "handling.0.treatment")),
    ],
)
def test_an_impossible_herd_is_an_error_at_its_field(record, expected):
    assert problems(2025, record) == [expected]


def test_a_finding_names_the_herd_and_its_handling_row():
    cows = herd(COWS, 10, APART[0], ("尿", "", 100))
    [error] = derive_herd(cows, 2010).findings
    assert (error.subject, error.field) == (cows, "handling.1.treatment")


def test_animals_entered_both_as_a_herd_and_as_a_row_are_questioned():
    cows = herd(COWS, 10, *APART)
    overlap = [("derived.overlap", "quantity")]
    assert problems(2025, cows, row("家畜の飼養", "乳牛", 10, "頭", 2025), level="warning") == overlap
    assert problems(2025, cows, row("家畜の飼養", "豚", 10, "頭", 2025), level="warning") == []


@pytest.mark.parametrize("year", [2010, 2025])
def test_every_listed_animal_can_be_calculated(year):
    herds = [
        herd(name, 100, *APART[: len(excreta_of(animal))], grazing=100)
        for name, animal in table("animals").rows.items()
    ]
    assert problems(year, *herds) == problems(year, *herds, scheme="municipal") == []
