"""The quick look at a large ledger must miss nothing that a close look at each site finds."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from santei import i18n
from santei.engine import plausibility, shk, survey
from santei.engine.calculator import Calculator
from santei.model.bulk import batches
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.filer import Site
from santei.model.project import Project
from santei.model.splice import revised
from santei.model.sums import Sums, share
from santei.model.suppliers import SupplierTable
from santei.rules.terms import SCHEMES
from support.scenarios import inventory, report, row, worked

SOURCES = (
    Entry(activity="灯油", unit="L", equipment="ボイラー"),
    Entry(activity="灯油", unit="kL", equipment="ボイラー"),
    Entry(activity="LPG", unit="m3"),
    Entry(activity="電気", unit="kWh"),
    Entry(activity="電気", unit="kWh", factor=Decimal("0.0004"), adjusted_factor=Decimal("0.0003")),
    Entry(activity="電気", unit="kg"),
    Entry(activity="電気の外部供給", unit="kWh", kind="購入分の転供給", factor=Decimal("0.0005")),
    Entry(activity="家畜の飼養", unit="頭", kind="豚"),
    Entry(activity="自動車の走行", unit="km", kind="ディーゼルバス"),
    Entry(activity="冷媒の充塡", unit="kg", kind="設置時", substance="R-410A"),
    Entry(activity="電気機械器具の点検", unit="kg"),
    Entry(activity="電気機械器具の点検", unit="kg", recovered=Decimal(1)),
)


MONTHS = (FISCAL_MONTHS, (0,), (2,), (4, 4), (4, *FISCAL_MONTHS[:-1]))


def series(source, months, year=2025, amount="10", **first):
    rows = [replace(source, year=year, month=month, quantity=Decimal(amount)) for month in months]
    return [replace(rows[0], **first), *rows[1:]]


def cases():
    """One site's entries each, at and around the limits of every check."""
    for source, months in product(SOURCES, MONTHS):
        for quantity, year in product(("990", "1000", "0.01", "0", "-500", None), (2024, 2025)):
            yield series(source, months, year, quantity=quantity and Decimal(quantity), correction=True)
        for before in ("1.25", "1.26", "79.9", "80", "0"):
            yield series(source, months) + series(source, months, 2024, before)
    for one, other, months in product(SOURCES, SOURCES, MONTHS[:3]):
        yield series(one, FISCAL_MONTHS) + series(other, months, amount="1000")


def project_of(sites):
    entries = tuple(replace(entry, site=str(number)) for number, rows in enumerate(sites) for entry in rows)
    return Project(sites=tuple(Site(str(number)) for number in range(len(sites))), entries=entries)


CASES = list(cases())
projects = st.lists(st.sampled_from(CASES), max_size=4).map(project_of)


def outcome(calculator):
    found = [calculator.inventory(scheme, 2025) for scheme in SCHEMES]
    return [(one.totals, one.subtotals, Counter(map(repr, one.findings))) for one in found]


def looked_at_closely(project):
    def check(now, before, year):
        plausibility._check_closely(now.groups, now, before, year)
        return False

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plausibility, "check", check)
        patch.setattr(survey, "ORDINARY_SITE", -1)
        return outcome(Calculator(project))


def test_summing_across_sites_gives_the_figures_and_findings_of_working_out_each():
    found = set()
    for some in batches(CASES, 20):  # few enough that their sum is of an ordinary size
        calculator = Calculator(project_of(some))
        assert outcome(calculator) == looked_at_closely(calculator.project)
        found |= {one.code for one in calculator.inventory("shk", 2025).findings}
    checks = {f"check.{name}" for name in ("doubled", "last_year", "month_missing", "month_size", "yearly_and_monthly")}
    assert found >= checks | {"deduction.excess", "period.calendar"}
    assert not found & {"activity.unknown", "kind.missing", "kind.unknown"}


@pytest.mark.parametrize(("source", "year", "month"), [(SOURCES[1], 2025, 0), (SOURCES[-2], 2024, 2)])
def test_one_site_too_large_to_be_true_is_found_among_ordinary_ones(source, year, month):
    project = project_of([series(source, [month], year, "1e10"), series(SOURCES[1], [0])])
    findings = Calculator(project).inventory("shk", 2025).findings
    assert [one.subject.site for one in findings if one.code == "check.size"] == ["0"]


@settings(max_examples=60)
@given(projects, projects, st.integers(0, 30))
def test_taking_sites_off_the_sums_leaves_no_trace_of_them(first, second, kept):
    calculator = Calculator(first)
    outcome(calculator)
    calculator.update(replace(first, entries=first.entries[:kept] + second.entries))
    assert outcome(calculator) == outcome(Calculator(calculator.project))


@given(st.lists(st.tuples(st.fractions(), st.decimals(-(10**30), 10**30, places=12)), min_size=1, max_size=6))
def test_sums_of_shares_are_exact(products):
    sums = Sums()
    sums.add([([share("sum", rate)], quantity, 1) for rate, quantity in products])
    assert sums.values() == {"sum": sum(rate * Fraction(quantity) for rate, quantity in products)}


def test_a_factor_shows_the_digits_typed_in_its_own_project():
    for digits in ("0.00043", "0.000430"):
        (line,) = inventory(row("電気", "1 kWh", factor=digits)).lines()
        assert line.rate.formula == digits


def test_a_supplier_table_applies_to_its_own_project_only():
    project = project_of([series(SOURCES[3], [0], amount="1000")])
    for substitute in ("0.0004", "0.0005"):
        tables = (SupplierTable("electricity", 2025, "架空の表", substitute=Decimal(substitute)),)
        result = shk.calculate(Calculator(replace(project, supplier_tables=tables)), 2025)
        assert result.filer.tco2e["energy_indirect"] == worked(f"1000 * {substitute}")


def test_a_site_worked_out_later_keeps_the_language_of_its_result():
    with i18n.using("en"):
        site = report(row("灯油", "1 kL")).inventory.sites["本所"]
    assert [one.message[:22] for one in site.remarks] == ["No equipment is given,"]


@settings(max_examples=60)
@given(projects.filter(lambda project: project.entries), st.data())
def test_changing_one_cell_gives_what_a_fresh_calculation_gives(project, data):
    calculator = Calculator(project)
    changes = [{"quantity": Decimal(5000)}, {"quantity": None}, {"month": 0}, {"month": 2}, {"unit": "t"}]
    for change in data.draw(st.lists(st.sampled_from(changes), min_size=1, max_size=3)):
        outcome(calculator)
        entries = calculator.project.entries
        at = data.draw(st.integers(0, len(entries) - 1))
        calculator.update(replace(project, entries=revised(entries, {at: replace(entries[at], **change)})))
    assert outcome(calculator) == outcome(Calculator(calculator.project))
