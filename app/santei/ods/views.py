"""The parts of an estimate that a table, a chart or a page shows."""

from dataclasses import dataclass, replace
from decimal import Decimal
from math import isfinite, nan

from santei.i18n import _, pgettext, pick
from santei.model.parse import YEARS
from santei.ods import names
from santei.ods.estimate import Estimate
from santei.ods.national import Status
from santei.ods.table import Frame

UNITS = {"kg": "kg", "tco2e": "t-CO2e"}
FILTERS = ("model", "stage", "substance", "sector", "prefecture")
_YEARS_AHEAD = 16

Figure = Decimal | None  # None: there is no such emission, or it is not known


def heading(dimension: str) -> str:
    return {
        "model": pgettext("ods", "Source"),
        "stage": pgettext("ods", "Stage"),
        "substance": pgettext("ods", "Substance"),
        "sector": pgettext("ods", "Sector"),
        "prefecture": pgettext("ods", "Prefecture"),
        "municipality": pgettext("ods", "Municipality"),
    }[dimension]


def rounded(value: float, places: int = 0) -> Figure:
    """Rounded as the published tables are. No threshold hangs on an estimate, so there is no reason to cut it."""
    return Decimal(f"{value:.{places}f}") if isfinite(value) else None


@dataclass(frozen=True)
class Selection:
    """An empty filter takes everything."""

    model: str = ""
    stage: str = ""
    substance: str = ""
    sector: str = ""
    prefecture: str = ""
    unit: str = "kg"

    def of(self, cells: Frame) -> Frame:
        for name in FILTERS:
            if key := getattr(self, name):
                cells = cells[cells[name] == key]
        return cells

    def nationwide(self) -> "Selection":
        return replace(self, prefecture="")

    def describe(self) -> str:
        chosen = [names.label(name, key) for name in FILTERS[:-1] if (key := getattr(self, name))]
        return " / ".join([names.label("prefecture", self.prefecture) or _("All Japan"), *chosen])


@dataclass(frozen=True)
class Pivot:
    headings: list[str]  # of the columns of figures, the total last
    rows: list[tuple[str, list[Figure]]]
    total: list[Figure]


def keys_of(cells: Frame, dimension: str) -> list[str]:
    """In the usual order, and otherwise as they come."""
    present = list(cells[dimension].unique())
    usual = names.members(dimension)
    return list(dict.fromkeys([*(key for key in usual if key in present), *present]))


def total(cells: Frame, unit: str, places: int = 0) -> Figure:
    return None if cells.empty else rounded(cells[unit].sum(skipna=False), places)


def totals_by(cells: Frame, dimension: str, unit: str, places: int = 0) -> dict[str, Figure]:
    sums = cells.groupby(dimension)[unit].sum(skipna=False)
    return {key: rounded(sums[key], places) for key in keys_of(cells, dimension)}


def pivot(estimate: Estimate, selection: Selection, down: str, across: str, places: int = 0) -> Pivot:
    cells, unit = selection.of(estimate.towns if down == "municipality" else estimate.cells), selection.unit
    if down == "municipality" and not selection.prefecture:  # two prefectures can each have a 府中市
        prefectures = cells["prefecture"].map(lambda code: names.label("prefecture", code)).astype(str)
        cells = cells.assign(municipality=prefectures + " " + cells["municipality"])
    parts = {key: cells[cells[across] == key] for key in (keys_of(cells, across) if across != down else ())}
    headings = [*(names.label(across, key) for key in parts), pgettext("ods", "Total")]
    columns = [totals_by(part, down, unit, places) for part in (*parts.values(), cells)]
    rows = [(names.label(down, key), [column.get(key) for column in columns]) for key in columns[-1]]
    return Pivot(headings, rows, [total(part, unit, places) for part in (*parts.values(), cells)])


@dataclass(frozen=True)
class Trend:
    years: list[int]
    cells: Frame
    left_out: list[str]  # sources that cannot be estimated in every year

    @property
    def caveat(self) -> str:
        message = _("Left out, because they cannot be estimated in every year shown: {sources}")
        basis = _(
            "Years beyond the inputs are projections that assume no new use and the latest regional keys. "
            "Disposal that the method does not define is not counted."
        )
        return f"{message.format(sources=names.some(self.left_out, 12))}\n{basis}" if self.left_out else basis


def usual_years(year: int) -> range:
    return range(year, min(year + _YEARS_AHEAD, YEARS[-1]) + 1)


def trend(cells: Frame, selection: Selection, years: range) -> Trend:
    """Every year holds the same sources, so that one whose inputs end does not look like a fall in emissions.

    If no source spans all the years, it is the years that give way.
    """
    stranded = (cells["prefecture"] == names.UNALLOCATED).groupby([cells["year"], cells["model"], cells["stage"]])
    cells = selection.of(cells[cells["year"].isin(years) & ~stranded.transform("any")])
    spans = {source: set(rows["year"]) for source, rows in cells.groupby(["model", "stage"], sort=False)}
    widest = max(spans.values(), key=len, default=set())
    kept = [source for source, span in spans.items() if span >= widest]
    models = {model for model, _stage in kept}
    left_out = [
        names.source_label(model, stage) if model in models else names.label("model", model)
        for model, stage in spans
        if (model, stage) not in kept
    ]
    shown = cells.set_index(["model", "stage"]).index.isin(kept) & cells["year"].isin(widest)
    return Trend(list(range(min(widest), max(widest) + 1)) if widest else [], cells[shown], left_out)


def coverage(estimate: Estimate) -> list[tuple[str, str, str, Figure, str]]:
    """Each source, whether it was estimated, its national kilograms, and its method."""
    return [
        (
            names.label("model", outcome.source.model),
            names.label("stage", outcome.source.stage),
            _(outcome.status.value),
            total(outcome.rows, "kg"),
            pick(outcome.source.about, outcome.source.about_en),
        )
        for outcome in estimate.outcomes
        if outcome.status is not Status.OUTSIDE
    ]


def gwps(estimate: Estimate) -> list[tuple[str, Figure, str]]:
    """Each substance of the results, its GWP, and where the inputs say that comes from."""
    used = set(estimate.cells["substance"])
    return [
        (line.values["substance"], rounded(line.values["gwp"] or nan, 3), line.source)
        for line in estimate.tables["substances"].lines
        if line.values["substance"] in used
    ]


def shortfall(estimate: Estimate) -> str:
    """What the totals lack, in a sentence."""
    lacking = [one.source for one in estimate.outcomes if one.status in (Status.ABSENT, Status.FAILED, Status.PARTIAL)]
    whole = {one.source.model for one in estimate.outcomes if not one.rows.empty}
    labels = [
        names.source_label(s.model, s.stage) if s.model in whole else names.label("model", s.model) for s in lacking
    ]
    return _("The totals lack all or part of: {sources}").format(sources=names.some(labels, 12)) if lacking else ""
