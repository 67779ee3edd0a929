"""The targets, and the table of results against them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

NOISE = 1.1  # exactly linear growth would otherwise miss every other run
_HEADER: tuple[str, ...] = ("Work", "Ledger", "Santei", "Against", "Ratio", "Target", "Peak memory", "Verdict")


@dataclass(frozen=True)
class Target:
    limit: float | None  # None where the ratio is only shown
    at_least: bool = False  # the ratio is then the peer's figure over Santei's

    def __str__(self) -> str:
        return "" if self.limit is None else f"{'≥' if self.at_least else '≤'} {self.limit:.3g} ×"


@dataclass(frozen=True)
class Result:
    work: str
    shape: str
    size: int
    ours: float
    peer: float
    target: Target | None
    megabytes: float = 0
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.peer / self.ours if self.target and self.target.at_least else self.ours / self.peer

    @property
    def missed(self) -> bool:
        if self.target is None or self.target.limit is None:
            return False
        return self.ratio < self.target.limit if self.target.at_least else self.ratio > self.target.limit


def growth(results: Iterable[Result]) -> Iterator[Result]:
    """Each work at one size against itself at the size before. Only the steepest step is given."""
    series: dict[tuple[str, str], list[Result]] = {}
    for result in sorted(results, key=lambda result: result.size):
        series.setdefault((result.work, result.shape), []).append(result)
    for (work, shape), runs in series.items():
        for what, field, unit in (("time", "ours", "s"), ("memory", "megabytes", "MB")):
            steps = [
                Result(f"Growth of {what}: {work}", shape, large.size, ours, before, Target(linear * NOISE), unit=unit)
                for small, large in pairwise(runs)
                for ours, before, linear in [(getattr(large, field), getattr(small, field), large.size / small.size)]
                if before
            ]
            yield from sorted(steps, key=lambda step: step.ratio)[-1:]


def markdown(results: Sequence[Result]) -> str:
    rows = [_HEADER, ("---",) * len(_HEADER)]
    order = list(dict.fromkeys(result.work for result in results))
    rows += map(_cells, sorted(results, key=lambda result: order.index(result.work)))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _cells(result: Result) -> tuple[str, ...]:
    return (
        result.work,
        f"{result.shape} {result.size:,}" if result.size else "",
        _amount(result.ours, result.unit),
        _amount(result.peer, result.unit),
        f"{result.ratio:.2f} ×",
        str(result.target or ""),
        _amount(result.megabytes, "MB") if result.megabytes else "",
        "**miss**" if result.missed else "pass" if result.target and result.target.limit else "",
    )


def _amount(value: float, unit: str) -> str:
    if unit == "MB":
        return f"{value:,.0f} MB"
    return f"{value * 1000:.0f} ms" if value < 1 else f"{value:.2f} s"
