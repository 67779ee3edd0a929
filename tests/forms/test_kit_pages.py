import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.forms.document import Document, print_document
from santei.forms.heading import heading_fields
from santei.forms.kit.blocks import Contents, Drawing, Heading, Paragraph, Section, Space
from santei.forms.kit.cells import Cell
from santei.forms.kit.font import Glyphs
from santei.forms.kit.layout import YES_NO, fill, mismatches
from santei.forms.kit.pages import paginate
from santei.forms.kit.table import Column, Table, listing
from santei.model.filer import Filer
from santei.model.finding import Finding, Level
from support import pdf

ERROR = Finding(Level.ERROR, "quantity.missing", "数量がありません。", "本庁舎 / 灯油")
TWO_PAGES = [Paragraph("一枚目"), Section(), Paragraph("二枚目")]


def pages(*blocks, **options):
    return [pdf.squash(page) for page in pdf.pages(print_document(Document("試験", blocks, **options)).pdf)]


@pytest.mark.parametrize(("landscape", "size"), [(False, (210, 297)), (True, (297, 210))])
def test_pages_are_a4_and_ask_to_be_printed_unscaled(landscape, size):
    data = print_document(Document("試験", TWO_PAGES, landscape=landscape)).pdf
    assert pdf.sizes(data) == {size}
    assert b"/PrintScaling /None" in data


def test_a_long_table_continues_under_its_caption_and_head_on_numbered_pages():
    rows = [(f"施設{number}号", "1") for number in range(100)]
    found = pages(listing([Column("名称", 1), Column("数量", 1, True)], rows, caption="第１表　一覧"))
    assert len(found) == 3
    assert all(page.startswith("第１表一覧（続き）名称数量") for page in found[1:])
    assert [page[-3:] for page in found] == ["1/3", "2/3", "3/3"]
    assert all("".join(found).count(name) == 1 for name, _amount in rows)


def test_a_cell_longer_than_a_page_continues_and_loses_nothing():
    sentences = [f"理由その{number}です。" for number in range(400)]
    rows = [[Cell("理由", down=2), "\n".join(sentences)], ["最後の行"]]
    found = pages(Table((1, 4), rows, [["項目", "内容"]], style="form"))
    assert len(found) > 5
    assert all(page.startswith("項目内容") for page in found)
    assert all("".join(found).count(sentence) == 1 for sentence in sentences)
    assert "最後の行" in found[-1]


@given(st.floats(0, 250), st.lists(st.tuples(*[st.integers(0, 120)] * 3), min_size=1, max_size=4))
def test_no_row_of_any_height_runs_past_the_foot_of_a_page(space, lines):
    rows = [row for a, b, c in lines for row in ([Cell("行\n" * a, down=2), "行\n" * b], ["行\n" * c])]
    blocks = [Paragraph("先頭"), Space(space), Table((1, 1), rows, [["甲", "乙"]], "表")]
    for page in paginate(blocks, 175, 255, Glyphs()):
        assert all(top + piece.height < 255.001 for top, piece in page.pieces if piece.draw)


@pytest.mark.parametrize("chosen", [0, 1])
def test_the_ring_is_drawn_round_the_answer(chosen):
    table = Table([1], [[Cell(YES_NO[chosen], choices=YES_NO)]], style="bare")
    page = pypdfium2.PdfDocument(print_document(Document("試験", [table])).pdf)[0]
    (ring,) = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])
    left, _bottom, right, _top = ring.get_bounds()
    assert page.get_textpage().get_text_bounded(left, page.get_height() / 2, right).strip() == YES_NO[chosen]


@pytest.mark.parametrize("space", range(215, 256, 4))
def test_a_heading_stays_with_what_follows(space):
    found = pages(Paragraph("先頭"), Space(space), Heading("見出し"), Table([1], [["本文"]], [["表頭"]]))
    assert any("見出し表頭本文" in page for page in found)


def test_the_contents_give_the_page_of_each_chapter():
    chapters = [Section(), Heading("甲"), Paragraph("本文"), Section(), Heading("乙"), Paragraph("本文")]
    assert pages(Contents(chapters), *chapters)[0].startswith("甲2乙3")


def test_a_code_too_long_for_its_boxes_and_a_figure_too_wide_for_its_cell_are_printed_whole():
    row = [Cell("12345678901", boxes=9), Cell("123,456,789,012,345", unit="t-CO2"), ""]
    assert "12345678901123,456,789,012,345t-CO2" in pages(Table((3, 1, 6), [row]))[0]


def test_a_drawing_is_given_its_size_in_points():
    sizes = []
    pages(Drawing(25.4, lambda canvas, width, height: sizes.append((round(width), round(height)))))
    assert sizes == [(496, 72)]


def test_an_error_marks_every_page_as_a_draft_and_is_given_as_the_reason():
    found = pages(*TWO_PAGES, findings=[ERROR])
    assert all("【下書き】" in page for page in found)
    assert "本庁舎/灯油数量がありません。" in found[-1]


def test_a_warning_makes_no_draft():
    assert "下書き" not in "".join(pages(*TWO_PAGES, findings=[Finding(Level.WARNING, "x", "確認してください。")]))


def test_missing_details_make_a_draft_whose_figures_are_still_trusted():
    details = print_document(Document("試験", TWO_PAGES, form_findings=[ERROR]))
    figures = print_document(Document("試験", TWO_PAGES, findings=[ERROR]))
    assert (details.draft, details.figures_trusted) == (True, True)
    assert (figures.draft, figures.figures_trusted) == (True, False)


def test_a_row_that_does_not_fill_its_table_is_refused():
    with pytest.raises(ValueError, match="does not fill"):
        pages(Table((1, 1), [["片方"]]))


def test_a_layout_and_its_fields_are_compared_both_ways():
    fields = heading_fields("様式第１", "報告書", Filer(), [], None)
    assert mismatches(fields, "heading") == []
    del fields["seal"]
    assert mismatches(fields | {"extra": ""}, "heading") == ["not supplied: seal", "not used: extra"]
    with pytest.raises(KeyError, match="seal"):
        fill("heading", fields)


def test_a_field_name_inside_a_users_text_is_not_filled_in():
    fields = heading_fields("様式第１", "報告書", Filer(name="{form_title}商店"), [], None)
    assert "{form_title}商店" in pages(*fill("heading", fields))[0]
