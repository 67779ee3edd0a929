"""The record of what was filed and edited."""

from santei.model.record import Record


class Filing(Record, frozen=True):
    pass


class Change(Record, frozen=True):
    pass
