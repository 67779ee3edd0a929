"""Whoever adds up or multiplies out a printed page gets the printed total, or is told why not."""

import io
from decimal import Decimal

import openpyxl
import pytest
from msgspec.structs import replace

from santei.engine import shk, shk_output
from santei.engine.calculator import Calculator
from santei.exchange.exporting.workbook import workbook
from santei.forms import energy_sheet, leak_report, shk_report, statement
from santei.model.shk import Credit
from support import pdf
from support.filers import FILER, electricity, entry, project, site

BOUGHT = [electricity(10_000_000), electricity(200_000, site="支店")]  # 5,000 t and 100 t


def text_of(form, filed):
    return pdf.text(form.render(Calculator(filed), 2025).pdf)


def with_certificate(at):
    return project(BOUGHT, credits=(Credit("グリーン電力証書", Decimal(300), "G-001", "G-300", site=at),))


@pytest.mark.parametrize(("at", "apart"), [("", 300), ("支店", 200), ("閉じた工場", 300)])
def test_a_deduction_that_reaches_no_site_is_named_wherever_parts_are_printed(at, apart):
    filed = with_certificate(at)
    form = text_of(shk_report, filed)
    assert pdf.numbered_cells(form, "特定排出者全体")["③"] == 4800
    assert f"③{4800 + apart:,}t-CO2" in form
    assert f"割り当てていない削減量{apart}t-CO2" in form
    assert f"クレジット・証書{apart}t-CO2を控除した後" in text_of(energy_sheet, filed)
    assert f"クレジット・証書のうち{apart}t-CO2" in text_of(statement, filed)


def test_a_deduction_within_its_site_needs_no_such_line():
    assert "割り当てていない" not in text_of(shk_report, with_certificate("本社工場"))


def test_the_2011_form_its_workbook_and_the_command_line_cut_energy_once():
    # 2,000 kL × 39.1 × 0.0189 × 44/12 = 5,419.26, and 0.9 t of electricity: cut apart, they would give 5,419.
    calculator = Calculator(project([entry("A重油", 2000, "kL"), electricity(1800)], 2011))
    assert pdf.numbered_cells(pdf.text(shk_report.render(calculator, 2011).pdf), "特定排出者全体") == {"①": 5420}
    sheet = openpyxl.load_workbook(io.BytesIO(workbook(calculator, 2011)))["ガス別"]
    assert ("エネルギー起源CO2", "あり", 5420.16, 5420) in [row[:4] for row in sheet.values]
    assert "5,420)" in dict(shk_output.summary(shk.calculate(calculator, 2011)))["エネルギー起源CO2"]


def test_the_statement_names_the_recovery_between_an_amount_and_its_emissions():
    text = text_of(statement, project([entry("電気機械器具の点検", 30, "kg", recovered=Decimal(10))]))
    assert "回収量0.01tを差し引いています" in text
    assert "470.000" in text  # 0.02 t × 23,500


def test_the_energy_sheet_gives_a_power_station_its_own_figure_before_allocation():
    filed = project([entry("A重油", 2000, "kL", "発電所")], sites=[site("発電所", power_plant=True)])
    station = replace(filed, filer=replace(FILER, industry=replace(FILER.industry, code="3311")))
    assert text_of(energy_sheet, station).count("配分前の排出量は5,505t-CO2") == 2


def test_a_leak_keeps_the_grams_that_its_tonnes_come_from_and_only_a_franchisor_gives_a_trademark():
    fill = entry("冷媒の充塡", "300.55", "kg", kind="整備時", substance="R-404A")
    text = text_of(leak_report, project([fill], filer=replace(FILER, trademark="旧商標")))
    assert "3,940300.55kg1,184t-CO2" in text
    assert "旧商標" not in text
