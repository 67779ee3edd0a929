"""Figures of PRTR 届出外排出量の推計方法. A tolerance is what the rounding of the printed inputs allows."""

import pytest

from santei.model.finding import has_errors
from santei.rules import refrigerants
from support.ods import Edit, kg, published_run

IWATE = "03"


@pytest.mark.parametrize(
    ("year", "table", "labels", "printed", "tolerance"),
    [
        (2014, "1-26", ("pu_building", "in_use", "HCFC-22", "listed", IWATE), 68, 0.658),
        (2014, "1-32", ("pu_building", "disposal", "CFC-11", "listed"), 178_583, 292),
        (2014, "1-35", ("pu_refrigeration", "disposal", "HCFC-141b"), 46_775, 255),
        (2001, "national", ("xps_linear", "in_use", "CFC-12"), 344_846, 8.91),
        (2001, "prefecture (D)", ("xps_linear", "in_use", "CFC-12", "listed", IWATE), 631, 3.9),
        (2014, "3-17", ("commercial", "in_use", "CFC-115"), 11_000, 1040),
        (2014, "3-34", ("commercial", "disposal", "HCFC-123", "unlisted", "13"), 6384, 142),
        (2014, "3-40", ("commercial", "installation", "HCFC-22", "unlisted", IWATE), 8.1, 0.231),
        (2014, "4-13", ("fridge", "in_use", "CFC-12", "household", IWATE), 14, 0.5),
        (2014, "5-49", ("car_ac", "in_use", "CFC-12"), 135_590, 60.3),
        (2014, "5-58", ("car_ac", "disposal", "CFC-12", "unlisted", IWATE), 114, 0.817),
        (2014, "6-9", ("room_ac", "in_use", "HCFC-22", "household", IWATE), 3243, 2.53),
        (2014, "6-17", ("room_ac", "disposal", "HCFC-22", "listed", IWATE), 27_047, 38.5),
        (2014, "7-6", ("aerosol", "in_use", "HCFC-225", "listed", IWATE), 79, 0.503),
    ],
)
def test_the_bundled_inputs_give_the_published_figure(year, table, labels, printed, tolerance):
    keys = dict(zip(("model", "stage", "substance", "sector", "prefecture"), labels, strict=False))
    assert kg(published_run(year).cells, **keys) == pytest.approx(printed, abs=tolerance), table


def test_polystyrene_of_1986_leaks_the_17_tonnes_of_table_2_4():
    assert kg(published_run(2014).national, model="xps", stage="in_use", cohort=1986) == pytest.approx(17_000, abs=504)


@pytest.mark.parametrize("year", [2001, 2014])
def test_a_bundled_year_reaches_47_prefectures_whole_and_without_error(year):
    result = published_run(year)
    assert not has_errors(result.findings)
    assert result.cells["prefecture"].nunique() == 47
    assert kg(result.cells) == pytest.approx(kg(result.national), rel=1e-12)


def test_each_year_uses_one_of_the_two_polystyrene_methods():
    assert set(published_run(2001).cells["model"]) == {"xps_linear"}
    assert "xps_linear" not in set(published_run(2014).cells["model"])


def test_refrigerator_disposal_uses_the_retired_units_of_table_4_7():
    result = Edit("fridge").add("fridge_disposal", (2014, "CFC-12", 100, 40_000)).run()
    assert kg(result.cells, stage="disposal") == pytest.approx(1_000_491 * 0.1 - 40_000, abs=0.1)


@pytest.mark.parametrize("substance", ["CFC-11", "CFC-12", "CFC-115", "HCFC-22", "HCFC-123", "HCFC-142b"])
def test_carbon_dioxide_equivalents_use_the_gwp_of_the_ministers_notice(substance):
    cells = published_run(2014).cells.query("substance == @substance")
    notice = refrigerants.gwp(f"R-{substance.partition('-')[2]}", 2015)
    assert cells["tco2e"].sum() == pytest.approx(kg(cells) / 1000 * float(notice.factor.value))
