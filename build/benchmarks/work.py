"""Santei's side of the comparisons that need no window. Each runs as a process of its own.

Python's cycle collector is paused, as the command line and the window both have it.
"""

import gc
import sys
import time
from pathlib import Path

from santei import i18n
from santei.engine import municipal, rates, shk
from santei.engine.calculator import Calculator
from santei.model.bulk import collection_paused, leave_to_collector, never_collect
from santei.model.finding import has_errors
from santei.model.project import Project
from santei.store import project_file


def calculate(path: str) -> None:
    """Every row counts: the SHK result of each year and body. It is run once untimed, as the peer is."""
    project = project_file.load(path)
    _calculate_all(project)
    _time_calculation(project)


def calculate_first(path: str) -> None:
    """The same, where the law's tables are read but no kind of row has yet been matched to them."""
    project = project_file.load(path)
    _calculate_all(project)
    rates.resolver.cache_clear()
    _time_calculation(project)


def _time_calculation(project: Project) -> None:
    gc.collect()
    with collection_paused(), i18n.using("ja"):
        start = time.perf_counter()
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
