"""Starting a year from the one before: the same sites, contracts and activities, with empty amounts."""

from msgspec.structs import replace

from santei.methods.plant.runs import carried
from santei.model.entry import Entry
from santei.model.farm import Crop, Farm
from santei.model.leak import FILL, RECOVERY, LeakDetails
from santei.model.project import Project, Year
from santei.model.quality import Quality
from santei.model.shk import ShkDetails
from santei.model.shk_forms import FormDetails
from santei.model.waste import Incinerator
from santei.rules.catalogue import catalogue


def _source(entry: Entry) -> tuple[str, str]:
    return entry.site, catalogue().activity_name(entry.activity)


def _blank(entry: Entry) -> Entry:
    """A typed factor is a year's own, so it is not carried; a contract's heat value is."""
    return Entry(
        site=entry.site,
        activity=entry.activity,
        unit=entry.unit,
        year=entry.year + 1,
        month=entry.month,
        kind=entry.kind,
        supplier=entry.supplier,
        menu=entry.menu,
        equipment=entry.equipment,
        substance=entry.substance,
        heat_recovery=entry.heat_recovery,
        heat_value=entry.heat_value,
        factor_basis=entry.factor_basis if entry.heat_value is not None else "",
        asset=entry.asset,
        note=entry.note if entry.method else "",  # it tells one run from another
        method=carried(entry.method) if entry.method else None,
    )


def new_entries(project: Project, year: int) -> list[Entry]:
    """The empty rows for the year after `year`. A site's activity that is already there is left alone."""
    begun = {_source(entry) for entry in project.entries if entry.year == year + 1}
    recurring = (
        entry
        for entry in project.entries
        if entry.year == year
        and not entry.correction
        and _source(entry) not in begun
        and _source(entry)[1] not in (FILL, RECOVERY)
    )
    return list(dict.fromkeys(map(_blank, recurring)))


def _crop(crop: Crop) -> Crop:
    fertilisers = tuple(replace(fertiliser, tonnes=None) for fertiliser in crop.fertilisers)
    return replace(crop, hectares=None, harvest=None, residue=None, fertilisers=fertilisers)


def _incinerator(plant: Incinerator) -> Incinerator:
    surveyed = ("tonnes", "moisture", "paper_and_cloth", "plastics", "wood", "kitchen", "incombustible", "other")
    return replace(plant, **dict.fromkeys(surveyed))


def _shk(details: ShkDetails) -> ShkDetails:
    forms = FormDetails(addressees=details.forms.addressees, agent=details.forms.agent)
    return ShkDetails(energy_report=details.energy_report, forms=forms)


def _facts(last: Year, begun: Year) -> Year:
    farm = Farm(
        herds=begun.farm.herds or tuple(replace(herd, head=None, calves=None) for herd in last.farm.herds),
        crops=begun.farm.crops or tuple(map(_crop, last.farm.crops)),
    )
    leak = {body: LeakDetails(gwps=details.gwps, addressee=details.addressee) for body, details in last.leak.items()}
    return replace(
        begun,
        topics=last.topics | begun.topics,
        shk={body: _shk(details) for body, details in last.shk.items()} | begun.shk,
        leak=leak | begun.leak,
        farm=farm,
        incinerators=begun.incinerators or tuple(map(_incinerator, last.incinerators)),
        quality=Quality(
            uncertainties=begun.quality.uncertainties or last.quality.uncertainties,
            notations=begun.quality.notations or last.quality.notations,
        ),
    )


def carry_forward(project: Project, year: int) -> Project:
    """Nothing that the next year already holds is changed, so doing it twice adds nothing."""
    years = {**project.years, year + 1: _facts(project.year(year), project.year(year + 1))}
    return replace(project, entries=(*project.entries, *new_entries(project, year)), years=years)
