"""The items of 様式第1 in the form's order, each under a Japanese name. They are the very values that are printed."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from santei.forms.kit import layout
from santei.forms.kit.dates import era_date
from santei.forms.shk_case import Case
from santei.forms.shk_fields import report_fields

_FIGURE = re.compile(r"-?[0-9,]+(?:\.[0-9]+)?")

# The names are typed into users' workbooks, so one that is here stays for ever. An empty one is not an item.
_NAMES = {
    **dict.fromkeys(("form_number", "form_title", "sender_role", "seal", "energy_act", "unit"), ""),
    **dict.fromkeys(("stood_in", "unallocated"), ""),
    **dict.fromkeys(("sender_address", "sender_address_kana", "sender_name", "sender_kana"), ""),
    "filing_date": "提出日",
    "addressees": "提出先",
    "corporate_number": "法人番号",
    "emitter_code": "特定排出者コード",
    "energy_number": "省エネ法の番号",
    "energy_class": "指定区分",
    "name": "名称",
    "kana": "名称ふりがな",
    "previous_name": "前回の名称",
    "address": "所在地",
    "address_kana": "所在地ふりがな",
    "prefecture_code": "都道府県コード",
    "trademark": "商標又は商号",
    "industry": "事業の名称",
    "industry_code": "事業コード",
    "minister": "所管大臣",
    "employees": "従業員数",
    "withheld": "権利利益の保護の請求",
    "informed": "関連情報の提供",
    "contact_department": "担当部署",
    "contact_name": "担当者氏名",
    "contact_kana": "担当者ふりがな",
    "contact_phone": "電話番号",
    "year": "排出年度",
    "energy": "エネルギー起源CO2",
    "energy_without_waste": "エネルギー起源CO2(廃棄物を除く)",
    "energy_fuel": "エネルギー起源CO2(燃料)",
    "energy_waste": "エネルギー起源CO2(廃棄物)",
    "energy_indirect": "エネルギー起源CO2(電気・熱)",
    "before_allocation": "エネルギー起源CO2(配分前)",
    "non_energy": "非エネルギー起源CO2",
    "non_energy_heat_recovery": "非エネルギー起源CO2(熱回収)",
    "waste_use": "非エネルギー起源CO2(原燃料使用)",
    "ch4": "メタン",
    **{gas: gas.upper() for gas in ("n2o", "hfc", "pfc", "sf6", "nf3")},
    "adjusted": "調整後排出量",
    "basic": "基礎排出量",
    "number": "番号",
    "factor": "係数",
    "basis": "根拠",
    "scope": "適用範囲",
    "energy_type": "種類",
    "gas": "区分",
    "description": "内容",
    "origin": "区分",
    "kind": "種別",
    "total": "合計量",
    "serials": "識別番号",
    "date": "年月日",
    "tonnes": "量",
    "kwh": "電力量",
    "rate": "補正率",
    "captured_by": "回収した者と処理の方法",
    "deducted": "控除した量",
    "captured": "回収による控除の合計量",
    "species": "樹種",
    "volume_start": "期首の蓄積",
    "volume_end": "期末の蓄積",
    "forest_total": "森林の合計量",
    "wood_total": "木材の合計量",
    "kyoto_total": "京都クレジットの合計量",
    "industries": "事業分類",
    "sites": "事業所",
    "methods": "算定方法",
    "basic_factors": "係数",
    "electricity_basic": "電気の係数",
    "electricity_adjusted": "電気の調整後係数",
    "gas_basic": "都市ガスの係数",
    "gas_adjusted": "都市ガスの調整後係数",
    "heat_basic": "熱の係数",
    "heat_adjusted": "熱の調整後係数",
    "credit_totals": "削減量の合計",
    "domestic_totals": "削減量の合計",
    "domestic_kinds": "国内削減量",
    "overseas_kinds": "海外削減量",
    "kyoto_credits": "京都クレジット",
    "credits": "明細",
    "certificates": "非化石証書",
    "purchases": "電気と熱",
    "captures": "回収",
    "stocks": "炭素蓄積",
}

ItemValue = str | int | Decimal | None


@dataclass(frozen=True)
class Item:
    section: str
    name: str  # 名称, 事業所2.メタン
    value: ItemValue
    unit: str = ""
    used: bool = True  # False in a row or table that this report leaves empty

    @property
    def text(self) -> str:
        return written(self.value)


def written(value: ItemValue) -> str:
    if isinstance(value, Decimal):
        return f"{value:,f}"
    return f"{value:,}" if isinstance(value, int) else value or ""


def items(case: Case) -> list[Item]:
    """A year whose layout is not known follows today's."""
    found: dict[tuple[str, str], Item] = {}
    for slot in layout.slots(f"shk-report-{case.form or 'current'}", report_fields(case)):
        if name := _NAMES[slot.name]:
            rows = "".join(f"{_NAMES[key]}{number}." for key, number in slot.rows)
            item = Item(slot.section or "表紙", rows + name, _value(slot), slot.unit, slot.used)
            for part in _parts(case, slot.name, item):
                found.setdefault((part.section, part.name), part)
    return list(found.values())


def _value(slot: layout.Slot) -> ItemValue:
    match value := slot.value:
        case bool():
            return "有" if value else "無"
        case datetime.date():
            return era_date(value)
        case int():
            return value
        case str() if slot.unit and _FIGURE.fullmatch(value):
            return Decimal(value.replace(",", ""))
        case str():
            return value.strip() or None
    return None


def _parts(case: Case, field: str, item: Item) -> Iterator[Item]:
    """What the paper prints in one box and a screen asks for in several."""
    filer, forms = case.filer, case.details.forms
    if field == "address":
        code, _break, address = str(item.value or "").partition("\n")
        yield replace(item, name=item.name.replace("所在地", "郵便番号"), value=code.removeprefix("〒") or None)
        yield replace(item, value=address or None)
    elif field == "addressees":
        yield replace(item, value="、".join(case.addressees) or None)
        people = {
            "代表者の役職": filer.representative_title,
            "代表者氏名": filer.representative,
            "代表者ふりがな": filer.representative_kana,
            "代理人": forms.agent,
        }
        yield from (replace(item, name=name, value=value or None) for name, value in people.items())
    elif field == "employees":
        yield replace(item, value=case.details.employees, unit="人")
    elif field == "filing_date" and forms.filing_date is None:
        yield replace(item, value=None)
    else:
        yield item
