"""A topic that is answered yes, with nothing entered for it."""

import json

import pytest
from msgspec.structs import replace

from santei.cli import main
from santei.engine import answers, energy, municipal, shk
from santei.engine.calculator import Calculator
from santei.forms import statement
from santei.model.finding import Level
from santei.samples import farm
from santei.store import project_file
from support import pdf
from support.filers import electricity, entry, project

WAITING = project([electricity(1000)]).with_year(2025, topics={"fuel": True, "livestock": False})


def empty(calculator, scheme=shk, year=2025):
    return [one for one in scheme.calculate(calculator, year).findings if one.code == "topics.empty"]


@pytest.mark.parametrize("scheme", [shk, municipal, energy])
def test_each_report_that_counts_the_topic_warns_once(scheme):
    assert [(one.level, one.field) for one in empty(Calculator(WAITING), scheme)] == [(Level.WARNING, "fuel")]


def test_a_report_that_does_not_count_the_topic_says_nothing():
    calculator = Calculator(WAITING.with_year(2025, topics={"livestock": True}))
    assert (len(empty(calculator)), empty(calculator, energy)) == (1, [])


def test_a_herd_counts_as_something_entered():
    assert empty(Calculator(farm.build()), year=farm.YEAR) == []


def test_the_warning_goes_with_the_first_row_and_returns_when_the_last_one_goes():
    calculator, rows = Calculator(WAITING), (entry("kerosene", 1, "L"), entry("kerosene", 2, "L", "支店"))
    counts = []
    for fuel in ((), rows, rows[:1], ()):
        calculator.update(replace(WAITING, entries=(*WAITING.entries, *(replace(one, year=2025) for one in fuel))))
        counts.append(len(empty(calculator)))
    assert counts == [1, 0, 0, 1]


def test_the_statement_prints_the_warning_and_then_its_answer():
    def text_of(filed):
        return pdf.text(statement.render(Calculator(filed), 2025).pdf)

    (warning,) = empty(Calculator(WAITING))
    assert pdf.squash(warning.message) in text_of(WAITING).split("未回答の警告")[1]
    assert "休止中" in text_of(answers.answer(WAITING, 2025, warning, "休止中")).split("回答済みの警告")[1]


def test_the_command_line_warns_and_still_succeeds(tmp_path, capsys):
    project_file.save(tmp_path / "a.santei", WAITING)
    assert main(["calc", str(tmp_path / "a.santei"), "--json"]) == 0
    warnings = [one["where"] for one in json.loads(capsys.readouterr().out)["findings"] if one["level"] == "warning"]
    assert warnings == [one.where for one in empty(Calculator(WAITING))] != []
