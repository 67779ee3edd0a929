"""The calculators against published and independently worked figures."""

from fractions import Fraction
from itertools import product

import pytest

from santei.methods.plant.declared import HISTORICAL, defaults, groups, methods
from santei.methods.plant.formula import Formula, formula
from santei.model.finding import Level
from santei.rules.catalogue import catalogue
from santei.rules.tables import read_table
from support.plants import outcome

# The equations of the 2006 IPCC Guidelines, volume 3, chapter 4, on plant data run through bonsai-ipcc 0.5.3.
# With no value typed, the defaults of tables 4.10 to 4.21 must give the same.
METALS = [
    ("ipcc-4.20 MPp=235000 MPs=0", {"CO2": "376000"}),
    ("ipcc-4.21 NAC=0.415 MP=235000", {"CO2": "5235142/15"}),  # 349,009.466…
    ("ipcc-4.22 GA=137000 BA=130000 furnace=riedhammer", {"CO2": "61930/3"}),  # 20,643.333…
    ("ipcc-4.23 BA=130000", {"CO2": "6828.25"}),
    ("ipcc-4.24 PC=0.51 MP=68000 cell=VSS paste=dry_paste", {"CO2": "121261.272"}),
    ("ipcc-4.25 MP=235000 cell=CWPB", {"CF4": "94", "C2F6": "9.4"}),
    ("ipcc-4.26 AEM=0.18 MP=235000 cell=CWPB", {"CF4": "6.0489", "C2F6": "0.7319169"}),
    ("ipcc-4.28 Pd=18500 Pmg=42000", {"CO2": "213765"}),
    ("ipcc-4.29 P=7340 EF=4.62", {"CO2": "33910.8"}),
    ("ipcc-4.30 MGc=12750", {"SF6": "12.75"}),
    ("ipcc-4.32 DS=54000 ISF=96500 S=148200", {"CO2": "100075"}),
    ("ipcc-4.15 MP=31800 alloy=ferrosilicon_75", {"CO2": "127200"}),
    ("ipcc-4.18 MP=22400 alloy=silicon_metal", {"CH4": "26.88"}),
]
# The formulas and factors of the Ministry of the Environment's report on HFCs, PFCs and SF6 (2002).
F_GASES = [
    ("japan-aluminium MP=1000 historical=1997", {"CF4": "0.48", "C2F6": "0.048"}),
    ("hcfc22-by-product P=1000 historical=2000", {"HFC-23": "11"}),
    ("production-leak gas=CF4 P=100 historical=1997", {"PFC-14": "13"}),
    ("production-leak gas=R-32 P=100 historical=2000", {"HFC-32": "0.5"}),
    ("refrigeration-manufacture gas=R410A equipment=家庭用エアコン M=1000 historical=2000", {"R-410A": "0.041"}),
    ("refrigeration-use gas=HFC-134a equipment=car_air_conditioner N=200 historical=2000", {"HFC-134a": "0.003"}),
    ("refrigeration-disposal gas=HFC-32 equipment=vending_machine M=100 R=70", {"HFC-32": "0.03"}),
    ("refrigeration-end-of-life gas=HFC-32 equipment=vending_machine M=1000 y=80 z=70 D=40", {"HFC-32": "0.2"}),
    ("refrigeration-balance gas=HFC-32 stage=all S=1000 N=700 R=200 D=50", {"HFC-32": "0.45"}),
    ("foam gas=HFC-134a foam=urethane M=1000 historical=1995 type=foam_type_1", {"HFC-134a": "0.11"}),
    ("aerosol gas=HFC-227ea S=100 S_prev=60 f=0.75", {"HFC-227ea": "0.09"}),
    ("extinguisher-rate gas=HFC-23 B=2000 EF=0.01", {"HFC-23": "0.02"}),
    ("semiconductor gas=C2F6 FC=1000 a=0.5 historical=2000", {"PFC-116": "0.3465", "CF4": "0.0495"}),
    ("switchgear-manufacture M=1000 historical=2000", {"SF6": "0.15"}),
    ("switchgear-use B=1000 historical=2000", {"SF6": "0.001"}),
    ("switchgear-disposal M=50 R=48", {"SF6": "0.002"}),
    ("cover-gas-measured HFC134a=120 CF4=3", {"HFC-134a": "0.12", "CF4": "0.003"}),
]


