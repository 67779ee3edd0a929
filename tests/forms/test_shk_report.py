"""Expected figures are worked from 算定省令: A重油 38.9 GJ/kL and 0.0193 t-C/GJ, RPF 26.9 and 0.0166, carbon 44/12."""

import datetime
import re
from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei import i18n
from santei.engine.calculator import Calculator
from santei.forms import shk_report
from santei.forms.kit.layout import mismatches
from santei.forms.shk_case import case_with_form
from santei.forms.shk_fields import report_fields
from santei.model.filer import Address, Filer, Industry
from santei.model.finding import Finding, Level, SanteiError
from santei.model.project import Project
from santei.model.shk import Credit
from santei.model.shk_forms import FormDetails
from santei.samples import farm
from support import pdf
from support.filers import FILER, WORKS, electricity, entry, everything, project, site

FUEL = entry("A重油", 2000, "kL")  # 2,007 kL of crude oil, 5,505.6 t-CO2
ELECTRODE = entry("炭素電極の使用", 900, "t")


def render(project, year=2025, body=""):
    return shk_report.render(Calculator(project), year, body)


def text_of(project, year=2025):
    return pdf.text(render(project, year).pdf)


def codes(printout):
    return [finding.code for finding in printout.findings]


@pytest.fixture(scope="module")
def full():
    return text_of(everything(2026), 2026)


def test_the_layouts_name_exactly_the_fields_that_are_supplied():
    now, old = (report_fields(case_with_form(Calculator(everything(year)), year, "")) for year in (2026, 2010))
    fields = now | {"kyoto_credits": old["kyoto_credits"]}
    fields["sites"] = [{key: value or other[key] for key, value in one.items()} for one, other in [now["sites"]]]
    assert mismatches(fields, "shk-report-current", "shk-report-2011") == []


def test_the_manuals_farm_reports_5829_tonnes_of_methane_and_leaves_nitrous_oxide_blank():
    printout = render(farm.build(), farm.YEAR)
    text = pdf.text(printout.pdf)
    assert not printout.draft
    assert pdf.numbered_cells(text, "特定排出者全体") == {"④": 5829}
    assert pdf.numbered_cells(text, "別紙第１表特定事業所") == {"④": 5829}
    assert "排出年度：平成22年度" in text
    assert "第21条の2第1項及び第2項の規定により" in text
    assert "農林水産大臣殿" in text
    assert "法人番号" not in text
    assert pdf.sizes(printout.pdf) == {(210, 297)}


def test_todays_cover_identifies_the_filer(full):
    for words in (
        "様式第１（第４条関係）温室効果ガス算定排出量等の報告書令和9年5月20日経済産業大臣（経済産業局長）殿",
        "第26条第1項及び第2項の規定により",
        "法人番号8000000000001特定排出者コード000000001",
        "かくうこうぎょうかぶしきがいしゃ架空工業株式会社",
        "セメント製造業事業コード2121",
        "従業員の数120人",
    ):
        assert words in full


def test_900_tonnes_of_carbon_electrode_report_exactly_3300():
    assert pdf.numbered_cells(text_of(project([ELECTRODE])), "特定排出者全体") == {"④": 3300, "⑤": 0}


def test_the_filer_reports_energy_in_three_parts_and_a_site_adds_two_of_them_before_cutting():
    text = text_of(project([FUEL, entry("RPF", 1000, "t"), electricity(1_001_400)]))
    assert pdf.numbered_cells(text, "特定排出者全体") == {"①": 5505, "②": 1637, "③": 500}
    assert pdf.numbered_cells(text, "別紙第１表特定事業所") == {"①": 6006, "②": 1637}  # 5,505.6 + 500.7


def test_three_sites_of_six_tenths_of_a_tonne_report_one_tonne():
    text = text_of(project([FUEL, *(electricity(1200, site=name) for name in "甲乙丙")]))
    assert pdf.numbered_cells(text, "特定排出者全体")["③"] == 1
    assert text.count("（別紙）") == 1


