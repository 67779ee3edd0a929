"""Numbers, dates and answers as people write them, whether typed, pasted or read from a cell.

Each parser returns None for what was not entered, and raises `ParseError` rather than guess.
"""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from santei.i18n import _
from santei.model.entry import FIRST_MONTH, fiscal_year
from santei.model.finding import SanteiError
from santei.model.text import fold


class ParseError(SanteiError):
    """The message says what is wrong with the value and how to write it. The caller adds where it is."""


class Period(NamedTuple):
    year: int  # fiscal; 0 if neither the value nor the caller names one
    month: int  # 0 for the year as a whole


_INVISIBLE = dict.fromkeys(map(ord, "\0\x1a\u200b\u200e\u200f\u2060\ufeff"))
_DASHES = "-‐‑‒–—―−－ーｰ─━"
# Not NFKC, which would turn 10³ into 103.
_NARROW = _INVISIBLE | str.maketrans("０１２３４５６７８９，．＋ｅＥ　\u00a0\u2009\u202f", "0123456789,.+eE    ")
_NUMBER = re.compile(
    rf"(?P<sign>[+△▲{re.escape(_DASHES)}])? *"
    r"(?P<digits>(?:[1-9][0-9]{0,2}(?P<gap>[, ])[0-9]{3}(?:(?P=gap)[0-9]{3})*|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)"
    r"(?P<exponent>[eE][+-]?[0-9]+)?"
)
_PLAIN_LINES = re.compile(r"(?:[0-9]{1,9}+(?:\.[0-9]{1,6}+)?+\n)*+")
_LONGEST = 100  # characters
_LARGEST_EXPONENT = 15  # Excel's own precision, and far above any real amount
_SMALLEST_EXPONENT = -30
_YES = frozenset(
    {"有", "有り", "あり", "はい", "する", "該当", "○", "〇", "◯", "●", "✓", "✔", "☑", "yes", "y", "true", "1"}
)
_NO = frozenset({"無", "無し", "なし", "いいえ", "しない", "非該当", "×", "✕", "☐", "no", "n", "false", "0"})


def as_text(value: object) -> str:
    """A cell as a person reads it: trimmed, and with no binary noise in a number."""
    if isinstance(value, str):
        text = (value if value.isprintable() else value.translate(_INVISIBLE)).strip()
        return text[2:-1] if len(text) > 2 and text.startswith('="') and text.endswith('"') else text
    if isinstance(value, float):
        return f"{Decimal(f'{value:.15g}'):f}" if 1e-30 < abs(value) < 1e30 else f"{value:g}"
    return "" if value is None else str(value)


def is_blank(value: object) -> bool:
    """An empty cell or a dash: not entered, which is not zero."""
    return value is None or (isinstance(value, str) and not as_text(value).strip(_DASHES))


def quoted(value: object) -> str:
    """A value cut short enough for a message."""
    text = " ".join(as_text(value).split())
    return text if len(text) <= 40 else text[:39] + "…"


def parse_quantity(value: object) -> tuple[Decimal | None, str]:
    """An amount, and the unit written after it, if any. Whether that is a known unit is for the caller to say."""
    if is_blank(value):
        return None, ""
    text = as_text(value).removeprefix("'")
    match = _NUMBER.match(text.translate(_NARROW)) if len(text) <= _LONGEST else None
    if match is None or (isinstance(value, str) and "\0" in value.strip("\0 ")):  # a digit may have been lost
        raise _not_a_number(value)
    unit = text.translate(_INVISIBLE)[match.end() :].strip()
    if unit[:1] in ("(", "（") and unit[-1] in ")）":
        unit = unit[1:-1].strip() or unit
    if unit and not (unit[0].isalpha() or unit[0] in "%％" or unicodedata.category(unit[0]) == "So"):
        raise _not_a_number(value)
    return _decimal(match, value), unit


def plain_numbers(values: Sequence[object]) -> list[Decimal] | None:
    """Many values at once, if all are bare numbers, as nearly all of a large file are. Otherwise None."""
    if not {str, float, int}.issuperset(map(type, values)):
        return None
    texts = list(map(str, values))
    lines = "\n".join([*texts, ""])
    if not _PLAIN_LINES.fullmatch(lines) or lines.count("\n") != len(texts):
        return None
    return list(map(Decimal, texts if texts == values else lines.replace(".0\n", "\n").split()))


def parse_number(value: object) -> Decimal | None:
    number, unit = parse_quantity(value)
    if unit:
        raise _not_a_number(value)
    return number


def _decimal(match: re.Match[str], value: object) -> Decimal:
    exponent = match["exponent"] or ""
    if len(exponent) <= len("E+000"):
        number = Decimal(match["digits"].replace(",", "").replace(" ", "") + exponent)
        if not number:
            return Decimal(0)
        if _SMALLEST_EXPONENT <= number.adjusted() < _LARGEST_EXPONENT:
            number = Decimal(f"{number:f}") if exponent else number
            return number if match["sign"] in (None, "+") else number.copy_negate()
    raise ParseError(_("“{value}” is too large or too small to be real. Check the figure.").format(value=quoted(value)))


