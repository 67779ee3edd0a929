"""Draws a chart of `forms.charts` on screen."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from santei.forms.charts.shapes import FONT_SIZE, INKS, Chart, Rect, Shape, Stroke, Text

_ZOOM = 1.5  # pixels for each unit of a chart
_MARGIN = 8  # units
_USUAL_WIDTH = 560
_ANCHORS = {"left": 0, "centre": 0.5, "right": 1}


class ChartView(QWidget):
    """Takes the width it is given and the height the chart asks for. A screen reader hears every figure."""

    def __init__(self, chart: Chart | None = None) -> None:
        super().__init__()
        self.chart: Chart | None = None
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if chart is not None:
            self.set_chart(chart)

    def set_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.setAccessibleName(chart.title)
        self.setAccessibleDescription(chart.describe())
        self.setMinimumHeight(self.heightForWidth(10 * _USUAL_WIDTH))
        self.updateGeometry()
        self.update()

    def heightForWidth(self, width: int) -> int:
        return round((self.chart.height(_inner(width)) + 2 * _MARGIN) * _ZOOM) if self.chart else 0

    def sizeHint(self) -> QSize:
        return QSize(_USUAL_WIDTH, self.heightForWidth(_USUAL_WIDTH))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(QColor(INKS["paper"]))
            painter.setPen(QPen(QColor(INKS["blue"]), 2) if self.hasFocus() else QPen(QColor(INKS["grid"]), 1))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            painter.translate(_MARGIN * _ZOOM, _MARGIN * _ZOOM)
            font = self.font()
            font.setPixelSize(round(FONT_SIZE * _ZOOM))
            painter.setFont(font)
            for shape in self.chart.shapes(_inner(self.width())):
                _draw(painter, shape)


def _inner(pixels: int) -> float:
    return max(pixels / _ZOOM - 2 * _MARGIN, 100)


def _draw(painter: QPainter, shape: Shape) -> None:
    colour = QColor(INKS[shape.ink])
    match shape:
        case Rect():
            colour.setAlphaF(shape.opacity)
            painter.fillRect(QRectF(*(_ZOOM * n for n in (shape.x, shape.y, shape.width, shape.height))), colour)
        case Stroke():
            style = Qt.PenStyle.DashLine if shape.dashed else Qt.PenStyle.SolidLine
            painter.setPen(QPen(colour, shape.width * _ZOOM, style, Qt.PenCapStyle.FlatCap))
            painter.drawPolyline([QPointF(x, y) * _ZOOM for x, y in shape.points])
        case Text():
            metrics = painter.fontMetrics()
            left = shape.x * _ZOOM - metrics.horizontalAdvance(shape.text) * _ANCHORS[shape.align]
            painter.setPen(colour)
            painter.drawText(QPointF(left, shape.y * _ZOOM + metrics.capHeight() / 2), shape.text)
