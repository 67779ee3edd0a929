"""A prefecture's emissions shared out to its municipalities, by a key of its own."""

from collections.abc import Sequence

from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.ods import names
from santei.ods.allocation import CELLS, spread
from santei.ods.disaster import Damage
from santei.ods.formulas import carried_notes
from santei.ods.quantity import proportions
from santei.ods.table import Frame, Table

_GROUP = ["year", "prefecture", "sector"]


def allocate(cells: Frame, table: Table, damage: Damage, years: Sequence[int]) -> tuple[Frame, list[Finding]]:
    """Only prefectures that have a key are returned."""
    given = table.in_years(years)
    amounts = cells.merge(given[["year", "prefecture"]].drop_duplicates())
    keys = _keys(amounts[_GROUP].drop_duplicates(), given)
    findings = carried_notes(table, given)
    absent = keys[keys["found"].isna()]
    findings += table.missing(absent.assign(year=absent["as_of"]).to_dict("records"))
    keys["value"] *= damage.remaining(keys.assign(correction=""))
    rows = spread(amounts, keys.assign(share=proportions(keys, _GROUP)), _GROUP, ["municipality"])
    message = _("{kg:,.0f} kg of {prefecture} cannot be allocated to its municipalities. Complete their keys.")
    for code, part in rows[rows["municipality"] == names.UNALLOCATED].groupby("prefecture"):
        text = message.format(kg=part["kg"].sum(), prefecture=names.label("prefecture", code))
        findings.append(table.finding(Level.ERROR, "unallocated", text, "value", {"prefecture": code}))
    message = _("All of {prefecture} is shared among the {count} municipalities listed. Check that none is missing.")
    for code, count in given.groupby("prefecture")["municipality"].nunique().items():
        text = message.format(prefecture=names.label("prefecture", code), count=count)
        findings.append(table.finding(Level.NOTE, "municipalities", text, "municipality", {"prefecture": code}))
    return rows[[*CELLS, "municipality", "kg"]], findings


def _keys(groups: Frame, given: Frame) -> Frame:
    """A sector uses its own rows if it has any, and otherwise the general ones: never a mixture of two units."""
    own = groups.merge(given[_GROUP].drop_duplicates().assign(key_sector=given["sector"]), how="left")
    towns = given[["year", "as_of", "prefecture", "municipality"]].drop_duplicates()
    wanted = own.fillna({"key_sector": ""}).merge(towns)
    return wanted.merge(given.rename(columns={"sector": "key_sector"}).assign(found=1.0), how="left")
