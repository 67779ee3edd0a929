"""Workbooks in the shape of the ministries' tables of supplier factors."""

from itertools import groupby

from support.sheets import write_xlsx

TITLE = "電気事業者別排出係数(特定排出者の温室効果ガス排出量算定用)"
USE = "○令和7年度の温室効果ガス排出量を算定する際に用いる係数です(報告は令和8年度)。"
RETAILERS = [
    ["A0002", "架空電力(株)", "", "0.000422※", "0.000422※", "-"],
    ["A0006", "見本エナジー(株)", "メニューA", 0, 0, 16.15, "係数が代替値の事業者からの受電のため"],
    ["", "", "メニューB(残差)", 0.00037, 0.00036],
    ["", "", "(参考値)事業者全体", 0.000308, 0.000308],
]


def electricity_rows(retailers=RETAILERS, title=TITLE, use=USE, unit="(t-CO2/kWh)", grid=None):
    return [
        [title],
        ["－R6年度実績－ R８.１.９ 環境省・経済産業省公表、R8.2.25、R8.8.3一部更新"],
        [use],
        ["○基礎排出係数は基礎排出量の算定に、調整後排出係数は調整後排出量の算定に用います。"],
        ["○令和6年度から小売供給を開始した電気事業者については、令和5年度実績とみなす排出係数となっています。"],
        [],
        ["【小売電気事業者】"],
        [
            "登録番号",
            "電気事業者名",
            "メニュー名",
            "基礎排出係数",
            "調整後排出係数",
            "各事業者の",
            "把握できなかった理由",
        ],
        ["", "", "", unit, unit, "把握率(%)"],
        *retailers,
        ["（※）異常値となった基礎排出係数または調整後排出係数に代替値を適用。"],
        ["（－）代替値を適用、または未調整排出係数が代替値である事業者からの受電量が販売電力量を上回ったため。"],
        [],
        ["【一般送配電事業者】"],
        ["番号", "電気事業者名", "基礎排出係数\n(t-CO2/kWh)", "調整後排出係数\n(t-CO2/kWh)", "各事業者の\n把握率(%)"],
        *(grid or [[1, "架空電力ネットワーク(株)", 0.000423, 0.000423]]),
        ["【一般送配電事業者】の係数は、最終保障供給または離島供給を受けている場合に使用する係数です。"],
        [],
        ["", "代替値", 0.000416],
        [],
        ["特定排出者が調達した非化石証書利用に係る情報"],
        ["注）令和8年度の報告（令和7年度実績）に使用するFIT補正率は、令和8年７月頃に公表予定です。"],
        ["", "全国平均係数(t-CO₂/kWh)", 0.000423],
        ["", "FIT補正率", "―"],
        ["", "非FIT補正率", 1.02],
    ]


def electricity(path, **changes):
    return write_xlsx(path, electricity_rows(**changes))


def blocks(rows, areas=False):
    """A table's rows with each name, and each area, only on the first row of its block."""
    lines = []
    for (number, name), own in groupby(rows, lambda row: (row.number, row.name)):
        names = [number, name]
        for area, menus in groupby(own, lambda row: row.area):
            for row in menus:
                lines.append([*names, *[area] * areas, row.menu, float(row.basic), float(row.adjusted)])
                names, area = ["", ""], ""
    return lines
