"""What Santei remembers about the user's spreadsheets."""

from santei.model.record import Record


class ImportMemory(Record, frozen=True):
    pass
