"""The record of what was filed and edited."""

import datetime

from santei.model.record import Record


class Figure(Record, frozen=True, array_like=True):
    """One figure or factor as it stood, in words that need no later edition of the law to be read."""

    group: str  # "reported", "total", "amount" or "factor"
    place: str  # a site; empty for the filer as a whole
    label: str  # Japanese, as the forms are
    value: str  # a plain decimal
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
