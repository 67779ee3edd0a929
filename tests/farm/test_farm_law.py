"""Ledger rows for agriculture. Expected values are worked from 算定省令 and 施行令 第3条."""

from fractions import Fraction as F

import pytest

from santei.rules.catalogue import catalogue
from santei.rules.terms import terms_of
from support.farming import inventory, problems, row, tonnes

ORGANIC, NITROGEN = "家畜の排せつ物の管理(有機物量)", "家畜の排せつ物の管理(窒素量)"
CHEMICAL, COMPOST = "化学肥料の使用(窒素量)", "有機質肥料の使用(窒素量)"


@pytest.mark.parametrize(
    ("year", "activity", "kind", "quantity", "unit", "expected"),
    [
        (2025, "家畜の飼養", "乳用牛", 1072, "頭", {"CH4": "107.2"}),
        (2022, "家畜の飼養", "乳用牛", 1000, "頭", {"CH4": "110"}),
        (2023, "家畜の飼養", "豚", 1000, "頭", {"CH4": "1.4"}),
        (2025, "稲作", "間断灌漑水田", 100, "ha", {"CH4": "29"}),
        (2025, "稲作", "常時湛水田", 100, "a", {"CH4": "0.39"}),
        (2010, "稲作", "間欠灌漑水田", 1_000_000, "m2", {"CH4": "16"}),
        (2025, ORGANIC, "豚・尿・その他", 100, "t", {"CH4": "11"}),
        (2025, ORGANIC, "乳用牛・尿・産業廃棄物としての処理", 100, "t", {"CH4": "2.3"}),
        (2025, NITROGEN, "乳用牛のふんと尿の混合物の強制発酵による管理", 100, "t", {"N2O": "0.94"}),
        (2025, NITROGEN, "肉用牛・ふん尿混合・強制発酵", 100, "t", {"N2O": "0.39"}),
        (2025, NITROGEN, "ブロイラー・ふん・炭化処理", 100, "t", {"N2O": "3.1"}),
        (2010, ORGANIC, "肉用牛・尿・浄化", 1000, "t", {"CH4": "0.067"}),
        (2025, "家畜の排せつ物の管理(頭羽数)", "ミンク", 1000, "頭", {"CH4": "0.68", "N2O": "0.14"}),
        (2025, "家畜の放牧", "鶏", 100_000, "羽", {"CH4": "0.59", "N2O": "0.29"}),
        (2025, "家畜の放牧", "めん羊", 1000, "頭", {"CH4": "0.28", "N2O": "0.33"}),
        (2010, "家畜の放牧", "めん羊", 1000, "頭", {"CH4": "0.28", "N2O": "0.38"}),
        (2025, "植物性の物の焼却", "小麦", 1000, "t", {"CH4": "2.4", "N2O": "0.063"}),
        (2010, "植物性の物の焼却", "小麦", 1000, "t", {"CH4": "2.5", "N2O": "0.038"}),
        (2025, CHEMICAL, "茶樹", 1000, "kg", {"N2O": "0.046"}),
        (2025, "作物残さのすき込み", "もみがら", 1000, "t", {"N2O": "0.042"}),
        (2025, "林地における肥料の使用", "", 10, "t", {"N2O": "0.097"}),
        (2025, "耕地における石灰・尿素の使用", "ドロマイト", 100, "t", {"CO2": "48"}),
    ],
)
def test_a_row_takes_the_shk_factor_of_its_year(year, activity, kind, quantity, unit, expected):
    assert tonnes(year, row(activity, kind, quantity, unit, year)) == {gas: F(t) for gas, t in expected.items()}


@pytest.mark.parametrize(
    ("activity", "kind", "quantity", "unit", "expected"),
    [
        ("家畜の飼養", "乳用牛", 1000, "頭", {"CH4": "106", "N2O": "1.61"}),
        ("家畜の飼養", "鶏", 1000, "羽", {"CH4": "0.011", "N2O": "0.0293"}),
        ("家畜の放牧", "牛", 1000, "頭", {"CH4": "1.3", "N2O": "0.18"}),
        ("稲作", "", 100, "ha", {"CH4": "16"}),
        ("植物性の物の焼却", "わら", 1000, "t", {"CH4": "2.1", "N2O": "0.057"}),
        (CHEMICAL, "茶樹", 1000, "t", {"N2O": "9.74"}),
        (COMPOST, "茶樹", 1000, "t", {"N2O": "45.6"}),
        (ORGANIC, "乳用牛・ふん・堆積発酵", 1000, "t", {}),
    ],
)
def test_the_municipal_total_has_its_own_factors(activity, kind, quantity, unit, expected):
    result = tonnes(2025, row(activity, kind, quantity, unit, 2025), scheme="municipal")
    assert result == {gas: F(t) for gas, t in expected.items()}


@pytest.mark.parametrize(
    ("activity", "kind", "unit"), [("家畜の飼養", "牛", "頭"), ("作物残さのすき込み", "牧草", "t")]
)
def test_a_kind_that_is_too_coarse_for_shk_is_an_error(activity, kind, unit):
    assert problems(2025, row(activity, kind, 10, unit, 2025))


def test_a_month_of_manure_counts_in_full():
    assert tonnes(2025, row(ORGANIC, "豚・尿・貯留", 1000, "t", 2025, month=4)) == {"CH4": 92}


def test_a_row_of_cows_says_that_manure_is_entered_apart():
    findings = inventory(2025, row("家畜の飼養", "乳用牛", 10, "頭", 2025)).findings
    assert any("ふん尿" in finding.message for finding in findings)


@pytest.mark.parametrize("scheme", ["shk", "municipal"])
@pytest.mark.parametrize("year", [2009, 2022, 2023, 2026])
def test_no_agricultural_kind_is_forgotten(scheme, year):
    farming = [row.name for row in catalogue().activities.rows.values() if row.topic in ("livestock", "crops")]
    assert farming
    for activity in farming:
        terms = [term for term in terms_of(scheme, activity, year) if not term.remark.startswith("ledger.")]
        for kind in catalogue().kinds(activity).rows:
            assert any(kind in term.kinds or not term.kinds for term in terms), (activity, kind)
