"""算定根拠書: every reported figure down to entries, factors and provisions, for an auditor or a successor."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from santei import __version__
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.engine.shk_result import ShkResult
from santei.forms import statement_findings as findings
from santei.forms import statement_quality as quality
from santei.forms import statement_sources as sources
from santei.forms import statement_totals as totals
from santei.forms.document import Document, Printout, produce
from santei.forms.kit.blocks import Block, Contents, Heading, Paragraph, Section, Title
from santei.forms.kit.dates import era_date, era_fiscal_year
from santei.forms.kit.table import facts
from santei.forms.shk_case import Case

TITLE = "算定根拠書"

# A chapter that gives no block is left out.
CHAPTERS: tuple[tuple[str, Callable[[Case], Iterable[Block]]], ...] = (
    ("報告する値", totals.reported),
    ("報告義務の判定", totals.duties),
    ("排出量の内訳", totals.breakdown),
    ("調整後温室効果ガス排出量", totals.adjusted),
    ("指摘事項と回答", findings.outstanding),
    ("確認できていない事項", findings.unconfirmed),
    ("報告に含めていないもの", sources.left_out),
    ("完全性（算定していない排出源）", quality.completeness),
    ("不確実性", quality.uncertainty),
    ("算定式と係数", sources.formulas),
    ("事業所別の明細", sources.sites),
)


def render(calculator: Calculator, year: int, body: str = "") -> Printout:
    """It needs no form, so it prints for every year that has an edition."""
    return produce(calculator, lambda calculator: _compose(calculator, shk.calculate(calculator, year, body)))


def _compose(calculator: Calculator, result: ShkResult) -> Document:
    case = Case(calculator.project, replace(result, findings=[*calculator.source_findings, *result.findings]))
    year = era_fiscal_year(case.result.year)
    filled = [(title, blocks) for title, chapter in CHAPTERS if (blocks := list(chapter(case)))]
    chapters = [
        block for number, (title, blocks) in enumerate(filled, 1) for block in (Heading(f"{number}　{title}"), *blocks)
    ]
    cover: list[Block] = [
        Title(TITLE, f"温室効果ガス排出量算定・報告・公表制度　{year}の排出量"),
        _particulars(case),
        Heading("目次", 3),
        Contents(chapters),
        Heading("この書類の読み方", 3),
        *(Paragraph(text, 9, lead="・", after=0.5) for text in _READING),
        Section(),
    ]
    footer = f"{TITLE}　{year}"
    return Document(TITLE, cover + chapters, result.findings, notice=case.notice, footer=footer)


def _particulars(case: Case) -> Block:
    result, employees = case.result, case.details.employees
    year = result.year
    entries = {
        id(entry) for scheme in (result.inventory, result.energy) for line in scheme.lines() for entry in line.entries
    }
    return facts(
        [
            ("事業者", case.filer.name or "（未入力）"),
            ("排出年度", f"{era_fiscal_year(year)}（{year}年度）"),
            (
                "算定の期間",
                f"CO2・CH4・N2O：{year}年4月1日～{year + 1}年3月31日\n"
                f"HFC・PFC・SF6・NF3：{year}年1月1日～12月31日（報告命令 第3条）",
            ),
            ("適用した法令", result.inventory.edition.name),
            ("常時使用する従業員の数", "（未入力）" if employees is None else f"{employees:,}人"),
            ("算定の対象", f"{len(result.sites):,}事業所、入力{len(entries):,}件"),
            ("報告の期限", era_date(result.deadline)),
            ("作成", f"Santei {__version__}"),
        ]
    )


_READING = (
    "報告する値は「排出量の内訳」で算定式ごとに分かれます。式の番号から、「算定式と係数」で係数と根拠条項を、"
    "「事業所別の明細」で入力とその出所をたどれます。",
    "計算の途中では端数を処理していません。様式に記載する値だけ、正確な合計の小数点以下を一度切り捨てています。",
    "表の値は表示の桁で切り捨てているため、足し合わせても合計と末尾が一致しないことがあります。"
    "「…」は、そのあとに桁が続くことを表します。",
    "「施行令」は地球温暖化対策の推進に関する法律施行令、「算定省令」は特定排出者の事業活動に伴う温室効果ガスの"
    "排出量の算定に関する省令、「報告命令」は温室効果ガス算定排出量等の報告等に関する命令です。",
)
