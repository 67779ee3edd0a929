import datetime
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.forms.document import Document, print_document
from santei.forms.kit.blocks import Paragraph
from santei.forms.kit.dates import era_date, era_fiscal_year
from santei.forms.kit.font import Glyphs, text_width
from santei.forms.kit.wrapping import wrap
from santei.model.finding import Level
from support import pdf


def printed(text):
    return print_document(Document("試験", [Paragraph(text)]))


@pytest.mark.parametrize(
    ("day", "written"),
    [
        (datetime.date(2019, 4, 30), "平成31年4月30日"),
        (datetime.date(2019, 5, 1), "令和元年5月1日"),
        (datetime.date(2020, 1, 1), "令和2年1月1日"),
        (datetime.date(1989, 1, 7), "昭和64年1月7日"),
        (datetime.date(1989, 1, 8), "平成元年1月8日"),
    ],
)
def test_dates_change_era_on_the_right_day(day, written):
    assert era_date(day) == written


def test_fiscal_years_are_named_by_era():
    assert [era_fiscal_year(year) for year in (2009, 2019, 2025)] == ["平成21年度", "令和元年度", "令和7年度"]


@given(st.text("温室あA1。、（）「」ー\n", max_size=200), st.floats(4, 170))
def test_wrapping_loses_nothing_and_never_overruns(text, width):
    lines = wrap(text, 9, width)
    assert "".join(lines) == text.replace("\n", "")
    assert all(text_width(line, 9) <= width + 0.001 for line in lines)


@given(
    st.lists(st.sampled_from(["排出量", "です。", "（注）", "CO2、", "「市」", "センター"]), min_size=1),
    st.floats(20, 170),
)
def test_no_line_starts_with_a_closing_mark_or_ends_with_an_opening_one(words, width):
    lines = wrap("".join(words), 9, width)
    assert not [line for line in lines if line[0] in "。、）」ー" or line[-1] in "（「"]


@pytest.mark.parametrize("width", range(25, 60, 3))
def test_a_number_is_never_divided_between_lines(width):
    assert any("1,234,567.89" in line for line in wrap("今年度の排出量は1,234,567.89トンでした", 9, width))


@pytest.mark.parametrize(
    "text", ["<b>A&B</b>", "=1+1", "..\\x", "{name}", "(a) Tj ET", "髙﨑①Ⅲ㎝㈱", "充塡", "\ufa19社"]
)
def test_text_is_printed_as_typed(text):
    printout = printed(text)
    assert pdf.squash(text) in pdf.text(printout.pdf)
    assert printout.findings == []


@pytest.mark.parametrize(("text", "drawn"), [("CO₂削減", "CO2削減"), ("5㎾", "5kW"), ("か\u3099す\u200b", "がす")])
def test_a_faithful_substitute_needs_no_finding(text, drawn):
    printout = printed(text)
    assert drawn in pdf.text(printout.pdf)
    assert printout.findings == []


@pytest.mark.parametrize(
    ("text", "drawn", "code"),
    [
        ("𠮷田牧場", "吉田牧場", "U+20BB7"),
        ("葛\U000e0100城市", "葛城市", "U+E0100"),
        ("山🐄牧場", "山〓牧場", "U+1F404"),
    ],
)
def test_a_character_that_the_font_lacks_is_reported(text, drawn, code):
    printout = printed(text)
    (finding,) = printout.findings
    assert (finding.level, finding.where) == (Level.WARNING, text)
    assert code in finding.message
    assert drawn in pdf.text(printout.pdf)


def test_a_rare_kanji_that_the_font_has_needs_no_finding_and_is_not_copied_as_another_character():
    printout = printed("𠮟る")
    assert printout.findings == []
    assert pdf.text(printout.pdf) in ("𠮟る1/1", "る1/1")  # PDFium drops what lies beyond U+FFFF


@given(st.text(max_size=40))
def test_any_text_can_be_measured_once_it_is_made_drawable(text):
    assert text_width(Glyphs().drawable(text), 9) >= 0


def test_only_the_bundled_font_is_used_and_it_is_embedded():
    data = printed("排出量 CO2").pdf
    fonts = re.findall(rb"/BaseFont /(\S+)", data)
    assert fonts
    assert all(b"+BIZUDGothic" in font for font in fonts)
    assert data.count(b"/FontFile2") == len(fonts)
