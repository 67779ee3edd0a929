"""The calculation statement's chapters on uncertainty and completeness."""

from collections.abc import Iterable, Iterator

from santei.engine.completeness import notations
from santei.engine.uncertainty import assess, beside
from santei.forms import quality_chapters
from santei.forms.chapter_pages import blocks_of
from santei.forms.chapters import Item
from santei.forms.kit.blocks import Block, Heading, note
from santei.forms.shk_case import Case


def _blocks(items: Iterable[Item]) -> list[Block]:
    return [block for item in items for block in blocks_of(item)]


def uncertainty(case: Case) -> Iterator[Block]:
    inventory, quality = case.result.inventory, case.project.year(case.result.year).quality
    if (counted := assess(inventory.lines(), quality)).sources:
        yield from _blocks(quality_chapters.uncertainty(counted))
        yield note("報告義務のないガスを含む、算定したすべての排出量を対象にしています。")
    if (apart := assess(beside(inventory), quality)).sources:
        yield Heading("報告の外で算定した排出源の不確実性", 2)
        yield from _blocks(quality_chapters.uncertainty(apart))


def completeness(case: Case) -> list[Block]:
    return _blocks(quality_chapters.completeness(notations(case.project, case.result.year, case.result.body)))
