"""Exact sums of amounts, and of their products with rates."""

import decimal
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm

# Sums and products are exact however many digits they need. Never divide under it: a third has no end.
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
NOTHING = Decimal(0)

# A named fraction as a decimal and a small divisor: 44/12 is 11 and 3. Decimals add ten times as fast as fractions.
Slot = tuple[str, int]
Share = tuple[Slot, Decimal]


def total(amounts: Iterable[Decimal]) -> Decimal:
    with decimal.localcontext(EXACT):
        return sum(amounts, NOTHING)


def share(name: str, value: Fraction) -> Share:
    top, bottom = value.as_integer_ratio()
    twos_and_fives = gcd(bottom, 10 ** bottom.bit_length())
    places = twos_and_fives.bit_length()
    digits = Decimal(top * (10**places // twos_and_fives)).scaleb(-places, EXACT)
    return (name, bottom // twos_and_fives), digits.normalize(EXACT)


class Sums:
    """Running sums of shares by name. A name is absent again once all that had it is taken off."""

    def __init__(self) -> None:
        self._digits: dict[Slot, Decimal] = {}
        self._counts: dict[Slot, int] = {}

    def add(self, products: list[tuple[list[Share], Decimal, int]]) -> None:
        """Each is shares, the quantity that multiplies them, and how many lines that is. Negatives take them off."""
        sums, counts = self._digits, self._counts
        with decimal.localcontext(EXACT):
            for shares, quantity, lines in products:
                for slot, digits in shares:
                    if slot in sums:
                        sums[slot] += digits * quantity
                        counts[slot] += lines
                    else:
                        sums[slot], counts[slot] = digits * quantity, lines

    def values(self) -> dict[str, Fraction]:
        counts = self._counts
        return by_name([(slot[0], digits, 1, slot[1]) for slot, digits in self._digits.items() if counts[slot]])


def by_name(products: Iterable[tuple[str, Decimal | Fraction, int, int]]) -> dict[str, Fraction]:
    """Add up amounts, each with the numerator and denominator of a rate. Only the sums are reduced, which is slow."""
    ratios: dict[str, tuple[int, int]] = {}
    for name, amount, rate_top, rate_bottom in products:
        top, bottom = amount.as_integer_ratio()
        top, bottom = top * rate_top, bottom * rate_bottom
        if name in ratios:
            other_top, other_bottom = ratios[name]
            common = lcm(bottom, other_bottom)
            top, bottom = top * (common // bottom) + other_top * (common // other_bottom), common
        ratios[name] = top, bottom
    return {name: Fraction(top, bottom) for name, (top, bottom) in ratios.items()}
