"""Compare the regional estimator, run on its bundled inputs, with a table of published figures.

    python build/compare_ods.py PUBLISHED.csv

docs/ods.md describes the columns. Exits 1 if a figure is outside its tolerance.
"""

import csv
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from santei.ods.allocation import spread
from santei.ods.estimate import Estimate, estimate
from santei.ods.inputs import bundled
from santei.ods.table import Frame

KILOGRAMS = {"kg": 1, "t": 1000}
REGIONAL = ("model", "stage", "substance", "sector", "prefecture")
FINER = ("process", "item", "variant", "cohort_year")


@cache
def run(year: int) -> Estimate:
    return estimate(bundled(), year)


@cache
def detail(year: int, model: str, regional: bool) -> Frame:
    """Rows finer than the results keep: by process, product and cohort."""
    rows = run(year).national
    rows = rows[rows["model"] == model].assign(cohort_year=rows["cohort"].astype(str))
    return spread(rows, run(year).shares, ["year", "method"], ["sector", "prefecture"]) if regional else rows


def computed(figure: dict[str, str]) -> float:
    """In the figure's unit. Only its labels are read."""
    year, wanted = (
        int(figure["fiscal_year"]),
        {name: figure[name] for name in REGIONAL + FINER if figure[name] != "all"},
    )
    rows = run(year).cells
    if wanted.keys() & set(FINER):
        rows = detail(year, figure["model"], "sector" in wanted or "prefecture" in wanted)
    for name, key in wanted.items():
        rows = rows[rows["method" if key.startswith("method_") else name] == key]
    return float(rows["kg"].sum()) / KILOGRAMS[figure["unit"]]


def main(path: Path) -> int:
    with path.open(encoding="utf-8-sig", newline="") as file:
        figures = {row["id"]: row for row in csv.DictReader(file)}
    tried: Counter[tuple[str, str]] = Counter()
    passed: Counter[tuple[str, str]] = Counter()

    def compare(figure: dict[str, str], kind: str, value: float, tolerance: str) -> None:
        within = abs(value - float(figure["value"])) <= float(tolerance)
        for model in (figure["model"], "total"):
            tried[kind, model] += 1
            passed[kind, model] += within
        if not within:
            print(f"{figure['id']} ({kind}): computed {value:.6g}, published {figure['value']} ± {tolerance}")

    for figure in figures.values():
        if figure["quantity"] != "emission" or figure["status"] == "unreliable":
            continue
        value = computed(figure)
        compare(figure, "circular" if figure["circular"] == "yes" else "independent", value, figure["tolerance"])
        if (parent := figures.get(figure["parent_id"])) and (whole := computed(parent)):
            compare(
                figure, "allocation alone", value * float(parent["value"]) / whole, figure["tolerance_given_parent"]
            )
    for kind, model in sorted(tried, key=lambda key: (key[0], key[1] == "total")):
        print(f"{kind:<18}{model:<18}{passed[kind, model]:>5} of {tried[kind, model]}")
    return int(not tried or passed != tried)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
