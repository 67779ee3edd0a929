"""Entries that follow from a year's other facts. They are calculated afresh and never stored."""

from santei.model.entry import Entry
from santei.model.finding import Finding
from santei.model.project import Year


def derive(facts: Year, year: int) -> tuple[list[Entry], list[Finding]]:
    return [], []
