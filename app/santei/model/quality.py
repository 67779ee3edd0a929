"""Uncertainty and completeness."""

from santei.model.record import Record


class Quality(Record, frozen=True):
    pass
