"""Write pages as an A4 PDF, with page numbers, bookmarks and any draft mark."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from santei import __version__
from santei.forms.kit.blocks import Block
from santei.forms.kit.font import LOCK, Glyphs, font_name, text_width
from santei.forms.kit.pages import Page, paginate
from santei.forms.kit.pen import GREY, RED, THICK, Pen
from santei.model.bulk import give_way

A4 = (210.0, 297.0)
LEFT, RIGHT, TOP, BOTTOM = 20.0, 15.0, 22.0, 20.0  # the left margin leaves room for a binder's holes

DRAFT = "下書き"


@dataclass(frozen=True)
class Margins:
    """What is printed around every page."""

    draft: str = ""  # why it is a draft
    notice: str = ""
    footer: str = ""


def write_pdf(title: str, blocks: Sequence[Block], margins: Margins, glyphs: Glyphs, landscape: bool = False) -> bytes:
    from reportlab.lib.units import mm
    from reportlab.pdfgen.canvas import Canvas

    width, height = A4[::-1] if landscape else A4
    with LOCK:
        pages = paginate(blocks, width - LEFT - RIGHT, height - TOP - BOTTOM, glyphs)
        page_of = {id(piece.heading): number for number, page in enumerate(pages, 1) for _top, piece in page.pieces}
        file = io.BytesIO()
        canvas = Canvas(file, (width * mm, height * mm), initialFontName=font_name(), pageCompression=1, lang="ja")
        canvas.setTitle(title)
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.setCreator(f"Santei {__version__}")
        canvas.setViewerPreference("PrintScaling", "None")
        pen = Pen(canvas, height, page_of)
        outline = _Outline(pen)
        for number, page in enumerate(pages, 1):
            give_way(number, len(pages))
            _draw_page(pen, page, outline)
            _draw_margins(pen, page, margins, glyphs, (width, height))
            pen.text(f"{number} / {len(pages)}", 0, height - 10, 8.5, width=width, align="center")
            canvas.showPage()
        canvas.save()
    return file.getvalue()


class _Outline:
    def __init__(self, pen: Pen) -> None:
        self._pen = pen
        self._count = 0

    def add(self, text: str, level: int, top: float) -> None:
        key = f"mark{self._count}"
        self._pen.canvas.bookmarkHorizontalAbsolute(key, self._pen.at(0, top - 5)[1])
        self._pen.canvas.addOutlineEntry(text, key, level - 1 if self._count else 0, closed=True)
        self._count += 1


def _draw_page(pen: Pen, page: Page, outline: _Outline) -> None:
    if page.bookmark:
        outline.add(page.bookmark, 1, TOP)
    for top, piece in page.pieces:
        if piece.heading and piece.heading.level <= 2:
            outline.add(piece.heading.text, piece.heading.level, TOP + top)
        if piece.draw:
            piece.draw(pen, LEFT, TOP + top)


def _draw_margins(pen: Pen, page: Page, margins: Margins, glyphs: Glyphs, paper: tuple[float, float]) -> None:
    width, height = paper
    room = width - LEFT - RIGHT
    pen.text(page.header, LEFT, TOP - 4, _fitted(page.header, 9, room), width=room, align="right")
    notice, footer = (glyphs.drawable(text).replace("\n", " ") for text in (margins.notice, margins.footer))
    pen.text(notice, LEFT, height - BOTTOM + 4.5, _fitted(notice, 8, room), bold=True, colour=RED)
    pen.text(footer, LEFT, height - 10, _fitted(footer, 7, width / 2 - LEFT - 12), colour=GREY)
    if margins.draft:
        with pen.styled(THICK, RED):
            pen.frame(LEFT, 8, room, 6.5)
        pen.text(f"【{DRAFT}】{margins.draft}", LEFT, 11.25, 9, width=room, align="center", bold=True, colour=RED)
        _draw_watermark(pen, width / 2, height / 2)


def _fitted(text: str, size: float, room: float) -> float:
    return min(size, size * room / (text_width(text, size) or room))


def _draw_watermark(pen: Pen, x: float, y: float) -> None:
    with pen.styled():
        canvas = pen.canvas
        canvas.translate(*pen.at(x, y))
        canvas.rotate(35)
        canvas.setFillColor(RED, alpha=0.11)
        canvas.setFont(font_name(bold=True), 140)
        canvas.drawCentredString(0, -50, DRAFT)
