"""Calculators for a plant's own methods, declared under data/methods."""