def _not_a_number(value: object) -> ParseError:
    text = as_text(value).translate(_NARROW)
    if text.startswith("#"):
        message = _("“{value}” is a spreadsheet error, not a number. Mend the formula, or type the figure.")
    elif re.fullmatch(r"[-+]?[0-9.]*,[0-9.,]*", text):
        message = _("The comma in “{value}” does not mark thousands. Write the number like 1,234.5.")
    else:
        message = _("“{value}” cannot be read as a number. Write it like 1,234.5.")
    return ParseError(message.format(value=quoted(value)))


def parse_yes_no(value: object) -> bool | None:
    if is_blank(value):
        return None
    word = fold(as_text(value))
    if word not in _YES and word not in _NO:
        raise ParseError(_("“{value}” is neither yes nor no. Write 有 or 無.").format(value=quoted(value)))
    return word in _YES


# The year before each era's first. An era may run past its end: plans written before 2019 speak of 平成32年度.
_ERAS = {"令和": 2018, "令": 2018, "r": 2018, "平成": 1988, "平": 1988, "h": 1988, "昭和": 1925, "昭": 1925, "s": 1925}
YEARS = range(1926, 2100)
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_JAPAN = datetime.timezone(datetime.timedelta(hours=9))
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: month for month, name in enumerate(_MONTH_NAMES.split(), 1) for size in (3, 4, None)}
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_YEAR = rf"(?:(?P<era>{'|'.join(_ERAS)})\.? ?(?P<count>元|[0-9]{{1,2}})|(?P<year>[0-9]{{4}}))(?![0-9])"
_MONTH, _DAY, _NAME = r"(?P<month>[0-9]{1,2})", r"(?P<day>[0-9]{1,2})", r"(?P<name>[a-z]{3,9})\.?"
_DATES = [
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR} ?(?:(?P<fiscal>年度)|[年./-]) ?{_MONTH}(?: ?[月./-] ?{_DAY} ?日?| ?月)?",
        rf"{_MONTH} ?月(?: ?{_DAY} ?日)?",
        _MONTH,
        r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})?",
        r"(?P<era>[rhs])(?P<count>[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})?",
        rf"(?:fy ?)?{_YEAR} ?(?P<fiscal>年度)",
        rf"(?P<fiscal>fy) ?{_YEAR}",
        rf"{_MONTH}[./-](?P<year>[0-9]{{4}})",
        rf"(?:{_DAY}[ ./-]+)?{_NAME}[ ,./-]+(?:(?P<year>[0-9]{{4}})|(?P<short>[0-9]{{2}}))",
        rf"{_NAME}(?: {_DAY},? (?P<year>[0-9]{{4}}))?",
    )
]
_YEAR_LAST = re.compile(r"([0-9]{1,2})[./-]([0-9]{1,2})[./-]([0-9]{4})")
_TRIMMINGS = re.compile(
    r" ?\([月火水木金土日]\)|[ t][0-9]{1,2}:[0-9]{2}(?::[0-9.]+)?(?: ?[ap]m)?$"
    r"|(?<=[月度]) ?(?:分|実績|使用分)$|(?<=月)度$|^'"
)
WHOLE_YEAR = frozenset({"年間", "通年", "年度", "年計", "年間計", "年度計", "年間合計", "年度合計", "annual", "year"})
BARE_YEAR = re.compile(r"[0-9]{4}|(?:令和|平成|[rhs])(?:元|[0-9]{1,2})")
_EARLIEST_BARE_YEAR = 2000  # H1 and S2 are more likely a half-year and a sheet's number


class _Date(NamedTuple):
    year: int  # calendar, unless `fiscal`; any part may be 0
    month: int
    day: int
    fiscal: bool = False


def parse_month(value: object, year: int = 0) -> Period | None:
    """The fiscal year and month of a date. A bare month belongs to the fiscal year `year`."""
    if is_blank(value):
        return None
    if isinstance(value, str):
        if fold(value) in WHOLE_YEAR:
            return Period(year, 0)
        if len(ends := re.split("[~～〜]|から", value.removesuffix("まで"))) == 2:
            return _span(_period(ends[0], year), ends[1], value)
    return _period(value, year)


def _period(value: object, year: int) -> Period:
    date = _read_date(value)
    if date is None:
        message = _("“{value}” cannot be read as a month. Write it like 2025/4, R7.4 or 4月.")
        raise ParseError(message.format(value=quoted(value)))
    if date.fiscal or not date.year:
        return Period(date.year or year, date.month)
    return Period(fiscal_year(date.year, date.month), date.month)


