"""A working sheet from which to type the 省エネ法 定期報告. It is not that form."""

from dataclasses import replace

from santei.engine import energy, shk
from santei.engine.calculator import Calculator
from santei.forms import energy_chapters
from santei.forms.chapter_pages import document
from santei.forms.chapters import Chapter, Report, Words
from santei.forms.document import Printout, produce
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.notice import provisional_notice, unconfirmed

TITLE = "エネルギー使用量の集計表"
NOT_THE_FORM = "作業用の集計表です。省エネ法の定期報告書（様式第9）ではありません。"

_NOTES = (
    "熱量と原油換算の値は、省エネ法施行規則 第4条の方法で求めています。数値は表示の桁の下で切り捨てているため、"
    "内訳の和が合計と一致しないことがあります。入力先の端数処理は、入力先の案内に従ってください。",
    "原単位、非化石エネルギーの使用割合、電気需要最適化の評価は含みません。",
)


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: document(compose(calculator, year, body)))


def compose(calculator: Calculator, year: int, body: str = "", in_full: bool = False) -> Report:
    """`in_full` adds every site's types of energy, for the workbook."""
    result, co2 = energy.calculate(calculator, year, body), shk.calculate(calculator, year, body)
    tests, findings = energy_chapters.tests(result), energy.sheet_findings(calculator, year, body)
    notes = (*_NOTES, *unconfirmed([*findings, *(one for one in co2.findings if one.code == "adjusted.unconfirmed")]))
    chapters = [
        replace(
            tests, items=[Words(NOT_THE_FORM + "定期報告を入力するときの手元資料としてお使いください。"), *tests.items]
        ),
        energy_chapters.by_type(result),
        energy_chapters.carbon_dioxide(co2),
        energy_chapters.designated_sites(result, co2),
        energy_chapters.by_site(result, co2),
        *([energy_chapters.every_use(result)] if in_full else []),
        Chapter("注記", [Words(f"※ {text}", small=True) for text in notes]),
    ]
    return Report(
        f"{era_fiscal_year(year)}（{year}年度）{TITLE}",
        calculator.project.filer_of(body).name,
        [chapter for chapter in chapters if chapter.items],
        findings,
        notice=provisional_notice(result.inventory.edition, findings),
        footer=NOT_THE_FORM,
    )
