"""Entries that follow from a year's other facts. They are calculated afresh and never stored."""

from collections.abc import Iterable

from santei.i18n import _
from santei.methods import crops, livestock, waste
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.project import Year
from santei.rules.catalogue import catalogue

# The municipal total counts manure by head, and neither ploughed-in residue nor heat recovery.
_SHK_ONLY = ("manure.", "residue.", "heat_recovery.")


def activities() -> tuple[str, ...]:
    """Every activity that a derived entry can have."""
    return (*livestock.ACTIVITIES, *crops.ACTIVITIES, *waste.ACTIVITIES)


def concerns(finding: Finding, scheme: str) -> bool:
    """Whether a finding of `derive` bears on a scheme's figures. An empty scheme is any."""
    return scheme in ("", "shk") or (scheme == "municipal" and not finding.code.startswith(_SHK_ONLY))


def derive(facts: Year, year: int) -> tuple[list[Entry], list[Finding]]:
    workings = [
        *(livestock.derive_herd(herd, year) for herd in facts.farm.herds),
        *(crops.derive_crop(crop, year) for crop in facts.farm.crops),
        *(waste.derive_incinerator(plant, year) for plant in facts.incinerators),
    ]
    return (
        [entry for work in workings for entry in work.entries],
        [finding for work in workings for finding in work.findings],
    )


def overlaps(derived: Iterable[Entry], entered: Iterable[Entry]) -> list[Finding]:
    """Warn once for each source of a site that is both derived and entered directly."""
    sources = {_source(entry) for entry in derived}
    sources |= {(site, activity, "") for site, activity, _kind in sources}
    repeated = {source: entry for entry in entered if entry.quantity and (source := _source(entry)) in sources}
    message = _(
        "The same source is also calculated from this site's livestock, crops or incinerators, and the two are added. "
        "If they are the same thing, delete one."
    )
    return [at_entry(entry, Level.WARNING, "derived.overlap", message, "quantity") for entry in repeated.values()]


def _source(entry: Entry) -> tuple[str, str, str]:
    name = catalogue().activity_name(entry.activity)
    kind = catalogue().kinds(name).get(entry.kind)
    # A kind of manure begins with its animal, and the animal is what can be counted twice.
    return entry.site, name, kind.name.split("・")[0] if kind else ""
