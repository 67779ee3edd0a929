"""The columns of a ledger and of a site list: the public names, and what else people call them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import msgspec

from santei.exchange.marks import without_controls
from santei.i18n import _, pick
from santei.model.entry import Entry, MethodRun
from santei.model.parse import ParseError, as_text, is_blank, parse_month, parse_number, parse_year, parse_yes_no

_SPREADSHEET_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")


def parse_text(value: object) -> str:
    return without_controls(as_text(value))


def parse_name(value: object) -> str:
    name = "" if is_blank(value) else parse_text(value)
    if _SPREADSHEET_ERROR.fullmatch(name):
        raise ParseError(_("“{value}” is a spreadsheet error. Mend the formula, or type the name.").format(value=name))
    return re.sub(r"\s*[\r\n\t]\s*", " ", name)


def _parse_flag(value: object) -> bool:
    return bool(parse_yes_no(value))


def _parse_method(value: object) -> MethodRun | None:
    try:
        return None if is_blank(value) else msgspec.json.decode(as_text(value), type=MethodRun)
    except msgspec.DecodeError:
        raise ParseError(_("This cell must stay as Santei exported it. Restore it, or empty it.")) from None


@dataclass(frozen=True)
class Column:
    key: str  # the field of the record
    header: str
    header_en: str
    aliases: str = ""  # separated by spaces
    parse: Callable[[object], object] = parse_name

    @property
    def label(self) -> str:
        return pick(self.header, self.header_en)

    @property
    def names(self) -> list[str]:
        """The public names come first, and win when two columns of a file claim one field."""
        return [self.header, self.header_en, *self.aliases.split()]


_SITE_NAMES = (
    "事業所名 事業所名称 施設名 施設名称 施設 対象施設 拠点 拠点名 工場 工場名 学校名 学校 店舗 店舗名 建物名 "
    "農場 農場名 事業場 事業場名 使用場所 sitename facility facilityname plant"
)
_SITE_CODES = "施設コード 施設番号 事業所番号 施設ID 施設No 拠点コード facilitycode siteid"

LEDGER = (
    Column("site", "事業所", "Site", _SITE_NAMES),
    Column(
        "activity",
        "活動",
        "Activity",
        "活動名 活動項目 活動の種類 エネルギー種別 エネルギーの種類 エネルギー種類 エネルギー種 エネルギー 燃料種別 "
        "燃料の種類 燃料種類 燃料種 燃料名 燃料 油種 調査項目 項目 項目名 品目 品名 fuel fueltype energy source item",
    ),
    Column(
        "quantity",
        "数量",
        "Quantity",
        "使用量 活動量 消費量 購入量 給油量 実績値 実績 処理量 焼却量 量 値 amount qty usage consumption value",
        parse_number,
    ),
    Column("unit", "単位", "Unit", "units uom"),
    Column("year", "年度", "Fiscal year", "対象年度 実績年度 使用年度 fy", parse_year),
    Column(
        "month",
        "年月",
        "Month",
        "対象年月 使用年月 月 対象月 使用月 月分 年月日 日付 使用日 給油日 購入日 納品日 検針月 検針日 "
        "請求年月 請求月 利用年月 利用月 実績年月 実績月 計上月 期間 使用期間 対象期間 date period yearmonth yyyymm",
        parse_month,
    ),
    Column("kind", "区分", "Kind", "種別 種類 type category"),
    Column(
        "supplier",
        "供給事業者",
        "Supplier",
        "供給事業者名 電気事業者 電気事業者名 小売電気事業者 電力会社 電力会社名 契約電力会社 契約電力会社名 "
        "ガス事業者 ガス会社 供給会社 供給者 契約先 購入先 provider retailer",
    ),
    Column("menu", "メニュー", "Menu", "メニュー名 料金メニュー 契約メニュー"),
    Column("equipment", "設備", "Equipment", "設備名 設備の種類 使用設備"),
    Column("substance", "物質", "Substance", "物質名 冷媒 冷媒名 冷媒番号 冷媒の種類 冷媒種類 refrigerant"),
    Column("recovered", "回収量", "Recovered", "", parse_number),
    Column("heat_recovery", "熱回収", "Heat recovery", "熱回収の有無", parse_yes_no),
    Column("factor", "排出係数", "Emission factor", "基礎排出係数 factor", parse_number),
    Column("adjusted_factor", "調整後排出係数", "Adjusted factor", "", parse_number),
    Column("heat_value", "単位発熱量", "Heat value", "発熱量", parse_number),
    Column("factor_basis", "係数の根拠", "Factor basis", "排出係数の根拠 根拠 basis", parse_text),
    Column("days", "日数", "Days", "飼養日数 使用日数", parse_number),
    Column("months", "月数", "Months", "使用月数", parse_number),
    Column("correction", "訂正", "Correction", "", _parse_flag),
    Column("asset", "機器番号", "Asset", "機器管理番号"),
    Column("link", "整備番号", "Link"),
    Column("note", "備考", "Note", "メモ 摘要 注記 コメント notes remarks comment memo", parse_text),
    Column("method", "独自算定", "Own method", "", _parse_method),
)
# Read, but never written: they only help to find an entry's site and year.
HELPERS = (
    Column("site_code", "事業所コード", "Site code", _SITE_CODES),
    Column("calendar_year", "年", "Year", "暦年 西暦 calendaryear", parse_year),
)
SITE_LIST = (
    Column("name", "事業所", "Site", f"{_SITE_NAMES} 名称 name"),
    Column("kana", "ふりがな", "Kana", "フリガナ よみがな 名称カナ 施設名カナ"),
    Column("code", "事業所コード", "Site code", f"{_SITE_CODES} コード 管理番号 code id"),
    Column("department", "所管部署", "Department", "部署 部署名 所管 所管課 担当課 担当部署 課名 部局 所属"),
    Column("facility_type", "施設の種類", "Facility type", "施設種別 施設分類 施設区分 施設用途"),
    Column("postal_code", "郵便番号", "Postal code", "〒 zip postcode"),
    Column("address", "所在地", "Address", "住所 所在地住所"),
    Column("prefecture", "都道府県", "Prefecture", "都道府県名"),
    Column("city", "市区町村", "City", "市区町村名 市町村 市町村名"),
    Column("floor_area", "延床面積", "Floor area", "延べ床面積 延べ面積 床面積"),
    Column("industry", "産業分類コード", "Industry code", "細分類番号 事業コード 業種コード 産業分類"),
    Column("energy_number", "指定工場等番号", "Energy number", "エネルギー管理指定工場等番号 指定工場番号"),
    Column("contact", "担当者", "Contact", "担当者名"),
    Column("phone", "電話番号", "Phone", "電話 tel telephone telephonenumber"),
)
ENTRY_COLUMNS = {column.key: column for column in (*LEDGER, *HELPERS)}
SITE_COLUMNS = {column.key: column for column in SITE_LIST}


def ledger_row(entry: Entry) -> list[object]:
    """An entry under the headers of LEDGER, in a form that imports again unchanged. None is an empty cell."""
    spelled = {
        "month": f"{entry.calendar_year}年{entry.month}月" if entry.month else None,
        "heat_recovery": {True: "有", False: "無", None: None}[entry.heat_recovery],
        "correction": "有" if entry.correction else None,
        "method": msgspec.json.encode(entry.method).decode() if entry.method else None,
    }
    return [spelled.get(column.key, getattr(entry, column.key)) for column in LEDGER]
