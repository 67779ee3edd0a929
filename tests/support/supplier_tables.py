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
        ["○見出しと同じ語（基礎排出係数、調整後排出係数）を含む注記です。"],
        ["○別の年度（令和6年度、令和5年度実績）と電気事業者に触れる注記です。"],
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
        ["（※）基礎排出係数、調整後排出係数、代替値の語を含む脚注。"],
        ["（－）代替値と未調整排出係数の語を含む脚注。"],
        [],
        ["【一般送配電事業者】"],
        ["番号", "電気事業者名", "基礎排出係数\n(t-CO2/kWh)", "調整後排出係数\n(t-CO2/kWh)", "各事業者の\n把握率(%)"],
        *(grid or [[1, "架空電力ネットワーク(株)", 0.000423, 0.000423]]),
        ["【一般送配電事業者】の見出しと同じ語で始まる脚注です。"],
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
