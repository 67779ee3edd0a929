"""Break blocks into pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from santei.forms.kit.blocks import Block, Piece, Section
from santei.forms.kit.font import Glyphs

_LONG_ROW = 0.45  # of a page: a row taller than this is divided rather than moved whole
_USEFUL_ROOM = 30.0


@dataclass
class Page:
    header: str = ""
    bookmark: str = ""
    pieces: list[tuple[float, Piece]] = field(default_factory=list)  # each with its distance from the top
    used: float = 0

    def add(self, *pieces: Piece) -> None:
        for piece in pieces:
            if piece.draw or self.pieces:
                self.pieces.append((self.used, piece))
                self.used += piece.height


def paginate(blocks: Iterable[Block], width: float, height: float, glyphs: Glyphs) -> list[Page]:
    pages = [Page()]
    for section, pieces in _sections(blocks, width, glyphs):
        if not pages[-1].pieces:
            pages.pop()
        pages.append(Page(glyphs.drawable(section.header).replace("\n", " "), section.bookmark))
        for run in _runs(pieces):
            _place_run(run, pages, height)
    return pages if pages[-1].pieces or len(pages) == 1 else pages[:-1]


def _sections(blocks: Iterable[Block], width: float, glyphs: Glyphs) -> list[tuple[Section, list[Piece]]]:
    sections: list[tuple[Section, list[Piece]]] = [(Section(), [])]
    for block in blocks:
        if isinstance(block, Section):
            sections.append((block, []))
        sections[-1][1].extend(block.pieces(width, glyphs))
    return sections


def _runs(pieces: list[Piece]) -> Iterator[list[Piece]]:
    """The stretches that belong on one page."""
    run: list[Piece] = []
    for piece in pieces:
        run.append(piece)
        if not piece.keep:
            yield run
            run = []
    if run:
        yield run


def _is_long(piece: Piece, height: float) -> bool:
    return piece.split is not None and piece.height > height * _LONG_ROW


def _place_run(run: list[Piece], pages: list[Page], height: float) -> None:
    needed = sum(_USEFUL_ROOM if _is_long(piece, height) else piece.height for piece in run)
    visible = any(piece.draw and piece.height for piece in run)
    if visible and pages[-1].pieces and pages[-1].used + needed > height:
        if all(piece.spare for piece in run):
            return
        _turn(pages, run[0])
    for piece in run:
        _place(piece, pages, height)


def _place(piece: Piece, pages: list[Page], height: float) -> None:
    fresh = not pages[-1].pieces
    while piece.draw and piece.height and piece.height > (room := height - pages[-1].used):
        parts = piece.split(room) if piece.split and room > 0 else None
        if parts:
            pages[-1].add(parts[0])
            piece = parts[1]
        elif fresh:
            raise ValueError(f"a block of {piece.height:.0f} mm fits on no page")
        _turn(pages, piece)
        fresh = True
    pages[-1].add(piece)


def _turn(pages: list[Page], next_piece: Piece) -> None:
    pages.append(Page(pages[-1].header))
    pages[-1].add(*next_piece.repeat)
