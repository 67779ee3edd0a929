"""Ledgers read as the import window would read them if the user accepted every proposal."""

from collections import Counter
from collections.abc import Iterable, Iterator
from operator import attrgetter
from pathlib import Path

from santei.exchange.importing.batch import Batch, Review
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.reading.sheet import ReadError
from santei.i18n import _, sentences
from santei.model.finding import Finding, Level, SanteiError
from santei.model.project import Project

_MOST_ALIKE = 100  # findings of one kind in one column


class YearUnknown(SanteiError):
    """No year was given, and the ledgers do not settle it."""


def read_ledgers(paths: Iterable[Path | str], year: int | None) -> tuple[Project, list[Finding]]:
    """With no `year`, it is the latest that the rows name. Unknown names are the engine's to report."""
    batch = Batch(Project(), year or 0)
    batch.add_files(map(Path, paths))
    if year is None:
        batch.settle_year(_inferred_year(batch))
    review = batch.review(ask=False)
    return review.project, list(_findings(batch, review))


def _inferred_year(batch: Batch) -> int:
    years: set[int] = set()
    for outcome in batch.read().values():
        years.update(map(attrgetter("year"), outcome.entries))
    dated = sorted(years - {0})
    if len(dated) == 1 or (dated and 0 not in years):
        return dated[-1]
    if dated:
        message = _(
            "Some rows have no year, and the others are in several ({years}). Give the fiscal year with --year."
        )
        raise YearUnknown(message.format(years=", ".join(map(str, dated))))
    errors = [finding for finding in _findings(batch, batch.review(ask=False)) if finding.level is Level.ERROR]
    if errors and not years:
        raise ReadError("\n".join(f"{finding.where}: {finding.message}" for finding in errors[:10]))
    raise YearUnknown(_("No row says which fiscal year it belongs to. Give it with --year, or add a 年度 column."))


def _findings(batch: Batch, review: Review) -> Iterator[Finding]:
    for file in batch.files:
        if file in review.failures:
            yield Finding(Level.ERROR, "import.file", review.failures[file], file.name)
        elif file.twin is not None:
            message = _("It has the same content as {other}, so it is counted once.").format(other=file.twin.name)
            yield Finding(Level.WARNING, "import.twice", message, file.name)
        elif (repeat := review.repeats.get(file)) and repeat.question:
            advice = _("Only the earlier file's are counted. Leave out one of the two files.")
            yield Finding(Level.ERROR, "import.twice", sentences(repeat.question, advice), file.name)
    for table, outcome in review.outcomes.items():
        yield from _table_findings(table, outcome)


def _table_findings(table: Table, outcome: Outcome) -> Iterator[Finding]:
    alike: Counter[tuple[Level, str, int | None]] = Counter()
    for problem in outcome.problems:
        key = problem.level, problem.code, problem.column
        alike[key] += 1
        if alike[key] <= _MOST_ALIKE:
            yield Finding(problem.level, problem.code, problem.message, table.where(problem))
    for (level, code, _column), count in alike.items():
        if count > _MOST_ALIKE:
            message = _("{count:,} more cells have a problem of the same kind.").format(count=count - _MOST_ALIKE)
            yield Finding(level, code, message, table.name)
