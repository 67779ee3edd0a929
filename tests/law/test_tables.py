"""What must hold of the law's tables, whatever rows an amendment adds."""

from collections import Counter
from itertools import combinations

import pytest

from santei.rules import categories
from santei.rules.catalogue import catalogue
from santei.rules.editions import known_years, remark
from santei.rules.factors import COMMON, factors, formula, gwp
from santei.rules.tables import read_table
from santei.rules.terms import DEDUCTIONS, ENTRYS_SUBSTANCE, NONE_GIVEN, SCHEMES, all_terms, terms_of
from santei.rules.units import convert, find_unit

CATEGORIES = {"shk": categories.SHK, "municipal": categories.MUNICIPAL, "energy": (*categories.ENERGY, "supplied")}
# One head count gives both the animal's own methane and that of its manure.
TWO_SOURCES = {("municipal", "家畜の飼養")}

each_scheme = pytest.mark.parametrize("scheme", SCHEMES)


def first_years(scheme):
    """The years in which some row starts or stops to apply. The years between are alike."""
    tables = (f"law/{scheme}/terms", f"law/{scheme}/factors", f"law/{COMMON}/factors")
    edges = {edge for table in tables for row in read_table(table) for edge in (row.years.start, row.years.stop)}
    return [year for year in known_years() if year in edges or year == known_years()[0]]


def figures(scheme, year):
    """Each term that gives a figure, with every activity and kind that it is read for."""
    for activity in all_terms(scheme):
        for term in terms_of(scheme, activity, year):
            if term.gives_figure:
                yield from ((activity, kind, term) for kind in term.kinds or ("",))


def substances(term):
    known = catalogue().substances.rows.values()
    return {one.name for one in known if {one.name, one.family} & set(term.substances)} | set(term.substances)


def overlap(first, second):
    return not first or not second or bool(set(first) & set(second))


@each_scheme
def test_every_name_in_a_term_exists(scheme):
    book = catalogue()
    gases = {*book.substances.rows, *(one.family for one in book.substances.rows.values())}
    for activity, terms in all_terms(scheme).items():
        assert activity in book.activities.rows
        for term in terms:
            assert set(term.equipment) <= {NONE_GIVEN, *book.equipment.rows}, activity
            assert set(term.substances) <= {NONE_GIVEN, *gases}, activity
            assert set(term.against) <= book.activities.rows.keys()
            assert remark(term.remark) if term.remark else term.gives_figure
            assert not term.gives_figure or (term.category in CATEGORIES[scheme] and term.provision), activity


@each_scheme
def test_every_kind_in_a_term_belongs_to_one_of_its_activities(scheme):
    for row in read_table(f"law/{scheme}/terms"):
        kinds = {kind for activity in row.items_of("activity") for kind in catalogue().kinds(activity).rows}
        assert set(row.items_of("kind")) <= {NONE_GIVEN, *kinds}, row


@each_scheme
def test_every_formula_resolves_in_every_year_and_no_factor_is_idle(scheme):
    for year in first_years(scheme):
        used = {
            factor.id
            for activity, kind, term in figures(scheme, year)
            for factor in formula(term.formula, scheme, year, activity, kind).factors
        }
        idle = factors(scheme, year).keys() - factors(COMMON, year).keys() - used
        assert {id for id in idle if not id.startswith("threshold.")} == set(), year


@each_scheme
def test_every_term_can_be_fed_in_a_unit_on_offer_and_has_a_gwp(scheme):
    for year in first_years(scheme):
        for activity, kind, term in figures(scheme, year):
            offered = catalogue().activities.rows[activity].units
            assert any(convert(unit, term.unit, year, activity, kind) for unit in offered), (activity, kind)
            assert term.gas in ("GJ", ENTRYS_SUBSTANCE) or gwp(term.gas, year)


@each_scheme
def test_the_unit_of_a_factor_is_that_of_its_term(scheme):
    for year in first_years(scheme):
        for activity, kind, term in figures(scheme, year):
            product = formula(term.formula, scheme, year, activity, kind)
            if product.factors:
                per = product.factors[0].unit.split("/")[1].removesuffix("有機物")
                assert find_unit(per).name == term.unit, (activity, kind)
                assert product.kilograms == any(factor.unit.startswith("kg") for factor in product.factors), activity


@each_scheme
def test_no_two_terms_count_one_gas_of_one_entry(scheme):
    for year in first_years(scheme):
        for activity in all_terms(scheme):
            terms = [term for term in terms_of(scheme, activity, year) if term.gives_figure]
            for one, other in combinations(terms, 2):
                if (scheme, activity) in TWO_SOURCES and one.provision != other.provision:
                    continue
                assert not (
                    (one.gas, one.shape in DEDUCTIONS) == (other.gas, other.shape in DEDUCTIONS)
                    and overlap(one.kinds, other.kinds)
                    and overlap(one.equipment, other.equipment)
                    and overlap(one.heat_recovery.split(), other.heat_recovery.split())
                    and overlap(substances(one), substances(other))
                ), (year, activity, one, other)


@pytest.mark.parametrize("scheme", [*SCHEMES, COMMON])
def test_a_factor_has_one_value_in_a_year(scheme):
    rows = list(read_table(f"law/{scheme}/factors"))
    assert all(row["provision"] and row["label"] and row["unit"] for row in rows)
    for year in known_years():
        ids = Counter(row["id"] for row in rows if year in row.years)
        assert [id for id, count in ids.items() if count > 1] == []


def test_every_hfc_and_pfc_of_the_statute_has_a_gwp_today():
    families = Counter(one.family for one in catalogue().substances.rows.values() if gwp(one.name, known_years()[-1]))
    assert families == {"CO2": 1, "CH4": 1, "N2O": 1, "HFC": 19, "PFC": 9, "SF6": 1, "NF3": 1}


def test_a_heat_value_that_three_statutes_print_is_the_same_in_each():
    shk, energy = factors("shk", 2025), factors("energy", 2025)
    for id in (id for id in shk if id.startswith("heat.")):
        assert shk[id].text == shk[f"burn.{id}"].text == energy.get(id, energy["heat.廃プラスチック"]).text


def test_every_remark_is_raised_by_something():
    raised = {term.remark for scheme in SCHEMES for terms in all_terms(scheme).values() for term in terms}
    raised.update(row["remark"] for row in read_table("catalogue/conversions"))
    assert {row["remark"] for row in read_table("law/remarks")} <= raised
