"""The law and reference tables, read from data/."""
