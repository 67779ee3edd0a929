"""santei ods"""

import csv
import sys
from argparse import Namespace
from pathlib import Path

from santei.cli.arguments import UsageError
from santei.cli.output import print_findings, print_rows, refuse_overwriting
from santei.exchange.marks import guarded
from santei.exchange.ods_inputs import inputs_workbook, read_inputs
from santei.i18n import _, pgettext
from santei.model.finding import SanteiError, has_errors
from santei.model.text import grouped, plain
from santei.ods import names, views
from santei.ods.estimate import DISCLAIMER, Estimate, estimate
from santei.ods.inputs import bundled
from santei.ods.table import Frame
from santei.ods.views import FILTERS, UNITS, Selection
from santei.store.atomic import write_atomically

_PLACES = 6


def run(options: Namespace) -> int:
    if options.write_inputs:
        return _write_inputs(options)
    if options.output:
        _check_output(options.output, options.inputs)
    inputs = read_inputs(options.inputs) if options.inputs else bundled()
    result = estimate(inputs, options.year, not options.no_disaster_correction)
    if options.municipalities and result.towns.empty and not has_errors(result.findings):
        message = _("No prefecture has a key for its municipalities in this year. Enter one on the sheet {sheet}.")
        raise SanteiError(message.format(sheet=result.tables["municipal_keys"].spec.sheet))
    if options.output:
        write_atomically(options.output, _document(result, options.output))
    if options.csv:
        _print_csv(result, options.municipalities)
    else:
        _print_summary(result, options.municipalities)
    print_findings(result.findings, sys.stderr)
    return int(has_errors(result.findings))


def _write_inputs(options: Namespace) -> int:
    path: Path = options.write_inputs
    if options.inputs or options.csv or options.output or options.municipalities or options.no_disaster_correction:
        raise UsageError(_("--write-inputs takes no other option."))
    if path.suffix.lower() != ".xlsx" or path.exists():  # it may hold the user's edits
        raise UsageError(_("Give the inputs workbook a name that ends in .xlsx and is not in use."))
    write_atomically(path, inputs_workbook())
    return 0


def _check_output(output: Path, inputs: Path | None) -> None:
    if output.suffix.lower() not in (".xlsx", ".pdf"):
        raise UsageError(_("The output's name must end in .xlsx or .pdf."))
    refuse_overwriting(output, [inputs] if inputs else [])


def _document(result: Estimate, output: Path) -> bytes:
    years = views.usual_years(result.year)
    if output.suffix.lower() == ".pdf":
        from santei.forms.ods_report import render

        return render(result, Selection(), years).pdf
    from santei.exchange.ods_results import results_workbook

    return results_workbook(result, Selection(), years)


def _print_csv(result: Estimate, municipalities: bool) -> None:
    columns = [*FILTERS, "municipality"] if municipalities else list(FILTERS)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*columns, "kg"])
    for *labels, kg in (result.towns if municipalities else result.cells)[[*columns, "kg"]].to_numpy():
        writer.writerow([*map(guarded, labels), plain(views.rounded(kg, _PLACES) or 0)])


def _print_summary(result: Estimate, municipalities: bool) -> None:
    print(_(DISCLAIMER))
    rows = [(_("Fiscal year"), str(result.year))]
    cells = result.towns if municipalities else result.cells
    groupings = [["prefecture", "municipality"]] if municipalities else [["model", "stage"], ["substance"]]
    for dimensions in groupings:
        for keys, part in cells.groupby(dimensions, sort=False):
            rows.append((" ".join(map(names.label, dimensions, keys)), _amounts(part)))
        rows.append((pgettext("ods", "Total"), _amounts(cells)))
    print_rows(rows)


def _amounts(cells: Frame) -> str:
    figures = {name: views.total(cells, unit) for unit, name in UNITS.items()}
    return "  ".join(f"{'—' if figure is None else grouped(figure):>12} {name}" for name, figure in figures.items())
