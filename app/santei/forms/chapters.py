"""A report's contents, described once for the PDF, the workbook and the screen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from santei.engine.result import Explanation
from santei.forms.charts.columns import ColumnChart
from santei.forms.charts.ranked import RankedChart
from santei.model.finding import Finding

Value = str | int | Decimal | Fraction | None  # None is not known, which is not zero


@dataclass(frozen=True)
class Col:
    label: str
    places: int | None = None  # decimals of a column of figures; None for text
    unit: str = ""
    width: int = 0  # in half-width characters

    @property
    def heading(self) -> str:
        return f"{self.label}\n({self.unit})" if self.unit else self.label

    @property
    def size(self) -> int:
        return self.width or (28 if self.places is None else 14)


@dataclass(frozen=True)
class Figures:
    title: str
    columns: Sequence[Col]
    rows: Sequence[Sequence[Value]]
    total: Sequence[Value] = ()
    explain: Callable[[int], Explanation | None] | None = None  # for a row; one past the last is the total


@dataclass(frozen=True)
class Words:
    text: str
    small: bool = False


Item = Words | Figures | ColumnChart | RankedChart


@dataclass(frozen=True)
class Chapter:
    title: str
    items: Sequence[Item]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    chapters: Sequence[Chapter]
    findings: Sequence[Finding]  # about the figures
    form_findings: Sequence[Finding] = ()
    notice: str = ""
    footer: str = ""


def percent(part: Fraction, whole: Fraction) -> Fraction | None:
    return part * 100 / whole if whole else None
