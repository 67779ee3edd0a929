from decimal import Decimal

from msgspec.structs import replace

from santei import i18n
from santei.engine import leak
from santei.engine.calculator import Calculator
from santei.forms import leak_fields, leak_information, leak_report
from santei.forms.kit import layout
from santei.model.finding import Level
from santei.model.leak import REFRIGERATOR, Asset, LeakInformation
from support import filers, pdf
from support.scenarios import codes
from support.servicing import fill, project

TOKYO = filers.site("<b>A&B</b>", address=replace(filers.ADDRESS, prefecture="東京"))
ROWS = fill(300), fill("10.5", "R-22"), fill(100, site=TOKYO.name)


def printed(made, form=leak_report):
    return form.render(Calculator(made), 2025)


def test_the_report_gives_each_refrigerant_by_prefecture_in_kg_and_tonnes_and_lists_the_large_site():
    printout = printed(project(*ROWS, sites=[TOKYO]))
    cover, tables, sheet = map(pdf.squash, pdf.pages(printout.pdf))
    assert not printout.draft
    assert "1,594t-CO2" in cover and "経済産業大臣殿" in cover
    assert "R-404A3,940400.0kg1,576t-CO2R-221,76010.5kg18t-CO2" in tables
    assert "100.0kg394t-CO2東京都の合計394t-CO2" in tables
    assert "香川県の合計1,200t-CO2" in tables
    assert filers.WORKS in sheet and "300.0kg1,182t-CO2" in sheet and "合計1,200t-CO2" in sheet
    assert "form.layout_unconfirmed" in codes(printout, Level.NOTE)


def test_the_total_is_cut_once_and_not_site_by_site():
    rows = [fill("0.152", site=name) for name in "甲乙丙"]  # 0.599 t each
    assert "フロン類算定漏えい量1t-CO2" in pdf.text(printed(project(*rows)).pdf)


def test_the_layouts_and_their_fields_agree():
    calculator = Calculator(project(*ROWS, sites=[TOKYO]))
    fields = leak_fields.report_fields(calculator, leak.calculate(calculator, 2025))
    assert layout.mismatches(fields, "leak-report") == []


def test_a_site_with_no_prefecture_makes_a_draft_though_the_total_stands():
    printout = printed(
        project(fill(300), sites=[filers.site(filers.WORKS, address=replace(filers.ADDRESS, prefecture=""))])
    )
    assert (printout.draft, printout.figures_trusted, codes(printout)) == (True, True, ["site.prefecture"])


def test_an_unanswered_year_is_a_draft_and_a_confirmed_one_says_no_report_is_due():
    assert printed(project()).draft
    confirmed = printed(project(no_service=True))
    assert not confirmed.draft and "提出は不要" in pdf.text(confirmed.pdf)


def test_the_second_form_prints_its_five_texts_in_japanese_under_an_english_window():
    texts = LeakInformation("増えた。", "=1+1", "<b>交換</b>", "更新する。", "以上。")
    with i18n.using("en"):
        printout = printed(project(*ROWS, attach_information=True, information=texts), leak_information)
    assert not printout.draft
    assert all(text in pdf.text(printout.pdf) for text in ("増えた。", "=1+1", "<b>交換</b>", "更新する。", "以上。"))


def test_attaching_an_empty_second_form_is_an_error():
    assert codes(printed(project(*ROWS, attach_information=True))) == ["paper.empty"]


def test_the_change_and_the_breakdown_are_drafted_from_the_figures():
    asset = Asset("1", filers.WORKS, product=REFRIGERATOR, charge=Decimal(400))
    calculator = Calculator(project(fill(100, year=2024), fill(300, asset="1"), fill(10, site="支店"), assets=[asset]))
    change = leak_information.draft_changes(calculator, 2025)
    assert "1,221 t-CO2" in change and "827 t-CO2 増加" in change and "本社工場（788 t-CO2）" in change
    assert leak_information.draft_breakdown(calculator, 2025).splitlines() == [
        "冷蔵機器及び冷凍機器：1,182 t-CO2",
        "種類を把握していない機器：39 t-CO2",
    ]
