"""One body's year as a workbook. It is Japanese, and marked as a draft when the printed form would be."""

from collections.abc import Callable
from itertools import groupby

from openpyxl.styles import Alignment

from santei import i18n
from santei.engine.calculator import Calculator
from santei.exchange import marks
from santei.exchange.exporting import results
from santei.exchange.exporting.case import case_of, findings_of
from santei.exchange.exporting.entries import entries_of
from santei.exchange.exporting.entry_sheets import EntrySheets
from santei.exchange.exporting.items import items
from santei.exchange.reading.sheet import Progress, no_progress
from santei.exchange.writing import Book, Column, Sheet
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.shk_case import Case
from santei.i18n import _
from santei.model.finding import Finding, Level

_MOST_FINDINGS = 2_000
_LEFT = Alignment("left", "center", wrap_text=True)


def workbook(calculator: Calculator, year: int, body: str = "", progress: Progress = no_progress) -> bytes:
    case, doing = case_of(calculator, year, body, progress), _("Writing the results")
    with i18n.using("ja"):
        findings = findings_of(case)
        subtitle = f"{case.filer.name}　{era_fiscal_year(year)}（{year}年度）　SHK 報告".strip()
        book = Book(subtitle)
        parts: list[tuple[str, str, Callable[[Sheet, Case], None]]] = [
            ("ガス別", "ガス別の排出量", results.by_gas),
            ("事業所別", "事業所別の排出量", results.by_site),
            ("月別", "月別の排出量", results.by_month),
            ("係数", "算定に用いた係数", results.factors),
            ("EEGS転記用", "EEGS への転記用（様式第1の順）", _transcript),
        ]
        if results.derived_entries(case):
            parts.append(("計算した活動量", "計算した活動量", results.derived))
        if findings:
            parts.append(("点検結果", "エラー、警告とお知らせ", lambda sheet, _case: _findings(sheet, findings)))
        for number, (name, title, write) in enumerate(parts):
            progress(number, len(parts), doing)
            sheet = book.sheet(name, landscape=write not in (results.by_gas, _transcript))
            sheet.title(title)
            sheet.note(f"{subtitle}\n{marks.NOT_READ}")
            sheet.note("\n".join(filter(None, (marks.draft_notice(findings), case.notice))), "alert")
            write(sheet, case)
        sheets = EntrySheets(book, entries_of(calculator, year, body))
    return sheets.into(book.to_bytes(), progress)


def _transcript(sheet: Sheet, case: Case) -> None:
    sheet.note(
        "EEGS に手で入力するための控えです。アップロードすることはできません。\n"
        "並びは様式第1のとおりで、EEGS の画面とは照合していません。空欄の項目は入力しません。"
    )
    if not case.form:
        sheet.note("この年度の様式は未確認のため、現在の様式の順に並べています。", "alert")
    columns = [Column("項目", 42), Column("入力する値", 56), Column("単位", 12), Column("入力済", 8)]
    shown = (item for item in items(case) if item.used and (item.value is not None or "." not in item.name))
    for section, members in groupby(shown, lambda item: item.section):
        rows_of = groupby(members, lambda item: item.name.rpartition(".")[0])
        # On paper an industry's code stands beside its figures. In a list, it has to come before them.
        found = [item for row, alike in rows_of for item in sorted(alike, key=lambda one: bool(row and one.unit))]
        if any(item.value is not None for item in found):
            sheet.row += 1
            sheet.note(section, "heading")
            rows = ([item.name, item.value, item.unit, "" if item.value is None else "□"] for item in found)
            for number in sheet.table(columns, rows):
                sheet.worksheet.cell(number, 2).alignment = _LEFT


def _findings(sheet: Sheet, findings: list[Finding]) -> None:
    names = {Level.ERROR: "エラー", Level.WARNING: "警告", Level.NOTE: "お知らせ"}
    listed = sorted(findings, key=lambda finding: list(names).index(finding.level))[:_MOST_FINDINGS]
    if len(listed) < len(findings):
        sheet.note(f"{len(findings):,}件のうち{len(listed):,}件を示します。すべては Santei の画面で確認できます。")
    columns = [Column("種類", 8), Column("場所", 44), Column("内容", 80), Column("確認した理由", 30)]
    sheet.table(columns, ([names[one.level], one.where, one.message, one.answer] for one in listed), freeze=True)
