"""様式第2 of the refrigerant leak report (命令 第6条), and drafts of its texts from the figures."""

from collections import defaultdict
from fractions import Fraction

from santei.engine import leak
from santei.engine.calculator import Calculator
from santei.engine.leak_result import LeakResult, tonnes
from santei.engine.result import ZERO
from santei.forms import leak_checks
from santei.forms.document import Document, Printout, produce
from santei.forms.kit.layout import fill
from santei.forms.leak_fields import information_fields
from santei.forms.notice import provisional_notice
from santei.forms.shk_case import layout_note
from santei.model.finding import has_errors
from santei.rules.editions import NoEdition

NAME = "様式第2"
TITLE = "フロン類算定漏えい量の増減の状況に関する情報その他の情報"


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: _compose(calculator, year, body))


def _compose(calculator: Calculator, year: int, body: str) -> Document:
    result = leak.calculate(calculator, year, body)
    attached = leak.details_of(calculator.project, year, body).attach_information
    idle = "" if attached else "【参考】様式第1では、この情報を提供しないことになっています。"
    return Document(
        f"{NAME}　{TITLE}",
        fill("leak-information", {**information_fields(calculator, result), "title": TITLE}),
        result.findings,
        [*leak_checks.check(calculator, year, body), layout_note(NAME)],
        notice=provisional_notice(result.edition, ()) + idle,
    )


def _whole(value: Fraction) -> str:
    return f"{int(value):,} t-CO2"


def draft_changes(calculator: Calculator, year: int, body: str = "") -> str:
    """Differences are those of the whole tonnes, so that the sentence agrees with both years' forms."""
    now = leak.calculate(calculator, year, body)
    text = f"{year}年度の算定漏えい量は {_whole(now.total_tco2e)} でした。"
    try:
        before = leak.calculate(calculator, year - 1, body)
    except NoEdition:
        return text
    if not before.answered or has_errors(before.findings):
        return text
    change = int(now.total_tco2e) - int(before.total_tco2e)
    if not change:
        return f"{text}前年度と同じ量です。"
    text += (
        f"前年度（{_whole(before.total_tco2e)}）より {abs(change):,} t-CO2 {'増加' if change > 0 else '減少'}しました。"
    )
    moved = {
        site: tonnes(now.sites.get(site, ())) - tonnes(before.sites.get(site, ())) for site in now.sites | before.sites
    }
    site = max(moved, key=lambda name: moved[name] * change)
    return f"{text}{'増加' if change > 0 else '減少'}が最も大きかった事業所は{site}（{_whole(abs(moved[site]))}）です。"


def by_product(result: LeakResult) -> dict[str, Fraction]:
    """t-CO2 by type of product, the largest first. Empty names what the register does not tell."""
    sums: defaultdict[str, Fraction] = defaultdict(lambda: ZERO)
    for one in result.leaks:
        for service in one.services:
            sums[service.asset.product if service.asset else ""] += one.tco2e_of(service.leaked)
    return dict(sorted(sums.items(), key=lambda item: -item[1]))


def draft_breakdown(calculator: Calculator, year: int, body: str = "") -> str:
    products = by_product(leak.calculate(calculator, year, body))
    return "\n".join(f"{name or '種類を把握していない機器'}：{_whole(value)}" for name, value in products.items())
