"""Calculators that produce entries or plant figures."""
