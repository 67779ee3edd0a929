"""The calculation statement's chapters on findings, their answers, and what is not confirmed."""

from collections.abc import Iterable, Iterator

from santei.engine.shk_cells import OLD_FORM
from santei.forms.kit.blocks import Block, Heading, Paragraph
from santei.forms.kit.cells import Cell
from santei.forms.kit.table import Column, Row, listing
from santei.forms.shk_case import Case
from santei.model.finding import Finding, Level

_PLACES_NAMED = 20
_UNCONFIRMED_CODES = ("unconfirmed", "second_hand", "provisional")


def _is_unconfirmed(finding: Finding) -> bool:
    """The law's remarks say so in their text, since each is only a row of data."""
    marked = finding.code.endswith(_UNCONFIRMED_CODES) or "未確認" in finding.message
    return marked and finding.level is not Level.ERROR and not finding.answer


def outstanding(case: Case) -> Iterator[Block]:
    findings = [finding for finding in case.result.findings if not _is_unconfirmed(finding)]
    answered = [(one.message, Cell(one.where, size=7), one.answer) for one in findings if one.answer]
    if not findings:
        yield Paragraph("指摘事項はありません。", 9)
    for level, title in ((Level.ERROR, "エラー"), (Level.WARNING, "未回答の警告"), (Level.NOTE, "お知らせ")):
        if found := [one for one in findings if one.level is level and not one.answer]:
            yield from (Heading(f"{title}（{len(found):,}件）", 2), _table(found))
    if answered:
        yield Heading(f"回答済みの警告（{len(answered):,}件）", 2)
        yield listing([Column("内容", 7), Column("場所", 4.5), Column("回答", 6)], answered, size=8)


def _table(findings: Iterable[Finding]) -> Block:
    places: dict[str, list[str]] = {}
    for finding in findings:
        places.setdefault(finding.message, []).append(finding.where)
    rows: list[Row] = []
    for message, found in places.items():
        more = [f"ほか{len(found) - _PLACES_NAMED:,}件"] if len(found) > _PLACES_NAMED else []
        rows.append((message, Cell("\n".join(found[:_PLACES_NAMED] + more), size=7)))
    return listing([Column("内容", 11), Column("場所", 6.5)], rows, size=8)


def unconfirmed(case: Case) -> Iterator[Block]:
    general = ["係数は法令の条文からAIモデルが転記したものです。根拠条項は「算定式と係数」に示しています。"]
    if case.result.adjusted_steps:
        general.append(
            "調整後温室効果ガス排出量の求め方（算入するガス、廃棄物燃料と熱回収の除外、証書の上限、移転したクレジットの加算、"
            "下限をゼロとすること）は告示で定められていますが、その原文とは照合していません。"
        )
    if any(step.key in ("forest", "wood") for step in case.result.adjusted_steps):
        general.append("森林等炭素蓄積変化量の算定式は告示の原文と照合していません。係数は入力された値です。")
    if case.form not in ("", OLD_FORM):
        general.append("Santei が出力する様式は法令の報告事項を収めていますが、国の最新の様式とは照合していません。")
    yield from (Paragraph(text, 9, lead="・", after=1) for text in general)
    if found := [one for one in case.result.findings if _is_unconfirmed(one) and one.code != "adjusted.unconfirmed"]:
        yield _table(found)
