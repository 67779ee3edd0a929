"""Three real plants, typed into the SHK wizard and read back from the PDF.

Tonnage, furnace, moisture, composition and heat use are from 環境省「一般廃棄物処理実態調査」 (fiscal 2022), entered
as fiscal 2025 under a fictitious filer. Expected figures are worked by the formulas below, not by Santei.
"""

from fractions import Fraction as F
from typing import NamedTuple

import pytest
from msgspec.structs import replace

from santei.methods.waste import COMPOSITION
from santei.model.filer import Industry
from santei.model.project import Project
from support import filers, pdf
from support import window as user


class Plant(NamedTuple):
    name: str
    furnace: str
    tonnes: str
    moisture: str
    composition: str
    heat_recovery: str
    ch4: str  # 算定省令 別表第10
    n2o: str


CONTINUOUS = Plant(
    "第一工場ごみ処理施設", "全連続運転", "162803", "43.4", "47.6 23.4 8.5 12.3 3.3 4.9", "有", "0.0000026", "0.000038"
)
BATCH = Plant(
    "あじさいクリーンセンター", "バッチ運転", "11078", "47.7", "43.2 34.7 4.2 12 3.6 2.3", "無", "0.000011", "0.000076"
)
GASIFICATION = Plant(
    "釧路広域連合清掃工場",
    "ガス化溶融・改質",
    "64620",
    "45.9",
    "53.6 16.8 14.6 5.1 2.3 7.6",
    "有",
    "0.0000069",
    "0.000012",
)


def carbon_dioxide(plant):
    """算定省令 第3条第27項, with 14 % cloth (53.2 % of it synthetic) and 5 % nappies in paper and cloth."""
    fibrous, plastics = (F(share) / 100 for share in plant.composition.split()[:2])
    per_fibrous = F("0.14") * F("0.532") * F("2.31") + F("0.05") * F("1.22") + F("0.81") * F("0.144")
    return F(plant.tonnes) * (1 - F(plant.moisture) / 100) * (plastics * F("2.76") + fibrous * per_fibrous)


def enter(wizard, plant):
    questions = wizard.show_step("questions")
    user.click(questions, "ごみ焼却施設")
    questions.questions["incineration"].yes.click()
    step = wizard.show_step("incinerators")
    typed = {name: getattr(plant, name) for name in ("furnace", "tonnes", "moisture", "heat_recovery")}
    user.add_row(step.table, typed)
    user.select(step.table, 0, "furnace")
    for path, share in zip(COMPOSITION, plant.composition.split(), strict=True):
        user.fill(step, path, share)


@pytest.mark.parametrize(
    ("plant", "reported"),
    [(CONTINUOUS, (0, 74_849)), (BATCH, (6424, 0)), (GASIFICATION, (0, 22_762))],
    ids=["continuous", "batch", "gasification"],
)
def test_a_real_plant_goes_through_the_wizard_to_a_printed_report(qtbot, tmp_path, plant, reported):
    filer = replace(filers.FILER, name="架空衛生組合", industry=Industry("8816", "ごみ処分業", "環境大臣"))
    project = Project(filer, sites=(filers.site(plant.name),)).with_shk(2025, employees=40)
    window = user.open_window(qtbot, project, 2025)
    wizard = window.open_page("shk")
    enter(wizard, plant)

    carbon = "non_energy_heat_recovery" if plant.heat_recovery == "有" else "non_energy"
    assert window.session.calculator.inventory("shk", 2025).totals == {
        carbon: carbon_dioxide(plant),
        "ch4": F(plant.tonnes) * F(plant.ch4) * 28,
        "n2o": F(plant.tonnes) * F(plant.n2o) * 265,
    }
    preview = wizard.show_step("preview")
    assert not preview.printout().draft
    with user.choosing_file(tmp_path / "report.pdf"):
        user.click(preview, "PDF")
    text = pdf.text((tmp_path / "report.pdf").read_bytes())
    # CO2 without, then with, heat recovery. Methane and nitrous oxide stay below 3,000 t, and so blank.
    assert pdf.numbered_cells(text, "特定排出者全体") == dict(zip("④⑤", reported, strict=True))
    assert pdf.numbered_cells(text, "別紙第１表特定事業所") == dict(zip("③④", reported, strict=True))
