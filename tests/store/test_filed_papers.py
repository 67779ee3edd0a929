"""A filing keeps what the paper said. A重油: 38.9 GJ/kL and 0.0193 t-C/GJ, so 2,000 kL is 5,505.6 t."""

import datetime
from decimal import Decimal

from msgspec.structs import replace

from santei.engine import filing
from santei.engine.calculator import Calculator
from santei.model.municipal import PastTotal, Plan
from santei.store.history import describe
from support.filers import WORKS, electricity, entry, project

ENERGY = [entry("A重油", 2000, "kL"), electricity(1000)]


def on_the_form(filed, place):
    figures = filing.figures_now(Calculator(filed), "shk", 2025)
    return {one.label: one.value for one in figures if (one.group, one.place) == ("reported", place)}


def test_a_site_is_kept_as_its_sheet_prints_it_with_fuel_and_electricity_cut_once():
    assert on_the_form(project(ENERGY), WORKS)["エネルギー起源CO2（燃料及び電気・熱）"] == "5506"
    assert on_the_form(project(ENERGY), "")["調整後温室効果ガス排出量"] == "5506"


def test_what_the_energy_report_stands_in_for_is_not_kept_as_a_figure_on_the_form():
    assert on_the_form(project(ENERGY, energy_report=True), "") == {}


def test_a_corrected_base_year_shows_against_the_published_municipal_report():
    def with_base(filed, total):
        return replace(filed, plan=Plan("", 2013, 2030, Decimal(50), (PastTotal(2013, Decimal(total)),)))

    before = Calculator(with_base(project(ENERGY), 8000))
    filed = filing.mark_filed(before, "municipal", 2025, "", b"%PDF", datetime.date(2026, 9, 1))
    changes = filing.changes_since(Calculator(with_base(filed, 9000)), filed.filings[0])
    assert [one.change for one in changes] == [1000, 500]


def test_the_history_names_the_year_of_an_edit():
    before = project(ENERGY)
    [amount] = describe(before, replace(before, entries=(replace(before.entries[0], quantity=None), before.entries[1])))
    assert "2025年度" in amount
    assert describe(before, before.with_shk(2025, employees=20)) == ("2025年度: 120 → 20",)
