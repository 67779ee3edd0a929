"""Formats, encodings, and files that cannot be read."""

import datetime
import random
import re
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from santei.exchange.reading import files_in, limits, read_file
from santei.exchange.reading.sheet import ReadError
from support.sheets import HEADER, Read, rewrite, write_csv, write_xls, write_xlsx

SITE = "髙﨑①Ⅲ㎝㈱"
ROWS = [HEADER, [SITE, "灯油", "1,200.5", "L"]]
FACTS = [(SITE, "灯油", Decimal("1200.5"), "L")]


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("delimiter", [",", "\t", ";", "|"])
def test_a_two_line_file_is_read_intact_in_any_encoding_and_with_any_delimiter(tmp_path, encoding, delimiter):
    read = Read(write_csv(tmp_path / "a.csv", ROWS, encoding, delimiter=delimiter))
    assert (read.facts(), read.findings) == (FACTS, [])


@pytest.mark.parametrize(
    "text",
    [
        "事業所,活動,数量,単位\r本庁舎,灯油,12,L",
        "sep=;\n事業所;活動;数量;単位\n本庁舎;灯油;12;L\n",
        '事業所 , 活動 , 数量 , 単位 ,\n  \n本庁舎, "灯油", 1.2E1, L,\n,,,,\n\x1a',
        "# Exported: 2026-05-01\n```csv\n単位,数量,活動,事業所\nL,12.0,灯油,本庁舎\n```\n",
        "Details,,Values,\nSite,Activity,Quantity,Unit\n,,-,\n本庁舎,灯油,１２,L\nTotal,,12,\n",
    ],
)
def test_the_habits_of_other_programs_make_no_difference(tmp_path, text):
    (tmp_path / "a.CSV").write_bytes(text.encode())
    read = Read(tmp_path / "a.CSV")
    assert (read.facts(), read.trouble) == ([("本庁舎", "灯油", 12, "L")], [])


def test_an_unquoted_thousands_comma_is_an_error_and_not_the_number_one(tmp_path):
    (tmp_path / "a.csv").write_text("事業所,活動,単位,数量,備考\n本庁舎,灯油,L,1,200,\n", encoding="utf-8")
    read = Read(tmp_path / "a.csv")
    assert (read.entries, read.trouble) == ((), [("split", "a.csv D2")])


@pytest.mark.parametrize("write", [write_xlsx, write_xls])
def test_the_content_decides_the_format(tmp_path, write):
    assert Read(write(tmp_path / "a.csv", ROWS)).facts() == FACTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"", "空"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "パスワード"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "壊れて"),
        (b"PK\x03\x04" + bytes(60), "壊れて"),
        (b"<html><table></table></html>", "Web"),
        (random.Random(1).randbytes(4000), "UTF-8"),
        ("事業所,活動,数量,単位\n本庁舎,灯油,1,L\n".encode() + b"\xe9\n", "3行目"),
        ('事業所,活動,数量,単位\n"本庁舎,灯油,1,L\n支所,灯油,2,L\n'.encode(), "引用符"),
    ],
    ids=range(9),
)
def test_a_file_that_cannot_be_read_is_named_with_its_cause(tmp_path, content, cause):
    (tmp_path / "回答.xlsx").write_bytes(content)
    (error,) = Read(tmp_path / "回答.xlsx").errors
    assert "回答.xlsx" in error.message
    assert cause in error.message


def test_a_workbook_that_excel_has_locked_is_named_as_open(tmp_path, monkeypatch):
    def locked(path):
        raise PermissionError(13, "sharing violation")

    path = write_xlsx(tmp_path / "a.xlsx", ROWS)
    monkeypatch.setattr(Path, "read_bytes", locked)
    with pytest.raises(ReadError, match="Excel で開"):
        read_file(path)


