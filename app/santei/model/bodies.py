"""Adding, renaming and removing a part of a local government that files apart."""

from typing import Any, TypeVar

from msgspec.structs import replace

from santei.model.filer import Filer
from santei.model.project import Project

T = TypeVar("T")


def with_body(project: Project, body: str) -> Project:
    """The new body starts at the main filer's address. Its codes and representative are its own."""
    main = project.filer
    name = body if body.startswith(main.name) else main.name + body
    return project.with_filer(Filer(name=name, address=main.address, municipality=main.municipality), body)


def renamed_body(project: Project, old: str, new: str) -> Project:
    """Only the short name changes, in every record that holds it. The official name is the body's own field."""

    def keyed(values: dict[str, T]) -> dict[str, T]:
        return {new if key == old else key: value for key, value in values.items()}

    def moved(records: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(replace(record, body=new) if record.body == old else record for record in records)

    years = {
        year: replace(
            facts,
            shk=keyed(facts.shk),
            leak=keyed(facts.leak),
            quality=replace(facts.quality, notations=moved(facts.quality.notations)),
        )
        for year, facts in project.years.items()
    }
    return replace(
        project, bodies=keyed(project.bodies), sites=moved(project.sites), filings=moved(project.filings), years=years
    )


def without_body(project: Project, body: str) -> Project:
    """Its sites go back to the main filer, with their entries."""
    years = {
        year: replace(
            facts,
            shk={key: value for key, value in facts.shk.items() if key != body},
            leak={key: value for key, value in facts.leak.items() if key != body},
        )
        for year, facts in project.years.items()
    }
    return replace(
        project,
        bodies={key: filer for key, filer in project.bodies.items() if key != body},
        sites=tuple(replace(site, body="") if site.body == body else site for site in project.sites),
        years=years,
    )
