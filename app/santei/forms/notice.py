"""What a printout says about figures that are provisional or rest on something not confirmed."""

from collections.abc import Iterable

from santei.model.finding import Finding
from santei.rules.editions import Edition

_UNCONFIRMED = ("未確認", "照合していません", "確認できていません")


def provisional_notice(edition: Edition, findings: Iterable[Finding]) -> str:
    """For the foot of every page. Empty if nothing is provisional."""
    parts = [f"{edition.law_year}年度の法令による暫定の算定です。"] if edition.provisional else []
    if any(finding.code == "supplier.provisional" for finding in findings):
        parts.append("前年度の事業者別排出係数を暫定的に用いています。")
    return "【暫定】" + "".join(parts) if parts else ""


def unconfirmed(findings: Iterable[Finding]) -> list[str]:
    """What the Japanese findings say is not confirmed, without their advice to the user, for a report's notes."""
    messages = (one.message for one in findings if any(mark in one.message for mark in _UNCONFIRMED))
    sentences = ([part for part in text.split("。") if part and not part.endswith("ください")] for text in messages)
    return list(dict.fromkeys("。".join(parts) + "。" for parts in sentences if parts))
