"""The steps for herds, crops and incinerators, driven by keys as a user does."""

from fractions import Fraction as F

import pytest

from santei.model.farm import Farm
from santei.model.filer import Filer, Site
from santei.model.project import Project
from santei.samples import farm
from santei.ui.farm import crops, herds
from santei.ui.kit.wizard import State, Wizard
from santei.ui.session import Session
from santei.ui.waste import incinerators
from support import window as user
from support.farming import SITE, herd

COWS = "乳用牛(搾乳牛)"


@pytest.fixture
def open_step(qtbot):
    def open_step(key, project=None, year=2010, scheme="shk"):
        session = Session(project or Project(sites=(Site(SITE),)), year)
        specs = [module.spec(scheme) for module in (herds, crops, incinerators)]
        session.edit("", session.project.with_year(year, topics={"livestock": True}))
        wizard = user.show(qtbot, Wizard(session, "SHK", specs))
        return wizard, wizard.show_step(key)

    return open_step


def inventory(step):
    return step.session.calculator.inventory("shk", step.session.year, step.session.body)


def test_the_manuals_farm_is_typed_in_and_its_figures_follow(open_step):
    wizard, step = open_step("herds")
    for row, (animal, head) in enumerate([(COWS, "1,200"), ("肉用牛(2歳以上)", "３４０")]):
        user.add_row(step.table, animal=animal, head=head)
        user.select(step.table, row, "animal")
        assert wizard.state("herds") is State.ERROR
        user.add_row(step.handling, stream="ふん", treatment="堆積発酵")
        user.add_row(step.handling, stream="尿", treatment="貯留")
    assert inventory(step).totals == {"ch4": F("5829.30726"), "n2o": F("887.409596")}
    assert wizard.state("herds") is State.DONE
    assert [row[3] for row in step.amounts.texts()] == ["340 頭", "445.4 t", "7.786 t", "4.148 t", "10.336 t"]


def test_the_first_grazing_days_fill_in_the_days_housed_but_later_ones_overwrite_nothing(open_step):
    wizard, step = open_step("herds")
    user.add_row(step.table, animal="馬", head=10, grazing_days=90)
    assert user.cell(step.table, 0, "housed_days") == "275"
    user.set_cell(step.table, 0, "grazing_days", 100)
    assert user.cell(step.table, 0, "housed_days") == "275"
    assert wizard.state("herds") is State.ERROR


def test_a_reference_value_is_shown_and_can_be_replaced_and_undone(open_step):
    _wizard, step = open_step("herds", farm.build())
    before = user.cell(step.table, 0, "total")
    step.tabs.setCurrentIndex(1)
    assert step.editor("feces_organic").placeholderText() == "2.66"
    user.fill(step, "feces_organic", "2")
    assert inventory(step).totals["ch4"] == F("5829.30726") - 1200 * F("0.66") * F("0.038") * 21
    assert user.cell(step.table, 0, "total") != before
    step.session.undo_stack.undo()
    assert user.cell(step.table, 0, "total") == before


def test_a_finding_leads_to_the_handling_cell_of_its_own_herd(open_step):
    animals = (herd("馬", 1), herd(COWS, 10, ("ふん", "堆積発酵", 100), ("尿", "", 100)))
    wizard, _step = open_step("crops", Project(sites=(Site(SITE),)).with_year(2010, farm=Farm(animals)))
    [error] = inventory(wizard).findings
    assert wizard.go_to(error)
    step = wizard.current_page()
    assert step.table.current_record() is animals[1]
    assert step.handling.view.hasFocus()
    assert (step.handling.view.currentIndex().row(), step.handling.view.currentIndex().column()) == (1, 1)


def test_a_body_sees_only_its_own_herds_and_their_errors(open_step):
    project = Project(bodies={"教育委員会": Filer()}, sites=(Site(SITE, body="教育委員会"),))
    _wizard, step = open_step("herds", project.with_year(2010, farm=Farm((herd(COWS, 10, ("尿", "", 100)),))))
    assert (step.table.shown_records(), inventory(step).findings) == ([], [])
    step.session.choose(body="教育委員会")
    assert len(step.table.shown_records()) == len(inventory(step).findings) == 1


def test_the_municipal_total_asks_for_no_manure_handling(open_step):
    wizard, step = open_step("herds", year=2025, scheme="municipal")
    user.add_row(step.table, animal=COWS, head=100)
    user.select(step.table, 0, "animal")
    assert not step.handling.isVisible()
    assert wizard.state("herds") is State.DONE
    assert user.cell(step.table, 0, "total") == "339.4"  # 10.6 t × 28 + 0.161 t × 265


def test_a_crop_is_typed_with_its_fertiliser_and_the_basis_of_its_residue(open_step):
    wizard, step = open_step("crops", year=2025)
    user.add_row(step.table, crop="大根", harvest=1000, burned=0, ploughed=100)
    user.select(step.table, 0, "crop")
    user.add_row(step.fertilisers, kind="化学肥料", tonnes=10, nitrogen=8)
    assert wizard.state("crops") is State.WARNING
    step.tabs.setCurrentIndex(1)
    user.fill(step, "residue_basis", "現物重量")
    assert wizard.state("crops") is State.DONE
    assert inventory(step).totals == {"n2o": (595 * F("0.000025") + F("0.8") * F("0.0097")) * 265}


def test_an_assumption_of_an_incinerator_is_shown_and_can_be_replaced(open_step):
    _wizard, step = open_step("incinerators", year=2025)
    user.add_row(step.table, furnace="全連続運転", tonnes=20_000, moisture=50, heat_recovery="有")
    user.select(step.table, 0, "furnace")
    user.fill(step, "paper_and_cloth", 50)
    user.fill(step, "plastics", 20)
    step.tabs.setCurrentIndex(1)
    assert step.editor("synthetic_share").placeholderText() == "53.2"
    user.fill(step, "pet_share", 10)
    assert ["廃棄物の焼却", "ペットボトル", "CO2", "200 t", "454.0"] in step.amounts.texts()


def test_a_derived_amount_opens_its_working(open_step):
    _wizard, step = open_step("herds", farm.build())
    step.tabs.setCurrentWidget(step.amounts.parentWidget())
    user.focus(step.amounts)
    step.amounts.setCurrentIndex(step.amounts.model().index(1, 0))
    with user.answering(lambda dialog: dialog.reject()) as said:
        user.press(user.Key.Key_Return)
    assert "ふんの有機物量 2.66" in said[0]


@pytest.mark.parametrize("year", [2010, 2040])
@pytest.mark.parametrize("key", ["herds", "crops", "incinerators"])
def test_every_control_has_a_name_even_in_a_year_with_no_law(open_step, key, year):
    _wizard, step = open_step(key, year=year)
    user.add_row(step.table, site=SITE)
    user.select(step.table, 0, "site")
    assert step.card.isVisible()
    assert user.unnamed_controls(step) == []
