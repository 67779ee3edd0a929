"""Which figures 様式第1 gives, and in which cells. The paper, the statement and a filing all read them here."""

from collections.abc import Sequence
from fractions import Fraction

from santei.engine.result import sum_of
from santei.engine.shk_result import Figures, ShkResult
from santei.model.project import Project
from santei.rules import categories

OLD_FORM = "2011"
BEFORE_ALLOCATION = "エネルギー起源CO2（発電所等配分前）"
TOGETHER = ("energy_fuel", "energy_indirect")  # in one cell of a 別紙 (報告命令 第4条第6項)


def _is_old(result: ShkResult) -> bool:
    return result.inventory.edition.form == OLD_FORM


def stood_in(project: Project, result: ShkResult) -> bool:
    """The 省エネ法 report counts as the report of energy CO2 (法 第34条)."""
    return project.shk(result.year, result.body).energy_report and result.filer.duties["energy"].due


def printed(project: Project, result: ShkResult, figures: Figures) -> list[str]:
    """The categories that the form shows."""
    elsewhere = categories.DUTIES["energy"] if stood_in(project, result) else ()
    return [key for key in figures.reported if key not in elsewhere]


def prints_adjusted(project: Project, result: ShkResult) -> bool:
    """The stand-in does not reach the adjusted total (令 第8条, 報告命令 第12条第1項), but the 2011 manual let it."""
    return bool(printed(project, result, result.filer)) and not (_is_old(result) and stood_in(project, result))


def label(result: ShkResult, category: str) -> str:
    """Before waste fuels became energy CO2, they shared a cell with incineration that recovers heat."""
    old = category == "non_energy_heat_recovery" and _is_old(result)
    return "廃棄物の原燃料使用に伴う非エネルギー起源CO2" if old else categories.label(category)


def _gas_cells(result: ShkResult, site: str, gas: str) -> dict[str, Sequence[str]]:
    if gas == "energy" and _is_old(result):
        return {categories.label(gas): categories.DUTIES[gas]}
    if gas == "energy" and site:
        return {"エネルギー起源CO2（燃料及び電気・熱）": TOGETHER, label(result, "energy_waste"): ("energy_waste",)}
    return {label(result, key): (key,) for key in categories.DUTIES[gas]}


def gas_amounts(result: ShkResult, site: str, gas: str) -> dict[str, Fraction]:
    """The exact figure behind each cell in which the form gives one gas, by label. An empty site is the filer."""
    figures = result.figures(site or None)
    amounts = {name: sum_of(figures.tco2e, parts) for name, parts in _gas_cells(result, site, gas).items()}
    if gas == "energy" and figures.before_allocation is not None:
        amounts[BEFORE_ALLOCATION] = figures.before_allocation
    return amounts
