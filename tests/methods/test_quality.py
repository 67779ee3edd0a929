"""Uncertainty and notation keys."""

from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec.structs import replace

from santei.engine.calculator import Calculator
from santei.engine.next_year import carry_forward
from santei.engine.uncertainty import Assessment, Source, assess, beside
from santei.engine.uncertainty_references import reference_for
from santei.forms import statement
from santei.model.filer import Filer, Site
from santei.model.finding import Level
from santei.model.quality import Notation, Quality, Uncertainty
from support import pdf
from support.plants import result
from support.scenarios import calculator, codes, inventory, row

# Japan in 2000, from the Ministry of the Environment's report on HFCs, PFCs and SF6 (2002), pp. 27-39.
# By gas and by (factor %, activity %): the sources' emissions in Gg CO2.
JAPAN = {
    "hfc": {
        (100, 5): "12398.0",
        (100, 10): "180.0",
        (50, 40): "8.2 8.6 11.4 50.9 57.1 22.5 39.1 1620.3 146.9 100.0",
        (50, 50): "438.0",
        (None, 40): "42.1 5.3 440.9 2790.2",
    },
    "pfc": {(33, 5): "17.8", (100, 10): "1382.0", (50, 40): "5045.7", (None, 40): "5000.0"},
    "sf6": {(100, 10): "860.0", (50, 40): "2083.3 189.1", (30, 40): "2270.5", (None, 40): "307.3 23.6"},
}
NATIONAL = Fraction("1355952.3")
CASTING = "マグネシウム合金の鋳造"
KEROSENE = row("灯油", "1000 kL")


def stated(activity, gas, factor=None, amount=None, **more):
    factor, amount = (None if value is None else Decimal(value) for value in (factor, amount))
    return Uncertainty(activity, gas=gas, factor=factor, amount=amount, **more)


def assessed(entries, *uncertainties, scheme="shk"):
    return assess(inventory(*entries, scheme=scheme).lines(), Quality(uncertainties))


def marked(entries, *notations):
    return calculator(entries, 2025).project.with_year(2025, quality=Quality(notations=notations))


def test_japans_published_uncertainties_come_out():
    whole = Assessment(
        [
            Source(stated("", gas, factor, amount), gas, Fraction(emissions), factor is not None)
            for gas, rows in JAPAN.items()
            for (factor, amount), figures in rows.items()
            for emissions in figures.split()
        ]
    )
    assert {gas: round(part.percent.plus) for gas, part in whole.by_gas().items()} == {"hfc": 68, "pfc": 35, "sf6": 34}
    assert round(whole.percent.plus) == 37
    assert round(whole.spread.percent_of(NATIONAL).plus, 2) == Fraction("0.98")
    assert [float(one.tco2e) for one in whole.ranked[:5]] == [12398.0, 5045.7, 5000.0, 1382.0, 2083.3]


@pytest.mark.parametrize("scheme", ["shk", "municipal"])
def test_one_source_at_many_sites_shares_its_error(scheme):
    entries = [row("灯油", "10 kL", site=name) for name in "ABCD"]
    assert assessed(entries, stated("灯油", "CO2", 3, 4), scheme=scheme).percent.written() == "±5.0"


def test_an_asymmetric_range_stays_asymmetric():
    one = stated("灯油", "CO2", 12, 5, factor_minus=Decimal(3), amount_minus=Decimal(4))
    assert assessed([KEROSENE], one).percent.written() == "−5.0 / +13.0"


def test_a_deduction_that_may_be_larger_lowers_the_total():
    one = Source(stated("", "CO2", 10, 0, factor_minus=Decimal(2)), "energy", Fraction(-100))
    assert one.spread == (10, 2)


def test_a_source_with_no_stated_uncertainty_is_listed_and_does_not_dilute_the_rest():
    entries = [KEROSENE, row("軽油", "9000 kL"), row("A重油", "5 kL")]
    found = assessed(entries, stated("灯油", "CO2", 3, 4), stated("A重油", "CO2", amount=2))
    assert [one.stated.activity for one in found.unstated] == ["軽油", "A重油"]
    assert found.percent.written() == "±5.0"
    assert assessed(entries).percent is None


