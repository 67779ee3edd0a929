"""Published uncertainties, offered for the sources that they describe."""

from decimal import Decimal

from msgspec.structs import replace

from santei.engine.uncertainty import Source
from santei.i18n import using
from santei.methods.plant.declared import cite, condition_of, holds
from santei.model.entry import Entry
from santei.model.quality import Uncertainty
from santei.rules.tables import Row, rows_of

_HISTORICAL = "japan"


def _row_for(source: Source, entry: Entry) -> Row | None:
    stated = source.stated
    chosen = {symbol: (text,) for symbol, text in entry.method.inputs} if entry.method else {}
    fitting = (
        row
        for row in rows_of("methods/uncertainties")
        if (stated.method in row.items_of("method") or stated.activity in row.items_of("activity"))
        and holds(condition_of(row["when"]), chosen)
    )
    return next(fitting, None)


def reference_for(source: Source) -> Uncertainty | None:
    """None if there is none, or if the source's runs would take different ones."""
    first, *others = [_row_for(source, line.entries[0]) for line in source.lines] or [None]
    if first is None or any(other is not first for other in others):
        return None
    with using("ja"):  # it is printed
        basis = cite(first["reference"], first["place"])
    if first["reference"] == _HISTORICAL:
        basis += "（2000年の全国の値）"
    figures = {name: Decimal(first[name]) if first[name] else None for name in ("factor", "factor_minus", "amount")}
    return replace(source.stated, amount_minus=None, basis=basis, **figures)
