"""What the SHK forms ask that changes no figure."""

from santei.model.record import Record


class FormDetails(Record, frozen=True):
    pass
