"""What the calculation will say about new entries, placed at the cells that they came from."""

from santei.engine.calculator import Calculator
from santei.exchange.importing.batch import Review
from santei.exchange.importing.proposal import facts_of
from santei.exchange.importing.table import Problem, Table
from santei.exchange.reading.sheet import Progress
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.text import fold
from santei.rules.editions import NoEdition


def foresee(review: Review, year: int, progress: Progress) -> None:
    """These are warnings here, whatever they will be later: the entries can be mended after importing, too."""
    asked = {(question.field, fold(question.written)) for question in review.questions if question.is_open}
    for number, (table, outcome) in enumerate(review.outcomes.items()):
        progress(number, len(review.outcomes), table.name)
        placed: dict[object, Problem] = {}
        for finding in _findings(review.project, outcome.entries, year):
            if isinstance(entry := finding.subject, Entry) and finding.level is not Level.NOTE:
                column = _column_of(table, entry, finding.field)
                problem = Problem(Level.WARNING, finding.code, finding.message, entry.row - 1, column)
                name = (finding.field, fold(str(getattr(entry, finding.field, ""))))
                placed.setdefault(name if name in asked else problem, problem)  # an unknown name is listed once
        outcome.problems += placed.values()


def _findings(project: Project, entries: list[Entry], year: int) -> list[Finding]:
    if not entries:
        return []
    alone = Project(sites=project.sites, entries=tuple(entries), supplier_tables=project.supplier_tables)
    calculator = Calculator(alone.with_year(year, provisional=project.year(year).provisional))
    schemes = ("shk", "municipal") if project.filer.municipality else ("shk",)
    try:
        return [finding for scheme in schemes for finding in calculator.inventory(scheme, year).findings]
    except NoEdition:
        return []


def _column_of(table: Table, entry: Entry, field: str) -> int | None:
    """The column of that field, or else that of the entry's amount."""
    for key in (field, "quantity"):
        columns = table.columns_of(key) if key else []
        for column in columns:
            facts = facts_of(table.mapping.roles[column].about)
            if len(columns) == 1 or all(getattr(entry, name) == value for name, value in facts.items()):
                return column
    return None
