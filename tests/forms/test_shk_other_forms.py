from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.forms import shk_change, shk_disk_slip, shk_information, shk_withholding
from santei.forms.kit.layout import mismatches
from santei.forms.shk_case import case_with_form
from santei.model.finding import Level, SanteiError
from santei.model.shk_forms import DiskSlip, FormDetails, Information, Withholding
from support import pdf
from support.filers import WORKS, electricity, entry, everything, project

ELECTRODE = entry("炭素電極の使用", 900, "t")
REQUEST = Withholding("", "non_energy", "生産量が推計されるため。", "製品は一種類だけである。")


def render(module, forms, entries=(ELECTRODE,), year=2025):
    return module.render(Calculator(project(entries, year, forms=forms)), year)


def errors(printout):
    return [finding.code for finding in printout.findings if finding.level is Level.ERROR]


def test_each_layout_names_exactly_the_fields_that_are_supplied():
    case = case_with_form(Calculator(everything(2010)), 2010, "")
    assert mismatches(shk_withholding.fields(case), "shk-withholding") == []
    assert mismatches(shk_information.fields(case, Information()), "shk-information") == []
    assert mismatches(shk_disk_slip.fields(case), "shk-disk-slip") == []


def test_a_request_to_withhold_gives_the_gas_its_figure_the_reason_and_the_facts():
    printout = render(shk_withholding, FormDetails(withholdings=(REQUEST, replace(REQUEST, item="adjusted"))))
    text = pdf.text(printout.pdf)
    assert not printout.draft
    for words in (
        "第27条第1項",
        "法人番号8000000000001",
        "非エネルギー起源CO23,300t-CO2",
        REQUEST.reason,
        REQUEST.facts,
    ):
        assert words in text
    assert "調整後温室効果ガス排出量温室効果ガス算定排出量等3,300t-CO2" in text


def test_a_sites_request_gives_energy_as_its_sheet_does():
    forms = FormDetails(withholdings=(replace(REQUEST, site=WORKS, item="energy"),))
    text = pdf.text(render(shk_withholding, forms, [entry("A重油", 2000, "kL"), electricity(1_001_400)]).pdf)
    assert "本社工場（事業所番号1）" in text
    assert "6,006t-CO2" in text  # 2,000 × 38.9 × 0.0193 × 44/12 + 500.7


@pytest.mark.parametrize(
    ("requests", "code"),
    [
        ((), "withholding.empty"),
        ((replace(REQUEST, item="ch4"),), "withholding.item"),
        ((replace(REQUEST, site=WORKS, item="adjusted"),), "withholding.item"),
        ((REQUEST, REQUEST), "withholding.item"),
        ((replace(REQUEST, site="支店"),), "withholding.site"),
        ((replace(REQUEST, reason=" "),), "withholding.reason"),
        ((replace(REQUEST, facts=""),), "withholding.facts"),
    ],
)
def test_an_incomplete_request_is_a_draft(requests, code):
    printout = render(shk_withholding, FormDetails(withholdings=requests))
    assert errors(printout) == [code]
    assert (printout.draft, printout.figures_trusted) == (True, True)


def test_a_site_can_withhold_only_its_gases_and_the_filer_every_item_it_reports():
    full = everything(2026)
    result = shk.calculate(Calculator(full), 2026)
    items = [[item for item, _label in shk_withholding.choices(full, result, site)] for site in ("発電所", "")]
    assert items == [["energy"], ["energy", "non_energy", "adjusted", "credits", "capture", "carbon_stock"]]


def test_further_information_has_a_sheet_for_the_filer_and_then_each_site():
    sheets = (
        Information(WORKS, measures="電炉を更新した。"),
        Information(change="生産量の増加による。"),
        Information(),
    )
    printout = render(shk_information, FormDetails(information=sheets))
    first, second = map(pdf.squash, pdf.pages(printout.pdf))
    assert not printout.draft
    assert "増減の状況に関する情報生産量の増加による。" in first
    assert "都道府県コード37" in second
    assert "措置に関する情報電炉を更新した。" in second


def test_information_of_several_pages_is_not_clipped():
    sentences = [f"第{number}の措置を実施した。" for number in range(600)]
    pages = pdf.pages(
        render(shk_information, FormDetails(information=(Information(measures="\n".join(sentences)),))).pdf
    )
    assert all(sentence in "".join(pages) for sentence in sentences)


@pytest.mark.parametrize(
    ("sheets", "code"),
    [
        ((Information(),), "information.empty"),
        ((Information("支店", "増えた。"),), "information.site"),
        ((Information("", "増えた。"), Information("", other="なし。")), "information.twice"),
    ],
)
def test_information_with_no_place_in_the_report_is_a_draft(sheets, code):
    assert errors(render(shk_information, FormDetails(information=sheets))) == [code]


def draft(entries, **details):
    return shk_change.draft_change(Calculator(project(entries, **details)), 2025)


def test_the_change_is_drafted_from_the_figures_of_both_years():
    text = draft([ELECTRODE, entry("炭素電極の使用", 1200, "t", year=2024)])
    assert "3,300 t-CO2で、前年度（4,400 t-CO2）から1,100 t-CO2（25.0％）減少した。" in text
    assert "炭素電極の使用（1,100 t-CO2の減少）" in text
    assert "排出係数" not in text


def test_the_draft_says_when_a_factor_changed():
    text = draft([electricity(10_000_000), electricity(10_000_000, "0.0004", year=2024)])
    assert "1,000 t-CO2（25.0％）増加した。" in text
    assert "排出係数" in text


def test_a_gas_that_was_not_calculated_last_year_is_not_compared_with_zero():
    assert draft([ELECTRODE, electricity(1000, year=2024)]).endswith("3,300 t-CO2であった（前年度は算定していない）。")


def test_the_draft_does_not_reveal_a_withheld_gas():
    entries = [ELECTRODE, electricity(10_000_000), replace(ELECTRODE, year=2024), electricity(8_000_000, year=2024)]
    text = draft(entries, forms=FormDetails(withholdings=(REQUEST,)))
    assert "5,000" in text
    assert "3,300" not in text


@pytest.mark.parametrize("before", [[], [replace(ELECTRODE, year=2024, quantity=Decimal(-1))]])
def test_no_change_is_drafted_against_an_empty_or_faulty_year(before):
    with pytest.raises(SanteiError, match="2024年度"):
        draft([ELECTRODE, *before])


def test_the_disk_slip_keeps_the_provisions_that_apply_and_lists_what_is_on_the_disk():
    alone = pdf.text(render(shk_disk_slip, FormDetails(), [entry("A重油", 2000, "kL")], 2010).pdf)
    assert "法律第21条の2第1項の規定による報告に際し" in alone
    assert "様式第１別紙本社工場（事業所番号1）" in alone
    every = pdf.text(shk_disk_slip.render(Calculator(everything(2010)), 2010).pdf)
    assert "報告、第21条の3第1項の請求及び第21条の8第1項の規定による提供に際し" in every


def test_the_users_own_words_replace_the_drafted_list_on_the_disk_slip():
    text = pdf.text(
        render(shk_disk_slip, FormDetails(disk=DiskSlip("1枚目：様式第1", "委任状")), [electricity(1)], 2010).pdf
    )
    assert "記録された事項1枚目：様式第1２．磁気ディスクと併せて提出される書類委任状" in text


def test_the_disk_slip_exists_only_in_the_2011_edition():
    with pytest.raises(SanteiError, match="2011"):
        render(shk_disk_slip, FormDetails())
