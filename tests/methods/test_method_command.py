"""santei method"""

import json

import pytest

from santei.cli import main
from santei.methods.plant.declared import methods


def run(capsys, words):
    status = main(["method", *words.split()])
    return status, *capsys.readouterr()


def test_the_json_gives_unrounded_tonnes_and_names_the_defaults_used(capsys):
    status, out, _err = run(capsys, "ipcc-4.21 NAC=0.415 MP=２３５,０００ Sa=2 --json")
    answer = json.loads(out)
    assert status == 0
    assert answer["tonnes"]["CO2"].startswith("349009.466666666666")
    assert list(answer["defaults"]) == ["Asha"]


def test_the_text_shows_tier_1bs_factor(capsys):
    assert "0.36875" in run(capsys, "japan-1b historical=2000 MP=6500")[1]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("ipcc-4.27 cell=CWPB AEO=1.4 MP=1 CE=0.95", "CE"),
        ("ipcc-4.21 MP=1 --json", "NAC"),
        ("ipcc-4.21 NAC=0.4 MP=1 XY=3", "XY"),
        ("ipcc-4.21 NAC=0.4 MP=1 Sa=", "Sa="),
        ("ipcc-4.21 NAC", "NAC"),
        ("semiconductors FC=1", "：semiconductor"),
    ],
)
def test_a_refusal_names_its_cause_and_prints_no_figure(capsys, words, named):
    status, out, err = run(capsys, words)
    assert (status, out) == (2, "")
    assert named in err


def test_every_calculator_is_listed_and_describes_its_inputs(capsys):
    names = [row["name"] for row in json.loads(run(capsys, "--json")[1])]
    assert sorted(names) == sorted(methods())
    for name in names:
        symbols = [item["symbol"] for item in json.loads(run(capsys, f"{name} --json")[1])["inputs"]]
        lines = run(capsys, name)[1].splitlines()
        assert symbols
        assert all(any(line.startswith(f"{symbol} ") for line in lines) for symbol in symbols)