def said(command, level):
    return [(one.code, one.field) for one in outcome(command).findings if one.level is level]


@pytest.mark.parametrize(("command", "tonnes"), METALS + F_GASES)
def test_a_calculator_gives_its_sources_figure_exactly(command, tonnes):
    assert outcome(command).tonnes == {gas: Fraction(value) for gas, value in tonnes.items()}


def test_tier_1b_gives_the_reports_0_369_kg_for_each_tonne():
    found = outcome("japan-1b p=0.04 CE=89.7 AEF=1.0 AED=4.87 MP=1000")
    assert round(found.tonnes["CF4"], 3) == Fraction("0.369")
    assert round(found.tonnes["C2F6"], 3) == Fraction("0.037")
    assert outcome("japan-1b historical=2000 MP=1000").tonnes == found.tonnes


def test_overvoltage_is_divided_by_current_efficiency_in_per_cent():
    assert round(outcome("ipcc-4.27 cell=CWPB AEO=1.4 CE=95% MP=1000").tonnes["CF4"], 4) == Fraction("0.0171")


@pytest.mark.parametrize(
    ("command", "code", "symbol"),
    [
        ("ipcc-4.27 cell=CWPB AEO=1.4 CE=0.95 MP=1", "impossible", "CE"),
        ("japan-1b historical=2000 CE=0.897 MP=1", "impossible", "CE"),
        ("ipcc-4.27 cell=CWPB AEO=1.4 CE=0 MP=1", "impossible", "CE"),
        ("ipcc-4.27 cell=VSS OVC=1 AEO=1.4 CE=95 MP=1", "impossible", "cell"),
        ("ipcc-4.21 NAC=0.4 MP=-1", "impossible", "MP"),
        ("ipcc-4.21 NAC=415 MP=1", "impossible", "NAC"),
        ("ipcc-4.21 NAC=0.4 MP=NaN", "impossible", "MP"),
        ("ipcc-4.21 NAC=0.4 MP=5kg", "impossible", "MP"),
        ("ipcc-4.21 NAC=0.4 MP=1 Sa=101", "impossible", "Sa"),
        ("semiconductor gas=C2F6 FC=1 a=50 historical=2000", "impossible", "a"),
        ("production-leak gas=CO2 P=1 EF=0.1", "impossible", "gas"),
        ("refrigeration-use gas=R-32 equipment=vending_machine B=1 x=1 N=3", "impossible", "N"),
        ("ipcc-4.21 NAC=0.4 MP=1 MP=2", "repeated", "MP"),
        ("ipcc-4.25 MP=1 EF=1 EF_CF4=1", "repeated", "EF_CF4"),
        ("ipcc-4.21 NAC=0.4 MP=1 sa=2", "unknown", ""),
        ("ipcc-4.21 NAC=0.4", "missing", "MP"),
        ("ipcc-4.20 MPp=1", "missing", "MPs"),
        ("ipcc-4.22 BA=1 furnace=riedhammer", "missing", "GA"),
        ("ipcc-4.29 P=1 ore=dolomite", "missing", "EF"),
        ("ipcc-4.25 MP=1", "missing", "EF_CF4"),
        ("semiconductor gas=NF3 FC=1 a=0 historical=2000", "missing", "C"),
        ("semiconductor gas=C2F6 FC=1 a=0 h=0 C=0.3 d=0.9 B=0.1", "missing", "d_CF4"),
        ("production-leak gas=HFC-32 P=1 historical=1995", "missing", "EF"),
        ("switchgear-disposal M=50 R=51", "negative", ""),
        ("ipcc-4.21 NAC=0.4 MP=1 Sa=60 Asha=50", "negative", ""),
    ],
)
def test_a_bad_input_is_refused_by_name_and_gives_no_figure(command, code, symbol):
    assert said(command, Level.ERROR) == [(f"method.{code}", symbol)]
    assert outcome(command).tonnes == {}


@pytest.mark.parametrize(
    ("inputs", "questioned"), [("Sa=1", False), ("Sa=3", False), ("Sa=3.01", True), ("Sa=0.02", True)]
)
def test_sulphur_outside_two_per_cent_plus_or_minus_half_is_questioned_but_used(inputs, questioned):
    command = f"ipcc-4.21 NAC=0.4 MP=1 {inputs}"
    assert said(command, Level.WARNING) == [("method.range.Sa", "Sa")] * questioned
    assert outcome(command).tonnes


