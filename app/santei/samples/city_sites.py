"""Who the fictitious city is, and its facilities (data/samples/city-facilities.csv)."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, islice
from random import Random

from msgspec.structs import replace

from santei.model.codes import check_digit
from santei.model.filer import Address, Contact, Filer, Industry, Site
from santei.rules import industries
from santei.rules.tables import Row, read_table

_DISTRICTS = (
    "あおば あかね あさひ いずみ うめの おおぞら かえで きたの くすのき けやき "
    "こはる さくら しらさぎ すずかけ せせらぎ たかね ちどり つつじ なぎさ にしの "
    "のぞみ はなみ ひがしの ふじみ ほたる まつかぜ みなみの もみじ やまびこ わかば"
)
_HOME = Address("000-0000", "愛知県", "みほん市", "中央一丁目1番地", "あいちけんみほんしちゅうおう")
_MINISTERS = {"9821": "総務大臣", "8531": "内閣総理大臣", "8539": "内閣総理大臣"}


@dataclass(frozen=True)
class Facility:
    site: Site
    kind: Row
    size: float  # against the usual one of its kind


def _industry(code: str) -> Industry:
    industry = industries.find(code)
    assert industry
    return replace(industry, minister=industry.minister or _MINISTERS[code])


def _filer(number: int, name: str, kana: str, title: str, industry: str, department: str) -> Filer:
    return Filer(
        name=f"みほん市{name}（架空）",
        kana=f"みほんし{kana}",
        representative_title=title,
        representative="見本 太郎",
        representative_kana="みほん たろう",
        address=_HOME,
        corporate_number=f"{check_digit(f'{number:012}')}{number:012}",
        emitter_code=f"{number:09}",
        leak_code=f"{number:09}",
        industry=_industry(industry),
        contact=Contact(department, "見本 花子", "みほん はなこ", "000-000-0000"),
        municipality=True,
    )


def mayor() -> Filer:
    return _filer(11, "", "", "市長", "9821", "環境部 環境政策課")


def bodies() -> dict[str, Filer]:
    return {
        "教育委員会": _filer(12, "教育委員会", "きょういくいいんかい", "教育長", "8121", "教育総務課"),
        "上下水道局": _filer(13, "上下水道局", "じょうげすいどうきょく", "上下水道事業管理者", "3611", "経営企画課"),
        "病院局": _filer(14, "病院局", "びょういんきょく", "病院事業管理者", "8311", "施設管理課"),
    }


def facilities(number: int) -> list[Facility]:
    """The large plants come first. Beyond the table, the city repeats itself in numbered wards."""
    kinds = list(read_table("samples/city-facilities"))
    return list(islice((one for ward in count(1) for kind in kinds for one in _of_kind(kind, ward)), number))


def _of_kind(kind: Row, ward: int) -> Iterator[Facility]:
    industry = _industry(kind["industry"]) if kind["industry"] else Industry()
    for number, district in enumerate(_DISTRICTS.split()[: int(kind["count"])] if kind["count"] else [""], 1):
        name = (f"第{ward}区" if ward > 1 else "") + kind["name"].format(district)
        size = 0.6 + 0.8 * Random(name).random() if district else 1
        address = replace(
            _HOME, street=f"{district or '見本'}町{number}番地", kana=f"あいちけんみほんし{district or 'みほん'}ちょう"
        )
        if kind["prefecture"]:
            address = Address("000-0000", kind["prefecture"], "架空町", "1番地", "かくうちょう")
        site = Site(
            name=name,
            kana=kind["kana"].format(district),
            address=address,
            industry=industry,
            department=kind["department"],
            body=kind["body"],
            facility_type=kind["facility_type"],
            floor_area=Decimal(round(int(kind["floor_area"]) * size)) if kind["floor_area"] else None,
        )
        yield Facility(site, kind, size)
