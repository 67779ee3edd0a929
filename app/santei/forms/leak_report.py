"""様式第1 of the refrigerant leak report, with a 別紙 for each listed site (命令 第4条)."""

from santei.engine import leak
from santei.engine.calculator import Calculator
from santei.forms import leak_checks
from santei.forms.document import Document, Printout, produce
from santei.forms.kit.layout import fill
from santei.forms.leak_fields import TITLE, report_fields
from santei.forms.notice import provisional_notice
from santei.forms.shk_case import layout_note

NAME = "様式第1"


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    return produce(calculator, lambda calculator: _compose(calculator, year, body))


def _compose(calculator: Calculator, year: int, body: str) -> Document:
    result = leak.calculate(calculator, year, body)
    idle = "" if result.must_report else "【参考】算定漏えい量が基準に満たないため、提出は不要です。"
    return Document(
        f"{NAME}　{TITLE}",
        fill("leak-report", report_fields(calculator, result)),
        result.findings,
        [*leak_checks.check(calculator, year, body), layout_note(NAME)],
        notice=provisional_notice(result.edition, ()) + idle,
    )
