"""The worked example of the farm ministry's livestock manual (July 2011, pp. 31-33), under a fictitious name."""

from decimal import Decimal

from santei.methods.livestock import YEAR_DAYS
from santei.model.farm import Farm, Handling, Herd
from santei.model.filer import Address, Contact, Filer, Industry, Site
from santei.model.project import Project
from santei.rules.catalogue import catalogue

YEAR = 2010
SITE = "本場（架空）"
_ADDRESS = Address("000-0000", "北海道", "架空郡見本町", "みどり野1番地", "ほっかいどうかくうぐんみほんちょうみどりの")
_FILER = Filer(
    name="株式会社みほん牧場（架空）",
    kana="かぶしきがいしゃみほんぼくじょう",
    representative_title="代表取締役",
    representative="見本 太郎",
    representative_kana="みほん たろう",
    address=_ADDRESS,
    emitter_code="000000001",
    industry=Industry("0121", "酪農業", "農林水産大臣"),
    contact=Contact("総務部", "見本 花子", "みほん はなこ", "000-000-0000"),
)


def _housed(animal: str, head: int) -> Herd:
    handling = (Handling("ふん", "堆積発酵", Decimal(100)), Handling("尿", "貯留", Decimal(100)))
    return Herd(SITE, animal, Decimal(head), housed_days=YEAR_DAYS, grazing_days=Decimal(0), handling=handling)


def build() -> Project:
    project = Project(filer=_FILER, sites=(Site(SITE, "ほんじょう", _ADDRESS),))
    farm = Farm(herds=(_housed("乳用牛(搾乳牛)", 1200), _housed("肉用牛(2歳以上)", 340)))
    topics = {topic: topic == "livestock" for topic in catalogue().topics}
    return project.with_year(YEAR, farm=farm, topics=topics).with_shk(YEAR, employees=25)
