"""Edited inputs for the regional estimator, and sums over its results."""

from functools import cache

from santei.model.finding import Level
from santei.ods.estimate import estimate
from santei.ods.inputs import ROWS_ABOVE_HEADINGS, Inputs, bundled
from santei.ods.schema import layout

FIRST_ROW = ROWS_ABOVE_HEADINGS + 2


@cache
def published_run(year):
    return estimate(bundled(), year)


class Edit:
    """The bundled inputs, changed as a user would change the workbook. With models named, only those run."""

    def __init__(self, *models):
        self.sheets = {name: [list(row) for row in grid] for name, grid in bundled().sheets.items()}
        for row in self._rows("models"):
            if models and row[0] not in models:
                row[1:3] = [2099, 2099]

    def _grid(self, table):
        return self.sheets[layout().tables[table].sheet]

    def _rows(self, table, **keys):
        columns = list(layout().tables[table].headings)
        return [
            row
            for row in self._grid(table)[FIRST_ROW - 1 :]
            if all(str(row[columns.index(name)]) == str(key) for name, key in keys.items())
        ]

    def set(self, table, column, value, **keys):
        rows = self._rows(table, **keys)
        assert rows
        for row in rows:
            row[list(layout().tables[table].headings).index(column)] = value
        return self

    def add(self, table, *rows):
        self._grid(table).extend([*row, ""] for row in rows)
        return self

    def drop(self, table, **keys):
        rows = self._rows(table, **keys)
        assert rows
        for row in rows:
            self._grid(table).remove(row)
        return self

    def run(self, year=2014, **options):
        return estimate(Inputs(self.sheets, "入力.xlsx"), year, **options)


def kg(rows, **keys):
    for name, key in keys.items():
        rows = rows[rows[name] == key]
    assert not rows.empty
    return rows["kg"].sum()


def errors(result):
    """Codes and cells."""
    found = (one for one in result.findings if one.level is Level.ERROR and one.where)
    return [(one.code.removeprefix("ods."), one.where.removeprefix("入力.xlsx ")) for one in found]


def status(result, model, stage):
    return next(one.status for one in result.outcomes if (one.source.model, one.source.stage) == (model, stage))
