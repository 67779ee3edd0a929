"""The factors of purchased electricity, city gas and heat, by supplier and menu (算定省令 art. 2(3), (5), (6))."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

from santei.i18n import _, sentences
from santei.model.finding import Level
from santei.model.suppliers import SupplierRow, SupplierTable
from santei.model.text import fold
from santei.rules import supplier_menus as menus
from santei.rules.factors import Factor
from santei.rules.names import MOST_CANDIDATES, UnknownName
from santei.rules.supplier_names import Supplier, directory
from santei.rules.tables import read_table, rows_of

SUBSTITUTE = "代替値"  # written as the supplier, it chooses the substitute value on purpose
UNITS = {"electricity": "t-CO2/kWh", "gas": "t-CO2/千m3", "heat": "t-CO2/GJ"}

Remark = tuple[Level, str, str]
Tables = Sequence[SupplierTable]


@dataclass(frozen=True)
class SupplierFactors:
    basic: Factor
    adjusted: Factor
    name: str  # the supplier, with the area and menu used
    remarks: list[Remark]


@cache
def bundled(energy: str, year: int) -> SupplierTable | None:
    for head in rows_of("suppliers/tables"):
        if (head["energy"], int(head["year"])) == (energy, year):
            rows = tuple(
                SupplierRow(
                    row["number"],
                    row["name"],
                    row["area"],
                    row["menu"],
                    Decimal(row["basic"]),
                    Decimal(row["adjusted"]),
                    row["grid"] == "yes",
                )
                for row in read_table(f"suppliers/factors-{year}")
                if row["energy"] == energy
            )
            average = Decimal(head["national_average"]) if head["national_average"] else None
            substitute = Decimal(head["substitute"])
            return SupplierTable(energy, year, head["source"], rows, substitute, bool(head["second_hand"]), average)
    return None


def table_for(energy: str, year: int, tables: Tables = ()) -> SupplierTable | None:
    """The loaded table, else the bundled one. The year after the last bundled one borrows: compare `.year`."""
    loaded = [table for table in tables if (table.energy, table.year) == (energy, year)]
    table = loaded[-1] if loaded else bundled(energy, year)
    return table_for(energy, year - 1, tables) if table is None and bundled(energy, year - 1) else table


def lookup(energy: str, supplier: str, menu: str, year: int, tables: Tables = ()) -> SupplierFactors:
    table = table_for(energy, year, tables)
    if table is None:
        message = _(
            "Santei has no table of supplier factors for fiscal {year}. "
            "Load the ministry's table for that year, or type the factor and its basis."
        )
        raise UnknownName(message.format(year=year))
    found = _named(table, supplier, menu) if names_a_supplier(supplier) else _substitute(table, supplier)
    return found if table.year == year else _borrowed(found, table, year)


def names_a_supplier(text: str) -> bool:
    return fold(text) not in ("", SUBSTITUTE)


def latest_substitute(energy: str) -> Fraction:
    """A yardstick for typed factors of any year. The law of a year comes out before its table does."""
    heads = (head for head in rows_of("suppliers/tables") if head["energy"] == energy)
    return Fraction(max(heads, key=lambda head: head["year"])["substitute"])


def national_average(year: int, tables: Tables = ()) -> Factor | None:
    """全国平均係数, by which non-fossil certificates are valued."""
    table = table_for("electricity", year, tables)
    if table is None:
        return None
    source = table if table.national_average is not None else bundled(table.energy, table.year)
    if source is None or source.national_average is None:
        return None
    factor = Factor.of("全国平均係数", source.national_average, UNITS[table.energy], source.source)
    return factor if table.year == year else _provisional(factor)


def supplier_names(energy: str, year: int, tables: Tables = ()) -> list[str]:
    return search_suppliers(energy, "", year, tables)


def search_suppliers(energy: str, text: str, year: int, tables: Tables = ()) -> list[str]:
    """Names to choose from. `lookup` accepts each of them."""
    table = table_for(energy, year, tables)
    if table is None:
        return []
    names = [supplier.label for supplier in directory(table).search(text)]
    return [*names, SUBSTITUTE] if fold(text) in SUBSTITUTE or not names else names


def menu_names(energy: str, supplier: str, year: int, tables: Tables = ()) -> list[str]:
    table = table_for(energy, year, tables)
    found = directory(table).find(supplier) if table else []
    labels = (menus.row_label(row, each.rows) for each in found for row in each.rows)
    return list(dict.fromkeys(filter(None, labels)))


def _provisional(factor: Factor) -> Factor:
    return replace(factor, provision=f"{factor.provision}【前年度の値を暫定使用】")


def _borrowed(found: SupplierFactors, table: SupplierTable, year: int) -> SupplierFactors:
    message = _(
        "The supplier factors of fiscal {other} are used provisionally. "
        "Load the ministry's table for fiscal {year} before you file."
    )
    remark = (Level.WARNING, "supplier.provisional", message.format(other=table.year, year=year))
    return SupplierFactors(
        _provisional(found.basic), _provisional(found.adjusted), found.name, [remark, *found.remarks]
    )


def _substitute(table: SupplierTable, written: str) -> SupplierFactors:
    source = table if table.substitute is not None else bundled(table.energy, table.year)
    if source is None or source.substitute is None:
        raise UnknownName(_("The supplier table has no substitute value. Name the supplier, or type the factor."))
    factor = Factor.of(SUBSTITUTE, source.substitute, UNITS[table.energy], f"{SUBSTITUTE}：{source.source}")
    remarks: list[Remark] = []
    if not fold(written):
        message = _(
            "No supplier is given, so the substitute value ({value} {unit}) is used. "
            "It is allowed only where the supplier's factor cannot be had: enter the supplier named on the bill."
        )
        remarks.append((Level.WARNING, "supplier.substitute", message.format(value=factor.text, unit=factor.unit)))
    if source.second_hand:
        message = _("The substitute value {value} {unit} is second-hand. Compare it with the ministry's table.")
        remarks.append((Level.NOTE, "supplier.second_hand", message.format(value=factor.text, unit=factor.unit)))
    return SupplierFactors(factor, factor, SUBSTITUTE, remarks)


def _named(table: SupplierTable, written: str, menu: str) -> SupplierFactors:
    supplier = _supplier(table, written, menu)
    row, label, remarks = _row(supplier, menu)
    name = f"{supplier.label} {label}".strip()
    if directory(table).is_former_name(written):
        message = _("“{text}” is listed under its new name, {name}.").format(text=written, name=supplier.label)
        remarks.append((Level.NOTE, "supplier.renamed", message))
    if supplier.grid:
        message = _(
            "{name} is a grid operator. Its factor is only for last-resort and island supply: "
            "otherwise enter the retailer named on the bill."
        )
        remarks.append((Level.NOTE, "supplier.grid", message.format(name=supplier.label)))
    unit, basis = UNITS[table.energy], f"{table.source} {name}"
    basic, adjusted = (
        Factor.of("基礎排出係数", row.basic, unit, basis),
        Factor.of("調整後排出係数", row.adjusted, unit, basis),
    )
    return SupplierFactors(basic, adjusted, name, remarks)


def _supplier(table: SupplierTable, written: str, menu: str) -> Supplier:
    found = directory(table).find(written)
    retailers = [supplier for supplier in found if not supplier.grid]
    # A grid operator has no menus, so a listed one tells a retailer from its namesake.
    if len(retailers) == 1 and menus.listed(retailers[0].rows, menu):
        return retailers[0]
    if len(found) == 1:
        return found[0]
    candidates = [supplier.label for supplier in found or directory(table).search(written)][:MOST_CANDIDATES]
    if found:
        parts = [_("The supplier “{text}” can mean more than one in the table.").format(text=written)]
    else:
        parts = [_("The supplier “{text}” is not in the table.").format(text=written)]
    if candidates:
        parts.append(_("Choose from: {names}").format(names=_(", ").join(candidates)))
    if not found:
        parts.append(_("(If yours is not listed, type its factor with the basis, or enter 代替値 as the supplier.)"))
    raise UnknownName(sentences(*parts), candidates)


def _row(supplier: Supplier, written: str) -> tuple[SupplierRow, str, list[Remark]]:
    """The row, the area and menu by which to call it, and what the user should know about the choice."""
    areas, menu = menus.split_area(supplier.rows, written)
    by_area = [[row for row in supplier.rows if row.area == area] for area in areas]
    key = menus.menu_key(menu)
    named = [] if key == menus.RESIDUAL else [row for rows in by_area for row in menus.listed(rows, menu)]
    options: list[SupplierRow | None] = [*named] or [menus.for_other_customers(rows) for rows in by_area]
    row = options[0]
    if row is None or any(
        other is None or (other.basic, other.adjusted) != (row.basic, row.adjusted) for other in options
    ):
        labels = [menus.row_label(row, supplier.rows) for rows in by_area for row in rows]
        message = _("The factor of {name} depends on the area or menu. Enter one of these as the menu: {names}")
        raise UnknownName(message.format(name=supplier.label, names=_(", ").join(labels)), labels)
    label = menus.row_label(row, supplier.rows) if len(options) == 1 else row.menu
    has_choice = any(len(rows) > 1 for rows in by_area)
    remarks = [] if key == menus.RESIDUAL else _menu_remarks(supplier, row, menu, bool(named), has_choice)
    if len(by_area) == 1 and row.area and row.area not in label and fold(row.area) not in fold(written):
        remarks += _area_remarks(supplier, row)
    return row, label, remarks


def _menu_remarks(supplier: Supplier, row: SupplierRow, menu: str, named: bool, has_choice: bool) -> list[Remark]:
    if named and menus.WHOLE in row.menu and menus.listed(supplier.rows, menus.RESIDUAL):
        level, code = Level.WARNING, "supplier.reference_value"
        message = _("The whole-supplier value of {name} is for reference only. Choose your menu, or 残差.")
    elif named or not (fold(menu) or has_choice):
        return []
    elif fold(menu):
        level, code = Level.WARNING if has_choice else Level.NOTE, "supplier.menu_unlisted"
        message = _("The table has no menu or area “{menu}” for {name}, so {used} is used.")
    else:
        level, code = Level.NOTE, "supplier.menu_default"
        message = _("{name} has several menus and none is given, so {used} is used. Enter yours if it is listed.")
    used = f"{row.menu} {row.basic:f}".strip()
    return [(level, code, message.format(name=supplier.label, menu=menu, used=used))]


def _area_remarks(supplier: Supplier, row: SupplierRow) -> list[Remark]:
    if row.area.startswith(row.name):
        return []
    message = _("The factor of {name} is published only for {area}. Elsewhere, enter 代替値 as the supplier.")
    return [(Level.NOTE, "supplier.area", message.format(name=supplier.label, area=row.area))]
