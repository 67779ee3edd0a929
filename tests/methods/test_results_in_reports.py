"""A calculator's result in the ledger. Statutory figures are worked from 算定省令 and 施行令 第4条."""

from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec.structs import replace

from santei.engine.calculator import Calculator
from santei.engine.next_year import carry_forward
from santei.engine.shk_tables import differing_methods
from santei.methods.plant.declared import methods
from santei.methods.plant.runs import by_run, run_of, with_run
from santei.model.finding import Level
from santei.rules.catalogue import catalogue
from support.plants import result
from support.scenarios import calculator, codes, expected, inventory, report, row, tonnes

CASTING, FAB, ABATED = "マグネシウム合金の鋳造", "半導体素子等の製造", "副生ガスの処理(半導体素子等)"
SCRAPPING = "冷凍空調機器の廃棄"
ETCHING = "semiconductor device=semiconductor FC=1000 a=0.5 h=0.1 d=0.9"
C2F6 = f"{ETCHING} gas=C2F6 C=0.3 B=0.1 d_CF4=0.9"  # 0.3465 t of C2F6 and 0.0495 t of CF4


def fed(substance, kind="半導体", **details):
    return row(FAB, "1 t", kind, substance=substance, recovered=0, **details)


def warnings(*entries):
    return codes(inventory(*entries), Level.WARNING)


def test_a_result_replaces_the_statutory_figure_takes_the_years_gwp_and_describes_itself():
    found = report(row(CASTING, "5 t", substance="SF6"), *result("ipcc-4.30 MGc=2000"))
    assert found.filer.reported == {"sf6": 2 * 23500}
    assert "method.replaces" in codes(found, Level.NOTE)
    [method] = differing_methods(found)
    assert all(part in method.description for part in ("式4.30", "MGc × EF / 1000", "2,000 t", "既定値"))


@pytest.mark.parametrize(("year", "gwp"), [(2013, 23900), (2020, 22800), (2025, 23500)])
def test_the_municipal_total_replaces_too_with_the_gwp_of_each_year(year, gwp):
    entries = (row("電気機械器具の使用", "900 kg"), *result("switchgear-use B=1000 EF=0.002", year=year))
    assert inventory(*entries, year=year, scheme="municipal").totals == {"sf6": Fraction("0.002") * gwp}


def test_other_sites_and_other_gases_of_the_source_are_kept():
    rows = (row(CASTING, "5 t", substance="SF6", site="第二"), row(CASTING, "3 t", substance="HFC-134a"))
    assert tonnes(*rows, *result("ipcc-4.31 C=2")) == expected("SF6 = 5 + 2; HFC-134a = 3")
    assert "method.kept" in codes(inventory(*rows, *result("ipcc-4.31 C=2")), Level.NOTE)


@pytest.mark.parametrize("scheme", ["shk", "municipal"])
def test_primary_aluminium_is_shown_beside_the_report_and_not_in_it(scheme):
    found = inventory(*result("ipcc-4.25 cell=CWPB MP=1000"), scheme=scheme)
    assert found.totals == {}
    assert [line.value for line in found.sites["本所"].beside] == [Fraction("0.4") * 6630, Fraction("0.04") * 11100]


def test_a_year_whose_list_of_sources_is_not_held_does_not_call_aluminium_unlisted():
    assert codes(inventory(*result("ipcc-4.20 MPp=1 MPs=0", year=2020), year=2020)) == ["edition.uncovered"]


def test_only_the_sources_that_the_statute_does_not_list_are_outside_the_catalogue():
    named = {source.activity for method in methods().values() for source in method.sources}
    metals = {"アルミニウムの製造", "マグネシウムの製錬", "鉛の製錬", "フェロアロイの製造"}
    others = {"冷凍空調機器の使用", "冷媒の物質収支", "発泡プラスチックの使用"}
    assert named - catalogue().activities.rows.keys() == metals | others
    assert not any(map(catalogue().activities.get, metals | others))


def test_a_scheme_counts_a_result_only_for_the_kinds_that_it_lists():
    shop, car = (
        result(f"refrigeration-disposal gas=HFC-134a equipment={kind} M=100 R=40")
        for kind in ("commercial_refrigeration", "car_air_conditioner")
    )
    assert tonnes(*shop) == tonnes(*car) == tonnes(*car, scheme="municipal") == expected("HFC-134a = 0.06")
    assert tonnes(*shop, scheme="municipal") == {}


def test_a_blend_is_split_and_replaces_only_the_rows_of_that_blend_and_kind():
    own = result("refrigeration-disposal gas=R-410A equipment=commercial_refrigeration M=100 R=40")
    rows = [
        row(SCRAPPING, "9 t", "業務用", substance="R410A", recovered=0),
        row(SCRAPPING, "2 t", "自動販売機", substance="R-410A", recovered=0),
        row(SCRAPPING, "5 t", "業務用", substance="HFC-32", recovered=0),
    ]
    assert tonnes(*rows, *own) == expected("HFC-32 = 0.03 + 1 + 5; HFC-125 = 0.03 + 1")
    assert warnings(*rows, *own) == ["method.added"]


def test_a_balance_of_servicing_replaces_both_of_its_statutory_rows_but_not_installation():
    rows = [
        row("業務用冷凍空調機器の整備", "1 t", substance="HFC-32", recovered=0),
        *(row("冷媒の充塡", "1 t", kind, substance="HFC-32") for kind in ("整備時", "設置時")),
    ]
    own = result("refrigeration-balance gas=HFC-32 stage=servicing S=300 N=0 R=0 D=0")
    assert tonnes(*rows, *own) == expected("HFC-32 = 0.3 + 0.020")


