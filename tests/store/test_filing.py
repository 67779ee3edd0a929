import datetime
from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei import i18n
from santei.engine import filing
from santei.engine.calculator import Calculator
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.project import Project
from santei.store.project_file import from_bytes, to_bytes

DAY = datetime.date(2026, 7, 31)
ELECTRODE = Entry("架空工場", "炭素電極の使用", Decimal(900), "t", 2025)
POWER = Entry("架空工場", "電気", Decimal(1000), "千kWh", 2025, factor=Decimal("0.0004"), factor_basis="実測")
FILL = Entry("架空工場", "冷媒の充塡", Decimal(10), "kg", 2025, 5, kind="整備時", substance="R-410A")
REPORTS = ("shk", "municipal", "leak", "energy")


def project_of(*entries):
    return Project(sites=(Site(name="架空工場"),), entries=entries).with_shk(2025, employees=50)


def filed(project, report="shk", day=DAY):
    return filing.mark_filed(Calculator(project), report, 2025, "", b"%PDF", day)


def changes(project, *entries, report="shk"):
    calculator = Calculator(replace(project, entries=entries))
    found = filing.changes_since(calculator, filing.latest(project, report, 2025))
    return [(one.figure.group, one.figure.place, one.before, one.after) for one in found]


@pytest.mark.parametrize("report", REPORTS)
def test_a_filing_keeps_figures_factors_and_pdf_through_the_file_in_either_language(report):
    project = from_bytes(to_bytes(filed(project_of(ELECTRODE, POWER, FILL), report)), "a")
    record = filing.latest(project, report, 2025)
    assert (record.filed_on, record.pdf) == (DAY, b"%PDF")
    assert {figure.group for figure in record.figures} >= {"total", "amount", "factor"}
    with i18n.using("en"):
        assert changes(project, *project.entries, report=report) == []


def test_a_correction_shows_the_reported_figure_and_the_amount_behind_it():
    # 44/12 t of CO2 for each tonne of electrode
    found = changes(filed(project_of(ELECTRODE)), replace(ELECTRODE, quantity=Decimal(1200)))
    assert found[0] == ("reported", "", ("3300",), ("4400",))
    assert ("amount", "架空工場", ("900",), ("1200",)) in found


def test_a_duty_that_has_gone_shows_as_gone():
    found = changes(filed(project_of(ELECTRODE)), replace(ELECTRODE, quantity=Decimal(600)))
    assert found[0] == ("reported", "", ("3300",), ())


@pytest.mark.parametrize("report", ["shk", "municipal", "energy"])
def test_a_changed_factor_shows_beside_the_figure_that_it_moved(report):
    found = changes(filed(project_of(POWER), report), replace(POWER, factor=Decimal("0.0005")), report=report)
    assert ("total", "", ("400",), ("500",)) in found
    assert "factor" in {group for group, *_rest in found}


def test_a_corrected_fill_shows_in_the_leak_report():
    found = changes(filed(project_of(FILL), "leak"), replace(FILL, quantity=Decimal(12)), report="leak")
    assert ("amount", "架空工場", ("10",), ("12",)) in found


def test_filing_again_keeps_the_first_filing_and_touches_no_other_report():
    first = filed(project_of(ELECTRODE))
    second = filed(replace(first, entries=(POWER,)), day=datetime.date(2026, 9, 1))
    assert filing.filings_of(second, "shk", 2025)[0] == first.filings[0]
    assert filing.latest(second, "shk", 2025).filed_on.month == 9
    assert filing.latest(second, "leak", 2025) is filing.latest(second, "shk", 2024) is None
