"""The municipal total divided by department, site or source."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from santei.engine.calculator import Calculator
from santei.engine.result import Inventory, Line, total_of
from santei.i18n import _, pick
from santei.rules.catalogue import catalogue
from santei.rules.editions import known_years
from santei.rules.terms import categories_of


@dataclass(frozen=True)
class Share:
    name: str
    tco2e: Fraction
    lines: list[Line]


def _divide(lines: Iterable[Line], name_of: Callable[[Line], str]) -> list[Share]:
    """The largest first."""
    groups: defaultdict[str, list[Line]] = defaultdict(list)
    for line in lines:
        groups[name_of(line)].append(line)
    shares = (Share(name, total_of(found), found) for name, found in groups.items())
    return sorted(shares, key=lambda share: (-share.tco2e, share.name))


def department_of(calculator: Calculator, site: str) -> str:
    """A site with no department stands under its body, if that files apart."""
    return calculator.site(site).department.strip() or calculator.body_of(site) or _("(No department)")


def source_label(activity: str) -> str:
    """One incinerator is two activities with like names, so those say which gases they stand for."""
    row = catalogue().activities.rows.get(activity)
    if row is None or row.topic != "incineration":
        return row.label if row else activity
    gases = sorted(categories_of(activity, known_years()[-1], "municipal"))
    return pick(f"{row.name}({'・'.join(gases).upper()})", row.name_en)


def by_department(calculator: Calculator, inventory: Inventory) -> list[Share]:
    departments = {site: department_of(calculator, site) for site in inventory.sites}
    return _divide(inventory.lines(), lambda line: departments[line.site])


def by_site(inventory: Inventory) -> list[Share]:
    return _divide(inventory.lines(), lambda line: line.site)


def by_source(inventory: Inventory) -> list[Share]:
    return _divide(inventory.lines(), lambda line: source_label(line.rate.activity))


def per_floor_area(calculator: Calculator, share: Share) -> Fraction | None:
    """A site's kg-CO2 for each m2, or None if its floor area is not known."""
    area = calculator.site(share.name).floor_area
    return share.tco2e * 1000 / Fraction(area) if area and area > 0 else None
