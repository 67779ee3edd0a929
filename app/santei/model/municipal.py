"""A municipality's plan: base year and target."""

from santei.model.record import Record


class Plan(Record, frozen=True):
    pass
