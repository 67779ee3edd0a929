import datetime
from decimal import Decimal

import openpyxl
import pytest
from msgspec.structs import replace

from santei.exchange.collecting import handout
from santei.exchange.collecting.requests import Letter, requests
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.store.atomic import WriteError
from support import filers
from support.departments import SUPPLIER, YEAR, Form, hand_out, months, town

TOWN = town({"学校教育課": ["第一小学校", "第二小学校"], "総務課": ["本庁舎"]})


def with_entries(*entries, project=TOWN):
    return replace(project, entries=(*project.entries, *entries))


def offered(form, row, header):
    """The names in a cell's drop-down."""
    address = form.cell(row, header).coordinate
    (rule,) = (one for one in form.sheet.data_validations.dataValidation if address in one.sqref)
    sheet, cells = rule.formula1.split("!")
    return [line[0].value for line in form.book[sheet.strip("'")][cells.replace("$", "")]]


def test_each_department_gets_its_own_sites_with_their_units_and_last_years_figures(tmp_path):
    files = hand_out(TOWN, tmp_path)
    assert set(files) == {"学校教育課", "総務課"}
    form = Form(files["学校教育課"])
    row = form.row("第二小学校", "電気")
    assert [form.cell(row, name).value for name in ("単位", "供給事業者", "（参考）", "4月")] == [
        "kWh",
        SUPPLIER,
        10800,
        None,
    ]
    assert "本庁舎" not in [cell.value for cell in form.sheet["A"]]
    assert ("第一小学校", "灯油", "L", *[70] * 12, 840) in list(form.book["前年度の実績"].values)


def test_headers_and_names_are_locked_and_amounts_are_not(tmp_path):
    form = Form(hand_out(TOWN, tmp_path)["総務課"])
    row = form.row("本庁舎", "電気")
    assert form.sheet.protection.sheet and not form.sheet.protection.password
    assert all(cell.protection.locked for cell in form.sheet[form.top])
    locked = {name for name in form.columns if form.cell(row, name).protection.locked}
    assert locked == {"事業所", "活動", "設備", "（参考）", "記入状況"}


def test_drop_downs_offer_what_fits_the_row(tmp_path):
    form = Form(hand_out(TOWN, tmp_path)["学校教育課"])
    assert offered(form, form.row("第一小学校", "灯油"), "単位") == ["L", "kL"]
    assert offered(form, form.row("第一小学校", "電気"), "供給事業者")[0] == SUPPLIER
    assert "メニューA" in offered(form, form.row("第一小学校", "電気"), "メニュー")
    assert offered(form, form.row(), "事業所") == ["第一小学校", "第二小学校"]
    assert "LPG" in offered(form, form.row(), "活動")


def test_the_deadline_and_the_contact_are_at_the_top(tmp_path):
    letter = Letter(datetime.date(2026, 5, 15), "環境課 内線123")
    folder = handout.hand_out(TOWN, YEAR, requests(TOWN, YEAR)[:1], letter, tmp_path)
    assert Form(next(folder.iterdir())).sheet["A3"].value == "提出期限：令和8年5月15日　　問合せ先：環境課 内線123"


def test_department_names_make_no_path_and_never_share_a_file(tmp_path):
    names = ["..\\x", "../x", ".._x", "C:/a", "CON", "課. ", "長" * 300, "長" * 301, "=1+1"]
    project = town({name: [f"=施設{number}"] for number, name in enumerate(names)})
    files = hand_out(project, tmp_path)
    assert set(files) == {name.strip() for name in names}
    assert {path.parent for path in tmp_path.rglob("*.xlsx")} == {tmp_path / "2025年度調査票"}
    assert not any(set(path.name) & set('\\/:*?"<>|') or len(path.name) > 100 for path in files.values())
    form = Form(files["=1+1"])
    assert form.cell(form.row("=施設8", "電気"), "事業所").data_type == "s"


def test_handing_out_again_overwrites_no_return(tmp_path):
    first = hand_out(TOWN, tmp_path)["総務課"]
    filled = Form(first).fill_all("本庁舎").save().read_bytes()
    assert hand_out(TOWN, tmp_path)["総務課"].parent != first.parent
    assert first.read_bytes() == filled


def test_a_place_that_takes_no_folder_is_named(tmp_path):
    with pytest.raises(WriteError, match="missing"):
        hand_out(TOWN, tmp_path / "missing")


def test_departments_of_one_name_in_two_bodies_are_asked_apart():
    sites = [filers.site("本庁舎", department="総務課"), filers.site("病院", department="総務課", body="病院局")]
    found = requests(filers.project([], YEAR, [*sites, filers.site("倉庫")]), YEAR)
    assert [one.department for one in found] == ["総務課", "病院局 総務課", "所管部署なし"]


def test_only_the_latest_of_last_years_successive_contracts_is_asked_about():
    first = months("本庁舎", "電気", 100, "kWh", only=FISCAL_MONTHS[:6], supplier="旧電力")
    second = months("本庁舎", "電気", 200, "kWh", only=FISCAL_MONTHS[6:], supplier="新電力")
    (request,) = requests(filers.project(first + second, YEAR), YEAR)
    assert [(row.pattern.supplier, row.last()) for row in request.rows] == [("新電力", 1800)]


def test_two_contracts_side_by_side_each_get_a_row():
    entries = months("本庁舎", "電気", 100, "kWh", supplier="甲") + months("本庁舎", "電気", 200, "kWh", supplier="乙")
    (request,) = requests(filers.project(entries, YEAR), YEAR)
    assert [(row.pattern.supplier, row.last()) for row in request.rows] == [("甲", 1200), ("乙", 2400)]


def test_what_the_user_has_entered_is_not_asked_for(tmp_path):
    project = with_entries(*months("本庁舎", "電気", 1000, "kWh", YEAR, supplier=SUPPLIER))
    form = Form(hand_out(project, tmp_path)["総務課"])
    row = form.row("本庁舎", "電気")
    assert form.cell(row, "4月").protection.locked
    assert form.cell(row, "記入状況").value == "済（記入不要）"


def test_a_count_is_asked_once_a_year_and_service_certificates_not_at_all(tmp_path):
    cars = Entry("本庁舎", "カーエアコンの使用", Decimal(8), "台", YEAR - 1)
    fill = Entry("本庁舎", "冷媒の充塡", Decimal(3), "kg", YEAR - 1, 6, "整備時", substance="R-32")
    path = hand_out(with_entries(cars, fill), tmp_path)["総務課"]
    form = Form(path)
    row = form.row("本庁舎", "カーエアコンの使用")
    assert form.cell(row, "4月").protection.locked and not form.cell(row, "年間合計").protection.locked
    assert "冷媒の充塡" not in [cell.value for cell in openpyxl.load_workbook(path)["調査票"]["B"]]
