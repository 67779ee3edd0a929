"""A PDF on screen and on paper. pdfium is not thread-safe, so it is used on the interface thread only."""

import io
from typing import Any

from PySide6.QtCore import QMarginsF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPageLayout, QPageSize, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QAbstractScrollArea, QDialog, QFrame, QWidget

from santei.i18n import _
from santei.ui.kit import dialogs, theme

FIT_WIDTH, FIT_PAGE = 0.0, -1.0

_POINTS = 72  # in an inch
_GAP = 14
_WIDEST_FIT = 1.25
_PRINT_DPI = 600
_PAGES_KEPT = 6


def _open(pdf: bytes) -> Any:
    import pypdfium2

    return pypdfium2.PdfDocument(pdf)


def joined(pdfs: list[bytes]) -> bytes:
    whole, buffer = _open(pdfs[0]), io.BytesIO()
    for pdf in pdfs[1:]:
        whole.import_pages(_open(pdf))
    whole.save(buffer)
    return buffer.getvalue()


def _image(document: Any, number: int, scale: float, rotation: int = 0) -> QImage:
    bitmap = document[number].render(scale=scale, rotation=rotation, prefer_bgrx=True)
    return QImage(bytes(bitmap.buffer), bitmap.width, bitmap.height, bitmap.stride, QImage.Format.Format_RGB32).copy()


class PdfView(QAbstractScrollArea):
    """Only the pages in sight are drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Print preview"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setMinimumHeight(200)
        self.zoom = FIT_WIDTH
        self.message = ""
        self._document: Any = None
        self._sizes: list[tuple[float, float]] = []
        self._frames: list[QRect] = []
        self._images: dict[int, QImage] = {}
        self._scale = 1.0

    @property
    def page_count(self) -> int:
        return len(self._sizes)

    def current_page(self) -> int:
        middle = self.verticalScrollBar().value() + self.viewport().height() // 2
        return sum(frame.top() <= middle for frame in self._frames)

    def show_pdf(self, pdf: bytes | None, message: str = "") -> None:
        self._document, self.message = _open(pdf) if pdf else None, message
        self._sizes = [self._document.get_page_size(number) for number in range(len(self._document))] if pdf else []
        self._arrange()

    def set_zoom(self, zoom: float) -> None:
        bar = self.verticalScrollBar()
        share = bar.value() / max(1, bar.maximum() + bar.pageStep())
        self.zoom = zoom
        self._arrange()
        bar.setValue(round(share * (bar.maximum() + bar.pageStep())))

    def _arrange(self) -> None:
        room, actual = self.viewport().size(), self.logicalDpiX() / _POINTS
        widest, tallest = (max((size[axis] for size in self._sizes), default=1) for axis in (0, 1))
        fitting = min((room.width() - 2 * _GAP) / widest, _WIDEST_FIT * actual)
        whole = min(fitting, (room.height() - 2 * _GAP) / tallest)
        self._scale = max(0.1, {FIT_WIDTH: fitting, FIT_PAGE: whole}.get(self.zoom, self.zoom * actual))
        width, top = max(room.width(), round(widest * self._scale) + 2 * _GAP), _GAP
        self._frames, self._images = [], {}
        for across, down in self._sizes:
            size = round(across * self._scale), round(down * self._scale)
            self._frames.append(QRect((width - size[0]) // 2, top, *size))
            top += size[1] + _GAP
        for bar, length, seen in (
            (self.horizontalScrollBar(), width, room.width()),
            (self.verticalScrollBar(), top, room.height()),
        ):
            bar.setRange(0, max(0, length - seen))
            bar.setPageStep(seen)
            bar.setSingleStep(40)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
            return
        zoom = self._scale * _POINTS / self.logicalDpiX() * 1.1 ** (event.angleDelta().y() / 120)
        self.set_zoom(min(max(zoom, 0.3), 3))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme.LINE))
            if not self._frames:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(40, 0, -40, 0), flags, self.message)
            for number, frame in enumerate(self._frames):
                shown = frame.translated(-self.horizontalScrollBar().value(), -self.verticalScrollBar().value())
                if shown.intersects(event.rect()):
                    painter.drawImage(shown.topLeft(), self._page_image(number))

    def _page_image(self, number: int) -> QImage:
        if number not in self._images:
            if len(self._images) >= _PAGES_KEPT:
                del self._images[next(iter(self._images))]
            self._images[number] = _image(self._document, number, self._scale * self.devicePixelRatioF())
            self._images[number].setDevicePixelRatio(self.devicePixelRatioF())
        return self._images[number]


def a4_printer(title: str) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    printer.setFullPage(True)
    printer.setPageLayout(
        QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF())
    )
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    return printer


def print_pages(printer: QPrinter, pdf: bytes) -> bool:
    """Print at true size from the paper's corner, never shrunk to the printable area. False if the printer refuses."""
    document, painter = _open(pdf), QPainter()
    printer.setFullPage(True)
    ranges = printer.pageRanges()
    numbers = [number for number in range(len(document)) if ranges.isEmpty() or ranges.contains(number + 1)]
    if not painter.begin(printer):
        return False
    dots, upright = printer.resolution() / _POINTS, printer.height() > printer.width()
    for number in numbers:
        if number != numbers[0]:
            printer.newPage()
        width, height = document.get_page_size(number)
        turned = (height > width) != upright
        image = _image(document, number, min(printer.resolution(), _PRINT_DPI) / _POINTS, 270 * turned)
        width, height = (height, width) if turned else (width, height)
        painter.drawImage(QRectF(0, 0, width * dots, height * dots), image)
    return painter.end()


def print_pdf(parent: QWidget, title: str, pdf: bytes) -> None:
    if not QPrinterInfo.availablePrinterNames():  # Qt's dialog would then not open on Windows, and not say why
        advice = _("Add a printer to this PC, or save the report as a PDF and print that at actual size.")
        dialogs.warn(parent, _("No printer was found."), advice)
        return
    printer = a4_printer(title)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(_open(pdf)))
    if dialog.exec() == QDialog.DialogCode.Accepted and not print_pages(printer, pdf):
        advice = _("Check the printer, or save the report as a PDF and print that at actual size.")
        dialogs.warn(parent, _("The report could not be printed."), advice)
    dialog.deleteLater()
