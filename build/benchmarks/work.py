"""Santei's side of the comparisons that need no window. Each runs as a process of its own.

Python's cycle collector is paused, as the command line and the window both have it.
"""

import sys
import time
from pathlib import Path

from santei.engine import municipal, shk
from santei.engine.calculator import Calculator
from santei.model.bulk import collection_paused, leave_to_collector, never_collect
from santei.model.finding import has_errors
from santei.model.project import Project
from santei.store import project_file


def calculate(path: str) -> None:
    """Every row counts: the SHK result of each year and body. The law's tables are read beforehand, as the peer's."""
    from santei.samples import city

    project = project_file.load(path)
    _calculate_all(city.build(sites=12))
    start = time.perf_counter()
    with collection_paused():
        calculator = _calculate_all(project)
        print("seconds", time.perf_counter() - start)
    assert not has_errors(shk.calculate(calculator, calculator.years()[-1]).findings)


def _calculate_all(project: Project) -> Calculator:
    calculator = Calculator(project)
    for year in calculator.years():
        for body in ("", *project.bodies):
            shk.calculate(calculator, year, body)
    return calculator


def total_every_year(path: str) -> None:
    """The total of every year over all sites, which is what the spreadsheet gives. It runs as a command does."""
    never_collect()
    calculator = Calculator(project_file.load(path))
    leave_to_collector(calculator)
    for year in calculator.years():
        print(year, float(municipal.calculate(calculator, year).total_tco2e))


def import_workbook(path: str, size: str) -> None:
    """What the import window does, from the file to the new project with its names checked."""
    from santei.exchange.importing.batch import Batch

    start = time.perf_counter()
    with collection_paused():
        batch = Batch(Project(), 2025)
        batch.add_files([Path(path)])
        review = batch.review()
        print("seconds", time.perf_counter() - start)
    assert len(review.project.entries) == int(size) and not review.errors


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
