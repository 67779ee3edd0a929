"""The fields of 第5表: credits, certificates, captured CO2 and carbon stocks (報告命令 第4条の2).

Credits and certificates are shown as acquired, before any cap, so that they agree with their serial numbers.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

from santei.engine import shk_caps, shk_offsets, subtotals
from santei.engine.shk_result import Step
from santei.forms.kit.layout import Fields, Value
from santei.forms.shk_case import Case
from santei.model.shk import Capture, CarbonStock, Certificate, Credit
from santei.model.text import grouped
from santei.rules import categories, suppliers
from santei.rules.credits import credit_kinds

_ORIGINS = {
    "domestic": "国内認証排出削減量",
    "overseas": "海外認証排出削減量",
    "certificate": "非化石電源二酸化炭素削減相当量",
}
_PURCHASES = {
    subtotals.ELECTRICITY: "他人から供給された電気",
    subtotals.RETAIL: "　うち小売供給の用に供する電気として供給されたもの",
    subtotals.HEAT: "他人から供給された熱",
}
_STOCKS = {"forest": "森林", "wood": "木材"}
_NO_KIND: Fields = {"kind": "", "credits": [], "total": None}


def offset_steps(case: Case) -> list[Step]:
    """Every usable credit, certificate and carbon stock, in full."""
    result = case.result
    offsets = shk_offsets.read(case.project, result.year, result.body, result.inventory.edition)
    return offsets.capped + offsets.free


def offset_fields(case: Case) -> dict[str, Value]:
    steps = offset_steps(case) if case.prints_adjusted else []
    kinds = {origin: _by_kind(steps, origin) for origin in (*_ORIGINS, "kyoto")}
    kyoto = [step for members in kinds["kyoto"].values() for step in members]
    return {
        "credit_totals": [
            {"origin": label, "kind": kind, "total": abs(_whole(members))}
            for origin, label in _ORIGINS.items()
            for kind, members in kinds[origin].items()
        ],
        # The first row of the 2011 table is that of the Kyoto credits.
        "domestic_totals": [
            {"number": number, "kind": kind, "total": abs(_whole(members))}
            for number, (kind, members) in enumerate((kinds["domestic"] | kinds["overseas"]).items(), 2)
        ],
        "kyoto_credits": _credit_rows(kyoto),
        "kyoto_total": _whole(kyoto) if kyoto else None,
        "domestic_kinds": _credit_tables(kinds["domestic"]),
        "overseas_kinds": _credit_tables(kinds["overseas"]),
        "certificates": _certificate_rows(case, steps),
        "purchases": _purchase_rows(case) if any(kinds.values()) and case.result.filer.duties["energy"].due else [],
        "has_carbon_stock": case.result.inventory.edition.feature("carbon_stock") is not None,
        **_stock_fields(steps),
    }


def credit_totals(steps: Sequence[Step]) -> dict[str, int]:
    kinds = (_by_kind(steps, origin) for origin in (*_ORIGINS, "kyoto"))
    return {kind: abs(_whole(members)) for found in kinds for kind, members in found.items()}


def stock_totals(steps: Sequence[Step]) -> dict[str, int]:
    kinds = {label: [step for step in steps if step.key == key] for key, label in _STOCKS.items()}
    return {label: _whole(members) for label, members in kinds.items() if members}


def _whole(steps: Iterable[Step]) -> int:
    """Whole tonnes by which the steps lower a figure."""
    return int(-sum(step.tonnes for step in steps))


def _by_kind(steps: Iterable[Step], origin: str) -> dict[str, list[Step]]:
    kinds: dict[str, list[Step]] = {}
    for step in steps:
        kind = credit_kinds().get(step.record.kind) if isinstance(step.record, Credit | Certificate) else None
        if kind and kind.origin == origin:
            kinds.setdefault(kind.name + ("（他者へ移転した量）" if step.key == "sold" else ""), []).append(step)
    return kinds


def _credit_rows(steps: Iterable[Step]) -> list[Fields]:
    return [
        {"serials": step.basis, "date": step.record.date, "tonnes": grouped(abs(step.tonnes))}
        for step in steps
        if isinstance(step.record, Credit)
    ]


def _credit_tables(kinds: Mapping[str, list[Step]]) -> list[Fields]:
    tables: list[Fields] = [
        {"kind": kind, "credits": _credit_rows(members), "total": abs(_whole(members))}
        for kind, members in kinds.items()
    ]
    return tables or [_NO_KIND]


def _certificate_rows(case: Case, steps: Iterable[Step]) -> list[Fields]:
    national = suppliers.national_average(case.result.year, case.project.supplier_tables)
    average = national.text if national else ""
    return [
        {
            "kind": step.label,
            "kwh": grouped(certificate.kwh or 0),
            "factor": average if certificate.average_factor is None else grouped(certificate.average_factor),
            "rate": grouped(certificate.correction_rate or 0),
            "tonnes": _whole([step]),
        }
        for step in steps
        if isinstance(certificate := step.record, Certificate)
    ]


def _purchase_rows(case: Case) -> list[Fields]:
    basic, adjusted = (shk_caps.room(case.result.inventory.subtotals, adjusted) for adjusted in (False, True))
    return [
        {"kind": label, "basic": int(basic[key]), "adjusted": int(adjusted[key])} for key, label in _PURCHASES.items()
    ]


def _stock_fields(steps: Sequence[Step]) -> dict[str, Value]:
    totals = stock_totals(steps)
    return {
        "stocks": [
            {
                "kind": _STOCKS[step.key],
                "name": stock.name,
                "species": stock.species,
                "volume_start": grouped(stock.volume_start or 0),
                "volume_end": grouped(stock.volume_end or 0),
                "tonnes": _whole([step]),
            }
            for step in steps
            if isinstance(stock := step.record, CarbonStock)
        ],
        **{f"{key}_total": totals.get(label) for key, label in _STOCKS.items()},
    }


def capture_fields(
    deductions: Mapping[str, list[Step]], printed: Collection[str], name_sites: bool = False
) -> dict[str, Value]:
    steps = [step for key in printed for step in deductions.get(key, ()) if step.key == "capture"]
    return {
        "captures": [
            {
                "kind": categories.label(capture.category) + (f"\n（{capture.site}）" if name_sites else ""),
                "captured_by": "\n".join(filter(None, (capture.captured_by, capture.use))),
                "date": capture.date,
                "tonnes": int(capture.tonnes or 0),
                "deducted": _whole([step]),
            }
            for step in steps
            if isinstance(capture := step.record, Capture)
        ],
        "captured": _whole(steps) if steps else None,
    }
