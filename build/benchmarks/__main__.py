"""Measure Santei against its peers: python build/benchmarks. docs/performance.md gives the method."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import measures
import table
from measures import EDIT_BASE, LARGEST_CITY, MEASURES, Case
from process import display

SIZES = (12_000, 120_000, 1_200_000)
SHAPES = ("city", "one-year", "few-sites")


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python build/benchmarks", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run of each measure, on the smallest city")
    parser.add_argument("--sizes", type=int, nargs="+", default=SIZES, metavar="ENTRIES")
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=SHAPES, help="the first is run at every size")
    parser.add_argument("--only", nargs="+", choices=MEASURES, default=list(MEASURES))
    parser.add_argument("--repeats", type=int, default=3, help="runs of which the median is taken")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the ledgers here, and use them again")
    options = parser.parse_args()
    if options.quick:
        options.sizes, options.shapes, options.repeats = SIZES[:1], SHAPES[:1], 1
    if "calculation" in options.only and not find_spec("atomic6ghg"):
        parser.error("a peer is missing: pip install -r build/benchmarks/requirements.txt")
    return options


def _cases(options: argparse.Namespace, root: Path) -> list[Case]:
    first, *others = options.shapes
    ledgers = [(first, size) for size in sorted(options.sizes)]
    ledgers += [(shape, LARGEST_CITY) for shape in others if LARGEST_CITY in options.sizes]
    return [Case(shape, size, root, options.repeats) for shape, size in ledgers]


def _measure(options: argparse.Namespace, root: Path) -> Iterator[table.Result]:
    # Installed programs have their byte code compiled, and Calc its profile made. A run that does not count does both.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(root / "bytecode")
    for name in options.only:
        list(MEASURES[name](Case(SHAPES[0], EDIT_BASE, root, 1)))
    if "launch" in options.only:
        yield measures.launch(Case("", 0, root, 3 * options.repeats))
    for case in _cases(options, root):
        for name in options.only:
            print(f"{case.shape} {case.size:,}: {name}", file=sys.stderr, flush=True)
            yield from MEASURES[name](case)


def main() -> int:
    options = _options()
    with tempfile.TemporaryDirectory() as scratch, display():
        results = list(_measure(options, (options.keep or Path(scratch)).resolve()))
    whole = [result for result in results if "edit" not in result.work.lower()]
    results += [*measures.memory(results), *table.growth(whole)]
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print(table.markdown(results))
    return int(any(result.missed for result in results))


if __name__ == "__main__":
    sys.exit(main())
