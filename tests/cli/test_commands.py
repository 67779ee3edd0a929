import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest

from santei.cli import arguments, main
from santei.forms.printables import PRINTABLES
from support import pdf
from support.scenarios import worked

HEADER = "事業所,活動,数量,単位,区分\n"


@pytest.fixture
def ledger(tmp_path):
    def write(*rows, name="台帳.csv"):
        path = tmp_path / name
        path.write_text(HEADER + "\n".join(rows), encoding="utf-8")
        return path

    return write


@pytest.fixture
def santei(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out and "--json" in words else out + err

    return run


def test_the_manuals_farm_comes_out_from_its_head_counts(santei, tmp_path):
    santei("sample", "farm", tmp_path / "farm.santei")
    status, result = santei("calc", tmp_path / "farm.santei", "--json")
    assert (status, result["must_report"], result["reported"]) == (0, ["ch4"], {"ch4": 5829})
    assert (result["tco2e"]["ch4"], result["tco2e"]["n2o"]) == ("5829.30726", "887.409596")


@pytest.mark.parametrize(("cows", "employees", "due"), [(1072, 21, ["ch4"]), (1071, 21, []), (5000, 20, [])])
def test_a_duty_needs_both_the_tonnes_and_the_employees(santei, ledger, cows, employees, due):
    path = ledger(f"牧場,家畜の飼養,{cows},頭,乳用牛")
    status, result = santei("calc", path, "--year", 2025, "--employees", employees, "--json")
    assert (status, result["must_report"], result["sites"]["牧場"]["must_report"]) == (0, due, due)


def test_several_ledgers_add_up_and_an_unknown_employee_count_is_a_warning(santei, ledger):
    files = ledger("甲,灯油,1500,L,", name="a.csv"), ledger("乙,灯油,2,kL,", name="b.csv")
    status, result = santei("calc", *files, "--year", 2025, "--json")
    assert status == 0
    assert abs(Fraction(result["tco2e"]["energy_fuel"]) - worked("3.5 * 36.5 * 0.0187 * 44/12")) < Fraction(1, 10**19)
    assert [one["code"] for one in result["findings"] if one["level"] == "warning"] == ["employees.unknown"]


@pytest.mark.parametrize("bad", ["甲,灯油,約500,L,", "甲,重油,5,L,", "甲,電気,5,kW,", "甲,灯油,-5,L,"])
def test_an_error_names_its_file_exits_1_and_makes_the_form_a_draft(santei, ledger, tmp_path, bad):
    path = ledger("甲,炭素電極の使用,900,t,", bad)
    status, result = santei("calc", path, "--year", 2025, "--json")
    assert (status, result["findings"][0]["level"]) == (1, "error")
    assert "台帳.csv" in result["findings"][0]["where"]
    status, result = santei("report", path, "--year", 2025, "--json", "-o", tmp_path / "out.pdf")
    assert (status, result["draft"]) == (1, True)


def test_a_report_that_lacks_only_filer_details_is_a_draft_and_exits_0(santei, ledger, tmp_path):
    path, output = ledger("甲,炭素電極の使用,900,t,"), tmp_path / "out.pdf"
    status, _said = santei("report", path, "--year", 2025, "--employees", 30, "--name", "架空製鋼", "-o", output)
    text = pdf.text(output.read_bytes())
    assert status == 0
    assert all(part in text for part in ("架空製鋼", "3,300", "下書き"))


@pytest.mark.parametrize("year", [2008, 2099])
def test_a_year_with_no_edition_is_refused(santei, ledger, year):
    status, said = santei("calc", ledger("甲,灯油,1,kL,"), "--year", year)
    assert (status, f"{year}年度の法令は収録していません" in said) == (2, True)


def test_a_later_year_can_be_calculated_provisionally(santei, ledger):
    status, result = santei("calc", ledger("甲,炭素電極の使用,900,t,"), "--year", 2027, "--provisional", "--json")
    assert (status, result["tco2e"]["non_energy"]) == (0, "3300")
    assert "edition.provisional" in [one["code"] for one in result["findings"]]


def test_wrong_usage_exits_2(santei, ledger, tmp_path):
    path = ledger("甲,灯油,1,kL,")
    assert santei("calc", path)[0] == 2
    assert santei("calc", tmp_path / "absent.csv", "--year", 2025)[0] == 2
    with pytest.raises(SystemExit) as stop:
        santei("calc", path, "--year", 2025, "--employees", "-3")
    assert stop.value.code == 2


def test_no_command_overwrites_a_users_file(santei, ledger):
    path = ledger("甲,灯油,1,kL,")
    before = path.read_bytes()
    assert santei("report", path, "--year", 2025, "-o", path)[0] == 2
    assert santei("sample", "farm", path)[0] == 2
    assert path.read_bytes() == before


def test_factors_are_listed_as_printed_under_their_provisions(santei):
    _status, rows = santei("factors", "--year", 2025, "--json")

    def under(provision):
        return [one["value"] for one in rows if one["provision"].split(" ")[:2] == provision.split(" ")]

    assert under("算定省令 別表第3の2") == ["0.587", "0.150", "0.598"]
    assert len(under("算定省令 別表第1")) == 35 * 2


def test_calc_needs_no_display_and_loads_no_heavy_library(ledger):
    script = (
        "import sys; from santei.cli import main; status = main(sys.argv[1:]);"
        "sys.exit(status or bool({'PySide6', 'pandas', 'reportlab', 'openpyxl'} & sys.modules.keys()))"
    )
    environment = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    words = [sys.executable, "-c", script, "calc", ledger("髙﨑,灯油,1,kL,"), "--year", "2025", "--json"]
    done = subprocess.run(words, env=environment | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=True)
    assert list(json.loads(done.stdout.decode("utf-8"))["sites"]) == ["髙﨑"]


def test_the_options_offer_exactly_the_forms_that_can_be_printed():
    assert tuple(PRINTABLES) == arguments.SCHEMES
    assert {form for forms in PRINTABLES.values() for form in forms} == set(arguments.FORMS)


def test_an_unexpected_error_names_its_log_or_else_shows_where_it_arose(santei, monkeypatch, user_folder):
    monkeypatch.setattr("santei.cli.factors.run", lambda _options: 1 / 0)
    (user_folder / "logs").write_bytes(b"")
    status, said = santei("factors", "--year", 2025)
    assert (status, "ZeroDivisionError" in said, "None" in said) == (1, True, False)
    (user_folder / "logs").unlink()
    assert str(user_folder / "logs" / "errors.log") in santei("factors", "--year", 2025)[1]
