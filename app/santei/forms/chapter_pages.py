"""A report of chapters as printed pages."""

from collections.abc import Iterator

from santei.forms.chapters import Chapter, Col, Figures, Item, Report, Value, Words
from santei.forms.charts.pdf import ChartBlock
from santei.forms.document import Document
from santei.forms.kit.blocks import Block, Contents, Heading, Paragraph, Title, note
from santei.forms.kit.table import Column, listing
from santei.model.text import grouped


def document(report: Report, contents: bool = False) -> Document:
    """With `contents`, the chapters are listed after the first one."""
    first, *others = ([*_chapter(number, chapter)] for number, chapter in enumerate(report.chapters, 1))
    rest = [block for blocks in others for block in blocks]
    listed: list[Block] = [Heading("目次", 3), Contents(rest)] if contents else []
    blocks = [Title(report.title, report.subtitle), *first, *listed, *rest]
    title = f"{report.title}　{report.subtitle}"
    return Document(title, blocks, report.findings, report.form_findings, report.notice, report.footer)


def _chapter(number: int, chapter: Chapter) -> Iterator[Block]:
    yield Heading(f"{number}　{chapter.title}")
    for item in chapter.items:
        yield from blocks_of(item)


def blocks_of(item: Item) -> list[Block]:
    if isinstance(item, Words):
        return [note(item.text) if item.small else Paragraph(item.text)]
    if not isinstance(item, Figures):
        return [Paragraph(item.title, bold=True, after=0.8, keep=True), ChartBlock(item)]
    columns = [Column(column.heading, column.size, column.places is not None) for column in item.columns]
    rows = ([*map(_written, item.columns, row)] for row in item.rows)
    return [listing(columns, rows, [*map(_written, item.columns, item.total)], item.title, size=8)]


def _written(column: Col, value: Value) -> str:
    if isinstance(value, str):
        return value
    return "―" if value is None else grouped(value, column.places or 0, pad=True)
