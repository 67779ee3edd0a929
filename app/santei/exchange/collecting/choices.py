"""The drop-down lists of a department's workbook."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from santei.exchange.collecting.requests import Request, can_be_asked
from santei.model.project import Project
from santei.rules import suppliers, terms
from santei.rules.catalogue import catalogue

_EVERYDAY = ("electricity", "fuel", "heat", "vehicles")  # topics


class Choices(NamedTuple):
    key: str  # of the column
    names: tuple[str, ...]
    rows: list[int]  # counted from the first under the header


def energy_of(activity: str, year: int) -> str:
    return terms.energy_of(activity, year) if activity in catalogue().activities.rows else ""


def lists(project: Project, year: int, request: Request, height: int) -> Iterator[Choices]:
    """A prefilled row gets the units, suppliers and menus of its own activity; a spare row gets them all."""
    rows: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    used = [row.pattern for row in request.rows]
    named = {energy: _suppliers(project, energy, year, request) for energy in terms.PURCHASED}
    for number, entry in enumerate(used):
        if activity := catalogue().activities.get(entry.activity):
            rows["unit", activity.units].append(number)
        if energy := energy_of(entry.activity, year):
            rows["supplier", named[energy]].append(number)
            menus = (
                suppliers.menu_names(energy, entry.supplier, year, project.supplier_tables) if entry.supplier else []
            )
            rows["menu", tuple(menus)].append(number)
        rows["heat_recovery", ("有", "無")].append(number)
    known, present = catalogue().activities.rows, {entry.activity for entry in used}
    activities = [
        name for name, one in known.items() if (one.topic in _EVERYDAY or name in present) and can_be_asked(name, year)
    ]
    spare = {
        "site": request.sites,
        "activity": activities,
        "kind": [kind.name for name in activities for kind in terms.kinds_of(name, year)],
        "equipment": [equipment for name in activities for equipment in terms.equipment_of(name, year)],
        "unit": [unit for name in activities for unit in known[name].units],
        "supplier": [name for names in named.values() for name in names],
        "heat_recovery": ["有", "無"],
    }
    for key, names in spare.items():
        rows[key, tuple(dict.fromkeys(names))] += range(len(used), height)
    return (Choices(key, names, numbers) for (key, names), numbers in rows.items() if names)


def _suppliers(project: Project, energy: str, year: int, request: Request) -> tuple[str, ...]:
    """The department's own come first: the table has hundreds."""
    own = (row.pattern.supplier for row in request.rows if energy_of(row.pattern.activity, year) == energy)
    return tuple(dict.fromkeys(filter(None, (*own, *suppliers.supplier_names(energy, year, project.supplier_tables)))))
