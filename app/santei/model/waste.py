"""An incinerator's year as its operator knows it."""

from santei.model.record import Record


class Incinerator(Record, frozen=True):
    pass
