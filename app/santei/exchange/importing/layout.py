"""Where the tables of a sheet are, and what stands above each column."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, islice, pairwise

from santei.exchange.importing.labels import Meaning, activity_in, meaning_of, month_of, names_field, narrow
from santei.exchange.reading.sheet import Cell, Sheet
from santei.model.parse import ParseError, is_blank, parse_month, parse_quantity

_SEARCHED = 200  # rows above the first header
_WIDEST = 1_000  # columns in which a header is looked for
_EXTRA_ROWS = 2  # of a header, above and below its main row
_TITLE_ROWS = 6
_MONTH_RUN = 6  # so many consecutive numbers are months, not amounts
NAMING = ("site", "site_code", "activity", "month")


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    top: int  # titles run from here to the header
    header: range  # empty if none was found
    end: int

    @property
    def body(self) -> range:
        return range(self.header.stop, self.end)

    @cached_property
    def labels(self) -> list[tuple[str, ...]]:
        rows = [_labels(self.sheet, row) for row in self.header]
        spread = [self._spread(rows, index) for index in range(len(rows))]
        return [
            tuple(dict.fromkeys(row[column] for row in spread if row[column])) for column in range(self.sheet.width)
        ]

    @cached_property
    def meanings(self) -> list[Meaning]:
        return [meaning_of(*labels) for labels in self.labels]

    def heading(self, column: int) -> str:
        return " ".join(self.labels[column])

    def _spread(self, rows: list[list[str]], index: int) -> list[str]:
        """A group's name stands above all its columns: those of the merged cell, or those up to the next name."""
        row, labels = self.header[index], list(rows[index])
        merges = [merge for merge in self.sheet.merges if merge.top == row and merge.left < len(labels)]
        for merge in merges:
            for column in range(merge.left, min(merge.right + 1, len(labels))):
                labels[column] = labels[merge.left]
        below = rows[index + 1] if index + 1 < len(rows) else []
        if not merges and any(labels.count(label) != 1 for label in labels):
            for column in range(1, len(below)):
                if not labels[column] and below[column] and below[column - 1] and _is_group(labels[column - 1]):
                    labels[column] = labels[column - 1]
        return labels


def _is_group(label: str) -> bool:
    return meaning_of(label).field not in NAMING


def is_number(cell: Cell) -> bool:
    try:
        number, unit = parse_quantity(cell)
    except ParseError:
        return False
    return number is not None and (
        not unit or (meaning_of(narrow(unit)).facts.keys() == {"unit"} and unit[0] not in "月年")
    )


def _labels(sheet: Sheet, row: int) -> list[str]:
    cells = sheet.row(row)
    labels = ["" if is_blank(cell) else narrow(cell) for cell in cells]
    months = [month_of(cell) if label else 0 for cell, label in zip(cells, labels, strict=True)]
    in_run = sum(first % 12 + 1 == second for first, second in pairwise(months) if first) >= _MONTH_RUN - 1
    for column, cell in enumerate(cells):
        if months[column] and (isinstance(cell, datetime.date) or (in_run and is_number(cell))):
            year, month = parse_month(cell) or (0, 0)
            labels[column] = f"{year}年度{month}月" if year else f"{month}月"
    return labels


def _filled(sheet: Sheet, row: int) -> dict[int, str]:
    if all(column[row] == "" for column in sheet.columns[:_WIDEST]):
        return {}
    return {column: label for column, label in enumerate(_labels(sheet, row)[:_WIDEST]) if label}


def _score(labels: dict[int, str], strict: bool = False) -> int:
    """How much a row looks like a header. A row of data names one activity and one month at most."""
    if sum(map(is_number, labels.values())) * 2 >= len(labels):
        return 0
    meanings = [meaning_of(label) for label in labels.values()]
    fields = {meaning.field or meaning.site_field for meaning in meanings} - {""}
    amounts = [meaning for meaning in meanings if meaning.is_amount and not meaning.field]
    across = max(sum(key in meaning.facts for meaning in amounts) for key in ("month", "activity", "year"))
    if strict:
        return len(fields) + (across if across > 1 else any("unit" in meaning.facts for meaning in amounts))
    score = len(fields) + (across if across > 1 else bool(amounts and fields))
    return score + bool(score and any(meaning.facts.keys() == {"unit"} and meaning.unknown for meaning in meanings))


def _first_header(sheet: Sheet, sites: frozenset[str]) -> int | None:
    """The likeliest row before the first figures that stand under it."""
    best, best_score, amounts = None, 1, set[int]()
    for row in range(min(sheet.height, _SEARCHED)):
        labels = _filled(sheet, row)
        if any(is_number(labels[column]) for column in amounts & labels.keys()):
            break
        score = _score(labels)
        if score == 1:
            score += sum(label in sites for label in labels.values()) > 1 or _names_sites(sheet, row, labels)
        if score > best_score or (score == best_score > 1 and _all_known(labels) and not amounts):
            best, best_score = row, score
            amounts = {column for column, label in labels.items() if meaning_of(label).is_amount}
    return best


