import pytest

from santei.ods.inputs import Inputs
from santei.ods.national import Status
from santei.ods.reading import read_tables
from support.ods import Edit, errors, status


def test_a_missing_year_is_an_error_where_its_row_belongs_and_the_source_has_no_figure():
    result = Edit("pu_building", "aerosol").drop("pu_buildings", cohort=1990).run()
    assert errors(result) == [("missing", "[ウレタン建築用割合] A23")]
    assert "1990" in result.findings[0].message
    assert status(result, "pu_building", "in_use") is Status.FAILED
    assert "in_use" not in set(result.cells.query("model == 'pu_building'")["stage"])


@pytest.mark.parametrize(
    ("model", "table", "keys"),
    [
        ("pu_building", "pu_agents", {"cohort": 1971}),
        ("pu_refrigeration", "pu_agents", {"cohort": 2003, "substance": "HFC-245fa"}),
        ("fridge", "fridge_retirement", {"age": 25}),
        ("aerosol", "aerosols", {"cohort": 2013}),
        ("aerosol", "constants", {"constant": "aerosol_first_year"}),
        ("car_ac", "car_recovery", {"year": 2014}),
        ("commercial", "blends", {"variant": "R-502"}),
    ],
)
def test_a_deleted_row_is_never_read_as_zero(model, table, keys):
    result = Edit(model).drop(table, **keys).run()
    assert "missing" in {code for code, _cell in errors(result)}
    assert Status.FAILED in {one.status for one in result.outcomes}


def test_shares_that_do_not_add_up_are_errors_at_their_cells():
    edit = Edit("aerosol").set("blends", "share", 41.2, substance="CFC-115").set("pu_products", "loss", 2, item="panel")
    edit.set("constants", "value", 60, constant="xps_incinerated").set("fridge_retirement", "retired", 99, age=40)
    assert set(errors(edit.run())) == {
        ("add_up", "[冷媒の組成] C10"),
        ("add_up", "[ウレタン製品の性質] E6"),
        ("add_up", "[定数] B12"),
        ("add_up", "[冷蔵庫の廃棄率] B45"),
        ("not_fall", "[冷蔵庫の廃棄率] B45"),
    }


def test_recovery_above_the_loss_is_an_error_at_the_cell_and_never_a_negative_emission():
    result = Edit("room_ac").set("room_ac", "recovered", 3000).run()
    assert errors(result) == [("recovery", "[家庭用エアコン] H5")]
    assert set(result.cells["stage"]) == {"in_use"}


def test_both_polystyrene_methods_in_one_year_are_an_error():
    result = Edit("xps", "xps_linear").set("models", "last", 2014, model="xps_linear").run()
    assert errors(result) == [("counted_twice", "[排出源] C8")]


def test_a_figure_far_above_its_series_is_a_warning():
    result = Edit("aerosol").set("aerosols", "use", 6_400_000, cohort=2014, substance="HCFC-22").run()
    assert [one.where for one in result.findings if one.code == "ods.slip"] == ["入力.xlsx [エアゾール] C11"]


def test_every_unusable_cell_is_named():
    bad = ["", "―", "約500", "1,00", "△5", "NaN", "#REF!", "1e999999", "5 kg", 101]
    edit = Edit()
    for year, text in enumerate(bad, 1971):
        edit.set("pu_buildings", "share", text, cohort=year)
    edit.add("aerosols", (2015, "HCFC-2", 1), ("合計", "", 1), (2014, "HCFC-22", 1))
    edit.set("cars", "cohort", 2015, item="passenger", variant="low_leak", cohort=1985)
    _tables, findings = read_tables(Inputs(edit.sheets, "x"))
    assert [one.where for one in findings] == [
        *(f"x [ウレタン建築用割合] B{row}" for row in range(5, 15)),
        "x [カーエアコンの台数] E5",
        *(f"x [エアゾール] {cell}" for cell in ("B13", "A14", "A15")),
    ]


def test_a_renamed_sheet_and_a_changed_unit_are_errors():
    edit = Edit("aerosol", "room_ac")
    edit.sheets["エアコン"] = edit.sheets.pop("家庭用エアコン")
    edit.sheets["エアゾール"][3][2] = "使用量 (t)"
    result = edit.run()
    assert errors(result) == [("sheet", "[家庭用エアコン]"), ("heading", "[エアゾール]")]
    assert result.cells.empty


def test_rows_for_a_year_in_which_their_model_is_not_in_use_are_not_passed_over_in_silence():
    result = Edit().add("room_ac", (2001, "HCFC-22", 50_000_000, 800, 2, 0, 0, 0)).run(2001)
    assert [(one.code, one.where) for one in result.findings] == [("ods.idle", "入力.xlsx [排出源] B12")]
