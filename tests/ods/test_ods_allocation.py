import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from santei.model.finding import has_errors
from santei.ods import names
from santei.ods.allocation import spread
from santei.ods.quantity import proportions
from support.ods import Edit, errors, kg, published_run

PREFECTURES = names.members("prefecture")
WEIGHTS = st.one_of(st.just(0), st.integers(1, 10**9), st.floats(0.001, 1000).map(lambda weight: round(weight, 3)))


@settings(max_examples=40)
@given(st.floats(0, 1e9), st.lists(st.one_of(WEIGHTS, st.just(float("nan"))), max_size=47))
def test_spreading_conserves_mass_whatever_the_key(mass, weights):
    keys = pd.DataFrame({"method": "m", "prefecture": PREFECTURES[: len(weights)], "value": weights})
    keys = keys.astype({"method": str, "prefecture": str, "value": float})
    shares = keys.assign(share=proportions(keys, ["method"]))
    rows = spread(pd.DataFrame({"method": ["m"], "kg": [mass]}), shares, ["method"], ["prefecture"])
    assert rows["kg"].sum(skipna=False) == pytest.approx(mass, rel=1e-12)
    assert (rows["kg"] >= 0).all()


@settings(max_examples=6)
@given(
    st.lists(WEIGHTS, min_size=47, max_size=47),
    st.dictionaries(st.sampled_from(PREFECTURES), st.integers(0, 100), max_size=4),
    st.lists(WEIGHTS, min_size=1, max_size=5),
)
def test_allocation_conserves_mass_down_to_municipalities_under_any_keys_and_damage(keys, damage, towns):
    edit = Edit("room_ac", "xps").drop("keys", key="industrial_waste")
    edit.add("keys", *((2014, "industrial_waste", *pair) for pair in zip(PREFECTURES, keys, strict=True)))
    edit.add("disaster", *((2014, "", "", code, "", "", lost, 100, 100) for code, lost in damage.items()))
    edit.add("municipal_keys", *((2014, "04", f"架空{number}町", "", key) for number, key in enumerate(towns)))
    result, source = edit.run(), ["model", "stage", "substance"]
    national = result.national.groupby(source)["kg"].sum()
    allocated = result.cells.groupby(source)["kg"].sum().reindex(national.index, fill_value=0)
    assert list(allocated) == pytest.approx(list(national), rel=1e-9)
    assert result.towns["kg"].sum() == pytest.approx(kg(result.cells, prefecture="04"), rel=1e-9)


def test_the_earthquake_takes_the_printed_8_per_cent_off_the_households_of_miyagi():
    def against_tokyo(result):
        keys = {"model": "room_ac", "stage": "in_use"}
        return kg(result.cells, prefecture="04", **keys) / kg(result.cells, prefecture="13", **keys)

    plain = Edit("room_ac").run(corrected=False)
    assert 1 - against_tokyo(published_run(2014)) / against_tokyo(plain) == pytest.approx(0.080, abs=0.0005)


def test_any_region_can_be_corrected_for_the_years_given():
    edit = Edit("xps").add("disaster", (2024, 2025, "", "石川県", "", "架空の例", 500, 50, 1000))
    cells = edit.run(2024).over([2023, 2024, 2026])
    ratios = [
        kg(cells, year=y, prefecture="17", sector="household") / kg(cells, year=y, prefecture="13", sector="household")
        for y in (2023, 2024, 2026)
    ]
    assert ratios == pytest.approx([ratios[0], ratios[0] * 0.75, ratios[0]])


def test_a_prefecture_shares_its_figure_among_municipalities_by_sector_and_damage():
    towns = [("架空市", "", 3), ("架空町", "", 1), ("架空市", "家庭", 100), ("架空町", "家庭", 200)]
    edit = Edit("room_ac").add("municipal_keys", *((2014, "宮城", *town) for town in towns))
    result = edit.add("disaster", (2014, "", "", "宮城県", "架空町", "", 1, 50, 1)).run()
    for sector, part in (("listed", 3 / 3.5), ("household", 100 / 200)):
        whole = kg(result.cells, prefecture="04", sector=sector)
        assert kg(result.towns, municipality="架空市", sector=sector) == pytest.approx(whole * part)
    assert not has_errors(result.findings)


def test_a_municipality_without_the_sectors_own_key_is_an_error_not_a_mixture_of_keys():
    towns = [("架空市", "", 3), ("架空町", "", 1), ("架空市", "家庭", 100)]
    result = Edit("room_ac").add("municipal_keys", *((2014, "04", *town) for town in towns)).run()
    assert [code for code, _cell in errors(result)] == ["missing", "unallocated"]
    assert set(result.towns.query("sector == 'household'")["municipality"]) == {"unallocated"}


def test_a_key_that_lacks_a_prefecture_leaves_the_mass_unallocated_rather_than_raising_the_rest():
    result = Edit("room_ac").drop("keys", key="households", prefecture="13").run()
    assert [code for code, _cell in errors(result)] == ["missing", "unallocated"]
    assert "東京都" in result.findings[0].message
    assert kg(result.cells, stage="in_use", prefecture="unallocated") == pytest.approx(23_258_813 * 0.8 * 0.02)


def test_damage_above_the_whole_and_a_misspelt_correction_are_errors():
    rows = [(2014, "", "", "17", "", "", 200, 100, 100), (2014, "", "世対", "18", "", "", 1, 100, 100)]
    found = errors(Edit("aerosol").add("disaster", *rows).run())
    assert {("damage", "[災害補正] I71"), ("damage", "[災害補正] C72")} <= set(found)
