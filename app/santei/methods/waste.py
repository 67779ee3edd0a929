"""From an incinerator's wet tonnage, moisture and dry composition to the statute's waste classes."""

from decimal import Decimal
from functools import cache

from santei.i18n import N_, _, pick
from santei.methods.working import PER_CENT, WHOLE, Amount, Working
from santei.model.finding import Level
from santei.model.text import grouped
from santei.model.waste import Incinerator
from santei.rules.tables import Row, read_table

FURNACE = "一般廃棄物の焼却"
CARBON = "廃棄物の焼却"
ACTIVITIES = (FURNACE, CARBON)

COMPOSITION = {
    "paper_and_cloth": N_("Paper and cloth"),
    "plastics": N_("Plastics, rubber and leather"),
    "wood": N_("Wood, bamboo and straw"),
    "kitchen": N_("Kitchen waste"),
    "incombustible": N_("Incombustibles"),
    "other": N_("Other waste"),
}
FOSSIL_CLASSES = ("paper_and_cloth", "plastics")
_ROUNDING = Decimal("0.5")  # percentage points by which six rounded shares may miss 100
_LEAST = Decimal(5)  # per cent; less is more likely a fraction or a blank than a measurement


@cache
def assumptions() -> dict[str, Row]:
    """By the field of an Incinerator that replaces each."""
    return {row["assumption"]: row for row in read_table("waste/assumptions")}


def derive_incinerator(plant: Incinerator, year: int) -> Working:
    work = Working(plant, plant.site, _("Incinerator"), year)
    wet = work.amount("waste", "tonnes", _("Waste burned"), "t")
    if not plant.furnace:
        work.ask("waste", "furnace", _("Type of furnace"))
    elif wet:
        work.add(FURNACE, plant.furnace, "t", wet)
    if plant.heat_recovery is None:
        work.ask("heat_recovery", "heat_recovery", _("Heat recovery"))
    solids, classes = _solids(work), _classes(work, plant)
    if wet and solids and classes:
        _report_assumptions(work, plant)
        for kind, shares in classes.items():
            if all(share.value for share in shares):
                # An unanswered question is an error above; until then the CO2 stays in the figure that always counts.
                work.add(CARBON, kind, "t", wet, solids, *shares, heat_recovery=bool(plant.heat_recovery))
    return work


def _rest(label: str, *shares: Amount) -> Amount:
    return Amount(label, WHOLE - sum(share.value for share in shares), PER_CENT)


def _solids(work: Working) -> Amount | None:
    moisture = work.amount("waste", "moisture", _("Moisture"), PER_CENT)
    if moisture is None:
        return None
    if moisture.value < _LEAST:
        message = _("A moisture of {value} % is unusually low. Enter it in per cent: 45 rather than 0.45.")
        work.report(Level.WARNING, "waste.moisture", message.format(value=grouped(moisture.value)), "moisture")
    return _rest(_("Solids"), moisture)


def _composition(work: Working, plant: Incinerator) -> dict[str, Amount]:
    """The classes that hold fossil carbon are required. The others only check the sum."""
    fields = [field for field in COMPOSITION if field in FOSSIL_CLASSES or getattr(plant, field) is not None]
    shares = {
        field: share for field in fields if (share := work.amount("waste", field, _(COMPOSITION[field]), PER_CENT))
    }
    if len(shares) < len(fields):
        return {}
    total = sum(share.value for share in shares.values())
    least = WHOLE - _ROUNDING if len(fields) > len(FOSSIL_CLASSES) else _LEAST
    if not least <= total <= WHOLE + _ROUNDING:
        message = _("The composition adds up to {total} %. The six classes must make 100 %.")
        work.report(Level.ERROR, "waste.composition", message.format(total=grouped(total)), "paper_and_cloth")
        return {}
    return shares


def _assumed(work: Working) -> dict[str, Amount]:
    shares = {}
    for field, row in assumptions().items():
        label = pick(row["name"], row["name_en"])
        default = Amount(label, Decimal(row["value"]), PER_CENT, _("unconfirmed assumption"))
        if share := work.amount("waste", field, label, PER_CENT, default=default):
            shares[field] = share
    return shares if len(shares) == len(assumptions()) else {}


def _classes(work: Working, plant: Incinerator) -> dict[str, list[Amount]]:
    """For each of the statute's classes, the shares whose product is its part of the dry waste."""
    composition, assumed = _composition(work, plant), _assumed(work)
    if not (composition and assumed):
        return {}
    fibrous, plastics = composition["paper_and_cloth"], [composition["plastics"], assumed["resin_share"]]
    paper = _rest(_("Paper in paper and cloth"), assumed["cloth_share"], assumed["nappy_share"])
    if paper.value < 0:
        message = _("Cloth and nappies together cannot be above 100 % of paper and cloth.")
        work.report(Level.ERROR, "waste.shares", message, "cloth_share")
        return {}
    return {
        "廃プラスチック類(一般廃棄物)": [*plastics, _rest(_("Plastic other than PET bottles"), assumed["pet_share"])],
        "ペットボトル": [*plastics, assumed["pet_share"]],
        "合成繊維": [fibrous, assumed["cloth_share"], assumed["synthetic_share"]],
        "紙くず": [fibrous, paper],
        "紙おむつ": [fibrous, assumed["nappy_share"]],
    }


def _report_assumptions(work: Working, plant: Incinerator) -> None:
    used = {field: row for field, row in assumptions().items() if getattr(plant, field) is None}
    if used:
        shares = _(", ").join(f"{pick(row['name'], row['name_en'])} {row['value']} %" for row in used.values())
        message = _(
            "The CO2 rests on assumptions that are not confirmed: {shares}. "
            "Replace them with figures from a detailed analysis of your waste or from the ministry's manual."
        )
        work.report(Level.WARNING, "waste.assumed", message.format(shares=shares), next(iter(used)))
