"""A chart as a block of a printed report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from santei.forms.charts.shapes import FONT_SIZE, INKS, Chart, Rect, Shape, Stroke, Text
from santei.forms.kit.blocks import Drawing, Piece
from santei.forms.kit.font import POINT, Glyphs
from santei.forms.kit.font import text_width as printed_width
from santei.forms.kit.pen import Pen

_ANCHORS = {"left": 0, "centre": 0.5, "right": 1}


@dataclass(frozen=True)
class ChartBlock:
    chart: Chart

    def pieces(self, width: float, glyphs: Glyphs) -> Iterable[Piece]:
        shapes = [
            replace(shape, text=glyphs.drawable(shape.text)) if isinstance(shape, Text) else shape
            for shape in self.chart.shapes(width / POINT)
        ]

        def paint(canvas: Any, _width: float, height: float) -> None:
            for shape in shapes:
                _draw(canvas, shape, height)

        return Drawing(self.chart.height(width / POINT) * POINT, paint).pieces(width, glyphs)


def _draw(canvas: Any, shape: Shape, height: float) -> None:
    ink = INKS[shape.ink]
    match shape:
        case Rect():
            canvas.setFillColor(ink, alpha=shape.opacity)
            canvas.rect(shape.x, height - shape.y - shape.height, shape.width, shape.height, stroke=0, fill=1)
            canvas.setFillAlpha(1)
        case Stroke():
            canvas.setStrokeColor(ink)
            canvas.setLineWidth(shape.width)
            canvas.setDash([3, 2] if shape.dashed else [])
            path = canvas.beginPath()
            for index, (x, y) in enumerate(shape.points):
                (path.lineTo if index else path.moveTo)(x, height - y)
            canvas.drawPath(path)
        case Text():
            left = shape.x * POINT - printed_width(shape.text, FONT_SIZE) * _ANCHORS[shape.align]
            canvas.setFillColor(ink)
            Pen(canvas, height * POINT, {}).text(shape.text, left, shape.y * POINT, FONT_SIZE, colour=ink)
