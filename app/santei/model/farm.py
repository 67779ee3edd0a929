"""A farm's year as the farmer knows it."""

from santei.model.record import Record


class Farm(Record, frozen=True):
    pass