def test_an_asymmetric_range_questions_each_side_at_its_own_distance():
    warnings = [said(f"ipcc-4.25 cell=SWPB MP=1 EF={value}", Level.WARNING) for value in ("0.95", "0.96", "4", "4.1")]
    assert list(map(bool, warnings)) == [True, False, False, True]  # 1.6, −40 % and +150 %


def test_a_gas_that_cannot_be_calculated_is_said_to_be_lacking():
    command = "ipcc-4.26 S=0.143 AEM=0.18 MP=235000"
    assert list(outcome(command).tonnes) == ["CF4"]
    assert said(command, Level.WARNING) == [("method.incomplete", "F")]


def test_a_historical_factor_is_used_only_on_request_and_then_with_a_warning():
    assert said("hcfc22-by-product P=1", Level.ERROR) == [("method.missing", "EF")]
    assert said("hcfc22-by-product P=1 historical=2000", Level.WARNING) == [("method.historical", HISTORICAL)]
    assert said("hcfc22-by-product P=1 EF=0.02 historical=2000", Level.WARNING) == []
    for method in (one for one in methods().values() if one.reference == "japan"):
        assert all(HISTORICAL in row.when for item in method.inputs for row in defaults(method.name, item.symbol))


@pytest.mark.parametrize(
    ("first_method", "answers", "advice"),
    [
        ("ipcc-4.20", {"data": True, "composition": True, "prebake3": True}, "Tier 3"),
        ("ipcc-4.20", {"data": True, "composition": False, "prebake2": False}, "Tier 2: use equation 4.24"),
        ("ipcc-4.20", {"data": False, "key": True}, "Collect"),
        ("ipcc-4.20", {"data": False, "key": False}, "Tier 1:"),
        ("ipcc-4.25", {"data": True, "high": True}, "Tier 2 or tier 3"),
        ("ipcc-4.25", {"data": True, "high": False, "measured": True}, "Tier 3"),
        ("ipcc-4.25", {"data": True, "high": False, "measured": False}, "Tier 2"),
        ("ipcc-4.25", {"data": False, "key": True}, "Collect"),
    ],
)
def test_the_questions_lead_where_figures_4_11_and_4_12_do(first_method, answers, advice):
    group = next(group for group in groups() if group.methods[0] == first_method)
    asked, found = group.follow(answers)
    assert [question.id for question in asked] == list(answers)
    assert advice in found.text.en


def test_every_path_of_questions_ends_in_advice_and_every_calculator_is_offered():
    assert sorted(name for group in groups() for name in group.methods) == sorted(methods())
    for group in filter(lambda group: group.questions, groups()):
        ids = [question.id for question in group.questions]
        for answers in product((True, False), repeat=len(ids)):
            assert set(group.follow(dict(zip(ids, answers, strict=True)))[1].methods) <= set(group.methods)


def test_the_declarations_name_only_what_exists():
    for method in methods().values():
        numbers = {item.symbol for item in method.inputs if not item.is_choice}
        choices = {item.symbol: {*(one.value for one in item.options()), *item.substances} for item in method.inputs}
        used = {symbol for part in (*method.steps, *method.outputs) for symbol in formula(part.formula).symbols}
        assert used - {step.symbol for step in method.steps} == numbers, method.name
        assert all(catalogue().substances.get(output.gas) for output in method.outputs if output.gas)
        rows = [row for symbol in numbers for row in defaults(method.name, symbol)]
        for part in (*rows, *method.inputs, *method.outputs, *method.sources):
            assert all(set(values) <= choices[symbol] for symbol, values in part.when.items()), method.name
    for row in read_table("methods/defaults"):
        assert all(row["symbol"] in [item.symbol for item in methods()[name].inputs] for name in row.items_of("method"))


@pytest.mark.parametrize("text", ["abs(1)", "2 ** 3", "a.b", "'1'", "[1]"])
def test_a_formula_holds_nothing_but_arithmetic(text):
    with pytest.raises(ValueError, match="not arithmetic"):
        Formula(text)
