"""Japanese line breaking (禁則処理, after JIS X 4051)."""

import re

from santei.forms.kit.font import POINT, advances, text_width

NEVER_FIRST = frozenset(
    "、。，．・：；？！ー～〜‐–…‥々ゝゞヽヾ）〕］｝〉》」』】’”％℃"
    "ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ｡､｣ｰﾞﾟ)]},.:;!?% \xa0"
)
NEVER_LAST = frozenset("（〔［｛〈《「『【‘“｢([{￥〒第\xa0")

_WORD = "[0-9A-Za-z₀-₉]+(?:[-.,/:_][0-9A-Za-z₀-₉]+)*"
_UNBROKEN = re.compile(rf"{_WORD}[年月日]?|.")
_SLACK = 1e-6


def wrap(text: str, size: float, width: float) -> list[str]:
    """Break drawable text into lines no wider than `width`. Numbers and Latin words stay whole where they fit."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if text_width(paragraph, size) <= width + _SLACK:
            lines.append(paragraph)
        else:
            lines += _fill(paragraph, width / (size * POINT) + _SLACK)
    return lines


def _fill(paragraph: str, ems: float) -> list[str]:
    lines, used = [""], 0.0
    for chunk in _fitting(_UNBROKEN.findall(paragraph), ems):
        if used + _ems(chunk.rstrip(" ")) > ems and lines[-1]:
            lines.append("")
            used = 0.0
        lines[-1] += chunk
        used += _ems(chunk)
    return [line.rstrip(" ") for line in lines]


def _fitting(words: list[str], ems: float) -> list[str]:
    """The stretches between permitted breaks. One too long for any line gives up its words, and then 禁則."""
    chunks: list[str] = []
    for chunk in _glued(words):
        for part in [chunk] if _ems(chunk.rstrip(" ")) <= ems else _glued(list(chunk)):
            chunks += [part] if _ems(part.rstrip(" ")) <= ems else list(part)
    return chunks


def _glued(words: list[str]) -> list[str]:
    chunks: list[str] = []
    for word in words:
        if chunks and (word[0] in NEVER_FIRST or chunks[-1].rstrip(" ")[-1:] in NEVER_LAST):
            chunks[-1] += word
        else:
            chunks.append(word)
    return chunks


def _ems(text: str) -> float:
    return sum(map(advances().__getitem__, text))
