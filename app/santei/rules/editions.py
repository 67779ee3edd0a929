"""Which law governs which year."""

import datetime
from dataclasses import dataclass
from functools import cache, lru_cache

from santei.i18n import _, pick, sentences
from santei.model.finding import Level, SanteiError
from santei.rules.tables import Row, rows_of


class NoEdition(SanteiError):
    def __init__(self, message: str, later: bool) -> None:
        super().__init__(message)
        self.later = later  # the year comes after the latest edition, so it could borrow that


@dataclass(frozen=True)
class Edition:
    law_year: int  # the year whose tables are read: the year itself, unless provisional
    names: tuple[str, str]
    form: str  # edition of the SHK forms: "2011", "current", or empty for none
    topics: tuple[str, ...]  # what SHK calculates in these years; empty for everything
    provisional: bool

    @property
    def name(self) -> str:
        return pick(*self.names)

    def feature(self, name: str) -> Row | None:
        """The row of data/law/features.csv, if this edition has that part of the report."""
        return _features(self.law_year).get(name)

    def deadline(self, year: int) -> datetime.date:
        """The last day for filing the report on a fiscal year."""
        row = self.feature("deadline")
        assert row
        return datetime.date.fromisoformat(f"{year + 1}-{row['value']}")


@cache
def _features(year: int) -> dict[str, Row]:
    return {row["feature"]: row for row in reversed(rows_of("law/features")) if year in row.years}


@cache
def known_years() -> range:
    spans = [row.years for row in rows_of("law/editions")]
    return range(min(span.start for span in spans), max(span.stop for span in spans))


@lru_cache(256)
def edition_for(year: int, provisional: bool = False) -> Edition:
    """`provisional` lets a year after the latest edition borrow it."""
    known = known_years()
    law_year = min(year, known[-1]) if provisional else year
    for row in rows_of("law/editions"):
        if law_year in row.years:
            return Edition(
                law_year, (row["name"], row["name_en"]), row["form"], row.items_of("topics"), law_year != year
            )
    message = _("Santei has no law for fiscal {year}. It covers fiscal {first} to {last}.")
    advice = _("You can choose to calculate provisionally under the latest edition.") if year > known[-1] else ""
    raise NoEdition(sentences(message.format(year=year, first=known[0], last=known[-1]), advice), bool(advice))


@cache
def _remarks() -> dict[str, Row]:
    return {row["remark"]: row for row in rows_of("law/remarks")}


def remark(id: str) -> tuple[Level, str]:
    row = _remarks()[id]
    return Level(row["level"]), pick(row["text"], row["text_en"])