def test_a_workbook_that_is_open_but_readable_is_read_with_a_warning(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", ROWS)
    (tmp_path / "~$a.xlsx").write_bytes(b"owner")
    assert files_in([tmp_path]) == [path]
    read = Read(tmp_path)
    assert (read.facts(), read.trouble) == (FACTS, [("open", "a.xlsx [Sheet1]")])


@pytest.mark.parametrize(
    ("value", "number_format"),
    [("=1+1", "General"), ("#REF!", "General"), (0.5, "0%"), (1200, "yyyy/m/d"), (True, "General"), (5000, "#,##0,")],
)
def test_a_cell_that_holds_no_plain_amount_is_an_error_at_that_cell(tmp_path, value, number_format):
    def change(sheet):
        sheet["C3"].number_format = number_format

    rows = [HEADER, ["本庁舎", "灯油", 1, "L"], ["本庁舎", "軽油", value, "L"]]
    read = Read(write_xlsx(tmp_path / "a.xlsx", rows, change=change))
    assert (read.facts("activity"), read.trouble) == ([("灯油",)], [("cell", "a.xlsx [Sheet1] C3")])


def test_an_error_cell_of_an_old_workbook_is_not_taken_for_empty(tmp_path):
    path = write_xls(tmp_path / "a.xls", ROWS, lambda sheet: sheet.row(1).set_cell_error(2, "#REF!"))
    (error,) = Read(path).errors
    assert (error.where, "#REF!" in error.message) == ("a.xls [Sheet1] C2", True)


@pytest.mark.parametrize(("saved", "quantities"), [(b"2", [(2,)]), (b"0", [])])
def test_a_formula_gives_its_saved_result_unless_that_is_a_writers_placeholder(tmp_path, saved, quantities):
    path = write_xlsx(tmp_path / "a.xlsx", [HEADER, ["本庁舎", "灯油", "=1+1", "L"]])
    rewrite(path, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>%s</v>" % saved, xml))
    read = Read(path)
    assert (read.facts("quantity"), len(read.errors)) == (quantities, 1 - len(quantities))


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: re.sub(rb' r="[A-Z]*[0-9]+"', b"", xml),
        lambda xml: re.sub(rb'<c (r="\w+") (t="\w+")', rb"<c \2 \1", xml),
        lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
)
def test_error_cells_are_found_however_the_xml_is_spelled(tmp_path, respell):
    path = rewrite(write_xlsx(tmp_path / "a.xlsx", [*ROWS, ["支所", "灯油", "#N/A", "L"]]), respell)
    read = Read(path)
    assert (read.facts(), read.trouble) == (FACTS, [("cell", "a.xlsx [Sheet1] C3")])


def test_dates_and_float_noise_are_read_as_excel_shows_them_in_either_date_system(tmp_path):
    rows = [[], ["", *HEADER, "年月"], ["", "本庁舎", "灯油", 0.1 + 0.2, "kL", datetime.date(2026, 3, 31)]]
    path = write_xlsx(tmp_path / "a.xlsx", rows, change=lambda sheet: setattr(sheet.parent, "epoch", CALENDAR_MAC_1904))
    assert Read(path).facts("quantity", "year", "month", "row") == [(Decimal("0.3"), 2025, 3, 3)]


def test_hidden_rows_are_counted_and_hidden_sheets_are_not_and_both_are_said(tmp_path):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet.parent["旧"].sheet_state = "hidden"
        sheet.parent.active = sheet

    read = Read(write_xlsx(tmp_path / "a.xlsx", {"旧": ROWS, "新": ROWS}, change=hide))
    assert read.facts("sheet") == [("新",)]
    assert read.trouble == [("sheet_aside", "a.xlsx [旧]"), ("hidden_rows", "a.xlsx [新] 2行目")]


@pytest.mark.parametrize("cell", [b"XFD1048576", b"Z999999", b"A900000000"])
def test_a_sheet_with_a_value_absurdly_far_out_is_refused(tmp_path, cell):
    stray = b'<row><c r="%s"><v>1</v></c></row></sheetData>' % cell
    path = rewrite(write_xlsx(tmp_path / "a.xlsx", ROWS), lambda xml: xml.replace(b"</sheetData>", stray))
    with pytest.raises(ReadError, match=cell.decode()[1:] if cell[:2] == b"A9" else cell.decode()):
        read_file(path)


def test_formatting_far_out_does_no_harm(tmp_path):
    styled = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    path = rewrite(write_xlsx(tmp_path / "a.xlsx", ROWS), lambda xml: xml.replace(b"</sheetData>", styled))
    assert Read(path).facts() == FACTS


def test_an_over_compressed_workbook_is_refused_unread(tmp_path):
    path = rewrite(write_xlsx(tmp_path / "a.xlsx", ROWS), lambda xml: xml + b" " * 30_000_000)
    with pytest.raises(ReadError, match="展開"):
        read_file(path)


def test_one_long_text_shared_by_very_many_cells_is_refused(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", ROWS)
    rewrite(path, lambda xml: b"<sst><si><t>%s</t></si></sst>" % (b"x" * 1_000_000), "xl/sharedStrings.xml")
    rows = b"".join(b'<row r="%d"><c r="A%d" t="s"><v>0</v></c></row>' % (row, row) for row in range(3, 3000))
    rewrite(path, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    with pytest.raises(ReadError, match="展開"):
        read_file(path)


@pytest.mark.parametrize("content", [b"a,b\n" * 2_500_002, b"a," * 20_000, b"," * 9_000_000], ids=range(3))
def test_a_text_file_over_the_limits_is_refused(tmp_path, content):
    assert limits.ROWS >= 2_000_000
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(ReadError, match="超え"):
        read_file(tmp_path / "a.csv")


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_csv])
def test_a_file_damaged_at_random_is_read_or_refused_and_nothing_else(tmp_path, write):
    chance, path = random.Random(3), write(tmp_path / "a", ROWS)
    whole, refused = path.read_bytes(), 0
    for _round in range(60):
        data = bytearray(whole)
        for _byte in range(4):
            data[chance.randrange(len(data))] = chance.randrange(256)
        path.write_bytes(data)
        refused += bool(Read(path).errors)
    assert refused
