"""Short ways to state a farm or an incinerator, and to read its tonnes of gas."""

from decimal import Decimal

from santei.engine.calculator import Calculator
from santei.model.entry import Entry
from santei.model.farm import Crop, Farm, Handling, Herd
from santei.model.filer import Site
from santei.model.project import Project
from santei.model.waste import Incinerator
from support.scenarios import by_gas

SITE = "本場"


def numbers(**fields):
    return {name: Decimal(str(value)) if type(value) in (int, float) else value for name, value in fields.items()}


def herd(animal, head, *handling, grazing=0, **fields):
    parts = tuple(Handling(stream, treatment, Decimal(share)) for stream, treatment, share in handling)
    days = {"housed_days": 365 - grazing, "grazing_days": grazing}
    return Herd(SITE, animal, handling=parts, **numbers(head=head, **days | fields))


def crop(name, **fields):
    return Crop(SITE, name, **numbers(**{"burned": 0, "ploughed": 0} | fields))


def row(activity, kind, quantity, unit, year, **fields):
    return Entry(SITE, activity, Decimal(quantity), unit, year, kind=kind, **fields)


def inventory(year, *records, scheme="shk"):
    def of(kind):
        return tuple(record for record in records if isinstance(record, kind))

    project = Project(sites=(Site(SITE),), entries=of(Entry))
    project = project.with_year(year, farm=Farm(of(Herd), of(Crop)), incinerators=of(Incinerator))
    return Calculator(project).inventory(scheme, year)


def tonnes(year, *records, scheme="shk"):
    return by_gas(inventory(year, *records, scheme=scheme))


def problems(year, *records, scheme="shk", level="error"):
    findings = inventory(year, *records, scheme=scheme).findings
    return [(finding.code, finding.field) for finding in findings if finding.level == level]
