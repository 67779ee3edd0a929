"""The municipal report's chapter on how it was calculated. It is only printed, so it is in Japanese."""

from collections import defaultdict
from collections.abc import Iterator

from santei.engine.municipal_shares import source_label
from santei.engine.result import ZERO, Inventory, Line, total_of
from santei.forms.chapters import Chapter, Col, Figures, Item, Words
from santei.forms.municipal_view import TONNES, View
from santei.forms.notice import unconfirmed


def method(view: View) -> Chapter:
    inventory = view.result.inventory
    gwps = {line.rate.gas: line.rate.weight.text for line in inventory.lines()}
    items: list[Item] = [
        Words(
            f"地球温暖化対策の推進に関する法律施行令 第3条の方法で、{view.year}年4月から{view.year + 1}年3月までの"
            "活動量に排出係数を乗じ、同令 第4条の地球温暖化係数で二酸化炭素の量に換算しました。過去の年度には、"
            "その年度の係数を用いています。"
        ),
        Words("地球温暖化係数：" + "、".join(f"{gas} {value}" for gas, value in sorted(gwps.items()))),
        Words("数値は表示の桁の下で切り捨てているため、内訳の和が合計と一致しないことがあります。", small=True),
        _factors(inventory),
    ]
    readings = (Words(f"※ {text}", small=True) for text in unconfirmed(inventory.findings))
    return Chapter("算定の方法", [*items, *_left_out(inventory), *readings])


def _factors(inventory: Inventory) -> Figures:
    groups: defaultdict[tuple[str, ...], list[Line]] = defaultdict(list)
    for line in inventory.lines():
        rate = line.rate
        own = rate.differing or rate.adjusted
        name = "／".join(filter(None, (rate.activity, rate.kind, rate.equipment if rate.gas != "CO2" else "")))
        basis = rate.factors[0].provision if own and rate.factors else ""
        if rate.supplier and not (rate.factors and rate.factors[0].provision.endswith(rate.supplier)):
            basis = f"{rate.supplier} {basis}"
        groups[rate.category, name, rate.gas, rate.unit, rate.formula, basis or rate.provision].append(line)
    columns = [
        Col("排出源", width=28),
        Col("ガス", width=11),
        Col("活動量", 2, width=16),
        Col("単位", width=6),
        Col("単位あたりのガスの量", unit="t", width=22),
        Col("排出量", 1, TONNES, 11),
        Col("根拠", width=28),
    ]
    rows = []
    for key in sorted(groups, key=lambda key: (key[0] != "co2", key)):
        (_category, name, gas, unit, formula, basis), lines = key, groups[key]
        formula += "（回収量を控除）" if any(line.recovered for line in lines) else ""
        rows.append((name, gas, sum((line.amount for line in lines), ZERO), unit, formula, total_of(lines), basis))
    return Figures("活動量と排出係数", columns, rows)


def _left_out(inventory: Inventory) -> Iterator[Item]:
    left_out = {source_label(one.activity) for site in inventory.sites.values() for one in site.outside}
    counted = {source_label(line.rate.activity) for line in inventory.lines()}
    if names := [f"{name}の一部" if name in counted else name for name in sorted(left_out)]:
        yield Words(f"同条に算定の方法がないなどの理由で、総排出量に含めていないもの：{'、'.join(names)}", small=True)
