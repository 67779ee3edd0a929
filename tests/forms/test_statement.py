from decimal import Decimal

import pytest

from santei import i18n
from santei.engine import answers, shk
from santei.engine.calculator import Calculator
from santei.forms import statement
from santei.model.entry import FISCAL_MONTHS, MethodRun
from santei.model.project import Project
from santei.samples import farm
from support import pdf
from support.filers import electricity, entry, everything, project


def text_of(project, year=2025):
    return pdf.text(statement.render(Calculator(project), year).pdf)


def test_a_figure_is_traced_to_its_rows_conversion_factors_and_provisions():
    rows = [
        entry("A重油", litres, "L", month=month, file="燃料.xlsx", sheet="本社", row=row)
        for row, month, litres in ((13, 1, 500_000), (4, 4, 1_500_000))
    ]
    text = text_of(project(rows))
    for words in (
        "エネルギー起源CO2（燃料）5,505.6466665,505",
        "燃料.xlsx（シート：本社）：4月1,500,000［4］、1月500,000［13］",
        "2,000kL×38.9×0.0193×44/12換算：1L=0.001kL",
        "38.9GJ/kL算定省令別表第1",
        "施行令第7条第1項第1号イ(2)",
        "1,500kL以上",
        "2025年4月施行",
    ):
        assert words in text


def test_the_manuals_farm_shows_both_gases_their_gwp_and_why_only_one_is_reported():
    text = text_of(farm.build(), farm.YEAR)
    assert "メタン（CH4）5,829.3072605,829" in text
    assert "一酸化二窒素（N2O）887.409596義務なし" in text
    assert "×310" in text
    assert "計算機能による値" in text


def test_a_gas_with_no_entry_is_not_said_to_be_zero():
    assert "メタン（CH4）不要このガスを算定する入力はありません。" in text_of(project([electricity(1000)]))


def test_the_adjusted_total_is_shown_step_by_step_and_as_not_confirmed():
    text = text_of(everything(2026), 2026)
    for words in (
        "FIT非化石証書200,000kWh×0.0004t-CO2/kWh×1.1-88.000",
        "国内クレジットKC-0001～KC-0100-100.000",
        "10,000,000kWh0.00050.0004-1,000.000",
        "エネルギー起源CO2（廃棄物燃料）は算入していません。",
        "原文とは照合していません",
    ):
        assert words in text


def test_an_entry_outside_the_scheme_is_listed_with_the_reason():
    text = text_of(project([entry("ガソリン", 1234, "L", equipment="自動車")]))
    assert "1,234" in text.split("この制度の対象外の入力")[1]


def test_a_plants_own_method_shows_its_inputs_and_the_calculation_that_it_replaces():
    method = MethodRun("炭素収支", (("C", "850"),), "炭素の収支から求めた。")
    own = entry("炭素電極の使用", Decimal("3116"), "t", substance="CO2", method=method)
    text = text_of(project([entry("炭素電極の使用", 900, "t"), own]))
    assert "炭素収支：C=850" in text
    assert "900t×44/123,300.000" in text.split("独自の算定方法に置き換えた計算")[1]


def test_an_answered_warning_is_printed_with_its_answer():
    asked = project([entry("電気", 1000, "kWh")])
    warning = next(one for one in shk.calculate(Calculator(asked), 2025).findings if one.code == "supplier.substitute")
    assert "未回答の警告（1件）" in text_of(asked)
    answered = text_of(answers.answer(asked, 2025, warning, "家主が供給者を開示しない。"))
    assert "家主が供給者を開示しない。" in answered.split("回答済みの警告（1件）")[1]


@pytest.mark.parametrize("year", [2016, 2023])
def test_a_year_with_no_form_still_has_a_statement(year):
    assert "5,000.0000005,000" in text_of(project([electricity(10_000_000)], year), year)


def test_an_empty_project_prints_and_the_language_of_the_window_changes_nothing():
    assert "0事業所、入力0件" in text_of(Project())
    with i18n.using("en"):
        english = text_of(everything(2026), 2026)
    assert english == text_of(everything(2026), 2026)


def test_a_city_of_12000_entries_lists_every_row_in_fewer_pages_than_it_has_sites():
    sources = [("A重油", "L"), ("灯油", "L"), ("軽油", "L"), ("LPG", "kg"), ("ガソリン", "L")]
    cells = [(f"施設{site}", *source, month) for site in range(200) for source in sources for month in FISCAL_MONTHS]
    entries = [
        entry(activity, 1000, unit, site, month=month, file="台帳.csv", row=row)
        for row, (site, activity, unit, month) in enumerate(cells, 2)
    ]
    pages = pdf.pages(statement.render(Calculator(project(entries)), 2025).pdf)
    assert pdf.squash("".join(pages)).count("月1,000［") == 12_000
    assert len(pages) < 200
