"""施行令 第5条 and 第6条."""

import pytest

from support.scenarios import report, row


def test_900_tonnes_of_carbon_electrode_report_exactly_3300():
    assert report(row("炭素電極の使用", "900 t")).filer.reported["non_energy"] == 3300


@pytest.mark.parametrize(
    ("gas", "below", "reaching", "activity", "qualifiers"),
    [
        ("energy", "6729 千kWh", "6730 千kWh", "電気", {}),  # 1,500 / (8.64 * 0.0258) = 6,729.1
        ("non_energy", "2999.999 t", "3000 t", "ドライアイスの使用", {}),
        ("ch4", "714 t", "715 t", "廃棄物の埋立処分", {"kind": "食物くず(嫌気性)"}),  # 3,000 / (0.15 * 28) = 714.3
        ("n2o", "11320 kg", "11321 kg", "麻酔剤の使用", {}),  # 3,000 / 265 = 11.3208
        ("hfc", "2307 kg", "2308 kg", "噴霧器の使用", {"substance": "HFC-134a"}),  # 3,000 / 1,300 = 2.3077
        ("pfc", "145 t", "146 t", "PFCの製造", {"substance": "PFC-14"}),  # 3,000 / (0.0031 * 6,630) = 145.96
        ("sf6", "127 t", "128 t", "電気機械器具の使用", {}),  # 3,000 / (0.0010 * 23,500) = 127.7
        ("nf3", "931 t", "932 t", "NF3の製造", {}),  # 3,000 / (0.00020 * 16,100) = 931.7
    ],
)
def test_each_gas_has_a_duty_from_its_threshold_and_none_below(gas, below, reaching, activity, qualifiers):
    assert report(row(activity, below, **qualifiers)).filer.must_report == []
    assert report(row(activity, reaching, **qualifiers)).filer.must_report == [gas]


def test_twenty_employees_lift_every_duty_but_that_for_energy():
    ledger = row("電気", "7000 千kWh"), row("ドライアイスの使用", "3000 t")
    assert report(*ledger, employees=20).filer.must_report == ["energy"]
    assert report(*ledger, employees=21).filer.must_report == ["energy", "non_energy"]


def test_different_gases_are_not_added_for_the_test():
    assert report(row("ドライアイスの使用", "2000 t"), row("麻酔剤の使用", "10 t")).filer.must_report == []


def test_the_two_non_energy_figures_are_added_for_the_test():
    burnt = row("廃棄物の焼却", "1000 t", "合成繊維", heat_recovery=True)
    reported = report(burnt, row("ドライアイスの使用", "690 t")).filer.reported
    assert reported == {"non_energy": 690, "non_energy_heat_recovery": 2310}


def test_a_site_is_listed_only_when_it_reaches_the_threshold_itself():
    sites = report(row("ドライアイスの使用", "3000 t", site="東"), row("ドライアイスの使用", "2999 t", site="西")).sites
    assert (sites["東"].must_report, sites["西"].must_report) == (["non_energy"], [])
