"""Dates as Japanese offices write them."""

import datetime

_ERAS = (
    (datetime.date(2019, 5, 1), "令和"),
    (datetime.date(1989, 1, 8), "平成"),
    (datetime.date(1926, 12, 25), "昭和"),
)

BLANK_DATE = "　　　年　　月　　日"


def _era_year(day: datetime.date) -> str:
    for start, era in _ERAS:
        if day >= start:
            return f"{era}{day.year - start.year + 1 if day.year > start.year else '元'}"
    return str(day.year)


def era_date(day: datetime.date | None) -> str:
    """令和元年5月1日, or gaps to write the date in."""
    return f"{_era_year(day)}年{day.month}月{day.day}日" if day else BLANK_DATE


def era_fiscal_year(year: int) -> str:
    """令和7年度. The government calls all of fiscal 2019 令和元年度, although its April was in 平成."""
    return f"{_era_year(datetime.date(year, 12, 31))}年度"