def _all_known(labels: dict[int, str]) -> bool:
    return all(meaning_of(label).recognised for label in labels.values())


def _names_sites(sheet: Sheet, row: int, labels: dict[int, str]) -> bool:
    """A list may be one column of names. 施設名 beside a name, with nothing of the kind below, is a title."""
    columns = [column for column, label in labels.items() if meaning_of(label).site_field == "name"]
    below = sheet.columns[columns[0]][row + 1 : row + 3] if columns else []
    return bool(below) and all(not is_blank(cell) and not meaning_of(narrow(cell)).recognised for cell in below)


def _belongs_above(upper: dict[int, str], lower: dict[int, str]) -> bool:
    if not upper or any(map(is_number, upper.values())) or (len(upper) == 1 and min(upper) <= min(lower)):
        return False
    meanings = {column: meaning_of(label) for column, label in upper.items()}
    if any(meaning.field in (*NAMING, "year") and column in lower for column, meaning in meanings.items()):
        return min(upper) < min(lower)  # otherwise a line such as 施設名 | 本庁舎
    return all(":" not in label for label in upper.values()) and any(item.recognised for item in meanings.values())


def _belongs_below(upper: dict[int, str], lower: dict[int, str]) -> bool:
    if not lower or any(map(is_number, lower.values())):
        return False
    for column, label in lower.items():
        above, meaning = meaning_of(upper.get(column, "")), meaning_of(label)
        if above.field in NAMING or above.site_field:
            if label != upper[column] and meaning.field != "unit" and meaning.facts.keys() != {"unit"}:
                return False
        elif column == min(upper) == min(lower) and not meaning.field and meaning.facts.keys() != {"unit"}:
            return False
    return sum(meaning_of(label).recognised for label in lower.values()) * 2 > len(lower)


def header_around(sheet: Sheet, row: int, floor: int = 0) -> range:
    first = last = row
    main = _filled(sheet, row)
    while main and first > max(floor, row - _EXTRA_ROWS) and _belongs_above(_filled(sheet, first - 1), main):
        first -= 1
    while main and last < min(sheet.height - 1, row + _EXTRA_ROWS) and _belongs_below(main, _filled(sheet, last + 1)):
        last += 1
    return range(first, last + 1)


def _later_headers(layout: Layout) -> Iterator[int]:
    """Only rows that repeat a header word in a naming column are looked at, which keeps a long sheet quick."""
    sheet, start = layout.sheet, layout.header.stop
    naming = [column for column, meaning in enumerate(layout.meanings) if meaning.field in NAMING or meaning.site_field]
    rows: set[int] = set()
    for column in naming[:2] or [column for column, meaning in enumerate(layout.meanings) if meaning.is_amount][:1]:
        cells = sheet.columns[column]
        texts = (cell for cell in set(islice(cells, start, None)) if isinstance(cell, str))
        if words := {text for text in texts if narrow(text) in layout.labels[column] or names_field(text)}:
            rows.update(compress(count(start), map(words.__contains__, islice(cells, start, None))))
    return (row for row in sorted(rows) if _starts_header(sheet, row, layout))


def _starts_header(sheet: Sheet, row: int, first: Layout) -> bool:
    """A site may well be called 工場, so one header word is not enough."""
    labels = _filled(sheet, row)
    if any(map(is_number, labels.values())):
        return False
    if len(labels) > 1 and all(label in first.labels[column] for column, label in labels.items()):
        return True
    return any(_score(_filled(sheet, each), strict=True) > 1 for each in header_around(sheet, row, row))


def _is_title(sheet: Sheet, row: int, above: Layout) -> bool:
    labels = _filled(sheet, row)
    meanings = [meaning_of(label) for label in labels.values()]
    if any(above.meanings[column].is_amount and is_number(label) for column, label in labels.items()):
        return False
    named = {above.meanings[column].field: label for column, label in labels.items() if ":" not in label}
    if "site" in named and activity_in(named.get("activity", "")):  # a row whose amount is missing or unreadable
        return False
    return len(labels) < 2 or any(item.field in NAMING for item in meanings) or any(":" in x for x in labels.values())


def find_layouts(sheet: Sheet, sites: frozenset[str] = frozenset()) -> list[Layout]:
    """The tables of a sheet, one under another. `sites` are names that may head a column."""
    row = _first_header(sheet, sites)
    if row is None:
        return [Layout(sheet, 0, range(0), sheet.height)]
    layouts = [Layout(sheet, 0, header_around(sheet, row), sheet.height)]
    for row in _later_headers(layouts[0]):
        above = layouts[-1]
        if row >= above.header.stop:
            header = header_around(sheet, row, above.header.stop)
            top = header.start
            while top > max(above.header.stop, header.start - _TITLE_ROWS) and _is_title(sheet, top - 1, above):
                top -= 1
            layouts[-1:] = [Layout(sheet, above.top, above.header, top), Layout(sheet, top, header, sheet.height)]
    return layouts
