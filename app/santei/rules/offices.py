"""Prefectures, and the ministers to whom a report goes."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from santei.model.codes import POSTAL_CODE
from santei.model.filer import Address, Industry
from santei.model.text import fold
from santei.rules.tables import read_table, rows_of

_POSTAL = re.compile(r"\s*〒?\s*(\d{3}[-－‐−ー]?\d{4})\s*")
# Cities whose own names hold 市, 町, 村 or 郡 come first, since the general pattern would cut them short.
_CITY = re.compile(
    r"(?:四日市|廿日市|野々市|十日町|大町|東村山|武蔵村山|羽村|田村|大村|蒲郡|小郡|大和郡山)市"
    r"|[^市区]{1,5}?郡(?:玉村町|大町町|.{1,6}?[町村])|余市郡.{1,3}?[町村]|高市郡.{1,3}?[町村]|.{1,7}?[市区町村]"
)


@dataclass(frozen=True)
class Prefecture:
    code: str
    name: str
    name_en: str


@dataclass(frozen=True)
class Addressee:
    minister: str
    delegate: str  # the head of the regional office that receives it (報告命令 art. 23); empty for the ministry itself


@cache
def prefectures() -> tuple[Prefecture, ...]:
    return tuple(Prefecture(row["code"], row["name"], row["name_en"]) for row in read_table("offices/prefectures"))


def find_prefecture(name: str) -> Prefecture | None:
    """By its name with or without 都, 府 or 県, its English name or its code."""
    key = fold(name)
    for prefecture in prefectures():
        short = prefecture.name if prefecture.name.endswith("道") else prefecture.name[:-1]
        if key in (prefecture.name, short, fold(prefecture.name_en), prefecture.code):
            return prefecture
    return None


def prefecture_code(name: str) -> str:
    prefecture = find_prefecture(name)
    return prefecture.code if prefecture else ""


def split_address(text: str) -> Address:
    """The parts of an address written on one line. What is not recognised stays in `street`."""
    postal = _POSTAL.match(text)
    rest = text[postal.end() if postal else 0 :].strip()
    prefecture = next((each.name for each in prefectures() if rest.startswith(each.name)), "")
    rest = rest.removeprefix(prefecture).strip()
    city = match[0] if (match := _CITY.match(rest)) else ""
    return Address(POSTAL_CODE.clean(postal[1]) if postal else "", prefecture, city, rest.removeprefix(city).strip())


@cache
def ministers() -> tuple[str, ...]:
    return tuple(dict.fromkeys(row["minister"] for row in rows_of("offices/ministers")))


def delegate_of(minister: str, on: datetime.date) -> str:
    rows = [row for row in rows_of("offices/ministers") if row["minister"] == minister]
    in_force = [(row["since"], row["delegate"]) for row in rows if row["since"] <= on.isoformat()]
    return max(in_force)[1] if in_force else ""


def addressees(industries: Iterable[Industry], on: datetime.date) -> list[Addressee]:
    """Each minister in charge of one of the businesses (報告命令 art. 4(9)), for a report handed in on that day."""
    names = (name for industry in industries for name in re.split(r"[、,，・/／\s]+|及び", industry.minister) if name)
    return [Addressee(name, delegate_of(name, on)) for name in dict.fromkeys(names)]
