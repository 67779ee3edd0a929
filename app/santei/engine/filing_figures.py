"""The figures and factors of each report, in the flat form in which a filing keeps them. Call these in Japanese."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from santei.engine import leak, leak_result, municipal_plan, shk, shk_cells, shk_tables
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Inventory, Rate, sum_of
from santei.engine.shk_result import Figures, ShkResult
from santei.model.filing import Figure, Group
from santei.model.project import Project
from santei.model.text import plain, slashed
from santei.rules import categories
from santei.rules.factors import Factor

_TONNES = "t-CO2"
_CRUDE_OIL = "原油換算エネルギー使用量"
_ADJUSTED = "調整後温室効果ガス排出量"
_LEAKED = "算定漏えい量"
_MUNICIPAL = "温室効果ガス総排出量"


def _shk(calculator: Calculator, year: int, body: str) -> Iterator[Figure]:
    result = shk.calculate(calculator, year, body)
    yield from _on_the_form(calculator.project, result)
    for place, figures in (("", result.filer), *result.sites.items()):
        yield from _shk_figures(place, figures)
    yield _figure("total", "", _ADJUSTED, result.adjusted_tco2e, _TONNES)
    steps: defaultdict[str, Fraction] = defaultdict(Fraction)
    for category, taken in (*result.deductions.items(), ("", result.adjusted_steps)):
        for step in (step for step in taken if step.key != "gas"):  # each gas is listed above
            steps[f"{categories.label(category) if category else _ADJUSTED} / {step.label}"] += step.tonnes
    yield from (_figure("total", "", label, tonnes, _TONNES) for label, tonnes in steps.items())
    yield from _workings(result.inventory)
    yield from _workings(result.energy)


def _on_the_form(project: Project, result: ShkResult) -> Iterator[Figure]:
    for place, figures in (("", result.filer), *result.sites.items()):
        for gas in dict.fromkeys(categories.DUTY_OF[key] for key in shk_cells.printed(project, result, figures)):
            for label, tonnes in shk_cells.gas_amounts(result, place, gas).items():
                yield _figure("reported", place, label, int(tonnes), _TONNES)
    if shk_cells.prints_adjusted(project, result):
        yield _figure("reported", "", _ADJUSTED, int(result.adjusted_tco2e), _TONNES)
    for total in shk_tables.industries(project, result):
        name = f"事業分類 {total.industry.code} {total.industry.name}"
        for key in (key for key in shk_cells.printed(project, result, result.filer) if total.tco2e[key]):
            yield _figure("total", "", f"{name} / {shk_cells.label(result, key)}", total.tco2e[key], _TONNES)


def _shk_figures(place: str, figures: Figures) -> Iterator[Figure]:
    yield from _by_category(place, {key: value for key, value in figures.tco2e.items() if value}, _TONNES)
    yield _figure("total", place, _CRUDE_OIL, figures.crude_oil_kl, "kL")
    if figures.before_allocation is not None:
        yield _figure("total", place, shk_cells.BEFORE_ALLOCATION, figures.before_allocation, _TONNES)


def _municipal(calculator: Calculator, year: int, _body: str) -> Iterator[Figure]:
    inventory = calculator.inventory("municipal", year)
    yield from _totals(inventory, _MUNICIPAL, categories.MUNICIPAL, _TONNES)
    for earlier in (one for one in municipal_plan.trend(calculator, year) if one.year < year):
        yield _figure("total", "", f"{_MUNICIPAL} / {earlier.year}年度", earlier.total, _TONNES)
    progress = municipal_plan.progress(calculator, year)
    if progress.target is not None:
        yield _figure("total", "", f"目標 / {progress.plan.target_year}年度", progress.target, _TONNES)
    yield from _workings(inventory)


def _energy(calculator: Calculator, year: int, body: str) -> Iterator[Figure]:
    inventory = calculator.inventory("energy", year, body)
    yield from _totals(inventory, _CRUDE_OIL, categories.ENERGY, "kL")
    yield from _workings(inventory)
    emissions = shk.calculate(calculator, year, body)
    yield from _by_category("", {key: emissions.filer.tco2e[key] for key in categories.DUTIES["energy"]}, _TONNES)
    if emissions.filer.duties["energy"].due:
        yield _figure("total", "", _ADJUSTED, emissions.adjusted_tco2e, _TONNES)
    for line in emissions.inventory.lines(*categories.DUTIES["energy"]):
        yield from _factors(line.rate)


def _leak(calculator: Calculator, year: int, body: str) -> Iterator[Figure]:
    result = leak.calculate(calculator, year, body)
    for place, leaks in (("", result.leaks), *result.sites.items()):
        if place in result.listed_sites or (result.must_report and not place):
            yield _figure("reported", place, _LEAKED, int(leak_result.tonnes(leaks)), _TONNES)
        yield _figure("total", place, _LEAKED, leak_result.tonnes(leaks), _TONNES)
        for name, alike in leak_result.by(leaks, lambda one: one.refrigerant).items():
            yield _figure("total", place, f"{_LEAKED} / {name}", leak_result.tonnes(alike), _TONNES)
            yield _figure("amount", place, f"実漏えい量 / {name}", leak_result.kilograms(alike), "kg")
    for name, leaks in result.prefectures.items():
        yield _figure("total", "", f"{_LEAKED} / {name or '都道府県不明'}", leak_result.tonnes(leaks), _TONNES)
    yield from (_factor(one.refrigerant, one.gwp.factor) for one in result.leaks)


def _totals(inventory: Inventory, label: str, counted: tuple[str, ...], unit: str) -> Iterator[Figure]:
    for place, totals in (("", inventory.totals), *((name, site.totals) for name, site in inventory.sites.items())):
        yield _figure("total", place, label, sum_of(totals, counted), unit)
        yield from _by_category(place, totals, unit)


def _by_category(place: str, totals: Mapping[str, Fraction], unit: str) -> Iterator[Figure]:
    return (_figure("total", place, categories.label(key), value, unit) for key, value in totals.items())


def _workings(inventory: Inventory) -> Iterator[Figure]:
    """The amounts behind the figures, and the factors that they were multiplied by."""
    amounts: defaultdict[tuple[str, str, str], dict[int, Fraction]] = defaultdict(dict)
    for line in inventory.lines():
        # The same entries give a line for each gas, and their amount counts once.
        amounts[line.site, _source(line.rate), line.rate.unit][id(line.entries[0])] = line.amount
        yield from _factors(line.rate)
    for (site, label, unit), parts in amounts.items():
        yield _figure("amount", site, label, sum(parts.values(), ZERO), unit)


def _factors(rate: Rate) -> Iterator[Figure]:
    yield from (_factor(rate.supplier or _source(rate), factor) for factor in rate.factors)
    yield _factor("" if rate.gas == "GJ" else rate.gas, rate.weight)
    if rate.adjusted:
        yield _factor(f"{rate.supplier or _source(rate)} / 調整後", rate.adjusted)


def _source(rate: Rate) -> str:
    return slashed(rate.activity, rate.kind, rate.equipment, rate.substance, rate.supplier)


def _factor(subject: str, factor: Factor) -> Figure:
    label = factor.label if subject in factor.label else f"{subject} / {factor.label}"
    return Figure(
        "factor", "", label, factor.text if "/" in factor.text else plain(factor.value), factor.unit, factor.provision
    )


def _figure(group: Group, place: str, label: str, value: Fraction | int, unit: str) -> Figure:
    return Figure(group, place, label, plain(value), unit)


BY_REPORT: dict[str, Callable[[Calculator, int, str], Iterator[Figure]]] = {
    "shk": _shk,
    "municipal": _municipal,
    "leak": _leak,
    "energy": _energy,
}
