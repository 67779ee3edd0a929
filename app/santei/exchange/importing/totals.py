"""Total rows and columns are never counted. They are compared with the figures that they should sum."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from santei.exchange.importing.body import Body
from santei.exchange.importing.labels import names_total, spans_months
from santei.exchange.importing.proposal import facts_of
from santei.exchange.reading.sheet import Cell
from santei.i18n import _
from santei.model.finding import Level
from santei.model.imports import TOTAL
from santei.model.parse import ParseError, as_text, is_blank, parse_quantity
from santei.model.text import fold, grouped

Amounts = Sequence[Decimal | None]
_ZERO = Decimal(0)


def figure(cell: Cell) -> Decimal | None:
    try:
        return parse_quantity(cell)[0]
    except ParseError:
        return None


def _agrees(total: Decimal, added: Decimal) -> bool:
    """A total may be rounded to the places that it shows."""
    return abs(total - added) * 2 <= Decimal(1).scaleb(min(int(total.as_tuple().exponent), 0))


def _disagree(body: Body, row: int, column: int, total: Decimal, added: Decimal) -> None:
    message = _(
        "The total says {total}, but its figures add up to {added}. The total is not counted: check the figures."
    )
    body.report(Level.WARNING, "total", message.format(total=grouped(total), added=grouped(added)), row, column)


def check_rows(body: Body, column: int, amounts: Amounts) -> None:
    rows = {*body.totals, *body.unnamed}
    if not rows:
        return
    names = [body.columns[index] for index in body.table.columns_of("site", "activity", "unit", "month")]
    filters = {row: _filter_of(row, names) for row in rows}
    unexplained = set(rows)
    shown: dict[int, Decimal] = {}
    for subset in {*filters.values(), ()}:
        wanted = {row for row in unexplained if subset in ((), filters[row])}
        if wanted:
            sums = _sums_at(body, amounts, rows, [names[index] for index in subset])
            for row in wanted:
                total = amounts[row]
                if total is None or any(_agrees(total, added) for added in sums[row]):
                    unexplained.discard(row)
                shown[row] = (sums[row][0] or sums[row][1]) if subset or row not in shown else shown[row]
    labels = [cells for index, cells in enumerate(body.columns) if index not in body.table.columns_of("note")]
    alone = unexplained and not any(body.kept(amounts))
    for row in sorted(unexplained):
        if row in body.unnamed:
            message = _("The figure has no name beside it and is not a total. Name it, or leave the row out.")
            body.report(Level.ERROR, "unnamed", message, row, column)
        elif alone:
            message = _("This total has no figures to sum, and a total is not counted. Give it a site and an activity.")
            body.report(Level.ERROR, "total", message, row, column)
        elif not any("平均" in as_text(cells[row]) for cells in labels):
            _disagree(body, row, column, amounts[row] or _ZERO, shown[row])


def _filter_of(row: int, names: list[list[Cell]]) -> tuple[int, ...]:
    """The columns in which a total row names what it sums, as in 合計 | 電気."""
    return tuple(index for index, cells in enumerate(names) if not (is_blank(cells[row]) or _sums_up(cells[row])))


def _sums_up(cell: Cell) -> bool:
    return names_total(cell) or spans_months(as_text(cell))


def _sums_at(body: Body, amounts: Amounts, totals: set[int], names: list[list[Cell]]) -> dict[int, list[Decimal]]:
    """For each total row, what it could be the sum of: the block above it first, then larger blocks and those below."""
    running: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    marks: dict[tuple[str, ...], list[Decimal]] = defaultdict(lambda: [_ZERO])
    seen: dict[tuple[str, ...], set[Decimal]] = defaultdict(set)
    sums, places = {}, {}
    for row, amount in enumerate(amounts):
        key = tuple(fold(as_text(cells[row])) for cells in names) if names else ()
        if row in totals:
            sums[row] = [running[key] - marks[key][-1], running[key]]
            if amount and running[key] - amount in seen[key]:  # the sum of several blocks
                sums[row].append(amount)
            places[row] = key, len(marks[key])
            marks[key].append(running[key])
            seen[key].add(running[key])
        elif amount and row not in body.dropped:
            running[key] += amount
    for row, (key, place) in places.items():
        if row not in body.unnamed:
            below = marks[key][place + 1] if place + 1 < len(marks[key]) else running[key]
            sums[row] += [below - marks[key][place], running[key]]
    return sums


def summed_by(body: Body, total: int) -> list[int]:
    """The columns of amounts that a total column is about."""
    roles = body.table.mapping.roles
    facts = facts_of(roles[total].about).items() - {("unit", roles[total].about.unit)}
    return [column for column in body.table.columns_of("quantity") if facts <= facts_of(roles[column].about).items()]


def check_columns(body: Body, amounts: dict[int, Amounts]) -> dict[int, list[int]]:
    """Returns the rows, by total column, in which the year's total is all that was entered."""
    alone: dict[int, list[int]] = defaultdict(list)
    totals = body.table.columns_of(TOTAL)
    for previous, column in zip([-1, *totals], totals, strict=False):
        whole = summed_by(body, column)
        block = [index for index in whole if previous < index < column] or whole
        abouts = [body.table.mapping.roles[index].about for index in whole]
        of_months = all(about.month for about in abouts) and len({about.activity for about in abouts}) == 1
        last = all(summed_by(body, later) != whole for later in totals if later > column)
        for row in body.kept(range(body.size)):
            total = figure(body.columns[column][row])
            if total is None:
                continue
            if total and of_months and last and all(is_blank(body.columns[index][row]) for index in whole):
                alone[column].append(row)
                continue
            of_all, of_block = (sum((amounts[index][row] or _ZERO for index in part), _ZERO) for part in (whole, block))
            if not (_agrees(total, of_all) or _agrees(total, of_block)):
                _disagree(body, row, column, total, of_all if last else of_block)
    return alone
