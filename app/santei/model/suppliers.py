"""A year's table of supplier factors."""

from santei.model.record import Record


class SupplierTable(Record, frozen=True):
    pass
