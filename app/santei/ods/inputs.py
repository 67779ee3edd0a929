"""The inputs as they were written: sheets of cells, from the user's workbook or from data/ods/inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from santei.i18n import _
from santei.ods.schema import TableSpec, layout
from santei.rules.tables import read_table

Grid = Sequence[Sequence[object]]

SOURCE_HEADING = "出典・備考"
CONTENTS_SHEET = "目次"
ROWS_ABOVE_HEADINGS = 3


@dataclass(frozen=True, eq=False)
class Inputs:
    sheets: Mapping[str, Grid]
    file: str = ""  # empty for the bundled inputs

    @property
    def name(self) -> str:
        return self.file or _("Bundled inputs")


@cache
def bundled() -> Inputs:
    """Laid out as the exported workbook is, so that a finding names the same cell in both."""
    return Inputs({spec.sheet: _grid(name, spec) for name, spec in layout().tables.items()})


def _grid(name: str, spec: TableSpec) -> Grid:
    headings = {**spec.headings, "source": SOURCE_HEADING}
    rows = [[row[column] for column in headings] for row in read_table(f"ods/inputs/{name}")]
    return [*[[""] * len(headings)] * ROWS_ABOVE_HEADINGS, list(headings.values()), *rows]


def latest_year() -> int:
    """Of the bundled inputs."""
    return max(int(row["year"]) for row in read_table("ods/inputs/keys"))
