"""The estimate of one fiscal year, and the same figures over a run of years."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from santei import i18n
from santei.i18n import N_, _
from santei.model.finding import Finding, Level, SanteiError, has_errors
from santei.model.parse import YEARS
from santei.ods import municipalities, names
from santei.ods.allocation import CELLS, Allocator
from santei.ods.checks import check_inputs
from santei.ods.disaster import Damage
from santei.ods.formulas import Evaluator
from santei.ods.inputs import Inputs
from santei.ods.national import DETAIL, Outcome, run_models
from santei.ods.reading import Tables, read_tables
from santei.ods.table import Frame

TITLE = N_("Estimates of ozone-depleting substances")
METHOD_SOURCE = N_("The method is that of the national PRTR estimates of unreported releases, fiscal 2001 and 2014.")
DISCLAIMER = N_("These are estimates from national statistics. They never enter a filer's report.")


class YearNotCovered(SanteiError):
    """No source can be estimated for the year."""


@dataclass(frozen=True, eq=False)
class Estimate:
    inputs: Inputs
    tables: Tables
    year: int
    corrected: bool  # for disaster damage
    outcomes: list[Outcome]
    national: Frame  # DETAIL and `method`
    shares: Frame  # of each method, by sector and prefecture
    cells: Frame  # CELLS, `kg` and `tco2e`
    towns: Frame  # the same with `municipality`, for the prefectures that have a key
    findings: list[Finding]
    language: str  # of the findings

    def over(self, years: Sequence[int]) -> Frame:
        """`cells` for other years. A source has no rows in a year in which it cannot be estimated."""
        evaluator = Evaluator(self.tables, [year for year in years if year in YEARS])
        allocator = Allocator(evaluator, _damage(evaluator, self.corrected))
        national = allocator.assign_methods(_joined(run_models(evaluator)))
        return _with_co2e(allocator.allocate(national, allocator.shares(national)), self.tables)

    def in_japanese(self) -> "Estimate":
        if self.language == "ja":
            return self
        with i18n.using("ja"):
            return estimate(self.inputs, self.year, self.corrected)


def estimate(inputs: Inputs, year: int, corrected: bool = True) -> Estimate:
    if year not in YEARS:
        raise YearNotCovered(_("Give a year from {first} to {last}.").format(first=YEARS[0], last=YEARS[-1]))
    tables, findings = read_tables(inputs)
    evaluator = Evaluator(tables, [year])
    findings += check_inputs(evaluator)
    outcomes = run_models(evaluator)
    findings += [finding for outcome in outcomes for finding in outcome.findings]
    if all(outcome.rows.empty for outcome in outcomes) and not has_errors(findings):
        raise YearNotCovered(_not_covered(inputs, tables, year))
    damage = _damage(evaluator, corrected)
    findings += damage.findings(tables["methods"], tables["municipal_keys"])
    allocator = Allocator(evaluator, damage)
    national = allocator.assign_methods(_joined(outcomes))
    shares = allocator.shares(national)
    cells = allocator.allocate(national, shares)
    towns, of_towns = municipalities.allocate(cells, tables["municipal_keys"], damage, [year])
    unique = dict.fromkeys([*findings, *allocator.findings, *of_towns])
    ordered = sorted(unique, key=lambda finding: (list(Level).index(finding.level), not finding.where))
    cells, towns = _with_co2e(cells, tables), _with_co2e(towns, tables)
    return Estimate(inputs, tables, year, corrected, outcomes, national, shares, cells, towns, ordered, i18n.language())


def _damage(evaluator: Evaluator, corrected: bool) -> Damage:
    return Damage.read(evaluator.tables["disaster"], evaluator.years if corrected else [0])


def _joined(outcomes: list[Outcome]) -> Frame:
    rows = pd.concat([outcome.rows for outcome in outcomes], ignore_index=True)
    return rows.astype(dict.fromkeys(DETAIL, str) | {"year": int, "cohort": int, "kg": float})


def _with_co2e(cells: Frame, tables: Tables) -> Frame:
    listed = tables["substances"].frame.set_index("substance")["gwp"]
    gwps = cells["substance"].map(listed.where(listed > 0)).astype(float)
    ranks = {name: {key: rank for rank, key in enumerate(names.members(name))} for name in CELLS}
    ranks["substance"] = {key: rank for rank, key in enumerate(listed.index)}
    ordered = cells.assign(tco2e=cells["kg"] * gwps / 1000)
    return ordered.sort_values(CELLS[1:], key=lambda column: column.map(ranks[column.name]), ignore_index=True)


def _not_covered(inputs: Inputs, tables: Tables, year: int) -> str:
    message = _(
        "{inputs}: no source can be estimated for fiscal {year}. There are figures for fiscal {years}. "
        "For another year, export the inputs workbook, add its figures, and check the years on the sheet {sheet}."
    )
    yearly = [table.frame["year"] for table in tables.values() if "year" in table.frame]
    years = names.some(map(str, sorted(set(pd.concat(yearly)))), 8)
    return message.format(inputs=inputs.name, year=year, years=years, sheet=tables["models"].spec.sheet)
