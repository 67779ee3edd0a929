"""The sample city at any size and in three shapes, written as a project, a CSV file and two workbooks."""

import csv
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace
from workbook import Formula, write_workbook

from santei.engine.calculator import Calculator
from santei.exchange.columns import LEDGER, ledger_row
from santei.model.entry import Entry
from santei.model.project import Project
from santei.samples import city
from santei.store import project_file

YEAR = 2025
FEW_SITES = 20
SHEET_ROWS = 1_000_000  # a sheet ends at row 1,048,576

# A little under what the sample gives, so that there are always enough.
_ENTRIES_PER_SITE = {"city": 90, "one-year": 28, "few-sites": 28}


def build(shape: str, size: int) -> Project:
    project = city.build(sites=size // _ENTRIES_PER_SITE[shape] + 1)
    if shape != "city":
        entries = tuple(entry for entry in project.entries if entry.year == YEAR)
        project = replace(project, entries=entries, years={YEAR: project.year(YEAR)})
    project = _cut(project, size)
    return _merged(project) if shape == "few-sites" else project


def _cut(project: Project, size: int) -> Project:
    """Leave out the last sites, until exactly `size` entries remain."""
    order = {site.name: number for number, site in enumerate(project.sites)}
    kept = set(map(id, sorted(project.entries, key=lambda entry: order[entry.site])[:size]))
    entries = tuple(entry for entry in project.entries if id(entry) in kept)
    return _only(replace(project, entries=entries), {entry.site for entry in entries})


def _only(project: Project, names: set[str]) -> Project:
    return replace(
        project,
        sites=tuple(site for site in project.sites if site.name in names),
        assets=tuple(asset for asset in project.assets if asset.site in names),
        years={
            year: replace(facts, incinerators=tuple(plant for plant in facts.incinerators if plant.site in names))
            for year, facts in project.years.items()
        },
    )


def _merged(project: Project) -> Project:
    """Every facility becomes a building of one of a few large sites, and is named in its rows' notes."""
    names = [site.name for site in project.sites[:FEW_SITES]]
    home = {site.name: names[number % len(names)] for number, site in enumerate(project.sites)}
    entries = tuple(
        replace(entry, site=home[entry.site], note=entry.site, asset="", link=entry.link and entry.site + entry.link)
        for entry in project.entries
    )
    return _only(replace(project, entries=entries), set(names))


def table(entries: Sequence[Entry]) -> tuple[list[str], list[list[object]]]:
    """The public ledger's header and rows, less the columns that no row uses."""
    rows = [ledger_row(entry) for entry in entries]
    used = [number for number in range(len(LEDGER)) if any(row[number] for row in rows)]
    return [LEDGER[number].header for number in used], [[row[number] for number in used] for row in rows]


def write_files(project: Project, folder: Path) -> None:
    project_file.save(folder / "ledger.santei", project)
    header, rows = table(project.entries)
    with (folder / "ledger.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    parts = {f"台帳{start // SHEET_ROWS + 1}": rows[start : start + SHEET_ROWS] for start in _starts(rows)}
    write_workbook(folder / "ledger.xlsx", {name: [header, *part] for name, part in parts.items()})
    _write_formulas(folder, project, header, parts)


def _starts(rows: Sequence[object]) -> range:
    return range(0, len(rows), SHEET_ROWS)


def _write_formulas(folder: Path, project: Project, header: list[str], parts: dict[str, list[list[object]]]) -> None:
    """The least that a spreadsheet must do: look up one factor for each row, multiply, and sum each year."""
    factors = _factors(project)
    activity, quantity, year = (chr(ord("A") + header.index(name)) for name in ("活動", "数量", "年度"))
    result, lookup = chr(ord("A") + len(header)), f"係数!$A$1:$B${len(factors)}"
    sums = "+".join(f"SUMIF({name}!{year}:{year},A{{0}},{name}!{result}:{result})" for name in parts)
    years = sorted({entry.year for entry in project.entries})
    sheets: dict[str, Sequence[Sequence[object]]] = {
        "合計": [[one, Formula(sums.format(number))] for number, one in enumerate(years, 1)],
        "係数": list(factors.items()),
    }
    for name, part in parts.items():
        formula = f"{quantity}{{0}}*VLOOKUP({activity}{{0}},{lookup},2,0)"
        body = [[*row, Formula(formula.format(number))] for number, row in enumerate(part, 2)]
        sheets[name] = [[*header, "t-CO2"], *body]
    write_workbook(folder / "formulas.xlsx", sheets)
    total = sum(float(entry.quantity or 0) * factors[entry.activity] for entry in project.entries)
    (folder / "formulas.json").write_text(json.dumps(total), encoding="utf-8")


def _factors(project: Project) -> dict[str, float]:
    """Tonnes for each entered unit of each activity, from the first row that has it."""
    examples = {entry.activity: entry for entry in reversed(project.entries)}
    sample = Project(entries=tuple(replace(entry, year=YEAR) for entry in examples.values()))
    factors = dict.fromkeys(examples, 0.0)
    for line in Calculator(sample).inventory("municipal", YEAR).lines():
        factors[line.entries[0].activity] += float(line.rate.value_per_entered_unit)
    return factors


if __name__ == "__main__":
    write_files(build(sys.argv[1], int(sys.argv[2])), Path(sys.argv[3]))
