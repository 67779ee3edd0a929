import pytest

from santei.model.finding import has_errors
from santei.ods import names, views
from santei.ods.estimate import YearNotCovered
from santei.ods.national import Status
from santei.ods.views import Selection
from support.ods import Edit, errors, kg, published_run, status


@pytest.mark.parametrize("year", [1990, 2005, 9999])
def test_a_year_that_the_inputs_do_not_cover_is_refused(year):
    with pytest.raises(YearNotCovered):
        published_run(year)


def test_sources_without_inputs_are_said_and_have_no_figure():
    result = published_run(2014)
    assert status(result, "fridge", "disposal") is status(result, "dry_cleaning", "in_use") is Status.ABSENT
    assert "dry_cleaning" not in set(result.cells["model"])
    assert views.shortfall(result).endswith("家庭用冷蔵庫（廃棄時）、ドライクリーニング")


def test_cohort_models_project_and_say_what_the_method_leaves_undefined():
    result = published_run(2021)
    assert not has_errors(result.findings)
    assert status(result, "xps", "in_use") is Status.PROJECTED
    assert status(result, "pu_building", "disposal") is Status.PARTIAL
    assert status(result, "commercial", "in_use") is status(result, "aerosol", "in_use") is Status.ABSENT
    undefined = [one.where for one in result.findings if one.code == "ods.undefined"]
    assert sorted(undefined) == [f"同梱の入力 [ウレタン製品の性質] F{row}" for row in (5, 6)]
    assert "ods.carried" in {one.code for one in result.findings}


def test_spray_and_panel_are_defined_until_the_first_cohort_is_50():
    assert status(Edit("pu_building").run(2020), "pu_building", "disposal") is Status.PROJECTED


def test_a_cohort_of_boardstock_emits_all_but_its_first_year_loss_over_its_life():
    edit = Edit("pu_building").set("models", "first", 1971, model="pu_building").set("pu_buildings", "share", 100)
    edit.set("pu_agents", "use", 0).set("pu_agents", "use", 1, cohort=2001, substance="CFC-11")
    edit.set("pu_production", "made", 0).set("pu_production", "made", 1, item="boardstock")
    assert kg(edit.run().over(range(2001, 2100)), substance="CFC-11") == pytest.approx(1000 * (1 - 0.06))


def test_added_rows_run_a_later_year():
    edit = Edit("room_ac", "aerosol").add(
        "room_ac", ("令和5年度", "ＨＣＦＣ－２２", "1,000", 800, "2%", 100, 700, 0.05)
    )
    for substance in ("HCFC-22", "HCFC-141b", "HCFC-142b", "HCFC-225"):
        edit.add("aerosols", (2022, substance, 10), (2023, substance, 30))
    result = edit.run(2023)
    assert not has_errors(result.findings)
    assert kg(result.cells, model="room_ac") == pytest.approx(16 + 70 - 50)
    assert kg(result.cells, model="aerosol") == pytest.approx(4 * 20)


def test_dry_cleaning_runs_on_the_users_use_and_key():
    edit = Edit("dry_cleaning").add("dry_cleaning", (2014, "1,1,1-トリクロロエタン", 2970, 50, 466))
    assert [code for code, _cell in errors(edit.run())] == ["missing", "unallocated"]
    result = edit.add("keys", *((2014, "洗濯業の事業所数", code, 1) for code in names.members("prefecture"))).run()
    assert kg(result.cells, sector="listed", prefecture="47") == pytest.approx((1485 - 466) / 47)


def test_a_trend_holds_the_same_sources_in_every_year_and_agrees_with_each_year_alone():
    years = range(2014, 2022)
    cells = published_run(2014).over(years)
    trend = views.trend(cells, Selection(), years)
    assert set(trend.cells["model"]) == {"pu_building", "pu_refrigeration", "xps", "fridge"}
    assert "業務用冷凍空調機器" in trend.caveat
    assert kg(trend.cells, year=2021, prefecture="04") == pytest.approx(kg(published_run(2021).cells, prefecture="04"))
    assert views.trend(cells, Selection(model="commercial"), years).years == [2014]


def test_a_trend_stops_where_a_key_fails_rather_than_showing_a_fall():
    years = range(2014, 2017)
    cells = Edit("xps").add("keys", (2016, "床面積（家庭）", "04", 1)).run().over(years)
    trend = views.trend(cells, Selection(stage="in_use", prefecture="04"), years)
    assert trend.years == [2014, 2015]
    assert views.trend(cells, Selection(prefecture="04"), years).left_out == ["押出発泡ポリスチレン（使用時）"]