def test_the_2011_form_adds_fuel_and_electricity_and_puts_waste_fuel_in_its_third_cell():
    # In the 2018 text, A重油 is 39.1 × 0.0189 × 44/12 and RPF is 1.57 t-CO2/t.
    text = text_of(project([FUEL, electricity(1_001_800), entry("RPF", 2000, "t")], 2010), 2010)
    assert pdf.numbered_cells(text, "特定排出者全体") == {"①": 5920, "②": 0, "③": 3140}


def test_a_power_station_also_reports_its_figure_before_allocation(full):
    second_sheet = full.split("（別紙）")[2]
    assert pdf.numbered_cells(second_sheet, "別紙第１表特定事業所") == {"①": 5000, "②": 0, "⑪": 5000}
    assert pdf.numbered_cells(full, "特定排出者全体")["⑫"] == 12347  # 5,505.6 + 205 + 5,000 + 1,637.3


@pytest.mark.parametrize(
    "row",
    [
        "0.0005t-CO2/kWh供給者の通知本社工場",
        "0.0004t-CO2/kWh供給者の通知本社工場",
        "都市ガス2.05t-CO2/千m3代替値",
        "排出係数2.5t-CO2/kLを使用（根拠：燃料の分析値）",
        "国内認証排出削減量国内クレジット100t-CO2海外認証排出削減量JCMクレジット30t-CO2",
        "KC-0001～KC-0100令和9年5月20日100t-CO2",
        "FIT非化石証書200,000kWh0.0004t-CO2/kWh1.188t-CO2",
        "架空炭酸株式会社合成メタンの原料令和9年5月20日50t-CO250t-CO2",
        "森林社有林スギ1,000m31,100m3110t-CO2",  # 100 × 1.2 × 1.25 × 0.4 × 0.5 × 44/12
    ],
)
def test_factors_methods_credits_capture_and_forest_fill_their_tables(full, row):
    assert row in full


def test_forest_and_wood_have_no_table_before_2026():
    assert "森林等炭素蓄積変化量" not in text_of(everything(2025))


def test_the_2011_form_lists_kyoto_and_domestic_credits_apart():
    text = text_of(everything(2010), 2010)
    assert "1京都メカニズムクレジット40t-CO22国内クレジット100t-CO2" in text
    assert "JP-0001～JP-0040平成23年5月20日40t-CO2" in text


def test_a_credit_that_was_sold_is_shown_apart_and_raises_the_adjusted_total():
    credits = (Credit("国内クレジット", Decimal(100)), Credit("国内クレジット", Decimal(30), sold=True))
    text = text_of(project([ELECTRODE], credits=credits))
    assert "国内クレジット100t-CO2国内認証排出削減量国内クレジット（他者へ移転した量）30t-CO2" in text
    assert "調整後温室効果ガス排出量3,230t-CO2" in text


def test_yes_is_circled_on_the_cover_and_on_the_sheet_of_the_site_concerned_only():
    fields = report_fields(case_with_form(Calculator(everything(2025)), 2025, ""))
    sheets = [(one["withheld"], one["informed"]) for one in (fields, *fields["sites"])]
    assert sheets == [(True, True), (True, False), (False, True)]


def test_when_the_energy_report_stands_in_energy_is_blank_but_the_adjusted_total_and_its_credits_are_not():
    """令 第8条 and 報告命令 第12条第1項 extend the stand-in to items 1 and 3 of 第4条第2項, not to 12 and 13."""
    credits = (Credit("JCMクレジット", Decimal(30), "JCM-01", "JCM-30"),)
    printout = render(project([FUEL, electricity(1000), ELECTRODE], energy_report=True, credits=credits))
    text = pdf.text(printout.pdf)
    assert pdf.numbered_cells(text, "特定排出者全体") == {"④": 3300, "⑤": 0}
    assert pdf.numbered_cells(text, "別紙第１表特定事業所") == {"③": 3300, "④": 0}
    assert "調整後温室効果ガス排出量8,776t-CO2" in text  # 5,505.6 + 0.5 + 3,300 - 30
    assert "JCMクレジット30t-CO2" in text
    assert text.count("供給者の通知") == 1  # among the adjusted factors alone
    assert "エネルギー起源CO2は、省エネ法に基づく定期報告書に記載しています" in text
    assert "form.stood_in" in codes(printout)


