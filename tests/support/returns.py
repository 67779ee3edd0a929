"""Twenty fictitious departments answer one survey, each in its own way.

Each used 10,000 L of kerosene and 2,000 L of heavy oil A a month at one site.
"""

import datetime

from santei.model.entry import FISCAL_MONTHS, calendar_year
from support.sheets import HEADER, MONTHS, write_csv, write_xls, write_xlsx

DEPARTMENTS = 20
_DATES = [datetime.date(calendar_year(2025, month), month, 25) for month in FISCAL_MONTHS]


def _long(path, site, encoding, **dialect):
    rows = [[*HEADER, "年月"]]
    for day in _DATES:
        month = f"R{day.year - 2018}.{day.month}"
        rows += [[site, "灯油", "１０，０００", "ℓ", month], ["", "Ａ重油", "2 kL", "", month]]
    write_csv(path.with_suffix(".csv"), rows, encoding, **dialect)


def _months_across(path, site):
    rows = [
        ["令和7年度 エネルギー使用量調査票（架空）"],
        [],
        ["施設名", "燃料", "単位", "使用量", *[""] * 11, "合計"],
        ["", "", "", *MONTHS],
        [site, "灯油", "㍑", *[10000] * 12, 120000],
        ["", "重油", "kℓ", *[2] * 12, 24],
        ["※ 納品書の数量です"],
    ]
    write_xlsx(path.with_suffix(".xlsx"), rows, ["A3:A4", "B3:B4", "C3:C4", "D3:O3", "P3:P4", "A5:A6"])


def _activities_across(path, site):
    rows = [[f"施設名：{site}"], ["月", "灯油（L）", "灯油代（円）", "A 重油（L）"]]
    rows += [[month, 10000, 1100000, 2000] for month in MONTHS]
    write_xls(path.with_suffix(".xls"), [*rows, ["計", 120000, 13200000, 24000]])


def _sheet_for_each_fuel(path, site):
    def sheet(amount):
        return [["（単位：kL）"], ["納品日", "施設名", "購入量"], *([day, site, amount] for day in _DATES)]

    sheets = {"記入例": [HEADER, ["○○小学校", "灯油", 5, "L"]], "灯油": sheet(10), "A重油": sheet(2)}
    write_xlsx(path.with_suffix(".xlsx"), sheets)


def write_returns(folder):
    writers = [
        lambda path, site: _long(path, site, "utf-8-sig"),
        lambda path, site: _long(path, site, "utf-16", delimiter="\t"),
        _months_across,
        _activities_across,
        _sheet_for_each_fuel,
    ]
    folder.mkdir()
    for number in range(DEPARTMENTS):
        writers[number % len(writers)](folder / f"{number + 1:02}_架空第{number + 1}課", f"架空第{number + 1}施設")
    first = next(folder.glob("01_*"))
    (folder / f"{first.stem}_再送.csv").write_bytes(first.read_bytes())
    (folder / "送付状.pdf").write_bytes(b"%PDF-1.7\n")
    (folder / "Thumbs.db").write_bytes(b"\0")
    return folder
