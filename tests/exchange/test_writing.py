import io
from fractions import Fraction

import openpyxl

from santei.exchange.writing import Book, Column


def reopened(book):
    return openpyxl.load_workbook(io.BytesIO(book.to_bytes()))


def test_users_text_stays_text_and_figures_are_cut_and_never_rounded_up():
    book = Book()
    rows = [("=1+1", Fraction("2999.99")), ("#REF!", None), ("0121\x07", 0)]
    book.sheet("表").table([Column("名称"), Column("量", places=1)], rows)
    cells = list(reopened(book)["表"].iter_rows(min_row=2))
    assert [(name.value, amount.value) for name, amount in cells] == [("=1+1", 2999.9), ("#REF!", None), ("0121", 0)]
    assert {name.data_type for name, _amount in cells} == {"s"}


def test_sheet_names_that_excel_would_refuse_are_mended_and_kept_apart():
    book = Book()
    for name in ("総務/財政[1]", "課" * 40, "課" * 40):
        book.sheet(name)
    names = reopened(book).sheetnames
    assert names[0] == "総務_財政_1_" and len(set(names)) == 3 and max(map(len, names)) <= 31


def test_half_a_surrogate_pair_does_not_spoil_a_workbook():
    book = Book("架空\ud842")
    book.sheet("表\ud842").table([Column("名称")], [["架空\ud842\uffff町"]])
    assert reopened(book)["表"]["A2"].value == "架空町"
