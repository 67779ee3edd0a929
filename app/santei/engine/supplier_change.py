"""What loading or removing a table of supplier factors would change."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from santei.engine import municipal, shk
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO
from santei.i18n import _
from santei.model.project import Project
from santei.model.suppliers import SupplierTable
from santei.model.text import fold
from santei.rules import categories, suppliers, terms
from santei.rules.catalogue import UnknownName, catalogue
from santei.rules.editions import NoEdition
from santei.rules.supplier_names import name_key

Pair = tuple[Decimal, Decimal]  # basic and adjusted


class FactorChange(NamedTuple):
    name: str
    before: Pair | None  # None: there is no factor to use
    after: Pair | None


class FigureChange(NamedTuple):
    year: int
    place: str
    label: str
    before: Fraction
    after: Fraction


@dataclass(frozen=True)
class Change:
    contracts: list[FactorChange]  # every supplier and menu that the entries name, changed or not
    rows: list[FactorChange]  # the rows of the table that differ
    figures: list[FigureChange]

    @property
    def lost(self) -> list[str]:
        """Contracts that had a factor and would have none."""
        return [one.name for one in self.contracts if one.before and not one.after]


def without_table(project: Project, energy: str, year: int) -> Project:
    others = (table for table in project.supplier_tables if (table.energy, table.year) != (energy, year))
    return replace(project, supplier_tables=tuple(others))


def with_table(project: Project, table: SupplierTable) -> Project:
    """It takes the place of an earlier edition for the same energy and year."""
    return replace(project, supplier_tables=(*without_table(project, table.energy, table.year).supplier_tables, table))


def compare(
    before: Project, after: Project, energy: str, year: int, progress: Callable[[], object] = lambda: None
) -> Change:
    old, new = (_rows(suppliers.table_for(energy, year, one.supplier_tables)) for one in (before, after))
    rows = [
        FactorChange((new.get(key) or old[key])[0], old.get(key, ("", None))[1], new.get(key, ("", None))[1])
        for key in new | old
    ]
    contracts = [
        FactorChange(
            f"{supplier or suppliers.SUBSTITUTE} {menu}".strip(),
            _factors(before, energy, supplier, menu, year),
            _factors(after, energy, supplier, menu, year),
        )
        for supplier, menu in _contracts(before, energy, year)
    ]
    figures = []
    for reached in (year, year + 1):  # the next year may borrow the table
        tables = [suppliers.table_for(energy, reached, one.supplier_tables) for one in (before, after)]
        if tables[0] != tables[1]:
            was, now = (dict(_figures(one, reached, progress)) for one in (before, after))
            figures += [FigureChange(reached, *key, was.get(key, ZERO), now.get(key, ZERO)) for key in now | was]
    return Change(contracts, _differing(rows), [one for one in figures if one.before != one.after])


def _differing(changes: list[FactorChange]) -> list[FactorChange]:
    return [one for one in changes if one.before != one.after]


def _rows(table: SupplierTable | None) -> dict[object, tuple[str, Pair | None]]:
    if table is None:
        return {}
    rows: dict[object, tuple[str, Pair | None]] = {
        name: (name, (value, value))
        for name, value in ((suppliers.SUBSTITUTE, table.substitute), ("全国平均係数", table.national_average))
        if value is not None
    }
    for row in table.rows:
        key = fold(row.number).lstrip("0"), name_key(row.name), fold(row.area), fold(row.menu), row.grid
        rows[key] = " ".join(filter(None, (row.name, row.area, row.menu))), (row.basic, row.adjusted)
    return rows


def _contracts(project: Project, energy: str, year: int) -> list[tuple[str, str]]:
    """A row with a factor of its own does not read the table."""
    named = dict.fromkeys(
        (entry.activity, entry.supplier, entry.menu)
        for entry in project.entries
        if entry.year == year and entry.factor is None
    )
    activities = ((catalogue().activities.get(activity), supplier, menu) for activity, supplier, menu in named)
    return list(
        dict.fromkeys(
            (supplier, menu)
            for activity, supplier, menu in activities
            if activity and terms.energy_of(activity.name, year) == energy
        )
    )


def _factors(project: Project, energy: str, supplier: str, menu: str, year: int) -> Pair | None:
    try:
        found = suppliers.lookup(energy, supplier, menu, year, project.supplier_tables)
    except UnknownName:
        return None
    return Decimal(found.basic.text), Decimal(found.adjusted.text)


def _figures(project: Project, year: int, progress: Callable[[], object]) -> Iterator[tuple[tuple[str, str], Fraction]]:
    """The filers' figures come first, then the sites'."""
    calculator = Calculator(project)
    try:
        calculator.edition(year)
    except NoEdition:
        return
    results = []
    for body in ("", *project.bodies):
        progress()
        results.append(result := shk.calculate(calculator, year, body))
        place = body or project.filer.name or _("Filer")
        yield from (((place, categories.label(key)), result.filer.tco2e[key]) for key in categories.DUTIES["energy"])
        yield (place, _("Adjusted emissions")), result.adjusted_tco2e
    if project.filer.municipality:
        progress()
        yield (_("Municipal total"), _("Total emissions")), municipal.calculate(calculator, year).total_tco2e
    for result in results:
        for name, figures in result.sites.items():
            yield (name, categories.label("energy")), figures.of_gas("energy")
