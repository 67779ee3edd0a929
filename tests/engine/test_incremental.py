from contextlib import suppress
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from santei import i18n
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.model.bulk import Cancelled, Watcher, watched
from santei.model.entry import Entry
from santei.model.filer import Filer, Site
from santei.model.project import Project
from support.scenarios import row, worked

SITES = (Site("甲"), Site("乙"), Site("丙", body="教育委員会"))
entries = st.builds(
    lambda site, source, quantity, year, month: Entry(site, source[0], quantity, source[1], year, month),
    st.sampled_from(["甲", "乙", "丙", "丁"]),
    st.sampled_from([("灯油", "L"), ("電気", "kWh"), ("電気機械器具の点検", "kg"), ("重油", "L"), ("電気", "kg")]),
    st.one_of(st.none(), st.integers(-2, 9_000_000).map(Decimal)),
    st.sampled_from([2024, 2025]),
    st.sampled_from([0, 2, 4, 5]),
)
edits = st.tuples(st.integers(0, 12), st.integers(0, 2), st.lists(entries, max_size=2))


def outcome(calculator, body):
    result = shk.calculate(calculator, 2025, body)
    sites = {name: figures.tco2e for name, figures in result.sites.items()}
    return result.filer, result.adjusted_tco2e, sites, {(one.code, one.where) for one in result.findings}


@settings(max_examples=60)
@given(st.lists(entries, max_size=12), st.lists(edits, max_size=5))
def test_any_series_of_edits_gives_what_a_fresh_calculation_gives(first, changes):
    project = Project(sites=SITES, bodies={"教育委員会": Filer()}, entries=tuple(first))
    kept = Calculator(project)
    for at, removed, added in changes:
        outcome(kept, ""), outcome(kept, "教育委員会")
        project = replace(project, entries=(*project.entries[:at], *added, *project.entries[at + removed :]))
        kept.update(project)
    for body in ("", "教育委員会"):
        assert outcome(kept, body) == outcome(Calculator(project), body)


@given(st.lists(entries, max_size=10), st.randoms(use_true_random=False))
def test_the_order_of_rows_changes_no_figure(rows, random):
    shuffled = random.sample(rows, len(rows))
    first, second = (Calculator(Project(sites=SITES, entries=tuple(some))) for some in (rows, shuffled))
    assert outcome(first, "")[:3] == outcome(second, "")[:3]


def test_an_edit_leaves_other_sites_uncalculated():
    one, other = row("灯油", "1 kL", site="甲", year=2025), row("灯油", "2 kL", site="乙", year=2025)
    calculator = Calculator(Project(sites=SITES, entries=(one, other)))
    before = calculator.inventory("shk", 2025).sites
    calculator.update(replace(calculator.project, entries=(replace(one, quantity=Decimal(3)), other)))
    after = calculator.inventory("shk", 2025)
    assert after.sites["乙"] is before["乙"]
    assert after.totals == {"energy_fuel": worked("5 * 36.5 * 0.0187 * 44/12")}


def test_moving_a_site_to_another_body_moves_its_emissions():
    project = Project(sites=SITES, bodies={"教育委員会": Filer()}, entries=(row("灯油", "1 kL", site="甲", year=2025),))
    calculator = Calculator(project)
    assert list(shk.calculate(calculator, 2025).sites) == ["甲"]
    calculator.update(replace(project, sites=(Site("甲", body="教育委員会"),)))
    assert list(shk.calculate(calculator, 2025).sites) == []
    assert list(shk.calculate(calculator, 2025, "教育委員会").sites) == ["甲"]


def test_one_calculator_words_its_findings_in_the_language_asked_for():
    calculator = Calculator(Project(sites=SITES, entries=(row("灯油", "-1 kL", site="甲", year=2025),)))
    assert any("負の値" in finding.message for finding in shk.calculate(calculator, 2025).findings)
    with i18n.using("en"):
        assert any("negative" in finding.message for finding in shk.calculate(calculator, 2025).findings)


@given(st.lists(entries, max_size=12))
def test_the_totals_by_rate_are_the_sums_of_the_sites_own(rows):
    inventory = Calculator(Project(sites=SITES, entries=tuple(rows))).inventory("shk", 2025)
    for sums in ("totals", "subtotals"):
        parts = [getattr(site, sums) for site in inventory.sites.values()]
        names = {name for part in parts for name in part}
        assert getattr(inventory, sums) == {name: sum(part.get(name, 0) for part in parts) for name in names}


def test_a_calculation_cancelled_at_any_step_can_be_taken_up_again():
    class CancellingAt(Watcher):
        def __init__(self, step):
            self.left = step

        def heed(self, done, total):
            self.left -= 1
            if self.left == 0:
                raise Cancelled

    rows = [row("灯油", "1 kL", site=site, year=2025) for site in "甲甲乙乙"]
    project = Project(sites=SITES, entries=tuple(rows))
    edited = replace(project, entries=(*rows[:3], replace(rows[3], quantity=Decimal(-1))))
    for step in range(1, 16):
        calculator = Calculator(project)
        with watched(CancellingAt(step)), suppress(Cancelled):
            calculator.inventory("shk", 2025)
            calculator.update(edited)
            calculator.inventory("shk", 2025)
        calculator.update(edited)
        found = calculator.inventory("shk", 2025)
        assert found.totals == {"energy_fuel": worked("3 * 36.5 * 0.0187 * 44/12")}
        assert sorted(one.code for one in found.findings) == ["check.doubled", "equipment.missing", "quantity.negative"]