def _span(first: Period, end: str, value: str) -> Period:
    last = _period(end, first.year)
    if first == last:
        return first
    if first.month == FIRST_MONTH and last == (first.year, FIRST_MONTH - 1):
        return Period(first.year, 0)
    message = _("“{value}” covers more than one month. Write the month that the amount counts in.")
    raise ParseError(message.format(value=quoted(value)))


def parse_date(value: object) -> datetime.date | None:
    if is_blank(value):
        return None
    date = _read_date(value)
    if date is None or date.fiscal or not (date.year and date.day):
        message = _("“{value}” cannot be read as a date. Write it like 2025/4/1 or R7.4.1.")
        raise ParseError(message.format(value=quoted(value)))
    return datetime.date(date.year, date.month, date.day)


def parse_year(value: object) -> int | None:
    """A year by itself: 2025, 2025年度, 令和7年, R7, FY2025."""
    if is_blank(value):
        return None
    match = re.fullmatch(rf"(?:fy ?)?{_YEAR} ?(?:年度?分?)?", _tidy_date(as_text(value)).removesuffix(".0"))
    if match is None or (year := _year_of(match.groupdict())) not in YEARS:
        message = _("“{value}” cannot be read as a year. Write it like 2025 or 令和7年度.")
        raise ParseError(message.format(value=quoted(value)))
    return year


def bare_year(value: object) -> int:
    """The fiscal year that 2025 or R7 stands for, or 0. 2025年 does not: it may be the calendar year."""
    if not BARE_YEAR.fullmatch(fold(as_text(value))):
        return 0
    try:
        year = parse_year(value) or 0
    except ParseError:
        return 0
    return year if year >= _EARLIEST_BARE_YEAR else 0


def _tidy_date(text: str) -> str:
    if len(text) > _LONGEST or any(unicodedata.category(letter) == "No" for letter in text):
        return ""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).translate(_KANJI_DIGITS)
    text = re.sub("([0-9]?)十([0-9]?)", lambda tens: (tens[1] or "1") + (tens[2] or "0"), text)
    return _TRIMMINGS.sub("", re.sub(f"[{re.escape(_DASHES)}]", "-", text))


def _year_of(parts: dict[str, str]) -> int:
    """0 if the parts name no year, and -1 for year 0 of anything."""
    if parts.get("era"):
        count = 1 if parts["count"] == "元" else int(parts["count"])
        return _ERAS[parts["era"]] + count if count else -1
    if parts.get("short"):  # Excel saves 2025/4 to CSV as Apr-25
        return 2000 + int(parts["short"])
    return (int(parts["year"]) or -1) if parts.get("year") else 0


def _read_date(value: object) -> _Date | None:
    date = _date_object(value)
    if date is not None:
        return _Date(date.year, date.month, date.day) if date.year in YEARS else None
    text = _tidy_date(as_text(value))
    if isinstance(value, float) and re.fullmatch(r"[0-9]{4}\.1", text):
        message = _("“{value}” may be January or October, since Excel drops a final zero. Write it like 2025/10.")
        raise ParseError(message.format(value=text))
    if match := _YEAR_LAST.fullmatch(text):
        month, day = sorted((int(match[1]), int(match[2])))
        if day <= 12 and day != month:
            message = _("In “{value}” the month and the day cannot be told apart. Write the year first, like 2025/4/1.")
            raise ParseError(message.format(value=quoted(value)))
        text = f"{match[3]}/{month}/{day}"
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    return _checked(match.groupdict()) if match else None


def _date_object(value: object) -> datetime.date | None:
    """The day of a real date, of an Excel serial number, or of a time stamp with its zone."""
    if isinstance(value, datetime.date):
        return value
    text = as_text(value)
    if re.fullmatch(r"[3-7][0-9]{4}(\.[0-9]+)?", text):
        return _EXCEL_EPOCH + datetime.timedelta(days=int(text[:5]))
    if re.fullmatch(r"[0-9-]{10}[T ][0-9:.]+(Z|[+-][0-9:]+)", text):
        try:
            return datetime.datetime.fromisoformat(text).astimezone(_JAPAN)
        except (ValueError, OverflowError):
            return None
    return None


def _checked(parts: dict[str, str]) -> _Date | None:
    year, fiscal = _year_of(parts), bool(parts.get("fiscal"))
    if year and year not in YEARS:
        return None
    if not (parts.get("month") or parts.get("name")):
        return _Date(year, 0, 0, fiscal)
    month = _MONTHS.get(parts["name"], 0) if parts.get("name") else int(parts["month"])
    day = int(parts.get("day") or 1)
    try:
        datetime.date(year if year and not fiscal else 2000, month, day)  # 2000 has a 29 February
    except ValueError:
        return None
    return _Date(year, month, day if parts.get("day") else 0, fiscal)
