import pytest

from santei.engine import energy, leak, leak_result, municipal, shk
from santei.engine.calculator import Calculator
from santei.forms import energy_sheet, leak_information, leak_report, municipal_report, shk_report
from santei.model.finding import Level
from santei.samples import city
from santei.store import project_file
from support import pdf


@pytest.fixture(scope="module")
def calculator():
    return Calculator(city.build())


def test_the_city_has_150_sites_three_years_and_a_base_year_and_is_the_same_every_time(calculator):
    assert (len(calculator.sites), calculator.years()) == (150, [2013, 2023, 2024, 2025])
    assert calculator.project == city.build()


def test_no_report_of_any_body_or_year_has_an_error_or_a_warning(calculator):
    results = [municipal.calculate(calculator, 2013)] + [
        scheme.calculate(calculator, year, body)
        for scheme in (shk, leak, municipal, energy)
        for year in (2023, 2024, 2025)
        for body in ("", *calculator.project.bodies)
    ]
    assert [one for result in results for one in result.findings if one.level is not Level.NOTE] == []


@pytest.mark.parametrize("form", [shk_report, leak_report, leak_information, municipal_report, energy_sheet])
def test_every_output_prints_without_the_draft_mark_and_says_that_it_is_fictitious(calculator, form):
    printout = form.render(calculator, 2025)
    assert not printout.draft and "架空" in pdf.text(printout.pdf)


def test_the_markets_cold_store_makes_a_leak_report_due(calculator):
    result = leak.calculate(calculator, 2025)
    assert result.listed_sites == ["公設卸売市場"]
    assert leak_result.kilograms(result.sites["公設卸売市場"]) == 398 - 120.5 + 380 - 352


def test_a_larger_city_repeats_itself_under_new_names_and_can_be_saved(tmp_path):
    project = city.build(200)
    project_file.save(tmp_path / "city.santei", project)
    assert len({site.name for site in project.sites}) == 200
    assert project_file.load(tmp_path / "city.santei") == project
