from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QColor

from santei.forms.charts.columns import ColumnChart, Series
from santei.forms.charts.pdf import ChartBlock
from santei.forms.charts.ranked import Bar, RankedChart
from santei.forms.charts.scale import Axis
from santei.forms.charts.shapes import INKS, SERIES, Rect, Stroke, Text
from santei.forms.document import Document, print_document
from santei.ui.kit.chart import ChartView
from support import pdf
from support.window import show

WIDTH = 480
FIGURES = st.lists(st.none() | st.floats(-1e9, 1e9).map(lambda value: round(value, 6)), max_size=8)


def boxes(chart):
    return [shape for shape in chart.shapes(WIDTH) if isinstance(shape, Rect) and shape.ink in SERIES]


def corners(shape):
    if isinstance(shape, Rect):
        return [(shape.x, shape.y), (shape.x + shape.width, shape.y + shape.height)]
    return shape.points if isinstance(shape, Stroke) else [(shape.x, shape.y)]


def test_an_axis_is_round_and_holds_zero():
    assert Axis.around([730, 940]).ticks == (0, 200, 400, 600, 800, 1000)


@given(FIGURES)
def test_whatever_the_figures_every_shape_stays_inside_its_chart(values):
    names = [f"{'長い名前' * 20}{number}" for number in range(len(values))]
    bars = [Bar(name, value or 0, series=3) for name, value in zip(names, values, strict=True)]
    series = [Series("a", values), Series("b", values[::-1])]
    for chart in (RankedChart("", "t", bars), ColumnChart("", "t", [name[-1] for name in names], series, series)):
        points = [point for shape in chart.shapes(WIDTH) for point in corners(shape)]
        assert all(-1 <= x <= WIDTH + 1 and -1 <= y <= chart.height(WIDTH) + 1 for x, y in points)


def test_an_asymmetric_range_is_drawn_and_described_as_it_is():
    chart = RankedChart("不確実性", "%", [Bar("基準", 10), Bar("CF4", 30, low=-10)])
    unit, spread = boxes(chart)
    assert (unit.x - spread.x, spread.width) == pytest.approx((unit.width, 4 * unit.width))
    assert "CF4: -10 ～ 30" in chart.describe()


def test_an_unknown_year_leaves_a_gap_and_stacked_series_differ_by_more_than_colour():
    chart = ColumnChart("推移", "t", ["1", "2"], [Series("a", [Fraction(3), None]), Series("b", [1, None])])
    shapes = chart.shapes(WIDTH)
    assert chart.describe() == "推移 (t)\n1: a 3, b 1"
    assert [shape.text for shape in shapes if isinstance(shape, Text)][-1] == "4"
    assert any(isinstance(shape, Stroke) and shape.ink == "paper" for shape in shapes)


def test_both_back_ends_draw_the_same_chart(qtbot):
    chart = RankedChart("順位", "t", [Bar("<b>A&B</b>", Fraction("1234.59"))], places=1)
    assert "<b>A&B</b>1,234.5" in pdf.text(print_document(Document("", [ChartBlock(chart)])).pdf)
    view = show(qtbot, ChartView(chart), (700, 80))
    image = view.grab().toImage()
    assert QColor(INKS["blue"]) in [image.pixelColor(300, y) for y in range(image.height())]
    assert (view.accessibleName(), view.accessibleDescription()) == ("順位", chart.describe())
