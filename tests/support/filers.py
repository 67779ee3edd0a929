"""Fictitious filers whose details are complete, so that their forms print without a draft mark."""

import datetime
from decimal import Decimal

from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.filer import Address, Contact, Filer, Industry, Site
from santei.model.project import Project
from santei.model.shk import Capture, CarbonStock, Certificate, Credit
from santei.model.shk_forms import FormDetails, Information, Withholding

ADDRESS = Address("000-0000", "香川県", "架空市", "見本町1番1号", "かがわけんかくうしみほんちょう")
FILER = Filer(
    name="架空工業株式会社",
    kana="かくうこうぎょうかぶしきがいしゃ",
    representative_title="代表取締役",
    representative="見本 太郎",
    representative_kana="みほん たろう",
    address=ADDRESS,
    corporate_number="8000000000001",
    emitter_code="000000001",
    industry=Industry("2121", "セメント製造業", "経済産業大臣"),
    contact=Contact("環境管理部", "見本 花子", "みほん はなこ", "000-000-0000"),
)
WORKS = "本社工場"


def entry(activity, quantity, unit, site=WORKS, **details):
    return Entry(site, activity, Decimal(str(quantity)), unit, **details)


def site(name, **details):
    return Site(name, "かくう", **{"address": ADDRESS} | details)


def project(entries, year=2025, sites=(), filer=FILER, **details):
    """Entries with no year are given `year`, and sites that only they name are added to the list."""
    listed = {one.name: one for one in sites}
    listed |= {one.site: site(one.site) for one in entries if one.site not in listed}
    dated = tuple(one if one.year else replace(one, year=year) for one in entries)
    return Project(filer, sites=tuple(listed.values()), entries=dated).with_shk(year, **{"employees": 120} | details)


def electricity(kwh, factor="0.0005", site=WORKS, **details):
    """At a factor of the filer's own, so that a test's figures do not depend on a supplier table."""
    return entry("電気", kwh, "kWh", site, factor=Decimal(factor), factor_basis="供給者の通知", **details)


def everything(year=2026):
    """A filer with something in every table of the year's forms."""
    day = datetime.date(year + 1, 5, 20)
    plant = site(
        "発電所", industry=Industry("3311", "発電業", "経済産業大臣"), power_plant=True, energy_number="0000002"
    )
    entries = [
        entry("A重油", 2000, "kL"),
        entry("RPF", 1000, "t"),
        electricity(10_000_000, adjusted_factor=Decimal("0.0004")),
        entry("灯油", 2000, "kL", "発電所", factor=Decimal("2.5"), factor_basis="燃料の分析値"),
    ]
    credits = [Credit("国内クレジット", Decimal(100), "KC-0001", "KC-0100", day)]
    if year < 2015:
        credits.append(Credit("京都メカニズムクレジット", Decimal(40), "JP-0001", "JP-0040", day))
        return project(entries, year, [site(WORKS), plant], credits=tuple(credits), forms=_forms(day))
    entries += [
        entry("電気", 1_000_000, "kWh", supplier="四国電力"),
        entry("都市ガス", 100, "千m3", supplier="代替値"),
        entry("温水", 1000, "GJ", supplier="代替値"),
        entry("炭素電極の使用", 900, "t"),
    ]
    credits.append(Credit("JCMクレジット", Decimal(30), "JCM-01", "JCM-30", day))
    forest = (Decimal(text) for text in ("1000", "1100", "1.2", "0.25", "0.4", "0.5"))
    return project(
        entries,
        year,
        [site(WORKS), plant],
        credits=tuple(credits),
        certificates=(Certificate("FIT非化石証書", Decimal(200_000), Decimal("1.1"), Decimal("0.0004"), WORKS),),
        captures=(Capture(WORKS, "non_energy", Decimal(50), None, "架空炭酸株式会社", day, "合成メタンの原料"),),
        carbon_stocks=(CarbonStock(False, "社有林", "スギ", *forest),) if year >= 2026 else (),
        forms=_forms(day),
    )


def _forms(day):
    request = Withholding(WORKS, "energy", "製造原価が推計されるため。", "単一の製品だけを製造している。")
    sheets = (Information("", "生産量の増加による。"), Information("発電所", measures="ボイラーを更新した。"))
    return FormDetails(day, withholdings=(request,), information=sheets)