def test_in_the_2011_edition_the_energy_report_takes_the_adjusted_total_too():
    text = text_of(project([FUEL, entry("家畜の飼養", 1500, "頭", kind="乳用牛")], 2011, energy_report=True), 2011)
    assert pdf.numbered_cells(text, "特定排出者全体") == {"④": 3465}  # 1,500 × 0.11 × 21
    assert "調整後温室効果ガス排出量t-CO2" in text


def test_the_energy_report_stands_in_for_nothing_below_1500_kl():
    assert "調整後温室効果ガス排出量3,300t-CO2" in text_of(project([ELECTRODE], energy_report=True))


@pytest.mark.parametrize("details", [{"entries": [electricity(1000)]}, {"entries": [FUEL], "energy_report": True}])
def test_a_filer_with_nothing_to_file_gets_a_blank_form_and_is_told_so(details):
    printout = render(project(**details))
    assert pdf.numbered_cells(pdf.text(printout.pdf), "特定排出者全体") == {}
    assert "form.not_due" in codes(printout)
    assert all("提出は不要です" in pdf.squash(page) for page in pdf.pages(printout.pdf))


def test_a_franchisee_with_no_franchisor_and_an_unticked_power_station_are_questioned():
    station = site(WORKS, industry=Industry("3311", "発電業", "経済産業大臣"), franchisee=True)
    asked = {"site.franchisee", "site.power_plant"}
    assert asked <= set(codes(render(project([FUEL], sites=[station]))))
    chain = replace(FILER, franchisor=True, trademark="架空マート")
    assert asked.isdisjoint(codes(render(project([FUEL], sites=[replace(station, power_plant=True)], filer=chain))))


@pytest.mark.parametrize("year", [2015, 2023])
def test_a_year_with_no_known_form_is_refused_with_advice(year):
    with pytest.raises(SanteiError, match=f"{year}年度.*算定根拠書"):
        render(project([FUEL], year), year)


def test_missing_filer_details_make_a_draft_with_trusted_figures():
    printout = render(Project(entries=(replace(ELECTRODE, year=2025),)))
    assert (printout.draft, printout.figures_trusted) == (True, True)
    assert "form.employees" in codes(printout)
    assert pdf.numbered_cells(pdf.text(printout.pdf), "特定排出者全体")["④"] == 3300


def test_a_wrong_unit_makes_a_draft_whose_figures_are_not_trusted():
    printout = render(project([FUEL, entry("電気", 5, "kg")]))
    assert (printout.draft, printout.figures_trusted) == (True, False)
    assert all("下書き" in page for page in pdf.pages(printout.pdf))


def test_a_cell_that_could_not_be_read_makes_a_draft():
    unread = Finding(Level.ERROR, "cell", "数値ではありません。", "台帳.csv 3行")
    printout = shk_report.render(Calculator(project([FUEL]), [unread]), 2025)
    assert not printout.figures_trusted
    assert "台帳.csv3行数値ではありません。" in pdf.text(printout.pdf)


def test_the_pages_are_japanese_even_when_the_findings_are_english():
    broken = project([FUEL, entry("電気", 5, "kg")])
    with i18n.using("en"):
        printout = render(broken)
    assert any("cannot be given in kg" in finding.message for finding in printout.findings)
    assert pdf.text(printout.pdf) == text_of(broken)


def test_a_provisional_edition_or_supplier_table_is_marked_on_every_page():
    borrowed_law = project([FUEL], 2027).with_year(2027, provisional=True)
    assert all("2026年度の法令による暫定" in page for page in pdf.pages(render(borrowed_law, 2027).pdf))
    borrowed_table = project([FUEL, entry("電気", 1, "kWh", supplier="代替値")], 2026)
    assert all("【暫定】前年度の事業者別排出係数" in page for page in pdf.pages(render(borrowed_table, 2026).pdf))
    assert "暫定" not in text_of(project([FUEL]))


def test_only_todays_layout_is_said_to_be_uncompared():
    assert "form.layout_unconfirmed" in codes(render(project([FUEL])))
    assert "form.layout_unconfirmed" not in codes(render(project([FUEL], 2010), 2010))


