"""The trend chart and the map of the regional estimate, for the window and the PDF alike."""

from dataclasses import dataclass
from functools import cache

from santei.forms.charts.columns import ColumnChart, Series
from santei.forms.charts.shapes import SERIES
from santei.forms.charts.tiles import Tile, TileMap
from santei.i18n import _, pgettext
from santei.ods import names, views
from santei.ods.estimate import Estimate
from santei.ods.table import Frame
from santei.ods.views import Selection, Trend
from santei.rules.tables import read_table

_LARGE = 100_000  # a figure this long no longer fits a tile
_THOUSANDS = {"kg": "t", "tco2e": "kt-CO2e"}


@dataclass(frozen=True)
class _Scale:
    unit: str
    divisor: int
    places: int

    @classmethod
    def fitting(cls, largest: float, unit: str) -> "_Scale":
        divisor = 1000 if largest >= _LARGE else 1
        shown = float(largest) / divisor
        return cls(_THOUSANDS[unit] if divisor > 1 else views.UNITS[unit], divisor, int(shown < 1000) + int(shown < 10))

    def sums(self, cells: Frame, by: str, unit: str, extra_places: int = 0) -> dict[object, views.Figure]:
        sums = cells.groupby(by)[unit].sum(skipna=False) / self.divisor
        return {key: views.rounded(value, self.places + extra_places) for key, value in sums.items()}


@cache
def _places() -> list[tuple[str, int, int]]:
    return [(row["prefecture"], int(row["column"]), int(row["row"])) for row in read_table("ods/tiles")]


def tile_map(estimate: Estimate, selection: Selection, tile_height: float = 30) -> TileMap:
    cells = selection.nationwide().of(estimate.cells)
    scale = _Scale.fitting(cells.groupby("prefecture")[selection.unit].sum().max(), selection.unit)
    figures = scale.sums(cells, "prefecture", selection.unit)
    tiles = [
        Tile(names.label("prefecture", code), column, row, figures.get(code), code == selection.prefecture)
        for code, column, row in _places()
    ]
    return TileMap(_("Estimated emissions by prefecture"), scale.unit, tiles, scale.places, tile_height)


def trend_chart(trend: Trend, unit: str, by: str, plot_height: float = 140) -> ColumnChart:
    cells = trend.cells
    scale = _Scale.fitting(cells.groupby("year")[unit].sum().max(), unit)
    ranked = list(cells.groupby(by)[unit].sum().sort_values(ascending=False).index)
    apart = ranked if len(ranked) <= len(SERIES) else ranked[: len(SERIES) - 1]  # each has a pattern of its own
    parts = {names.label(by, key): cells[cells[by] == key] for key in apart}
    if len(apart) < len(ranked):
        parts[pgettext("ods", "Others")] = cells[~cells[by].isin(apart)]
    series = [
        Series(name, list(map(scale.sums(part, "year", unit, 3).get, trend.years))) for name, part in parts.items()
    ]
    title, years = _("Estimated emissions by fiscal year"), list(map(str, trend.years))
    return ColumnChart(title, scale.unit, years, series, places=scale.places, plot_height=plot_height)
