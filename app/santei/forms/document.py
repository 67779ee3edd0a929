"""From blocks and findings to a finished printout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from santei import i18n
from santei.engine.calculator import Calculator
from santei.forms.kit.blocks import Block, Heading, Paragraph, Section, note
from santei.forms.kit.font import Glyphs
from santei.forms.kit.pdf import Margins, write_pdf
from santei.forms.kit.table import Column, listing
from santei.i18n import _
from santei.model.finding import Finding, Level

_REASONS_LISTED = 100
_QUOTED = 40  # characters


@dataclass(frozen=True)
class Document:
    """A printable before it is broken into pages."""

    title: str
    blocks: Sequence[Block]
    findings: Sequence[Finding] = ()  # about the figures
    form_findings: Sequence[Finding] = ()  # about the form's own fields, such as a missing address
    notice: str = ""  # at the foot of every page: what is provisional
    footer: str = ""
    landscape: bool = False


@dataclass(frozen=True)
class Printout:
    title: str
    pdf: bytes
    findings: list[Finding]  # about the figures, the form's own fields, and characters that cannot be printed
    draft: bool  # an error is outstanding, and every page says so
    figures_trusted: bool  # no error concerns the figures, though the filer's details may be missing


def produce(calculator: Calculator, compose: Callable[[Calculator], Document]) -> Printout:
    """Print what `compose` gives. The pages are Japanese, and the findings are in the user's language."""

    def composed() -> Document:
        document = compose(calculator)
        return replace(document, findings=[*calculator.source_findings, *document.findings])

    shown = composed()
    if i18n.language() == "ja":
        return print_document(shown)
    with i18n.using("ja"):
        japanese = composed()
    return print_document(japanese, [*shown.findings, *shown.form_findings])


def print_document(document: Document, findings: Sequence[Finding] | None = None) -> Printout:
    """`findings` are the document's own, worded for the screen."""
    own = [*document.findings, *document.form_findings]
    errors = [finding for finding in own if finding.level is Level.ERROR]
    why = f"未解決のエラーが{len(errors):,}件あるため、提出や公表には使えません。理由は末尾のページにあります。"
    margins, glyphs = Margins(why if errors else "", document.notice, document.footer), Glyphs()
    pdf = write_pdf(document.title, [*document.blocks, *_reasons(errors)], margins, glyphs, document.landscape)
    trusted = not any(finding.level is Level.ERROR for finding in document.findings)
    listed = [*(own if findings is None else findings), *_glyph_findings(glyphs)]
    return Printout(document.title, pdf, listed, bool(errors), trusted)


def _reasons(errors: list[Finding]) -> list[Block]:
    if not errors:
        return []
    rows = [(str(number), error.where, error.message) for number, error in enumerate(errors[:_REASONS_LISTED], 1)]
    more = len(errors) - len(rows)
    return [
        Section(),
        Heading("下書きとなっている理由"),
        Paragraph("次のエラーをすべて解消してから出力し直すと、下書きの表示とこのページはなくなります。"),
        listing([Column("番号", 1, figures=True), Column("場所", 5), Column("内容", 10)], rows),
        *([note(f"ほかに{more:,}件あります。すべてのエラーは Santei の画面で確認できます。")] if more else []),
    ]


def _glyph_findings(glyphs: Glyphs) -> list[Finding]:
    message = _(
        "The printing font lacks the character “{character}” ({codes}), so “{stand_in}” is printed in its place. "
        "Replace it with a usual character, or correct the printed page by hand."
    )
    return [
        Finding(
            Level.WARNING,
            "print.glyph",
            message.format(
                character=original,
                codes=" ".join(f"U+{ord(char):04X}" for char in original),
                stand_in=Glyphs().drawable(stand_in),
            ),
            where=text[max(text.find(original) - _QUOTED // 2, 0) :][:_QUOTED],
        )
        for original, (stand_in, text) in glyphs.replaced.items()
    ]
