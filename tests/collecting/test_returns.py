import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei import cli
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.engine.next_year import carry_forward
from santei.exchange.collecting.requests import State, requests
from santei.exchange.importing.batch import Batch
from santei.exchange.importing.repeats import Action
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Level
from santei.store import project_file
from support import filers
from support.departments import SUPPLIER, YEAR, Form, amount, hand_out, load, months, review, town
from support.sheets import HEADER, Read, needs_libreoffice, resaved, write_csv

SCHOOLS = ["第一小学校", "第二小学校"]
TOWN = town({"学校教育課": SCHOOLS, "総務課": ["本庁舎"]})
CARRIED = carry_forward(TOWN, YEAR - 1)


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return hand_out(TOWN, tmp_path_factory.mktemp("blank"))


@pytest.fixture
def hall(blank):
    return Form(blank["総務課"])


@pytest.fixture
def schools(blank):
    return Form(blank["学校教育課"])


def states(project):
    return {one.department: one.state for one in requests(project, YEAR)}


def problems(found, *levels):
    every = (problem for outcome in found.outcomes.values() for problem in outcome.problems)
    return [problem for problem in every if problem.level in (levels or (Level.ERROR, Level.WARNING))]


def this_year(project):
    return [entry for entry in project.entries if entry.year == YEAR]


def edited(project, activity, month, **changes):
    def edit(entry):
        return (
            replace(entry, **changes) if (entry.year, entry.activity, entry.month) == (YEAR, activity, month) else entry
        )

    return replace(project, entries=tuple(map(edit, project.entries)))


@pytest.mark.parametrize("project", [TOWN, CARRIED], ids=["fresh", "carried forward"])
def test_a_return_gives_this_years_amounts_and_nothing_else(project, hall, tmp_path):
    found = review(project, hall.fill_all("本庁舎").save(tmp_path / "回答.xlsx"))
    assert problems(found, *Level) == [] and found.questions == []
    mine = [entry for entry in this_year(found.project) if entry.site == "本庁舎"]
    expected = months("本庁舎", "電気", 1000, "kWh", YEAR, supplier=SUPPLIER) + months("本庁舎", "灯油", 50, "L", YEAR)
    assert [replace(entry, file="", sheet="", row=0) for entry in mine] == expected
    assert [entry for entry in found.project.entries if entry.year != YEAR] == list(TOWN.entries)
    assert states(found.project) == {"学校教育課": State.WAITING, "総務課": State.ANSWERED}


