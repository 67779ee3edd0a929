"""From a herd's head count, days and manure handling to the amounts that the statute multiplies."""

from decimal import Decimal

from santei.i18n import N_, _
from santei.methods.farm_tables import label_of, look_up, reference, table
from santei.methods.working import PER_CENT, WHOLE, Amount, Working
from santei.model.farm import Herd
from santei.model.finding import Level
from santei.model.text import grouped
from santei.rules.catalogue import catalogue
from santei.rules.tables import Row

KEEPING = "家畜の飼養"
GRAZING = "家畜の放牧"
MANURE_BY_HEAD = "家畜の排せつ物の管理(頭羽数)"
MANURE = {"organic": "家畜の排せつ物の管理(有機物量)", "nitrogen": "家畜の排せつ物の管理(窒素量)"}
ACTIVITIES = (KEEPING, GRAZING, MANURE_BY_HEAD, *MANURE.values())
CALVES = "子牛(4か月齢以下)"
YEAR_DAYS = Decimal(365)

PER_HEAD = {
    "feces_organic": N_("Organic matter in feces"),
    "urine_organic": N_("Organic matter in urine"),
    "feces_nitrogen": N_("Nitrogen in feces"),
    "urine_nitrogen": N_("Nitrogen in urine"),
}
_UNBALANCED = {
    "feces": N_("The handling shares of the feces add up to {total} %. With any mixed handling, they must make 100 %."),
    "urine": N_("The handling shares of the urine add up to {total} %. With any mixed handling, they must make 100 %."),
}


def excreta_of(animal: Row) -> list[str]:
    """What has to be accounted for by handling shares: nothing for an animal whose manure is counted by head."""
    return [part for part in _UNBALANCED if animal[f"{part}_organic"]]


def manure_kind(animal: Row, stream: str, treatment: str) -> str:
    """The catalogue's kind, or nothing where the animal's manure cannot be handled so."""
    kind = "・".join((animal["manure_kind"], stream, treatment))
    return kind if kind in catalogue().kinds(MANURE["organic"]).rows else ""


def treatments_for(animal: Row, stream: str = "") -> list[str]:
    streams = [stream] if stream else table("streams").rows
    return [name for name in table("treatments").rows if any(manure_kind(animal, one, name) for one in streams)]


def streams_for(animal: Row) -> list[str]:
    return [stream for stream in table("streams").rows if treatments_for(animal, stream)]


def derive_herd(herd: Herd, year: int) -> Working:
    work = Working(herd, herd.site, label_of("animals", herd.animal), year)
    animal = look_up(work, "animals", "herd", "animal", _("Animal"))
    head = work.amount("herd", "head", _("Average head"), animal["unit"] if animal else "")
    if animal is None or head is None:
        return work
    _add_kept(work, herd, animal, head)
    housed, grazing = _days(work)
    if grazing:
        work.add(GRAZING, animal["species"], head.unit, head, days=_part_year(grazing))
    if housed and excreta_of(animal):
        _add_manure(work, herd, animal, head, _part_year(housed))
    elif housed:
        work.add(MANURE_BY_HEAD, animal["manure_kind"], head.unit, head, days=_part_year(housed))
    return work


def _add_kept(work: Working, herd: Herd, animal: Row, head: Amount) -> None:
    calves = None
    if herd.calves and animal["calves"]:
        calves = work.amount("herd", "calves", _("Calves of 4 months or less"), head.unit)
    if calves and calves.value > head.value:
        message = _("There are more calves than the average head, which includes them.")
        work.report(Level.ERROR, "herd.calves", message, "calves")
    elif calves:
        work.add(KEEPING, CALVES, head.unit, calves)
        head = Amount(_("Average head without calves"), head.value - calves.value, head.unit)
    work.add(KEEPING, animal["species"], head.unit, head)


def _days(work: Working) -> tuple[Decimal, Decimal]:
    housed = work.amount("herd", "housed_days", _("Days housed"))
    grazing = work.amount("herd", "grazing_days", _("Days grazing"))
    if housed and grazing:
        total = housed.value + grazing.value
        if total == YEAR_DAYS:
            return housed.value, grazing.value
        message = _(
            "Days housed and grazing add up to {total}. They must make 365, in a leap year too, "
            "because the head count is the average of the whole year."
        )
        work.report(Level.ERROR, "herd.days", message.format(total=grouped(total)), "housed_days")
    return Decimal(0), Decimal(0)


def _part_year(days: Decimal) -> Decimal | None:
    return None if days == YEAR_DAYS else days


def _add_manure(work: Working, herd: Herd, animal: Row, head: Amount, days: Decimal | None) -> None:
    if not herd.handling:
        message = _("Enter how the manure is handled while the animals are housed.")
        work.report(Level.ERROR, "manure.missing", message, "handling")
        return
    shares = [_add_handling(work.part("handling", row), animal, head, days) for row in range(len(herd.handling))]
    known = [share for share in shares if share is not None]
    if len(known) < len(shares):
        return
    for part in excreta_of(animal):
        total = sum((share.get(part, 0) for share in known), Decimal(0))
        if total != WHOLE:
            work.report(Level.ERROR, "manure.shares", _(_UNBALANCED[part]).format(total=grouped(total)), "handling")


def _add_handling(work: Working, animal: Row, head: Amount, days: Decimal | None) -> dict[str, Decimal] | None:
    """Returns the share of the feces and of the urine that it accounts for."""
    stream = look_up(work, "streams", "manure", "stream", _("Part of the manure"))
    treatment = look_up(work, "treatments", "manure", "treatment", _("Treatment"))
    share = work.amount("manure", "share", _("Share handled so"), PER_CENT)
    if not (stream and treatment and share):
        return None
    kind = manure_kind(animal, stream["stream"], treatment["treatment"])
    if not kind:
        message = _("This handling does not exist for this animal. Choose again from the lists.")
        work.report(Level.ERROR, "manure.handling", message, "treatment")
        return None
    parts = [part for part in excreta_of(animal) if stream[part]]
    for content, activity in MANURE.items():
        for field in (f"{part}_{content}" for part in parts):
            if per_head := reference(work.whole(), animal, "manure", field, _(PER_HEAD[field]), f"t/{head.unit}"):
                work.add(activity, kind, "t", head, per_head, share, days=days)
    return dict.fromkeys(parts, share.value)
