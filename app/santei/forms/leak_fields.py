"""The leak report's figures and names, as the fields of its two forms."""

import datetime
from collections.abc import Sequence

from santei.engine.calculator import Calculator
from santei.engine.leak import details_of
from santei.engine.leak_result import Leak, LeakResult, by, kilograms, tonnes
from santei.forms.heading import contact_fields, heading_fields, postal_address
from santei.forms.kit.dates import era_fiscal_year
from santei.forms.kit.layout import Value
from santei.model.filer import Filer, Industry
from santei.model.text import grouped
from santei.rules import offices

TITLE = "フロン類算定漏えい量等の報告書"

Fields = dict[str, Value]


def filer_of(calculator: Calculator, result: LeakResult) -> Filer:
    return calculator.project.filer_of(result.body)


def industries(calculator: Calculator, body: str) -> list[Industry]:
    """The filer's businesses, the main one first (命令 第4条第2項第2号)."""
    sites = (site for site in calculator.project.sites if calculator.body_of(site.name) == body)
    every = [
        calculator.project.filer_of(body).industry,
        *sorted((site.industry for site in sites), key=lambda one: one.code),
    ]
    found: dict[str, Industry] = {}
    for number, industry in enumerate(every):
        if industry.code or industry.name or not number:
            found.setdefault(industry.code or industry.name, industry)
    return list(found.values())


def ministers(calculator: Calculator, body: str) -> list[str]:
    """Every minister in charge of one of the businesses (命令 第4条第4項)."""
    return [one.minister for one in offices.addressees(industries(calculator, body), datetime.date.max)]


def _amounts(leaks: Sequence[Leak]) -> Fields:
    """Tonnes are cut once, from their own exact sum. Kilograms keep their grams, so that the row multiplies out."""
    kg = kilograms(leaks)
    tenths = (kg * 10).denominator == 1
    return {"kg": grouped(kg, 1, pad=True) if tenths else grouped(kg, 3), "tonnes": int(tonnes(leaks))}


def _by_refrigerant(leaks: Sequence[Leak]) -> list[Fields]:
    return [
        {"refrigerant": name, "gwp": grouped(alike[0].gwp.factor.value), **_amounts(alike)}
        for name, alike in by(leaks, lambda leak: leak.refrigerant).items()
    ]


def _by_prefecture(result: LeakResult) -> list[Fields]:
    return [
        {"prefecture": name or "（未入力）", "refrigerants": _by_refrigerant(leaks), "tonnes": int(tonnes(leaks))}
        for name, leaks in result.prefectures.items()
    ]


def _site(calculator: Calculator, result: LeakResult, number: int, name: str) -> Fields:
    site, leaks = calculator.site(name), result.sites[name]
    industry = site.industry_under(filer_of(calculator, result))
    return {
        "number": number,
        "name": name,
        "kana": site.kana,
        "address": postal_address(site.address),
        "address_kana": site.address.kana,
        "prefecture_code": offices.prefecture_code(site.address.prefecture),
        "industry": industry.name,
        "industry_code": industry.code,
        "refrigerants": _by_refrigerant(leaks),
        "total": int(tonnes(leaks)),
    }


def _identity(filer: Filer, result: LeakResult) -> Fields:
    identity: Fields = {"year": era_fiscal_year(result.year), "name": filer.name, "leak_code": filer.leak_code}
    return identity | contact_fields(filer.contact)


def report_fields(calculator: Calculator, result: LeakResult) -> Fields:
    filer, details = filer_of(calculator, result), details_of(calculator.project, result.year, result.body)
    addressees = [name.strip() for name in details.addressee.split("、") if name.strip()]
    main, *others = industries(calculator, result.body)
    return {
        **heading_fields(
            "様式第１（第４条関係）",
            TITLE,
            filer,
            addressees or ministers(calculator, result.body),
            details.filing_date,
        ),
        **_identity(filer, result),
        "kana": filer.kana,
        "address": postal_address(filer.address),
        "address_kana": filer.address.kana,
        "trademark": filer.trademark if filer.franchisor else "",
        "industry": main.name,
        "industry_code": main.code,
        "minister": main.minister,
        "informed": details.attach_information,
        "total": int(result.total_tco2e),
        "refrigerants": _by_refrigerant(result.leaks),
        "prefectures": _by_prefecture(result),
        "businesses": [{"code": one.code, "industry": one.name, "minister": one.minister} for one in (main, *others)],
        "sites": [_site(calculator, result, number, name) for number, name in enumerate(result.listed_sites, 1)],
    }


def information_fields(calculator: Calculator, result: LeakResult) -> Fields:
    texts = details_of(calculator.project, result.year, result.body).information
    written: Fields = {name: getattr(texts, name) for name in texts.__struct_fields__}
    return _identity(filer_of(calculator, result), result) | written