def test_a_filing_date_inside_the_reported_year_is_questioned():
    early, due = (FormDetails(datetime.date(2026, month, 1)) for month in (3, 4))
    assert "form.date" in codes(render(project([FUEL], forms=early)))
    assert "form.date" not in codes(render(project([FUEL], forms=due)))


def test_every_minister_in_charge_is_addressed_unless_the_user_names_the_addressees():
    dairy = site("牧場", industry=Industry("0121", "酪農業", "農林水産大臣"))
    two = project([FUEL, electricity(1000, site="牧場")], sites=[dairy])
    assert "経済産業大臣（経済産業局長）殿農林水産大臣殿" in text_of(two)
    assert "日四国経済産業局長殿報告者" in text_of(
        two.with_shk(2025, forms=FormDetails(addressees=("四国経済産業局長",)))
    )


def test_the_cover_stays_on_one_page_for_a_municipality_that_writes_to_six_ministers():
    ministers = "経済産業大臣、環境大臣、国土交通大臣、厚生労働大臣、文部科学大臣、総務大臣"
    city = replace(FILER, industry=Industry("9821", "市町村機関", ministers))
    cover = pdf.squash(pdf.pages(render(project([FUEL], filer=city)).pdf)[0])
    assert "文部科学大臣、総務大臣殿" in cover
    assert "※処理年月日" in cover


def test_a_franchisor_gives_its_trademark():
    assert "商標又は商号等架空マート" in text_of(
        project([FUEL], filer=replace(FILER, franchisor=True, trademark="架空マート"))
    )


def test_a_body_that_files_apart_prints_its_own_name_and_sites_only():
    board = Filer(name="架空市教育委員会")
    city = project([FUEL, replace(ELECTRODE, site="実習棟")], sites=[site("実習棟", body="教育")]).with_filer(
        board, "教育"
    )
    text = pdf.text(render(city, body="教育").pdf)
    assert pdf.numbered_cells(text, "特定排出者全体") == {"④": 3300, "⑤": 0}
    assert "架空市教育委員会" in text
    assert WORKS not in text


@pytest.mark.parametrize("year", [2010, 2025])
def test_an_80_character_address_and_markup_in_a_name_are_printed_whole(year):
    street = ("大字見本字架空沢（旧見本村）1234番地の56　架空産業団地。" * 3)[:80]
    address = Address("000-0000", "香川県", "架空市", street)
    name = "<b>A&B</b>"
    long = project([replace(FUEL, site=name)], year, [site(name, address=address)], replace(FILER, address=address))
    pages = pdf.pages(render(long, year).pdf)
    text = pdf.squash("".join(pages))
    assert text.count(pdf.squash(street)) == 4  # twice on the cover, in 第6表, and on the 別紙
    assert text.count(name) == 2
    assert "※処理年月日" in pages[0]
    assert not re.search("^。|（$", "\n".join(pages), re.MULTILINE)


@pytest.mark.parametrize("year", [2010, 2025])
def test_40_industries_and_30_listed_sites_continue_under_their_headings(year):
    sites = [site(f"第{n}工場", industry=Industry(f"{9000 + n}", f"架空業{n}号", "経済産業大臣")) for n in range(1, 41)]
    entries = [electricity(10_000_000 + 2000 * n if n <= 30 else 2000 * n, site=f"第{n}工場") for n in range(1, 41)]
    pages = [pdf.squash(page) for page in pdf.pages(render(project(entries, year, sites), year).pdf)]
    text, cell = "".join(pages), "①" if year == 2010 else "③"
    assert pdf.numbered_cells(text, "特定排出者全体")[cell] == 30 * 5000 + sum(range(1, 41))
    for n in range(1, 41):
        assert pdf.numbered_cells(text, f"事業の名称架空業{n}号")[cell] == (5000 + n if n <= 30 else n)
    assert all("番号事業分類" in page for page in pages if "事業の名称架空業" in page and "細分類番号" in page)
    assert "第６表特定排出者が設置する特定事業所の一覧（続き）" in text
    sheets = [page for page in pages if "（別紙）" in page]
    assert [pdf.numbered_cells(sheet, "別紙第１表特定事業所")["①"] for sheet in sheets] == list(range(5001, 5031))
