"""Ruled A4 pages in Japanese. Lengths are millimetres and type sizes are points. Text is never markup."""
