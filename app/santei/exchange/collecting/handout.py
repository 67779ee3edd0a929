"""The workbook that a department fills in. The importer reads it like any other table of months."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from santei.exchange import marks
from santei.exchange.collecting import choices
from santei.exchange.collecting.form import Form, group_digits
from santei.exchange.collecting.requests import Letter, Request, Row
from santei.exchange.naming import numbered
from santei.exchange.reading.sheet import Progress, column_name, no_progress
from santei.exchange.writing import Book, Column, Sheet, Value
from santei.forms.kit.dates import era_date, era_fiscal_year
from santei.i18n import _
from santei.model.bulk import commit
from santei.model.entry import FISCAL_MONTHS
from santei.model.project import Project
from santei.model.text import slashed
from santei.store.atomic import WriteError, write_atomically

_LONGEST_NAME = 60  # characters of a department in a file's name
_NOT_IN_FILE_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f]')

_INSTRUCTIONS = {
    "記入するところ": (
        "「調査票」シートの黄色の欄だけに記入してください。灰色の欄は記入不要です。",
        "検針票や請求書の使用量を、「単位」の欄の単位で記入します（金額ではありません）。",
        "使わなかった月は 0 と記入してください。空欄のままだと「未回答」として扱われます。",
        "月別の値が分からないときは、月の欄を空けたまま「年間合計」に直接記入してください。",
        "1年を通じて使わなかったものは、「年間合計」に 0 と記入してください。",
        f"前年度実績の欄に「{marks.OPTIONAL}」とある行は、使っていなければ空欄のままで構いません。",
    ),
    "契約先やメニューが変わったとき": (
        "年度の初めから変わったときは、「供給事業者」と「メニュー」を書き換えてください。",
        "年度の途中で変わったときは、変更後の月だけを、表の下の空いた行に記入してください。",
    ),
    "表にないものを使ったとき": (
        "表の下の空いた行で「事業所」「活動」「単位」を選び、使用量を記入してください。",
        "公道を走る車の燃料は、「設備」で「自動車」を選んでください。",
    ),
    "提出する前に": (
        "右端の「記入状況」がすべて「済」になっているかご確認ください。",
        "「前年度と大きな差」と出たら桁と単位を確かめ、正しければ備考に理由をお書きください。",
        "提出後に誤りに気付いたときは、同じファイルを直して、そのまま再提出してください。",
    ),
}


def hand_out(
    project: Project,
    year: int,
    requests: Sequence[Request],
    letter: Letter,
    parent: Path,
    progress: Progress = no_progress,
) -> Path:
    """Write the workbooks into a new folder, so that no return is ever overwritten. Cancelling leaves nothing."""
    files: dict[str, tuple[str, bytes]] = {}
    for number, request in enumerate(requests):
        progress(number, len(requests), request.department)
        safe = _NOT_IN_FILE_NAMES.sub("_", request.department)[:_LONGEST_NAME].strip(". ")
        name = next(each for each in numbered(f"{year}年度調査票_{safe}") if each.casefold() not in files)
        files[name.casefold()] = f"{name}.xlsx", workbook(project, year, request, letter)
    progress(len(requests), len(requests), "")
    commit()
    try:
        folder = next(parent / name for name in numbered(f"{year}年度調査票") if not (parent / name).exists())
        folder.mkdir()
    except OSError as error:
        message = _("No folder could be made in {folder} ({reason}). Choose another place.")
        raise WriteError(message.format(folder=parent, reason=error.strerror)) from None
    for name, data in files.values():
        write_atomically(folder / name, data)
    return folder


def workbook(project: Project, year: int, request: Request, letter: Letter) -> bytes:
    title = f"{era_fiscal_year(year)}（{year}年度）エネルギー使用量等の調査票"
    book = Book(title)
    sheet = book.sheet("調査票", landscape=True)
    sheet.title(title)
    sheet.line(f"{marks.DEPARTMENT}{request.department}", "heading")
    asks = [
        f"提出期限：{era_date(letter.deadline)}" if letter.deadline else "",
        f"問合せ先：{letter.contact}" if letter.contact else "",
    ]
    sheet.note("　　".join(filter(None, asks)), "text")
    sheet.note(f"※黄色の欄に記入してください。使わなかった月は 0 とします（空欄は未回答）。\n{marks.RETURN}")
    form = Form(sheet, year, request.rows)
    _instructions(book.sheet("記入のしかた"))
    if any(row.last_year for row in request.rows):
        _last_year(book.sheet("前年度の実績", landscape=True), year, request.rows)
    form.offer(
        _reference(book.sheet("選択肢"), "ドロップダウンの選択肢"), choices.lists(project, year, request, form.height)
    )
    for worksheet in book.workbook:
        _protect(worksheet)
    return book.to_bytes()


def _protect(worksheet: Any) -> None:
    """Against slips only: there is no password."""
    protection = worksheet.protection
    protection.sheet = True
    protection.formatColumns = protection.formatRows = False


def _reference(sheet: Sheet, title: str) -> Sheet:
    sheet.title(title)
    sheet.note(marks.NOT_READ)
    return sheet


def _instructions(sheet: Sheet) -> None:
    _reference(sheet, "記入のしかた").worksheet.column_dimensions["A"].width = 100
    for heading, lines in _INSTRUCTIONS.items():
        sheet.heading(heading)
        sheet.note("\n".join(f"・{line}" for line in lines), "text")


def _last_year(sheet: Sheet, year: int, rows: list[Row]) -> None:
    """Its headers say 前年度, so that it is not read even if its mark is lost."""
    _reference(sheet, f"前年度（{era_fiscal_year(year - 1)}）の実績")
    columns = [Column("事業所", 24), Column("活動", 40), Column("単位", 6)]
    columns += [Column(f"前年度\n{month}月", 10) for month in FISCAL_MONTHS] + [Column("前年度\n年間", 12)]
    written = sheet.table(columns, (_last_amounts(row) for row in rows if row.last_year), freeze=True)
    group_digits(sheet.worksheet, f"D{written[0]}:{column_name(len(columns) - 1)}{written[-1]}")


def _last_amounts(row: Row) -> list[Value]:
    entry = row.pattern
    activity = slashed(entry.activity, entry.kind, entry.equipment)
    return [entry.site, activity, entry.unit, *map(row.last, FISCAL_MONTHS), row.last()]
