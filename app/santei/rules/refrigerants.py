"""The numbers of the refrigerant leak report. Its GWPs are not those of the other schemes."""

from dataclasses import dataclass
from functools import cache

from santei.i18n import pick
from santei.rules.catalogue import Substance, catalogue
from santei.rules.factors import Factor
from santei.rules.tables import rows_of

ORDINANCE = "フロン類算定漏えい量等の報告等に関する命令"

_FLUOROCARBONS = ("CFC-", "HCFC-", "HFC-")  # フロン排出抑制法施行規則 第1条第3項


@dataclass(frozen=True)
class Gwp:
    factor: Factor
    standing: str  # in a word or two: from the notice, derived, ...
    confirmed: bool  # known to be the value in the ministers' notice


@cache
def _numbers() -> dict[str, str]:
    """Refrigerant numbers by the catalogue's name for the substance: R-22 for HCFC-22."""
    return {
        catalogue().find_substance(row["refrigerant"]).name: row["refrigerant"] for row in rows_of("refrigerants/gwps")
    }


def listed() -> list[str]:
    return list(_numbers().values())


def number_of(substance: Substance) -> str:
    return _numbers().get(substance.name, substance.name)


def is_fluorocarbon(substance: Substance) -> bool:
    """Whether it is, or holds, one of the フロン類. CO2, ammonia and pure HFOs are not."""
    names = (substance.name, *(name for name, _share in substance.components))
    return substance.name in _numbers() or any(name.startswith(_FLUOROCARBONS) for name in names)


def gwp(refrigerant: str, year: int) -> Gwp | None:
    for row in rows_of("refrigerants/gwps"):
        if row["refrigerant"] == refrigerant and year in row.years:
            kind = next(one for one in rows_of("refrigerants/standings") if one["standing"] == row["standing"])
            factor = Factor.of(f"GWP ({refrigerant})", row["gwp"], "", pick(kind["source"], kind["source_en"]))
            return Gwp(factor, pick(kind["name"], kind["name_en"]), kind["confirmed"] == "yes")
    return None


def first_year() -> int:
    return min(row.years.start for row in rows_of("refrigerants/factors"))


def threshold(whose: str, year: int) -> Factor:
    """`whose` is "filer" or "site"."""
    row = next(
        row for row in rows_of("refrigerants/factors") if row["id"] == f"threshold.{whose}" and year in row.years
    )
    return Factor.from_row(row)