def test_the_command_line_reads_a_folder_of_returns(hall, schools, tmp_path, capsys):
    hall.fill_all("本庁舎").save(tmp_path / "a.xlsx")
    schools.fill_all(*SCHOOLS).save(tmp_path / "b.xlsx")
    assert cli.main(["calc", str(tmp_path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    # 算定省令 別表第1: kerosene has 36.5 GJ/kL and 0.0187 tC/GJ. 3 sites × 12 × 50 L = 1.8 kL.
    assert (result["year"], result["tco2e"]["energy_fuel"]) == (2025, "4.50483")


def test_a_workbook_that_came_back_untouched_is_no_answer_and_no_zero(blank):
    found = review(TOWN, blank["総務課"])
    assert [problem.code for problem in problems(found)] == ["import.unanswered"]
    assert [(entry.activity, entry.quantity) for entry in this_year(found.project)] == [("電気", None), ("灯油", None)]
    assert states(found.project)["総務課"] is State.WAITING
    assert load(CARRIED, blank["総務課"]).entries == CARRIED.entries


def test_last_years_figures_are_not_read_even_when_every_mark_is_gone(hall, tmp_path):
    hall.fill("本庁舎", "電気", 1000)
    for sheet in hall.book:
        for cell in sheet["A"]:
            cell.value = None if "Santei" in str(cell.value) else cell.value
    hall.cell(hall.top, "記入状況").value = None
    read = Read(hall.save(tmp_path / "a.xlsx"))
    assert sum(entry.quantity or 0 for entry in read.entries) == 12000


def test_a_partial_answer_names_the_rows_and_months_that_are_open(schools, tmp_path):
    schools.fill_all(SCHOOLS[0]).fill(SCHOOLS[1], "電気", 1000, FISCAL_MONTHS[:10])
    request = requests(load(CARRIED, schools.save(tmp_path / "a.xlsx")), YEAR)[0]
    assert request.state is State.PARTLY
    gaps = [(row.pattern.site, row.pattern.activity, row.missing) for row in request.open]
    assert gaps == [(SCHOOLS[1], "電気", (2, 3)), (SCHOOLS[1], "灯油", FISCAL_MONTHS)]


@pytest.mark.parametrize(("written", "litres"), [(600, 600), (0, 0), ("１，２００", 1200)])
def test_a_yearly_total_stands_for_the_months(hall, tmp_path, written, litres):
    hall.fill("本庁舎", "電気", 1000).put(hall.row("本庁舎", "灯油"), 年間合計=written)
    project = load(CARRIED, hall.save(tmp_path / "a.xlsx"))
    kerosene = [one for one in this_year(project) if (one.site, one.activity) == ("本庁舎", "灯油")]
    assert [(one.month, one.quantity) for one in kerosene] == [(0, litres)]
    assert states(project)["総務課"] is State.ANSWERED


def test_a_yearly_total_that_is_no_number_is_an_error_at_its_cell(hall, tmp_path):
    row = hall.row("本庁舎", "灯油")
    found = review(TOWN, hall.fill("本庁舎", "電気", 1000).put(row, 年間合計="約600").save(tmp_path / "a.xlsx"))
    assert [(one.row + 1, one.column + 1) for one in problems(found, Level.ERROR)] == [(row, hall.columns["年間合計"])]


def test_a_remark_on_an_empty_row_is_shown(hall, tmp_path):
    hall.fill("本庁舎", "電気", 1000).put(hall.row("本庁舎", "灯油"), 備考="ストーブは廃止")
    (problem,) = problems(review(TOWN, hall.save(tmp_path / "a.xlsx")))
    assert "ストーブは廃止" in problem.message


def test_a_spare_row_with_no_site_does_not_take_the_last_sites_name(schools, tmp_path):
    row = schools.row()
    schools.fill_all(*SCHOOLS).put(row, 活動="LPG", 単位="kg", **{"4月": 5})
    assert [(one.row + 1, one.column) for one in problems(review(TOWN, schools.save(tmp_path / "a.xlsx")))] == [
        (row, 0)
    ]


def test_a_change_of_supplier_and_menu_in_mid_year_takes_each_factor_for_its_months(hall, tmp_path):
    hall.fill("本庁舎", "灯油", 0).fill("本庁舎", "電気", 100_000, FISCAL_MONTHS[:6])
    hall.put(hall.row("本庁舎", "電気"), 供給事業者="イーレックス")
    for menu, span in (("メニューB", FISCAL_MONTHS[6:9]), ("メニューA", FISCAL_MONTHS[9:])):
        cells = {"事業所": "本庁舎", "活動": "電気", "単位": "kWh", "供給事業者": "エバーグリーン・マーケティング"}
        hall.put(hall.row(), メニュー=menu, **cells, **{f"{month}月": 100_000 for month in span})
    project = load(TOWN, hall.save(tmp_path / "a.xlsx"))
    result = shk.calculate(Calculator(project), YEAR)
    # The ministries' table: 0.000422, then 0.000374 for the residual menu B, then 0 for menu A.
    assert result.filer.tco2e["energy_indirect"] == Decimal("253.2") + Decimal("112.2")
    assert not [finding for finding in result.findings if finding.code == "quantity.missing"]
    assert states(project)["総務課"] is State.ANSWERED


def test_a_new_site_is_asked_for_electricity_and_may_leave_the_usual_fuels_empty(tmp_path):
    project = filers.project([], YEAR, [filers.site("新館", department="総務課")])
    form = Form(hand_out(project, tmp_path)["総務課"]).fill("新館", "電気", 10).fill("新館", "ガソリン", 3)
    project = load(project, form.save())
    assert {(one.activity, one.equipment) for one in project.entries} == {("電気", ""), ("ガソリン", "自動車")}
    assert states(project) == {"総務課": State.ANSWERED}


def test_a_corrected_return_replaces_the_first_under_any_name_after_saving_and_renaming(hall, tmp_path):
    project = load(CARRIED, hall.fill_all("本庁舎", kwh="1000.50").save(tmp_path / "回答.xlsx"))
    project_file.save(tmp_path / "町.santei", project.rename_site("本庁舎", "役場"))
    project = project_file.load(tmp_path / "町.santei").rename_site("役場", "本庁舎")
    found = review(project, hall.fill_all("本庁舎", kwh=1100).save(tmp_path / "最終版(2).xlsx"))
    assert not found.errors and [(one.names, one.count) for one in found.repeats.values()] == [(("回答.xlsx",), 24)]
    assert (amount(found.project, "電気"), amount(found.project, "灯油")) == (13200, 600)


def test_loading_the_folder_again_never_brings_back_a_replaced_return(hall, tmp_path):
    hall.fill_all("本庁舎").save(tmp_path / "1.xlsx")
    project = load(TOWN, tmp_path)
    hall.fill_all("本庁舎", kwh=1100).save(tmp_path / "2.xlsx")
    project = load(project, tmp_path)
    assert amount(project, "電気") == 13200
    assert load(project, tmp_path).entries == project.entries


def test_two_versions_in_one_folder_are_asked_about_and_never_both_counted(hall, tmp_path):
    hall.fill_all("本庁舎").save(tmp_path / "1.xlsx")
    hall.fill_all("本庁舎", kwh=1100).save(tmp_path / "2.xlsx")
    assert review(TOWN, tmp_path).errors == 1
    assert amount(load(TOWN, tmp_path, action=Action.REPLACE), "電気") == 13200
    read = Read(tmp_path)
    assert (amount(read.project, "電気"), read.trouble) == (12000, [("twice", "2.xlsx")])


def test_copies_that_each_school_filled_for_itself_add_up(blank, tmp_path):
    paths = [Form(blank["学校教育課"]).fill_all(name).save(tmp_path / name / "回答.xlsx") for name in SCHOOLS]
    for project in (load(TOWN, *paths), load(load(CARRIED, paths[0]), paths[1])):
        assert [amount(project, "電気", name) for name in SCHOOLS] == [12000, 12000]
        assert states(project)["学校教育課"] is State.ANSWERED


@pytest.mark.parametrize(("action", "second"), [(Action.REPLACE, 0), (Action.KEEP, 12000), (Action.ADD, 12000)])
def test_amounts_that_a_correction_leaves_empty_go_only_if_the_user_says(blank, tmp_path, action, second):
    project = load(TOWN, Form(blank["学校教育課"]).fill_all(*SCHOOLS).save(tmp_path / "1.xlsx"))
    path = Form(blank["学校教育課"]).fill_all(SCHOOLS[0], kwh=1100).save(tmp_path / "2.xlsx")
    assert review(project, path).errors == 1
    assert [amount(load(project, path, action=action), "電気", name) for name in SCHOOLS] == [13200, second]


@pytest.mark.parametrize(("action", "litres"), [(Action.REPLACE, 600), (Action.KEEP, 627), (Action.ADD, 677)])
def test_an_amount_typed_by_hand_is_neither_doubled_nor_deleted_unasked(hall, tmp_path, action, litres):
    project = replace(TOWN, entries=(*TOWN.entries, Entry("本庁舎", "白灯油", Decimal(77), "L", YEAR, 4)))
    path = hall.fill_all("本庁舎").save(tmp_path / "a.xlsx")
    found = review(project, path)
    assert found.errors == 1 and "77 L" in next(iter(found.repeats.values())).question
    after = load(project, path, action=action)
    assert amount(after, "灯油") + amount(after, "白灯油") == litres


def test_an_amount_edited_since_the_first_return_is_asked_about(hall, tmp_path):
    project = load(TOWN, hall.fill_all("本庁舎").save(tmp_path / "1.xlsx"))
    project = edited(project, "灯油", 4, quantity=Decimal(5))
    path = hall.fill_all("本庁舎", kwh=1100).save(tmp_path / "1.xlsx")
    assert review(project, path).errors == 1
    after = load(project, path, action=Action.KEEP)
    assert (amount(after, "電気"), amount(after, "灯油")) == (13200, 555)


def test_a_gap_filled_by_telephone_survives_a_correction_that_leaves_it_empty(hall, tmp_path):
    hall.fill("本庁舎", "電気", 1000).fill("本庁舎", "灯油", 50, FISCAL_MONTHS[:11])
    project = edited(load(TOWN, hall.save(tmp_path / "1.xlsx")), "灯油", 3, quantity=Decimal(9))
    after = load(project, hall.fill("本庁舎", "電気", 1100).save(tmp_path / "2.xlsx"))
    assert (amount(after, "電気"), amount(after, "灯油"), len(this_year(after))) == (13200, 559, 24)


def test_last_years_workbook_filled_in_again_does_not_overwrite_last_year(tmp_path):
    project = load(TOWN, Form(hand_out(TOWN, tmp_path)["総務課"]).fill_all("本庁舎").save(tmp_path / "1.xlsx"))
    batch = Batch(project, YEAR + 1)
    batch.add_files([Form(tmp_path / "1.xlsx").fill_all("本庁舎", kwh=7).save(tmp_path / "2.xlsx")])
    found = batch.review()
    assert found.errors == 1 and amount(found.project, "電気") == 12000


def test_a_typed_factor_and_a_contracts_heat_value_stay_with_the_returned_amounts(tmp_path):
    gas = months("本庁舎", "都市ガス", 10, "m3", supplier="代替値", heat_value=Decimal(46), factor_basis="約款")
    typed = Entry("本庁舎", "電気", None, "kWh", YEAR, supplier=SUPPLIER, factor=Decimal("0.0003"), factor_basis="通知")
    project = replace(TOWN, entries=(*TOWN.entries, *gas, typed))
    form = Form(hand_out(project, tmp_path)["総務課"]).fill_all("本庁舎").fill("本庁舎", "都市ガス", 11)
    kept = {(one.activity, one.factor, one.heat_value) for one in this_year(load(project, form.save()))}
    assert kept == {("電気", Decimal("0.0003"), None), ("都市ガス", None, 46), ("灯油", None, None)}


def test_any_other_import_also_fills_the_rows_that_were_carried_forward(tmp_path):
    project = load(CARRIED, write_csv(tmp_path / "a.csv", [HEADER, ["本庁舎", "灯油", 600, "L"]]))
    mine = [(one.activity, one.quantity) for one in this_year(project) if one.site == "本庁舎"]
    assert mine == [("電気", None)] * 12 + [("灯油", 600)]


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "xls", "csv:Text - txt - csv (StarCalc):44,34,76"])
def test_a_return_saved_by_libreoffice_loads_and_still_replaces_the_first(hall, tmp_path, kind):
    project = load(CARRIED, hall.fill_all("本庁舎").save(tmp_path / "1.xlsx"))
    hall.fill_all("本庁舎", kwh=1234.5).save(tmp_path / "2.xlsx")
    found = review(project, *resaved(tmp_path / "saved", kind, tmp_path / "2.xlsx"))
    assert not found.errors and problems(found) == []
    assert (amount(found.project, "電気"), amount(found.project, "灯油")) == (14814, 600)
