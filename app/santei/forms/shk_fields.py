"""The fields of 様式第1, for both editions of its layout."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from santei.engine import shk, shk_tables
from santei.engine.shk_cells import OLD_FORM, TOGETHER
from santei.engine.shk_result import SupplierUse
from santei.forms.heading import contact_fields, postal_address
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.kit.layout import Fields, Value
from santei.forms.shk_case import Case
from santei.forms.shk_offset_fields import capture_fields, offset_fields
from santei.model.filer import Filer, Industry, Site
from santei.rules import categories, offices
from santei.rules.factors import Factor
from santei.rules.suppliers import UNITS

TITLE = "温室効果ガス算定排出量等の報告書"

# The cells that add up categories. A 別紙 shows fuels and purchased energy together (報告命令 第4条第6項).
_OLD_CELLS = {"energy": categories.DUTIES["energy"], "waste_use": ("non_energy_heat_recovery",)}
_FILER_CELLS = {key: (key,) for key in categories.SHK} | _OLD_CELLS
_SITE_CELLS = {key: parts for key, parts in _FILER_CELLS.items() if key not in TOGETHER} | {
    "energy_without_waste": TOGETHER
}
ENERGIES = {"electricity": "電気", "gas": "都市ガス", "heat": "熱"}
_SITES_NAMED = 10


def report_fields(case: Case) -> dict[str, Value]:
    result, filer, forms = case.result, case.filer, case.details.forms
    printed = case.printed(result.filer)
    uses = shk_tables.supplier_uses(result) if case.prints_adjusted and result.filer.duties["energy"].due else []
    basic_uses = [] if case.stood_in else uses
    apart = int(shk.unallocated(result.deductions, result.inventory)) if "energy_fuel" in printed else 0
    employees = case.details.employees
    old = case.form == OLD_FORM
    return {
        **case.heading("様式第１（第４条関係）", TITLE, "報告者"),
        **_identity(filer),
        **contact_fields(filer.contact),
        "corporate_number": filer.corporate_number,
        "emitter_code": filer.emitter_code,
        "trademark": filer.trademark if filer.franchisor else "",
        "minister": filer.industry.minister,
        "employees": "" if employees is None else f"{employees:,}人",
        "withheld": bool(forms.withholdings),
        "informed": any(sheet.filled for sheet in forms.information),
        "year": era_fiscal_year(result.year),
        "energy_act": f"エネルギーの使用の合理化{'' if old else '及び非化石エネルギーへの転換等'}に関する法律",
        "stood_in": _stood_in(case),
        "unallocated": f"{apart:,}" if apart else "",
        **_cells(_FILER_CELLS, result.filer.tco2e, result.filer.before_allocation, printed),
        "industries": [
            {
                "number": number,
                **_industry(total.industry),
                "minister": total.industry.minister,
                **_cells(_FILER_CELLS, total.tco2e, total.before_allocation, printed),
            }
            for number, total in enumerate(case.industries, 1)
        ],
        "adjusted": int(result.adjusted_tco2e) if case.prints_adjusted else None,
        **{f"{energy}_basic": _factor_rows(basic_uses, energy, adjusted=False) for energy in ENERGIES},
        **{f"{energy}_adjusted": _factor_rows(uses, energy, adjusted=True) for energy in ENERGIES},
        "methods": _methods(case, None, printed),
        **offset_fields(case),
        **capture_fields(result.deductions, printed, name_sites=True),
        "sites": [_site_fields(case, name, number) for name, number in case.site_numbers.items()],
    }


def _stood_in(case: Case) -> str:
    """What the form leaves to the 省エネ法 report."""
    if not case.stood_in:
        return ""
    return "エネルギー起源CO2" + ("" if case.prints_adjusted else "及び調整後温室効果ガス排出量")


def _site_fields(case: Case, name: str, number: int) -> Fields:
    result, site, forms = case.result, case.site(name), case.details.forms
    figures = result.sites[name]
    printed = case.printed(figures)
    uses = shk_tables.supplier_uses(result, name) if "energy_fuel" in printed else []
    rows = [
        {"energy_type": label, "unit": UNITS[energy], **_factor(use, use.basic)}
        for energy, label in ENERGIES.items()
        for use in uses
        if use.energy == energy
    ]
    return {
        "number": number,
        **_identity(site),
        "energy_class": site.energy_class.strip("第種"),
        **contact_fields(site.contact),
        "prefecture_code": offices.prefecture_code(site.address.prefecture),
        "withheld": any(request.site == name for request in forms.withholdings),
        "informed": any(sheet.site == name and sheet.filled for sheet in forms.information),
        **_cells(_SITE_CELLS, figures.tco2e, figures.before_allocation, printed),
        "basic_factors": rows,
        "electricity_basic": [_factor(use, use.basic) for use in uses if use.energy == "electricity"],
        "methods": _methods(case, name, printed),
        **capture_fields(shk.site_deductions(result.deductions, result.inventory, name), printed),
    }


def _identity(record: Filer | Site) -> dict[str, Value]:
    return {
        "name": record.name,
        "kana": record.kana,
        "previous_name": record.previous_name,
        "address": postal_address(record.address),
        "address_kana": record.address.kana,
        "energy_number": record.energy_number,
        **_industry(record.industry),
    }


def _industry(industry: Industry) -> dict[str, Value]:
    return {"industry": industry.name, "industry_code": industry.code}


def _cells(
    cells: Mapping[str, Sequence[str]],
    tco2e: Mapping[str, Fraction],
    before_allocation: Fraction | None,
    printed: Collection[str],
) -> dict[str, Value]:
    """Whole tonnes, cut once from the exact sum. A gas with no duty is blank."""
    fields: dict[str, Value] = {
        name: int(sum(tco2e[part] for part in parts)) if parts[0] in printed else None for name, parts in cells.items()
    }
    shown = before_allocation is not None and "energy_fuel" in printed
    return fields | {"before_allocation": int(before_allocation or 0) if shown else None}


def _factor(use: SupplierUse, factor: Factor) -> dict[str, Value]:
    named = use.supplier in factor.provision
    return {"factor": factor.text, "basis": factor.provision if named else f"{use.supplier}　{factor.provision}"}


def _factor_rows(uses: list[SupplierUse], energy: str, adjusted: bool) -> list[Fields]:
    return [
        _factor(use, use.adjusted if adjusted else use.basic) | {"scope": _some_of(use.sites)}
        for use in uses
        if use.energy == energy
    ]


def _some_of(sites: Sequence[str]) -> str:
    """The calculation statement has the whole list."""
    return "、".join(sites) if len(sites) <= _SITES_NAMED else f"{'、'.join(sites[:3])}ほか{len(sites) - 3:,}事業所"


def _methods(case: Case, site: str | None, printed: Collection[str]) -> list[Fields]:
    return [
        {
            "gas": case.label(method.category),
            "description": method.description + ("" if site else f"\n（適用範囲：{_some_of(method.sites)}）"),
        }
        for method in shk_tables.differing_methods(case.result, site)
        if method.category in printed
    ]
