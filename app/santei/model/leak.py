"""The refrigerant leak report's own facts."""

from santei.model.record import Record


class Asset(Record, frozen=True):
    pass


class LeakDetails(Record, frozen=True):
    pass
