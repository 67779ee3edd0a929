"""The base of everything that a project file holds."""

import msgspec


class Record(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """Change one with `msgspec.structs.replace`. Dictionaries inside are replaced, never edited."""