def test_by_products_are_replaced_with_their_parent_gas_and_another_gas_fed_is_kept():
    assert tonnes(fed("PFC-116"), fed("PFC-14"), *result(C2F6)) == expected("PFC-116 = 0.3465; PFC-14 = 0.0495 + 0.90")


def test_a_by_product_that_the_calculator_does_not_give_stays_with_the_statute():
    own = result(f"{ETCHING} gas=HFC-23 C=0.7")
    assert tonnes(fed("HFC-23"), *own) == expected("HFC-23 = 0.1485; PFC-14 = 0.070; PFC-116 = 0.050")
    assert warnings(fed("HFC-23"), *own) == []
    assert warnings(*own) == warnings(*result(f"{ETCHING} gas=NF3 C=0.8")) == ["method.lacks"]


@pytest.mark.parametrize("device", ["", "device=semiconductor", "device=semiconductor_remote"])
def test_nf3_is_counted_once_however_finely_the_result_names_its_kind(device):
    own = result(f"semiconductor gas=NF3 FC=1000 a=0 h=0 C=0.99 d=0 {device}")
    assert tonnes(fed("NF3", "半導体(リモートプラズマあり)"), *own) == expected("NF3 = 0.01; PFC-14 = 0.020")


def test_a_row_of_a_finer_kind_is_replaced_with_a_warning_and_one_for_displays_is_not():
    rows = (fed("PFC-116", "半導体(リモートプラズマあり)"), fed("PFC-116", "液晶"))
    assert tonnes(*rows, *result(C2F6)) == expected("PFC-116 = 0.3465 + 1.0; PFC-14 = 0.0495 + 0.20")
    assert set(warnings(*rows, *result(C2F6))) == {"method.replaces"}


def test_abatement_is_not_taken_off_a_result_that_already_allows_for_it():
    abated = row(ABATED, "0.04 t", substance="PFC-14")
    assert tonnes(fed("PFC-116"), abated, *result(C2F6)) == expected("PFC-116 = 0.3465; PFC-14 = 0.0495")


def test_abatement_beside_a_result_is_set_against_the_statutory_rows_alone():
    entries = (fed("PFC-218"), *result(C2F6))  # the statute gives 0.10 t of CF4 from C3F8
    assert tonnes(row(ABATED, "0.1 t", substance="PFC-14"), *entries)["PFC-14"] == Fraction("0.0495")
    assert warnings(row(ABATED, "0.1 t", substance="PFC-14"), *entries) == ["method.abatement"]
    assert codes(inventory(row(ABATED, "0.11 t", substance="PFC-14"), *entries)) == ["method.abatement"]


def test_a_result_stands_in_for_its_calendar_year_only():
    months = ((2024, 2, "1 t"), (2025, 6, "2 t"), (2025, 2, "4 t"))  # February 2025, June 2025, February 2026
    entries = [row(CASTING, amount, substance="SF6", year=year, month=month) for year, month, amount in months]
    entries += result("ipcc-4.31 C=10")
    assert tonnes(*entries) == expected("SF6 = 10")
    assert tonnes(*entries, year=2026) == expected("SF6 = 4")


def test_two_calculators_for_one_source_are_questioned_unless_each_gives_a_part():
    assert warnings(*result("ipcc-4.30 MGc=2000"), *result("ipcc-4.31 C=2")) == ["method.overlap"]
    anodes = result("ipcc-4.21 NAC=0.4 MP=1000")
    assert warnings(*anodes, *result("ipcc-4.23 BA=500")) == []
    assert warnings(*anodes, *result("ipcc-4.20 MPp=1000 MPs=0")) == ["method.overlap"]


def test_a_calculators_warnings_reach_the_reports_checks():
    assert warnings(*result("ipcc-4.30 MGc=2000 EF=5")) == ["method.range.EF"]
    [own] = result("hcfc22-by-product P=1000 historical=2000")
    assert warnings(own) == ["method.historical"]
    assert "2000年の過去の値" in own.method.description


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"quantity": Decimal(3)}, "method.altered"),
        ({"unit": "kg"}, "method.altered"),
        ({"substance": "HFC-32"}, "method.altered"),
        ({"month": 5}, "method.month"),
        ({"factor": Decimal(2)}, "method.qualified"),
    ],
)
def test_a_row_that_no_longer_follows_from_its_inputs_is_an_error(change, code):
    [own] = result("ipcc-4.31 C=2")
    assert codes(inventory(replace(own, **change))) == [code]


def test_deleting_one_gas_of_a_result_is_an_error():
    assert codes(inventory(result(C2F6)[0])) == ["method.altered"]


def test_a_gas_that_is_also_its_own_by_product_makes_one_entry():
    [own] = result(f"{ETCHING} gas=CF4 C=0.3 B=0.1 d_CF4=0.9")
    assert (own.substance, own.quantity) == ("PFC-14", Decimal("0.396"))


def test_the_next_year_keeps_a_runs_choices_and_asks_for_its_amounts_again():
    entries = (*result(C2F6, note="A棟"), *result(f"{ETCHING} gas=SF6 C=0.5"))
    project = carry_forward(calculator(entries, 2025).project, 2025)
    first, second = by_run(entry for entry in project.entries if entry.year == 2026)
    assert (dict(first.inputs), first.note) == ({"device": "semiconductor", "gas": "C2F6"}, "A棟")
    assert set(codes(Calculator(project).inventory("shk", 2026))) == {"quantity.missing"}
    filled = with_run(with_run(project, first, run_of(entries[0])._replace(year=2026)), second, None)
    assert Calculator(filled).inventory("shk", 2026).totals == inventory(*result(C2F6)).totals
