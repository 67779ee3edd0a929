"""The record of what was filed and edited."""

import datetime
from typing import Annotated, Literal

import msgspec

from santei.i18n import N_
from santei.model.record import Record

Group = Literal["reported", "total", "amount", "factor"]
GROUPS: dict[Group, str] = {
    "reported": N_("Figure on the form"),
    "total": N_("Calculated figure"),
    "amount": N_("Amount of activity"),
    "factor": N_("Factor used"),
}


class Figure(Record, frozen=True, array_like=True):
    """One figure or factor as it stood, in words that need no later edition of the law to be read."""

    group: Group
    place: str  # a site; empty for the filer as a whole
    label: str  # Japanese, as the forms are
    value: Annotated[str, msgspec.Meta(pattern=r"^-?[0-9]{1,200}([./][0-9]{1,200})?\Z")]  # "3300", "0.0187", "44/12"
    unit: str = ""
    basis: str = ""  # a factor's provision or source


class Filing(Record, frozen=True):
    """A report as it was filed. A correction is a further filing; none is ever changed."""

    report: str  # "shk", "municipal", "leak" or "energy"
    year: int
    filed_on: datetime.date
    body: str = ""
    note: str = ""
    version: str = ""  # of Santei
    figures: tuple[Figure, ...] = ()
    pdf: bytes = b""


class Change(Record, frozen=True):
    at: datetime.datetime
    user: str
    label: str
    details: tuple[str, ...] = ()
