import contextlib
import datetime
import random
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.model.parse import (
    ParseError,
    parse_date,
    parse_month,
    parse_number,
    parse_quantity,
    parse_year,
    parse_yes_no,
    plain_numbers,
)

WIDE = str.maketrans("0123456789,.", "０１２３４５６７８９，．")
AMOUNTS = st.decimals(min_value=0, max_value=10**12, places=4)
DAYS = st.dates(datetime.date(1990, 1, 1), datetime.date(2060, 12, 31))


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("１，２３４．５", "1234.5"),
        ("1,000", "1000"),
        (" 1000 ", "1000"),
        ("1\u202f234\u202f567", "1234567"),
        ("'12", "12"),
        ('="12"', "12"),
        ("4.52E-04", "0.000452"),
        (".5", "0.5"),
        ("△5", "-5"),
        ("▲5", "-5"),
        ("−5", "-5"),
        (0.1 + 0.2, "0.3"),
        (2999.9999999999995, "3000"),
        (7, "7"),
    ],
)
def test_a_number_is_read_as_people_write_it(written, number):
    assert parse_number(written) == Decimal(number)


@pytest.mark.parametrize("parser", [parse_number, parse_quantity])
@pytest.mark.parametrize(
    "written",
    [
        *["1,00", "10³", "NaN", "1_0", "1e999999", "約500", "#REF!", "0,452", "1.234,5", "1,0000", "1.2.3", "5-", "①"],
        *["Infinity", "٣", "1 2", "10~20", "1/2", "=1+1", "9" * 5000],
        *[True, float("nan"), float("inf"), datetime.date(2025, 4, 1), datetime.time(1, 30)],
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_not_plainly_a_number_is_refused(parser, written):
    with pytest.raises(ParseError):
        parser(written)


@pytest.mark.parametrize("written", ["-", "―", "", "　", "ー", "--", None])
def test_a_dash_or_an_empty_cell_is_not_entered(written):
    for parser in (parse_number, parse_month, parse_date, parse_year, parse_yes_no):
        assert parser(written) is None


@pytest.mark.parametrize(
    ("written", "number", "unit"),
    [("1,000 kWh", 1000, "kWh"), ("1 千kWh", 1, "千kWh"), ("５㎥", 5, "㎥"), ("10m³", 10, "m³"), ("3（t）", 3, "t")],
)
def test_a_unit_after_a_number_is_handed_back_and_never_dropped(written, number, unit):
    assert parse_quantity(written) == (number, unit)
    with pytest.raises(ParseError):
        parse_number(written)


@pytest.mark.parametrize(
    ("written", "period"),
    [
        ("令和7年4月", (2025, 4)),
        ("R7.4", (2025, 4)),
        ("Ｒ０７．０４", (2025, 4)),
        ("H20/4/1", (2008, 4)),
        ("平成20.4.1", (2008, 4)),
        ("令和元年5月", (2019, 5)),
        ("令和七年十二月", (2025, 12)),
        ("2025年4月分", (2025, 4)),
        ("R6.3.31", (2023, 3)),
        ("令和7年度1月", (2025, 1)),
        ("令和7年度", (2025, 0)),
        ("2025年4月～2026年3月", (2025, 0)),
        ("2025/5/1～2025/5/31", (2025, 5)),
        ("2026-01", (2025, 1)),
        (202601.0, (2025, 1)),
        ("2025/4/1 0:00", (2025, 4)),
        ("2025-03-31T15:00:00Z", (2025, 4)),
        ("Apr-25", (2025, 4)),
        ("31/3/2025", (2024, 3)),
        (45748, (2025, 4)),
        (datetime.datetime(2026, 3, 31, 23, 59), (2025, 3)),
        ("4月", (2020, 4)),
        ("3月", (2020, 3)),
        (12.0, (2020, 12)),
    ],
)
def test_a_month_falls_in_its_fiscal_year(written, period):
    assert parse_month(written, 2020) == period


@pytest.mark.parametrize(
    "written",
    [
        "13月",
        "0",
        "R0.4",
        "2025/2/30",
        "4/5/2025",
        "25/4/1",
        "7.4",
        2025.1,
        "2025",
        "4月～6月",
        "上期",
        "1²月",
        "0000/4",
    ],
)
def test_an_impossible_or_ambiguous_month_is_refused(written):
    with pytest.raises(ParseError):
        parse_month(written, 2025)


def test_a_date_needs_its_day():
    assert parse_date("R6.3.31") == datetime.date(2024, 3, 31)
    with pytest.raises(ParseError):
        parse_date("R6.3")


@pytest.mark.parametrize("written", [2025.0, "2025年度", "令和7年度", "R7", "FY2025"])
def test_a_year_is_read_in_either_calendar(written):
    assert parse_year(written) == 2025


def test_yes_and_no_are_read_and_anything_else_is_refused():
    assert [parse_yes_no(word) for word in ("有", "○", "TRUE", True, 1.0)] == [True] * 5
    assert [parse_yes_no(word) for word in ("無", "なし", "×", False, 0.0)] == [False] * 5
    with pytest.raises(ParseError):
        parse_yes_no("一部")


@given(AMOUNTS)
def test_any_amount_survives_separators_full_width_and_a_unit(amount):
    assert parse_number(f"{amount:,f}") == parse_number(f"{amount:,f}".translate(WIDE)) == amount
    assert parse_quantity(f"▲{amount:f} kL") == (-amount, "kL")


@given(st.decimals(min_value=0, max_value=10**10, places=4))
def test_an_amount_that_excel_stored_as_a_float_comes_back_exactly(amount):
    assert parse_number(float(amount)) == amount


@given(
    st.lists(
        st.floats() | st.floats(0, 1e6).map(lambda x: round(x, 2)) | st.text("0123456789.\n_", max_size=6), max_size=3
    )
)
def test_the_quick_way_through_a_column_agrees_with_the_careful_one(cells):
    if (quick := plain_numbers(cells)) is not None:
        assert quick == [parse_number(cell) for cell in cells]


@given(DAYS)
def test_every_spelling_of_a_day_gives_that_day(day):
    era = f"R{day.year - 2018}" if day.year > 2018 else f"平成{day.year - 1988}"
    serial = (day - datetime.date(1899, 12, 30)).days
    for written in (day, serial, day.isoformat(), f"{day:%Y%m%d}", f"{era}.{day.month}.{day.day}".translate(WIDE)):
        assert parse_date(written) == day
        assert parse_month(written) == (day.year - (day.month < 4), day.month)


def test_random_text_is_read_or_refused_and_nothing_else():
    chance = random.Random(5)
    pieces = [*"0123456789" * 3, *",.-+eE /:~年月日度元十RHTZ△³①０，_%(\u200b\x00", "令和", "Apr", "2025", "kWh", "NaN"]
    numbers = 0
    for _round in range(6000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 9)))
        for parser in (parse_date, parse_year, parse_yes_no):
            with contextlib.suppress(ParseError):
                parser(text)
        with contextlib.suppress(ParseError):
            assert (period := parse_month(text, 2025)) is None or 0 <= period.month <= 12
        with contextlib.suppress(ParseError):
            if (number := parse_number(text)) is not None:
                numbers += 1
                assert abs(number) < 10**15
                assert not set(text) & set("³①_N/:")
    assert numbers > 100
