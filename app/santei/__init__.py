"""Santei prepares Japan's mandatory greenhouse-gas reports from one ledger."""

__version__ = "0.1.0"
