"""The kinds of credit and certificate that the SHK report knows."""

from dataclasses import dataclass
from functools import cache

from santei.rules.catalogue import Named
from santei.rules.names import Index
from santei.rules.tables import read_table


@dataclass(frozen=True)
class CreditKind(Named):
    origin: str  # "domestic", "overseas", "kyoto", or "certificate" for 非化石証書
    offsets: str  # "electricity" or "heat" if it is capped at the CO2 of that purchase
    years: range


@cache
def credit_kinds() -> Index[CreditKind]:
    return Index(
        (
            row["kind"],
            (*row.items_of("aliases"), row["name_en"]),
            CreditKind(row["kind"], row["name_en"], row["origin"], row["offsets"], row.years),
        )
        for row in read_table("law/credits")
    )


def kinds_for(year: int, certificates: bool = False) -> list[CreditKind]:
    kinds = credit_kinds().rows.values()
    return [kind for kind in kinds if year in kind.years and (kind.origin == "certificate") == certificates]
