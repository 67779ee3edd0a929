"""What the words of a header, a title or a sheet's name mean."""

import dataclasses
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from santei.exchange.columns import ENTRY_COLUMNS, SITE_COLUMNS, Column
from santei.exchange.reading.sheet import Cell
from santei.model.parse import BARE_YEAR, WHOLE_YEAR, ParseError, as_text, bare_year, parse_month, parse_year
from santei.model.text import fold
from santei.rules.catalogue import catalogue
from santei.rules.units import units

_BRACKETS = re.compile(r"[(\[【〔<〈]([^()\[\]【】〔〕<>〈〉]*)[)\]】〕>〉]")
_AMOUNT_OF = re.compile(r"の?(?:(?:年間|月別)?(?:使用|消費|購入|給油)?(?:量|実績)|usage|consumption)$")
_PER_PERIOD = re.compile(r"/(?:年度?|月|year|month)$")
_TOTAL = re.compile(
    r"(?:.*(?:合計|小計|総計|累計)(?:値|使用量|数?量)?|計|総[数量]|トータル|totals?|(?:sub|grand)total.*|sum"
    r"|(?:年|月|年間|年度|.*期)計|.*平均|average)"
)
_TOTAL_TAG = re.compile(r"(?<=計)(?:[0-9a-z]{1,2}|\(.*\))$")  # 小計①, 合計(12施設)
_WHOLE_YEAR = re.compile("年間|通年|annual")
_PART_OF_YEAR = re.compile(r"[上下]半?期|[前後]期|第?[1-4]四半期|q[1-4]|[1-4]q|h[12]")
# Figures that stand beside amounts and are none.
_ASIDE = re.compile(
    "前年|昨年|前月|参考|料金|金額|単価|費用|経費|[気油ス]代|円(?:$|/)|排出量|co2|目標|予算|増減|差[額引]|[差比率]$|"
    "割合|%|原単位|"
    "契約電力$|契約容量|最大|デマンド|うち|内数|換算|熱量|指針|指示数|水道(?:使用量)?$|用紙|"
    "cost|price|yen|emission|previous|lastyear"
)
_NUMBERING = frozenset({"no", "no.", "番号", "連番", "通番", "整理番号", "#"})
_REMARK = re.compile(r"[※*#`■●◆【]|\(?注[0-9):意記]|以上$")
_NOT_A_SUM = ("会計", "設計", "時計", "統計", "家計", "量計", "度計", "力計")
_LONGEST = 80


def _ranks(columns: dict[str, Column]) -> dict[str, tuple[str, int]]:
    return {fold(name): (key, rank) for key, column in columns.items() for rank, name in enumerate(column.names)}


_ENTRY_FIELDS, _SITE_FIELDS = _ranks(ENTRY_COLUMNS), _ranks(SITE_COLUMNS)


@dataclass
class Meaning:
    """The sum of what is recognised in the labels above one column."""

    field: str = ""
    rank: int = 0  # lower is a closer name for the field
    site_field: str = ""  # the same in a site list
    facts: dict[str, Any] = dataclasses.field(default_factory=dict)  # fields of Given
    total: bool = False
    whole_year: bool = False
    part_of_year: bool = False
    aside: bool = False
    numbering: bool = False
    unknown: list[str] = dataclasses.field(default_factory=list)
    bracketed: list[str] = dataclasses.field(default_factory=list)  # unknown, where a unit would stand

    @property
    def is_amount(self) -> bool:
        named = self.field == "quantity" or (not self.field and (self.whole_year or self.facts.keys() - {"unit"}))
        return bool(named) and not (self.aside or self.total)

    @property
    def recognised(self) -> bool:
        return bool(self.field or self.site_field or self.facts or self.total or self.aside or self.whole_year)


def narrow(cell: Cell) -> str:
    return " ".join(unicodedata.normalize("NFKC", as_text(cell)).split())


def names_field(text: str) -> bool:
    return fold(text) in _ENTRY_FIELDS


def is_total(text: str) -> bool:
    return _TOTAL.fullmatch(re.sub(r"[()\[\]【】<>〈〉:]", "", _TOTAL_TAG.sub("", fold(text)))) is not None


def names_total(cell: Cell) -> bool:
    """Also 本庁舎計 and 電気 計, but not 一般会計."""
    if not isinstance(cell, str):
        return False
    return is_total(cell) or (fold(cell).rstrip(")】").endswith("計") and not fold(cell).endswith(_NOT_A_SUM))


def is_remark(cell: Cell) -> bool:
    return isinstance(cell, str) and _REMARK.match(fold(cell)) is not None


def spans_months(text: str) -> bool:
    """年間 or 上半期: a total where the months are given too."""
    return fold(text) in WHOLE_YEAR or _PART_OF_YEAR.fullmatch(fold(text)) is not None


def unit_in(text: str) -> str:
    """A known unit as written, without 単位: before it or /年 after it."""
    bare = _PER_PERIOD.sub("", re.sub(r"^(?:単位|unit)\s*:?", "", text.strip(), flags=re.IGNORECASE)).strip()
    return bare if units().get(bare) else ""


