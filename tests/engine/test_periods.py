"""報告命令 第3条: fluorinated gases follow the calendar year. SF6 has a GWP of 23,500, so 150 kg is 3,525 t."""

import datetime
from decimal import Decimal

import pytest

from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.model.finding import Level
from santei.model.shk import Capture, Certificate
from support.filers import WORKS, entry, project
from support.scenarios import codes


def released(kg, **when):
    return entry("電気機械器具の点検", kg, "kg", recovered=Decimal(0), **when)


def report(*entries, **details):
    return shk.calculate(Calculator(project(entries, **details)), 2025)


@pytest.mark.parametrize(
    ("entries", "warnings"),
    [
        ([released(150, month=5)], ["period.missing"]),
        ([released(150, month=5), released(100, year=2024)], ["period.missing"]),
        ([released(150), released(100, year=2024, month=2)], ["period.twice"]),
        ([released(150, month=5), released(100, year=2024, month=2)], []),
        ([released(150, month=5), released(0, year=2024, month=2)], []),
        ([released(150, month=5), released(100, year=2024, month=9)], []),
        ([released(150)], []),
        ([released(1, month=5)], []),
    ],
)
def test_january_to_march_is_neither_left_out_nor_counted_twice_in_silence(entries, warnings):
    assert codes(report(*entries), Level.WARNING) == warnings


@pytest.mark.parametrize(("month", "errors"), [(2, ["activity.unknown"]), (12, [])])
def test_a_misspelt_row_of_last_year_is_an_error_only_if_it_may_belong_to_this_one(month, errors):
    assert codes(report(released(150), entry("電気機械器具の点険", 100, "kg", year=2024, month=month))) == errors


@pytest.mark.parametrize(("year", "provisional"), [(2025, False), (2026, True)])
def test_a_certificate_valued_at_last_years_national_average_is_provisional(year, provisional):
    certificates = (Certificate("FIT非化石証書", Decimal(1000), Decimal(1)),)
    result = shk.calculate(Calculator(project([released(1)], year, certificates=certificates)), year)
    assert ("supplier.provisional" in codes(result, Level.WARNING)) is provisional


@pytest.mark.parametrize(("day", "warnings"), [("2026-03-31", []), ("2026-04-01", ["capture.date"])])
def test_a_capture_dated_outside_the_year_is_questioned(day, warnings):
    capture = Capture(WORKS, "non_energy", Decimal(50), None, "架空炭酸", datetime.date.fromisoformat(day))
    assert codes(report(entry("炭素電極の使用", 900, "t"), captures=(capture,)), Level.WARNING) == warnings
