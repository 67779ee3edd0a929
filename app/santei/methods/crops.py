"""From a crop's area, harvest and fertiliser to the amounts that the statute multiplies."""

from decimal import Decimal

from santei.i18n import N_, _
from santei.methods.farm_tables import from_manual, label_of, look_up, manual, reference
from santei.methods.working import PER_CENT, WHOLE, Amount, Working
from santei.model.farm import Crop
from santei.model.finding import Level
from santei.model.text import grouped
from santei.rules.tables import Row

RICE = "稲作"
BURNING = "植物性の物の焼却"
PLOUGHING = "作物残さのすき込み"
FOREST = "林地における肥料の使用(窒素量)"
LIME = "耕地における石灰・尿素の使用"
ACTIVITIES = (RICE, BURNING, PLOUGHING, FOREST, LIME, "化学肥料の使用(窒素量)", "有機質肥料の使用(窒素量)")

DRY, FRESH = "dry", "fresh"
BASES = {DRY: N_("Dry weight"), FRESH: N_("Fresh weight")}
RATIOS = {"burn_ratio": N_("Residue ratio for burning"), "plough_ratio": N_("Residue ratio for ploughing in")}
_SQUARE_METRES = Amount("", Decimal(10_000), "m2/ha")


def is_forest(row: Row) -> bool:
    return not row["fertiliser_kind"]


def basis_is_open(row: Row, year: int) -> bool:
    """The statute never says whether residue is weighed dry or fresh. The manual says dry, but only for its years."""
    return year not in manual().years and bool(row["inferred_basis"])


def derive_crop(crop: Crop, year: int) -> Working:
    work = Working(crop, crop.site, label_of("crops", crop.crop), year)
    row = look_up(work, "crops", "crop", "crop", _("Crop"))
    if row is None:
        return work
    if row["paddy"]:
        _add_paddy(work, crop)
    if not is_forest(row):
        _add_residue(work, crop, row)
    for position in range(len(crop.fertilisers)):
        _add_fertiliser(work.part("fertilisers", position), row)
    return work


def _area(work: Working, area: str) -> Amount | None:
    return work.amount(area, "hectares", _("Planted area"), "ha")


def _add_paddy(work: Working, crop: Crop) -> None:
    area = _area(work, "crop")
    if not crop.paddy:
        work.ask("crop", "paddy", _("Type of paddy"))
    elif area:
        work.add(RICE, crop.paddy, "ha", area)


def _add_residue(work: Working, crop: Crop, row: Row) -> None:
    burned = work.amount("crop", "burned", _("Share burned"), PER_CENT)
    ploughed = work.amount("residue", "ploughed", _("Share ploughed in"), PER_CENT)
    if burned and ploughed and burned.value + ploughed.value > WHOLE:
        message = _("The shares burned and ploughed in add up to {total} %. Together they cannot be above 100 %.")
        total = grouped(burned.value + ploughed.value)
        work.report(Level.ERROR, "crop.shares", message.format(total=total), "ploughed")
        return
    # The burning factors already hold the dry matter.
    if burned and burned.value and (residue := _residue(work, crop, row, "crop", "burn_ratio")):
        work.add(BURNING, row["burning_kind"], "t", *residue, burned)
    if ploughed and ploughed.value and (residue := _residue(work, crop, row, "residue", "plough_ratio")):
        _add_ploughed(work, crop, row, [*residue, ploughed])


def _residue(work: Working, crop: Crop, row: Row, area: str, ratio_field: str) -> list[Amount]:
    """The operands of the whole residue before drying, or none if one is missing."""
    if crop.residue is not None:
        operands = [work.amount(area, "residue", _("Weighed residue"), "t")]
    elif not row[ratio_field] and getattr(crop, ratio_field) is None:
        message = _("There is no reference ratio of residue to harvest for this crop. Enter the weighed residue.")
        work.report(Level.ERROR, f"{area}.no_ratio", message, "residue")
        return []
    else:
        ratio = reference(work, row, area, ratio_field, _(RATIOS[ratio_field]), "")
        operands = [*_harvest(work, crop, row, area), ratio]
    known = [operand for operand in operands if operand]
    return known if len(known) == len(operands) else []


def _harvest(work: Working, crop: Crop, row: Row, area: str) -> list[Amount | None]:
    if crop.harvest is None and crop.hectares is not None and row["yield"]:
        return [_area(work, area), _SQUARE_METRES, from_manual(work, row, area, "yield", _("Standing yield"), "t/m2")]
    return [work.amount(area, "harvest", _("Harvest"), "t")]


def _add_ploughed(work: Working, crop: Crop, row: Row, operands: list[Amount]) -> None:
    if row["paddy"] and basis_is_open(row, work.year):
        message = _(
            "This residue is counted as rice straw. Husks and roots have their own factors: "
            "add a row for each, with its weight."
        )
        work.report(Level.NOTE, "residue.rice", message, "ploughed")
    basis = _basis(work, crop, row)
    if basis == FRESH:
        work.add(PLOUGHING, row["residue_kind"], "t", *operands)
    elif basis and (dry_matter := reference(work, row, "residue", "dry_matter", _("Dry matter"), PER_CENT)):
        work.add(PLOUGHING, row["residue_kind"], "t", *operands, dry_matter)


def _basis(work: Working, crop: Crop, row: Row) -> str:
    if not basis_is_open(row, work.year):
        # With no factor for the crop its weight changes no figure, so dry matter is not asked for.
        return DRY if row["dry_matter"] else FRESH
    if crop.residue_basis in BASES:
        return crop.residue_basis
    message = _(
        "The statute does not say whether this year's factor for ploughed-in residue is per dry or per fresh tonne. "
        "Santei uses “{basis}”, inferred from the size of the factor and not confirmed. "
        "Check the environment ministry's current manual, and choose the basis."
    )
    basis = row["inferred_basis"]
    work.report(Level.WARNING, "residue.basis", message.format(basis=_(BASES[basis])), "residue_basis")
    return basis


def _add_fertiliser(work: Working, row: Row) -> None:
    kind = look_up(work, "fertilisers", "crop", "kind", _("Fertiliser"))
    tonnes = work.amount("crop", "tonnes", _("Amount applied"), "t")
    if not (kind and tonnes):
        return
    # 施行令 別表第七 七の項 covers fields only.
    if kind["carbon_kind"] and not is_forest(row):
        work.add(LIME, kind["carbon_kind"], "t", tonnes)
    if kind["nitrogen_activity"]:
        nitrogen = reference(work, kind, "crop", "nitrogen", _("Nitrogen content"), PER_CENT)
        activity = FOREST if is_forest(row) else kind["nitrogen_activity"]
        if nitrogen:
            work.add(activity, row["fertiliser_kind"], "t", tonnes, nitrogen)
