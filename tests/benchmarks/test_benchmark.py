from importlib import import_module
from pathlib import Path

import pytest

from santei.exchange.ledger import read_ledgers
from santei.store import project_file


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "build" / "benchmarks")
    return import_module


@pytest.mark.parametrize("shape", ["city", "one-year", "few-sites"])
def test_every_file_of_a_benchmark_holds_the_same_ledger_of_the_size_asked_for(module, shape, tmp_path):
    ledgers = module("ledgers")
    ledgers.write_files(ledgers.build(shape, 700), tmp_path)

    def facts(project):
        return [(one.site, one.activity, one.quantity, one.unit, one.year, one.month) for one in project.entries]

    saved = facts(project_file.load(tmp_path / "ledger.santei"))
    assert len(saved) == 700
    for name in ("ledger.csv", "ledger.xlsx"):
        assert facts(read_ledgers([tmp_path / name], None)[0]) == saved


def test_the_table_says_which_targets_are_missed(module):
    table = module("table")
    results = [
        table.Result("Slower", "city", 12_000, 4, 1, table.Target(3)),
        table.Result("Faster", "city", 12_000, 1, 6, table.Target(5, at_least=True)),
    ]
    assert table.markdown(results).splitlines()[2:] == [
        "| Slower | city 12,000 | 4.00 s | 1.00 s | 4.00 × | ≤ 3 × |  | **miss** |",
        "| Faster | city 12,000 | 1.00 s | 6.00 s | 6.00 × | ≥ 5 × |  | pass |",
    ]


def test_growth_is_judged_by_its_steepest_step(module):
    table = module("table")
    runs = [table.Result("Work", "city", size, time, 1, None) for size, time in ((1, 1), (10, 2), (100, 40))]
    assert [(step.size, step.ratio, step.missed) for step in table.growth(runs)] == [(100, 20, True)]