def activity_in(text: str) -> str:
    """The activity in 灯油 or 電気使用量. An ambiguous name is kept, so that the user is asked about it."""
    for name in (text, _AMOUNT_OF.sub("", fold(text)), fold(text).removeprefix("使用").removesuffix("量")):
        if found := catalogue().activities.get(name):
            return found.name
        if name in _ambiguous_activities():
            return name
    return ""


@lru_cache(maxsize=1)
def _ambiguous_activities() -> frozenset[str]:
    return frozenset(fold(alias) for activity in catalogue().activities.rows.values() for alias in activity.aliases)


def month_of(cell: Cell) -> int:
    try:
        period = parse_month(cell)
    except ParseError:
        return 0
    return period.month if period else 0


def period_in(text: str) -> dict[str, int]:
    """The year and month that a label names. A bare number names neither."""
    if re.fullmatch(r"[0-9.]{0,5}", text) or (BARE_YEAR.fullmatch(fold(text)) and not bare_year(text)):
        return {}
    with suppress(ParseError):
        period = parse_month(text)
        return {key: value for key, value in period._asdict().items() if value} if period else {}
    with suppress(ParseError):
        return {"year": parse_year(text.removesuffix("実績")) or 0}
    return {}


@lru_cache(maxsize=4096)
def meaning_of(*labels: str) -> Meaning:
    """Labels run from the top of the header down. The result is shared: do not change it."""
    meaning = Meaning()
    for label in _with_years_joined(labels):
        if len(label) > _LONGEST:
            meaning.unknown.append(label)
        elif not _take(meaning, label.strip("*※ ")):
            _take_pieces(meaning, label.strip("*※ "))
    return meaning


def _with_years_joined(labels: tuple[str, ...]) -> list[str]:
    """2026年 above 1月 is a calendar year, unlike 2026年度."""
    return re.sub(r"(?<=[0-9元]年)\n(?=[0-9]{1,2}月)", "", "\n".join(filter(None, labels))).splitlines()


def _take_pieces(meaning: Meaning, label: str) -> None:
    for piece in _BRACKETS.sub("_", label).split("_"):
        if piece.strip() and not _take(meaning, piece.strip()):
            for word in piece.split():
                if not _take(meaning, word):
                    meaning.unknown.append(word)
                    meaning.aside |= _ASIDE.search(fold(word)) is not None
    for piece in _BRACKETS.findall(label):
        if unit := unit_in(piece):
            meaning.facts["unit"] = unit
        elif _ASIDE.search(fold(piece)):
            meaning.aside |= meaning.field not in ("factor", "adjusted_factor", "heat_value")
            meaning.bracketed.append(piece)
        elif fold(piece) in _ENTRY_FIELDS or not _take(meaning, piece):
            meaning.bracketed.append(piece)


def _in_one_language(key: str) -> str:
    """事業所/Site is 事業所. Both must name one column: 年/月 and 使用量/month are no translations."""
    english, _slash, japanese = key.partition("/")
    if not english.isascii():
        english, japanese = japanese, english
    if (japanese, english) == ("年度", "year"):  # Year by itself is the calendar year
        return japanese
    for fields in (_ENTRY_FIELDS, _SITE_FIELDS):
        if japanese in fields and english in fields and fields[japanese][0] == fields[english][0]:
            return japanese
    return key


def _take(meaning: Meaning, word: str) -> bool:
    key = _in_one_language(fold(word))
    activity = catalogue().activities.get(meaning.facts.get("activity", ""))
    if key in _ENTRY_FIELDS or key in _SITE_FIELDS:
        meaning.field, meaning.rank = _ENTRY_FIELDS.get(key, (meaning.field, meaning.rank))
        meaning.site_field = _SITE_FIELDS.get(key, ("", 0))[0]
    elif key in _NUMBERING:
        meaning.numbering = True
    elif _PART_OF_YEAR.fullmatch(key.removesuffix("計")):
        meaning.total = meaning.part_of_year = True
    elif is_total(word):
        meaning.total, meaning.aside = True, meaning.aside or _ASIDE.search(key) is not None or "平均" in key
    elif (whole := _WHOLE_YEAR.match(key)) and (whole.end() == len(key) or _take(meaning, key[whole.end() :])):
        meaning.whole_year = True
    elif unit := unit_in(word):
        meaning.facts["unit"] = unit
    elif period := period_in(word):
        meaning.facts |= period
    elif activity and (kind := catalogue().kinds(activity.name).get(word)):
        meaning.facts["kind"] = kind.name
    elif name := activity_in(word):
        meaning.facts["activity"] = name
    elif equipment := catalogue().equipment.get(word):
        meaning.facts["equipment"] = equipment.name
    elif (amount := _AMOUNT_OF.search(key)) and period_in(key[: amount.start()]):
        meaning.facts |= period_in(key[: amount.start()])
    else:
        return False
    # 燃料 above 灯油 names a group of amounts, not a column of names.
    if meaning.field in ("activity", "month", "year") and meaning.field in meaning.facts and key not in _ENTRY_FIELDS:
        meaning.field = ""
    return True
