"""What Santei adds to the sheets that it writes, and knows them by. It is visible, so it survives any format."""

import re
from collections.abc import Iterable

from santei.exchange.reading.sheet import Sheet
from santei.model.finding import Finding, Level

NOT_READ = "※このシートは参照用です。Santei には取り込まれません。"
RETURN = "※この調査票は、そのまま Santei で読み込みます。"
DEPARTMENT = "回答部署："
LAST_YEAR = "前年度実績\n（参考）"
STATE = "記入状況"
OPTIONAL = "使用時のみ"  # in place of last year's figure, on a row that may stay empty

_TOP = 12  # rows and columns in which a mark is looked for
# A CSV cell that starts so would run as a formula. One that only looks guarded is guarded too, to stay as it is.
_RISKY = re.compile(r"'*[=+\-@＝＋－＠\t\r]")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def is_reference(sheet: Sheet) -> bool:
    return any(NOT_READ in cells[:_TOP] for cells in sheet.columns[:_TOP])


def draft_notice(findings: Iterable[Finding]) -> str:
    errors = sum(finding.level is Level.ERROR for finding in findings)
    return f"【下書き】未解決のエラーが{errors:,}件あるため、提出や公表には使えません。" if errors else ""


def without_controls(text: str) -> str:
    """Less the characters that a workbook's XML cannot hold."""
    return _NOT_IN_XML.sub("", text)


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
