"""Fictitious projects to start from."""

from importlib import import_module

from santei.i18n import N_
from santei.model.project import Project

SAMPLES = {"farm": N_("Sample farm (fictitious)"), "city": N_("Sample city (fictitious)")}


def build(name: str) -> Project:
    project: Project = import_module(f"{__name__}.{name}").build()
    return project