def test_a_source_with_no_factor_needs_only_the_uncertainty_of_its_amount():
    assert (
        assessed([row(CASTING, "1 t", substance="SF6")], stated(CASTING, "SF6", amount=5)).percent.written() == "±5.0"
    )


def test_the_published_range_of_the_cell_type_is_offered_unless_the_runs_differ():
    def offered(*cells):
        entries = [entry for cell in cells for entry in result(f"ipcc-4.25 cell={cell} MP=1000")]
        return reference_for(assess(beside(inventory(*entries)), Quality()).sources[0])

    assert (offered("CWPB").factor_minus, offered("CWPB").factor) == (99, 380)  # table 4.15
    assert offered("CWPB", "VSS") is None


@pytest.mark.parametrize(
    ("notation", "level", "expected"),
    [
        (Notation("浄化槽", key="NE"), Level.ERROR, ["notation.reason"]),
        (Notation("浄化槽", key="IE", reason=" "), Level.ERROR, ["notation.reason"]),
        (Notation("浄化槽"), Level.ERROR, ["notation.key"]),
        (Notation(key="NO"), Level.ERROR, ["notation.source"]),
        (Notation("浄化槽", key="NE", reason="人数が不明"), Level.NOTE, ["notation.not_estimated"]),
        (Notation("浄化槽", key="NO"), None, []),
        (Notation("灯油", key="NO"), Level.WARNING, ["notation.contradicted"]),
        (Notation("kerosene", "CO2", "本所", key="NA"), Level.WARNING, ["notation.contradicted"]),
        (Notation("灯油", "SF6", key="NA"), None, []),
        (Notation("灯油", site="支所", key="NO"), None, []),
    ],
)
@pytest.mark.parametrize("scheme", ["shk", "municipal"])
def test_a_key_is_checked_and_never_becomes_a_figure(notation, level, expected, scheme):
    found = Calculator(marked([KEROSENE], notation)).inventory(scheme, 2025)
    assert [(one.level, one.code) for one in found.findings if one.subject is notation] == [
        (level, c) for c in expected
    ]
    assert found.totals == inventory(KEROSENE, scheme=scheme).totals


def test_a_zero_entered_contradicts_a_key():
    found = Calculator(marked([row("灯油", "0 L")], Notation("灯油", key="NO"))).inventory("shk", 2025)
    assert codes(found, Level.WARNING) == ["notation.contradicted"]


def test_one_bodys_key_says_nothing_of_anothers_sites():
    project = marked([KEROSENE], Notation("灯油", key="NO", body="教育委員会"))
    project = replace(project, bodies={"教育委員会": Filer()}, sites=(Site("本所"),))
    assert codes(Calculator(project).inventory("municipal", 2025), Level.WARNING) == []


def test_the_next_year_starts_with_the_same_uncertainties_and_keys():
    quality = Quality((stated("灯油", "CO2", 3, 4),), (Notation("浄化槽", key="NO"),))
    project = calculator([KEROSENE], 2025).project.with_year(2025, quality=quality)
    assert carry_forward(project, 2025).year(2026).quality == quality


def test_the_statement_prints_the_ranges_the_unstated_sources_and_the_keys():
    smelter = stated("アルミニウムの製造", "PFC", 380, 0, method="ipcc-4.25", factor_minus=Decimal(99))
    quality = Quality(
        (stated("灯油", "CO2", 3, 4), smelter), (Notation("浄化槽", key="NE", reason="<b>人数</b>が不明"),)
    )
    entries = [KEROSENE, row("軽油", "5 kL"), *result("ipcc-4.25 cell=CWPB MP=1000")]
    project = calculator(entries, 2025).project.with_year(2025, quality=quality)
    text = pdf.text(statement.render(Calculator(project), 2025).pdf)
    assert "不確実性は±5.0%" in text
    assert "−99.0/+380.0%" in text
    assert "軽油" in text.partition("不確実性が未入力の排出源")[2]
    assert "NE算定していない<b>人数</b>が不明" in text
