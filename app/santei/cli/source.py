"""The project that `calc` and `report` work on: a saved one, or one made of ledgers."""

from argparse import Namespace
from pathlib import Path

from msgspec.structs import replace

from santei.cli.arguments import UsageError
from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.bulk import leave_to_collector
from santei.model.finding import Finding
from santei.model.project import Project
from santei.rules.editions import NoEdition, edition_for
from santei.store import project_file


def _read(files: list[Path], year: int | None) -> tuple[Project, list[Finding]]:
    for path in files:
        if not path.exists():
            raise UsageError(_("{path} does not exist.").format(path=path))
    if not any(path.suffix.lower() == project_file.SUFFIX for path in files):
        from santei.exchange.ledger import YearUnknown, read_ledgers

        try:
            return read_ledgers(files, year)
        except YearUnknown as error:
            raise UsageError(str(error)) from error
    if len(files) > 1:
        raise UsageError(_("Give one project, or any number of ledgers, but not both."))
    return project_file.load(files[0]), []


def open_source(options: Namespace) -> tuple[Calculator, int]:
    project, findings = _read(options.files, options.year)
    year = project.latest_year() if options.year is None else options.year
    if year is None:
        raise UsageError(_("There are no entries to take the year from. Give --year."))
    if options.body and options.body not in project.bodies:
        message = _("The project has no body named “{body}”. It has: {bodies}")
        raise UsageError(message.format(body=options.body, bodies=_(", ").join(project.bodies) or "-"))
    if options.provisional:
        project = project.with_year(year, provisional=True)
    if options.employees is not None:
        project = project.with_shk(year, options.body, employees=options.employees)
    if name := getattr(options, "name", None):
        project = project.with_filer(replace(project.filer_of(options.body), name=name), options.body)
    try:
        edition_for(year, project.year(year).provisional)
    except NoEdition as error:
        raise UsageError(f"{error} (--provisional)" if error.later else str(error)) from error
    calculator = Calculator(project, findings)
    leave_to_collector(calculator)
    return calculator, year
