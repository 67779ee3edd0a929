"""A fictitious city of some 180,000 people, with three years and a base year."""

from decimal import Decimal

from santei.model.leak import LeakDetails, LeakInformation
from santei.model.municipal import Plan
from santei.model.project import Project, Year
from santei.model.shk import ShkDetails
from santei.rules.catalogue import catalogue
from santei.samples import city_ledger, city_sites
from santei.samples.city_ledger import BASE_YEAR, YEARS, Books

SITES = 150

_EMPLOYEES = {"": 1180, "教育委員会": 310, "上下水道局": 120, "病院局": 760}
_MEASURES = (
    "（この文章は架空の例です。）\n"
    "・小中学校12校と支所3か所の照明をLEDに替えました。\n"
    "・プラスチック製品の分別収集を市内全域に広げ、焼却するプラスチックを減らしました。\n"
    "・浄化センターの送風機2台を高効率のものに更新しました。\n"
    "・来年度は、市民病院の熱源設備の更新と、再生可能エネルギー由来の電気への切り替えを検討します。"
)
_LEAK_INFORMATION = LeakInformation(
    changes="公設卸売市場の冷蔵倉庫で8月に凝縮器が破損し、冷媒が漏えいしたため、前年度より増加しました。（架空の例）",
    breakdown="大部分は冷蔵機器及び冷凍機器からの漏えいです。",
    measures_taken="破損した凝縮器を交換し、機械室に漏えい検知器を設置しました。",
    measures_planned="冷蔵倉庫の冷凍機を、自然冷媒を使う機器に更新する計画です。",
)


def build(sites: int = SITES) -> Project:
    """The ledger has about 100 entries for each site: 120 sites give some 12,000, and 12,000 some 1,200,000."""
    facilities, years = city_sites.facilities(sites), (BASE_YEAR, *YEARS)
    entries = tuple(entry for year in years for facility in facilities for entry in Books(facility, year).entries())
    used = {catalogue().find_activity(name).topic for name in {entry.activity for entry in entries}}
    plants = [facility.site.name for facility in facilities if facility.kind["role"] == "incinerator"]
    name = "みほん市（架空）地球温暖化対策実行計画（事務事業編）"
    return Project(
        filer=city_sites.mayor(),
        bodies=city_sites.bodies(),
        sites=tuple(facility.site for facility in facilities),
        entries=entries,
        years={year: _year(year, used, plants) for year in years},
        assets=tuple(asset for facility in facilities for asset in city_ledger.assets(facility)),
        plan=Plan(name, BASE_YEAR, 2030, Decimal(46), measures={YEARS[-1]: _MEASURES}),
    )


def _year(year: int, used: set[str], plants: list[str]) -> Year:
    leak = {"上下水道局": LeakDetails(no_service=True)}
    if year == YEARS[-1]:
        leak[""] = LeakDetails(attach_information=True, information=_LEAK_INFORMATION)
    used = used - {"own_energy", "refrigerants"} if year == BASE_YEAR else used
    return Year(
        topics={topic: topic in used for topic in catalogue().topics},
        shk={body: ShkDetails(employees=number) for body, number in _EMPLOYEES.items()},
        leak=leak if year in YEARS else {},
        incinerators=tuple(city_ledger.incinerator(site, year) for site in plants),
    )
