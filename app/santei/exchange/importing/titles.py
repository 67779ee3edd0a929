"""What a table's title, sheet name and file name say about all its rows."""

import re
from collections.abc import Iterator
from typing import Any

from santei.exchange.importing.labels import (
    activity_in,
    is_total,
    meaning_of,
    month_of,
    narrow,
    period_in,
    unit_in,
)
from santei.exchange.importing.layout import Layout
from santei.exchange.importing.site_book import SiteBook
from santei.model.parse import ParseError, bare_year, is_blank, parse_date
from santei.model.text import fold

_YEAR = r"(?:(?:令和|平成|[RH]) ?(?:元|[0-9]{1,2})|(?<![0-9])[0-9]{4}) ?"
_FISCAL_YEAR = re.compile(rf"({_YEAR}年度|FY ?[0-9]{{4}})( ?(?:提出|報告))?", re.IGNORECASE)
# A plan's base year, goal or span is not the year of the figures.
_PLAN_YEAR = re.compile(
    rf"(?:基準|目標)年度?[ :(]*{_YEAR}年度|{_YEAR}(?:年度)? ?[~〜] ?{_YEAR}年度"
    rf"|{_YEAR}年度 ?(?:対?比|まで|から|以降|\(?(?:基準|目標))"
)
_MONTH = re.compile(rf"((?:{_YEAR}年度? ?)?[0-9]{{1,2}} ?月) ?(?:分|実績)")
_SEPARATORS = re.compile(r"[\s_()\[\]【】<>〈〉「」■□●○◆◇:、,]+")
_PAPERWORK = re.compile(r"(?:の?(?:月別|一覧|集計|調査|報告|管理|記録|入力|台帳|実績)[表票書簿]?)+$")
_PLAIN_SHEET = re.compile(r"(?:sheet|シート|table|data|ledger|.*データ|.*入力.*|.*様式.*|.*回答.*|明細|台帳|)[0-9()]*")
_SUMMARY = re.compile("集計|総括|まとめ|全体|summary|前年|昨年|参考|^旧$|\\(旧\\)")
_EXAMPLE = re.compile("記入例|入力例|記載例|見本|example")
_BULLETS = "■□●○◆◇【】[]<>〈〉 "


def title_lines(layout: Layout) -> list[list[str]]:
    rows = (layout.sheet.row(row) for row in range(layout.top, layout.header.start))
    return [line for row in rows if (line := [narrow(cell) for cell in row if not is_blank(cell)])]


def facts_in_title(layout: Layout, sites: SiteBook) -> dict[str, Any]:
    lines = [line for line in title_lines(layout) if not line[0].startswith(("※", "注", "*"))]
    return facts_in([text for line in lines for text in line], sites) | dict(_stated(lines))


def facts_in_name(name: str, sites: SiteBook) -> dict[str, Any]:
    """A sheet may be called 4月 or R7.4, which in a title could as well be the day it was written."""
    text = narrow(name)
    facts = facts_in([text], sites)
    if year := bare_year(text):
        return facts | {"year": year}
    return facts if is_day(text) else facts | period_in(text)


def is_day(name: str) -> bool:
    """A sheet called 2026-05-10 was made on that day, whatever year its figures are of."""
    try:
        return parse_date(name) is not None
    except ParseError:
        return name.endswith("日") and month_of(name) != 0


def facts_in(texts: list[str], sites: SiteBook) -> dict[str, Any]:
    """Only what is said in one way counts: a title that names two activities names none."""
    words = [_PAPERWORK.sub("", word) for text in texts for word in (text, *_SEPARATORS.split(_without_dates(text)))]
    whole = " ".join(texts)
    years = _FISCAL_YEAR.findall(_PLAN_YEAR.sub(" ", whole))
    found: dict[str, set[Any]] = {
        "site": {sites.get(word) for word in words},
        "activity": {activity_in(word) for word in words if word},
        "unit": {unit_in(word) for word in re.findall(r"\(([^()]+)\)", whole)},
        "year": {period_in(year).get("year") for year, filing in years if not filing},
    }
    facts = {key: values.pop() for key, each in found.items() if len(values := set(filter(None, each))) == 1}
    months = set(_MONTH.findall(whole))
    return facts | (period_in(months.pop()) if len(months) == 1 and not re.search("[~〜]|から", whole) else {})


def _without_dates(text: str) -> str:
    return _FISCAL_YEAR.sub(" ", _MONTH.sub(" ", text))


def _stated(lines: list[list[str]]) -> Iterator[tuple[str, Any]]:
    """Lines such as 施設名：本庁舎, in one cell or in two."""
    for line in lines:
        for text, beside in zip(line, [*line[1:], ""], strict=True):
            pairs = re.findall(r"([^\s:()]+) ?: ?(.+?)(?= [^\s:]+ ?:|$)", text) or [(text.rstrip(": "), beside)]
            for label, written in pairs:
                key = meaning_of(label.strip(_BULLETS)).field
                value = written.strip() if "(" in written else written.strip(") ")
                if key in ("year", "month"):
                    if key == "year" or ("日" not in label + value and "date" not in fold(label)):
                        yield from period_in(value + "年度" if key == "year" and value.isdecimal() else value).items()
                elif key == "activity":
                    if activity := activity_in(value):
                        yield key, activity
                elif key in ("site", "unit", "supplier") and value and not meaning_of(value).field:
                    yield key, value


def site_in_heading(layout: Layout) -> str:
    """A name that stands out just above the header, as ■本庁舎 does."""
    lines = title_lines(layout)
    if not lines or lines[-1][0][0] not in _BULLETS:
        return ""
    name = lines[-1][0].strip(_BULLETS)
    return "" if meaning_of(name).recognised else name


def site_in_sheet_name(name: str) -> str:
    """A sheet's name, if it says nothing else and so may be a site's."""
    words = [word for word in _SEPARATORS.split(_without_dates(narrow(name))) if word]
    others = [word for word in words if not meaning_of(_PAPERWORK.sub("", word)).recognised]
    if not others or _PLAIN_SHEET.fullmatch(fold(_PAPERWORK.sub("", "".join(others)))):
        return ""
    return name.strip() if others == words and not _FISCAL_YEAR.search(narrow(name)) else " ".join(others)


def is_summary(name: str) -> bool:
    return is_total(name) or _SUMMARY.search(fold(name)) is not None


def is_example(name: str) -> bool:
    return _EXAMPLE.search(fold(name)) is not None
