"""The words by which Santei knows its own sheets again. They are visible, so they survive any program and format."""

import re

from santei.exchange.reading.sheet import Sheet

NOT_READ = "※このシートは参照用です。Santei には取り込まれません。"
RETURN = "※この調査票は、そのまま Santei で読み込みます。"
DEPARTMENT = "回答部署："
LAST_YEAR = "前年度実績\n（参考）"
STATE = "記入状況"
OPTIONAL = "使用時のみ"  # in place of last year's figure, on a row that may stay empty

_TOP = 12  # rows and columns in which a mark is looked for
# A CSV cell that starts so would run as a formula. One that only looks guarded is guarded too, to stay as it is.
_RISKY = re.compile(r"'*[=+\-@＝＋－＠\t\r]")


def is_reference(sheet: Sheet) -> bool:
    return any(NOT_READ in cells[:_TOP] for cells in sheet.columns[:_TOP])


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
