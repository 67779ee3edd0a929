"""Round axes, and figures as a chart writes them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from santei.model.text import grouped

Number = Fraction | Decimal | int | float

_MOST_STEPS = 5


def exact(value: Number) -> Fraction:
    """A float counts as the decimal it prints as, so that cutting 0.3 does not give 0.2."""
    return Fraction(str(value)) if isinstance(value, float) else Fraction(value)


def written(value: Number, places: int) -> str:
    return grouped(exact(value), places, pad=True)


@dataclass(frozen=True)
class Axis:
    ticks: tuple[Decimal, ...]

    @classmethod
    def around(cls, values: Iterable[Number]) -> "Axis":
        """Always holds zero, so that lengths can be compared."""
        floats = [0.0, *map(float, values)]
        low, high = min(floats), max(floats)
        if low == high:
            return cls((Decimal(0), Decimal(1)))
        rough = (high - low) / _MOST_STEPS
        power = Decimal(10) ** math.floor(math.log10(rough))
        step = next(power * multiple for multiple in (1, 2, 5, 10) if float(power * multiple) >= rough)
        first, last = math.floor(low / float(step)), math.ceil(high / float(step))
        return cls(tuple(step * index for index in range(first, last + 1)))

    def place(self, value: Number, start: float, end: float) -> float:
        low, high = float(self.ticks[0]), float(self.ticks[-1])
        return start + (end - start) * (float(value) - low) / (high - low)
