"""Freeze a report as filed, and show what has changed since."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from santei import __version__, i18n
from santei.engine.calculator import Calculator
from santei.model.filing import GROUPS, Figure, Filing
from santei.model.project import Project

_Key = tuple[str, str, str, str]


@dataclass(frozen=True)
class Difference:
    """One label can have several values: two sites may each measure the same factor."""

    figure: Figure
    before: tuple[str, ...]  # empty if the figure is new
    after: tuple[str, ...]  # empty if it has gone

    @property
    def change(self) -> Fraction | None:
        if len(self.before) == len(self.after) == 1:
            try:
                return Fraction(self.after[0]) - Fraction(self.before[0])
            except (ValueError, ZeroDivisionError):
                return None
        return None


def filings_of(project: Project, report: str, year: int, body: str = "") -> list[Filing]:
    """The first filing, then its corrections."""
    return [one for one in project.filings if (one.report, one.year, one.body) == (report, year, _body(report, body))]


def latest(project: Project, report: str, year: int, body: str = "") -> Filing | None:
    return next(reversed(filings_of(project, report, year, body)), None)


def figures_now(calculator: Calculator, report: str, year: int, body: str = "") -> tuple[Figure, ...]:
    from santei.engine.filing_figures import BY_REPORT

    with i18n.using("ja"):
        figures = dict.fromkeys(BY_REPORT[report](calculator, year, body))
    return tuple(sorted(figures, key=_order))


def mark_filed(
    calculator: Calculator, report: str, year: int, body: str, pdf: bytes, filed_on: datetime.date, note: str = ""
) -> Project:
    project, figures = calculator.project, figures_now(calculator, report, year, body)
    filing = Filing(report, year, filed_on, _body(report, body), note, __version__, figures, pdf)
    return replace(project, filings=(*project.filings, filing))


def changes_since(calculator: Calculator, filing: Filing) -> list[Difference]:
    return compare(filing.figures, figures_now(calculator, filing.report, filing.year, filing.body))


def compare(before: tuple[Figure, ...], after: tuple[Figure, ...]) -> list[Difference]:
    old, new = _values(before), _values(after)
    figures = {_key(figure): figure for figure in (*before, *after)}
    differences = [
        Difference(figure, old.get(key, ()), new.get(key, ()))
        for key, figure in figures.items()
        if old.get(key) != new.get(key)
    ]
    return sorted(differences, key=lambda difference: _order(difference.figure))


def _body(report: str, body: str) -> str:
    """A municipality publishes one total for all its bodies."""
    return "" if report == "municipal" else body


def _order(figure: Figure) -> tuple[int, bool]:
    return list(GROUPS).index(figure.group), bool(figure.place)


def _key(figure: Figure) -> _Key:
    return figure.group, figure.place, figure.label, figure.unit


def _values(figures: Iterable[Figure]) -> dict[_Key, tuple[str, ...]]:
    values: dict[_Key, set[str]] = {}
    for figure in figures:
        values.setdefault(_key(figure), set()).add(figure.value)
    return {key: tuple(sorted(found)) for key, found in values.items()}
