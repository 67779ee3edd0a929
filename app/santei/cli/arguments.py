"""The commands and their options, as docs/command-line.md promises them."""

import argparse
from pathlib import Path

from santei import __version__
from santei.i18n import _
from santei.model.finding import SanteiError
from santei.samples import SAMPLES

COMMANDS = ("sample", "calc", "report", "factors", "method", "ods")
SCHEMES = ("shk", "municipal", "leak", "energy")
FORMS = ("main", "withholding", "information", "disk", "statement")


class UsageError(SanteiError):
    """The command was given wrongly, as against finding a fault in the data."""


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(_("give a whole number, 0 or more"))
    return int(text)


def _add_source(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", type=Path, metavar="FILE", help=_("a project, or any number of ledgers"))
    command.add_argument("--year", type=_count, help=_("fiscal year of the emissions"))
    command.add_argument("--employees", type=_count, metavar="N", help=_("number of regular employees"))
    command.add_argument("--scheme", choices=SCHEMES, default="shk", help=_("which report"))
    command.add_argument("--body", default="", help=_("a part of the filer that files apart"))
    command.add_argument("--provisional", action="store_true", help=_("use the latest law for a later year"))
    _add_json(command)


def _add_json(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help=_("write JSON"))


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="santei", description=_("With no command, or with a project file, the window opens.")
    )
    top.add_argument("--version", action="version", version=f"Santei {__version__}")
    commands = top.add_subparsers(dest="command", required=True)

    sample = commands.add_parser("sample", help=_("write a sample project"))
    sample.add_argument("name", choices=SAMPLES)
    sample.add_argument("output", type=Path, metavar="OUT.santei")

    _add_source(commands.add_parser("calc", help=_("calculate emissions and duties")))

    report = commands.add_parser("report", help=_("write a report as PDF"))
    _add_source(report)
    report.add_argument("--name", metavar="TEXT", help=_("the filer's name"))
    report.add_argument("--form", choices=FORMS, default="main", help=_("which of the report's forms"))
    report.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")

    factors = commands.add_parser("factors", help=_("list the statutory factors of a year"))
    factors.add_argument("--year", type=_count, required=True, help=_("fiscal year of the emissions"))
    factors.add_argument("--scheme", choices=("shk", "municipal", "energy"), default="shk", help=_("which report"))
    _add_json(factors)

    method = commands.add_parser("method", help=_("run a calculator; with no name, list them"))
    method.add_argument("name", nargs="?", metavar="NAME")
    method.add_argument("inputs", nargs="*", metavar="KEY=VALUE")
    _add_json(method)

    ods = commands.add_parser("ods", help=_("estimate ozone-depleting substances by region"))
    task = ods.add_mutually_exclusive_group(required=True)
    task.add_argument("--year", type=_count, help=_("fiscal year of the emissions"))
    task.add_argument("--write-inputs", type=Path, metavar="OUT.xlsx", help=_("write the bundled inputs, to edit"))
    ods.add_argument("--inputs", type=Path, metavar="WORKBOOK", help=_("edited inputs, in place of the bundled ones"))
    ods.add_argument("--csv", action="store_true", help=_("write every row as CSV"))
    ods.add_argument("--municipalities", action="store_true", help=_("go on to the municipalities that have a key"))
    ods.add_argument("--no-disaster-correction", action="store_true", help=_("leave the keys of damaged regions whole"))
    ods.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("also write the results as .xlsx or .pdf"))
    return top
