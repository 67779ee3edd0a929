"""Read a PDF back."""

import re

import pypdfium2

MM = 72 / 25.4


def pages(pdf: bytes) -> list[str]:
    """The text of each page, with its line breaks."""
    document = pypdfium2.PdfDocument(pdf)
    # PDFium gives U+FFFE for a hyphen at the end of a line.
    texts = [page.get_textpage().get_text_range().replace("\r\n", "\n").replace("\ufffe", "-") for page in document]
    document.close()
    return texts


def squash(text: str) -> str:
    return re.sub(r"\s+", "", text)


def text(pdf: bytes) -> str:
    """All the text with no white space, so that a wrapped line is found whole."""
    return squash("".join(pages(pdf)))


def sizes(pdf: bytes) -> set[tuple[float, float]]:
    """The page sizes in millimetres."""
    document = pypdfium2.PdfDocument(pdf)
    found = {(round(page.get_width() / MM, 1), round(page.get_height() / MM, 1)) for page in document}
    document.close()
    return found


def numbered_cells(text: str, after: str) -> dict[str, int]:
    """The first set of cells ①, ②, ... of 様式第1 that follows `after`, without the blank ones."""
    cells: dict[str, str] = {}
    for mark, figure in re.findall(r"([①-⑫])(-?[\d,]*)t-CO2", squash(text).split(after, 1)[1]):
        if mark in cells:
            break
        cells[mark] = figure
    return {mark: int(figure.replace(",", "")) for mark, figure in cells.items() if figure}
