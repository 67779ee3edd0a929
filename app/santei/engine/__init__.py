"""Entries and an edition in; figures, duties, findings and their trace out."""
