"""A small fictitious municipality whose totals can be worked out in the head."""

from decimal import Decimal

from msgspec.structs import replace

from santei.model.municipal import Plan
from support import filers

FILER = replace(filers.FILER, name="架空町", municipality=True)
PLAN = Plan("", 2013, 2033, Decimal(50))


def power(kwh, factor, year, site="役場"):
    return filers.electricity(kwh, factor, site, year=year)


def project(*entries, plan=PLAN, sites=()):
    return replace(filers.project(entries, 2025, sites, FILER), plan=plan)


def two_years(**details):
    """1,000 t in 2013 and 640 t in 2025: 200 t less by use, and 160 t less by the factor."""
    return project(power(2_000_000, "0.0005", 2013), power(1_600_000, "0.0004", 2025), **details)
