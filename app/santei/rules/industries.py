"""日本標準産業分類: Santei's short list, and the full one once the user has loaded e-Stat's file."""

import csv
import io
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from santei.i18n import _
from santei.model.codes import INDUSTRY_CODE
from santei.model.filer import Industry
from santei.model.finding import SanteiError
from santei.model.text import fold
from santei.paths import user_folder
from santei.rules.tables import read_table

REVISION = Industry().revision
_CODE = re.compile(r"[0-9]{4}")
_FEWEST_CLASSES = 1000  # every revision has well over a thousand
_ADDED_IN_REVISION = "8132"  # 義務教育学校, by which a file of the revision in use is told from older ones


@dataclass(frozen=True)
class Listed:
    industry: Industry
    name_en: str = ""
    keywords: tuple[str, ...] = ()


@cache
def _ministers() -> dict[str, str]:
    rows = read_table("industries/suggested-ministers")
    return {prefix: row["minister"] for row in rows for prefix in row.items_of("codes")}


def suggested_minister(code: str) -> str:
    """A suggestion only: no statute lists the minister in charge of each industry."""
    return next((_ministers()[code[:end]] for end in (4, 3, 2) if code[:end] in _ministers()), "")


def _industry(code: str, name: str) -> Industry:
    return Industry(code, name, suggested_minister(code), REVISION)


def full_list_path() -> Path:
    return user_folder() / f"industries-{REVISION}.csv"


def read_full_list(data: bytes) -> dict[str, str]:
    """The names by code of the four-digit classes in e-Stat's CSV."""
    names = {}
    for row in _rows(data):
        if len(row) > 1 and _CODE.fullmatch(row[0].strip()):
            names[row[0].strip()] = row[1].strip()
    if len(names) < _FEWEST_CLASSES:
        raise SanteiError(
            _("This is not the full industry classification. Download it from e-Stat as CSV, with every level.")
        )
    if _ADDED_IN_REVISION not in names:
        raise SanteiError(
            _("This is an older revision of the classification. Download revision 14 (July 2023) from e-Stat.")
        )
    if not any(code.startswith("0") for code in names):
        raise SanteiError(
            _("The codes have lost their leading zeros. Load the file as downloaded, without saving it in Excel.")
        )
    return names


def _rows(data: bytes) -> list[list[str]]:
    for encoding in ("utf-8-sig", "cp932"):
        try:
            return list(csv.reader(io.StringIO(data.decode(encoding), newline="")))
        except (UnicodeDecodeError, csv.Error):
            continue
    return []


@lru_cache(maxsize=2)
def _all(path: Path, _changed: int) -> dict[str, Listed]:
    try:
        full = read_full_list(path.read_bytes())
    except (OSError, SanteiError):
        full = {}
    short = {
        row["code"]: Listed(_industry(row["code"], row["name"]), row["name_en"], row.items_of("keywords"))
        for row in read_table("industries/industries")
    }
    return short | {code: Listed(_industry(code, name)) for code, name in full.items() if code not in short}


def known() -> dict[str, Listed]:
    """By code, with the short list first."""
    path = full_list_path()
    return _all(path, path.stat().st_mtime_ns if path.is_file() else 0)


def find(code: str) -> Industry | None:
    listed = known().get(INDUSTRY_CODE.clean(code))
    return listed.industry if listed else None


def search(text: str) -> list[Listed]:
    """The industries that hold every word in their code, names or everyday words; whole-word matches first."""
    words = [fold(word) for word in text.split()]
    code = INDUSTRY_CODE.clean(text)
    ranked = []
    for listed in known().values():
        terms = [fold(term) for term in (listed.industry.code, listed.industry.name, listed.name_en, *listed.keywords)]
        if listed.industry.code == code or all(any(word in term for term in terms) for word in words):
            ranked.append((listed.industry.code != code and not set(words) & set(terms), listed))
    return [listed for _partial, listed in sorted(ranked, key=lambda pair: pair[0])]
