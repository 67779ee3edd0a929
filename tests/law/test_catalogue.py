"""The ledger's vocabulary."""

import pytest

from santei.rules.catalogue import UnknownName, catalogue
from santei.rules.tables import read_table
from santei.rules.terms import SCHEMES, all_terms
from santei.rules.units import units


@pytest.mark.parametrize(
    ("written", "activity"),
    [
        ("Ａ重油", "A重油"),
        ("A 重油", "A重油"),
        ("ｶﾞｿﾘﾝ", "ガソリン"),
        ("LPガス", "LPG"),
        ("液化石油ガス（ＬＰＧ）", "LPG"),
        ("電力", "電気"),
        ("冷媒の充填", "冷媒の充塡"),
        ("kerosene", "灯油"),
    ],
)
def test_an_activity_is_found_as_people_write_it(written, activity):
    assert catalogue().find_activity(written).name == activity


@pytest.mark.parametrize(
    ("written", "candidates"),
    [
        ("重油", ("A重油", "B・C重油")),
        ("ガス", ("都市ガス", "LPG")),
        ("廃プラスチック類", ("廃プラスチック類(一般廃棄物)", "廃プラスチック類(産業廃棄物)")),
    ],
)
def test_a_name_that_could_mean_two_factors_lists_both(written, candidates):
    with pytest.raises(UnknownName) as refusal:
        catalogue().find_activity(written)
    assert refusal.value.candidates == candidates


@pytest.mark.parametrize(
    ("word", "activity"),
    [("ごみ", "一般廃棄物の焼却"), ("フロン", "冷媒の充塡"), ("公用車", "ガソリン"), ("ストーブ", "灯油")],
)
def test_an_everyday_word_leads_to_the_activity(word, activity):
    assert activity in [found.name for found in catalogue().search(word)[:5]]


def test_every_activity_has_a_topic_known_units_and_a_term():
    for activity in catalogue().activities.rows.values():
        assert activity.topic in catalogue().topics
        assert {activity.unit, *activity.units} <= units().rows.keys(), activity.name
        assert any(activity.name in all_terms(scheme) for scheme in SCHEMES), activity.name


def test_every_topic_has_activities_and_names_known_facilities():
    facilities = {"*", *(facility.name for facility in catalogue().facility_types)}
    assert {activity.topic for activity in catalogue().activities.rows.values()} == catalogue().topics.keys()
    for topic in catalogue().topics.values():
        assert set(topic.facility_types) <= facilities


def test_every_kind_belongs_to_an_activity():
    owners = {activity for row in read_table("catalogue/kinds") for activity in row.items_of("activity")}
    assert owners <= catalogue().activities.rows.keys()


def test_every_name_leads_to_its_own_row():
    book = catalogue()
    for index in (book.activities, book.equipment, book.substances, units(), *map(book.kinds, book.activities.rows)):
        for name, row in index.rows.items():
            assert index.get(name) is row, name


def test_every_blend_adds_up_from_pure_substances():
    substances = catalogue().substances.rows
    for blend in (substance for substance in substances.values() if substance.family == "blend"):
        assert sum(share for _name, share in blend.components) == 1, blend.name
        assert all(substances[name].family != "blend" for name, _share in blend.components)


@pytest.mark.parametrize(
    "table",
    [
        "catalogue/topics",
        "catalogue/facility-types",
        "catalogue/activities",
        "catalogue/kinds",
        "catalogue/equipment",
        "law/editions",
        "law/remarks",
    ],
)
def test_whatever_is_said_in_japanese_is_said_in_english(table):
    for row in read_table(table):
        for column in (column for column in row if column.endswith("_en")):
            assert bool(row[column]) == bool(row.get(column.removesuffix("_en"), True)), row
