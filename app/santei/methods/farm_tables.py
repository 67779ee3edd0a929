"""Reference values for farms, from data/farm. They are guidance, not law."""

from decimal import Decimal
from functools import cache

from santei.i18n import _, pick
from santei.methods.working import Amount, Working
from santei.model.finding import Level
from santei.rules.names import Index, UnknownName
from santei.rules.tables import Row, read_table

_KEYS = {
    "animals": "animal",
    "crops": "crop",
    "fertilisers": "fertiliser",
    "sources": "source",
    "streams": "stream",
    "treatments": "treatment",
}


@cache
def table(name: str) -> Index[Row]:
    return Index((row[_KEYS[name]], (row["name_en"],), row) for row in read_table(f"farm/{name}"))


def label_of(name: str, text: str) -> str:
    """What to call a row of a table in the user's language."""
    row = table(name).get(text)
    return pick(row[_KEYS[name]], row["name_en"]) if row else text


def look_up(work: Working, name: str, area: str, field: str, label: str) -> Row | None:
    """The row that a field names, or None with a finding."""
    text: str = work.value(field)
    if not text:
        work.ask(area, field, label)
        return None
    try:
        return table(name).find(text, label)
    except UnknownName as error:
        work.report(Level.ERROR, f"{area}.unknown", str(error), field)
        return None


def manual() -> Row:
    """The publication behind the reference values, with the years for which it was written."""
    return table("sources").rows["maff-2011"]


def reference(work: Working, row: Row, area: str, field: str, label: str, unit: str) -> Amount | None:
    """The user's value for a field, else the reference value in the column of that name, with its standing."""
    if work.value(field) is not None or not row[field]:
        return work.amount(area, field, label, unit)
    if field in row.items_of("doubtful"):
        message = _(
            "The reference value of “{field}”, {value}, is doubtful: the manual is hard to read or contradicts "
            "itself there. Enter your own value if you have one."
        )
        work.report(Level.WARNING, f"{area}.doubtful", message.format(field=label, value=row[field]), field)
    return from_manual(work, row, area, field, label, unit)


def from_manual(work: Working, row: Row, area: str, column: str, label: str, unit: str) -> Amount:
    if work.year not in manual().years:
        message = _(
            "Reference values are from {source}. Whether they still apply this year is not confirmed. "
            "You can replace them with your own."
        )
        source = pick(manual()["title"], manual()["title_en"])
        work.report(Level.NOTE, f"{area}.reference", message.format(source=source), "")
    return Amount(label, Decimal(row[column]), unit, _("2011 manual, p. {pages}").format(pages=row["pages"]))
