"""Each measure runs Santei and its peer in turn on one ledger, and gives the medians."""

import csv
import json
import math
import shutil
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from process import Run, run, script
from table import Result, Target

EDIT_BASE = 1_200
LARGEST_CITY = 120_000  # where the targets for an edit and for memory apply
MEMORY_MB = 400
VISIBLE_PAUSE = 0.1  # seconds


@dataclass(frozen=True)
class Case:
    shape: str
    size: int
    root: Path
    repeats: int

    def file(self, name: str) -> Path:
        """The files are made by a process of their own, because a child's peak memory includes its parent's."""
        folder = self.root / f"{self.shape}-{self.size}"
        if not (folder / "formulas.json").exists():
            folder.mkdir(parents=True, exist_ok=True)
            run(script("ledgers", self.shape, self.size, folder))
        return folder / name

    def compare(self, work: str, ours: Callable[[], Run], peer: Callable[[], Run], target: Target | None) -> Result:
        own, other = zip(*((ours(), peer()) for _repeat in range(self.repeats)), strict=True)
        seconds = [median(one.seconds for one in runs) for runs in (own, other)]
        return Result(work, self.shape, self.size, seconds[0], seconds[1], target, max(one.megabytes for one in own))


def _running(name: str, *arguments: object) -> Callable[[], Run]:
    return lambda: run(script(name, *arguments))


def _santei(path: Path, *options: str) -> Callable[[], Run]:
    return lambda: run([sys.executable, "-m", "santei", "calc", str(path), *options])


def _in_window(function: str, project: Path) -> Run:
    Path(f"{project}.lock").unlink(missing_ok=True)  # the run before ended without closing its window
    return run(script("window", function, project))


def launch(case: Case) -> Result:
    return case.compare("Launch", _running("window", "launch"), _running("peers", "empty_window"), Target(3))


def launch_with_project(case: Case) -> Iterator[Result]:
    project, peer = case.file("ledger.santei"), _running("peers", "empty_window")
    yield case.compare("Launch to a project's figures", lambda: _in_window("launch", project), peer, None)


def edit(case: Case) -> Iterator[Result]:
    base = Case(case.shape, EDIT_BASE, case.root, case.repeats)
    pairs = [[_in_window("edit", one.file("ledger.santei")) for one in (case, base)] for _repeat in range(case.repeats)]
    large, small = (_edit_times([pair[side] for pair in pairs]) for side in (0, 1))
    judged, megabytes = case.size <= LARGEST_CITY, max(pair[0].megabytes for pair in pairs)
    for page, times in large.items():
        target = Target(2) if judged else None
        yield Result(f"Edit: {page}", case.shape, case.size, median(times), median(small[page]), target, megabytes)
    slowest = max(max(times) for times in large.values())
    yield Result("Slowest edit", case.shape, case.size, slowest, VISIBLE_PAUSE, Target(1) if judged else None)


def _edit_times(runs: list[Run]) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {}
    for page, *seconds in (line.split() for one in runs for line in one.output.splitlines()):
        times.setdefault(page, []).extend(map(float, seconds))
    return times


def calculation(case: Case) -> Iterator[Result]:
    if case.size <= LARGEST_CITY:  # so short that one hiccup of the machine would decide it
        case = replace(case, repeats=3 * case.repeats)
    ours = _running("work", "calculate", case.file("ledger.santei"))
    peer = _running("peers", "stationary_combustion", case.size)
    yield case.compare("Full calculation", ours, peer, Target(3, at_least=True))
    first = _running("work", "calculate_first", case.file("ledger.santei"))
    yield case.compare("Full calculation, matching the law afresh", first, peer, Target(None, at_least=True))


def csv_to_totals(case: Case) -> Iterator[Result]:
    path = case.file("ledger.csv")
    yield case.compare("CSV to totals", _santei(path, "--json"), _running("peers", "csv_sum", path), Target(10))


def workbook_import(case: Case) -> Iterator[Result]:
    path = case.file("ledger.xlsx")
    ours, peer = _running("work", "import_workbook", path, case.size), _running("peers", "calamine_read", path)
    yield case.compare("Workbook import", ours, peer, Target(3))


def open_and_total(case: Case) -> Iterator[Result]:
    """The command totals the year being reported. Calc cannot but recalculate every year, so that is measured too."""
    project, target = case.file("ledger.santei"), Target(5, at_least=True)
    yield case.compare("Open and total", _santei(project, "--scheme", "municipal"), lambda: _in_calc(case), target)
    if case.shape == "city":
        every_year = _running("work", "total_every_year", project)
        yield case.compare("Open and total every year", every_year, lambda: _in_calc(case), target)


def _in_calc(case: Case) -> Run:
    """Calc saves the sheet of totals alone, which shows that it did calculate every row."""
    office = shutil.which("soffice")
    if office is None:
        raise SystemExit("LibreOffice's soffice is not on the PATH. Install it, or leave `open` out of --only.")
    book, totals = case.file("formulas.xlsx"), case.file("formulas.csv")
    totals.unlink(missing_ok=True)
    profile = f"-env:UserInstallation={(case.root / 'office').resolve().as_uri()}"
    done = run([office, profile, "--headless", "--convert-to", "csv", "--outdir", str(book.parent), str(book)])
    with totals.open(encoding="utf-8") as file:
        found = sum(float(total) for _year, total in csv.reader(file))
    if not math.isclose(found, json.loads(case.file("formulas.json").read_text(encoding="utf-8")), rel_tol=1e-6):
        raise SystemExit(f"Calc's totals in {totals} are wrong, so its time means nothing.")
    return done


def memory(results: list[Result]) -> Iterator[Result]:
    """The most that any of Santei's processes took."""
    at_size = [result for result in results if result.size == LARGEST_CITY and result.megabytes]
    for shape in dict.fromkeys(result.shape for result in at_size):
        most = max(result.megabytes for result in at_size if result.shape == shape)
        yield Result("Memory", shape, LARGEST_CITY, most, MEMORY_MB, Target(1), unit="MB")


MEASURES = {
    "launch": launch_with_project,
    "edit": edit,
    "calculation": calculation,
    "csv": csv_to_totals,
    "import": workbook_import,
    "open": open_and_total,
}
