"""santei report"""

import sys
from argparse import Namespace
from importlib import import_module

from santei.cli.arguments import UsageError
from santei.cli.output import findings_json, print_findings, print_json, refuse_overwriting
from santei.cli.source import open_source
from santei.forms.document import Printout
from santei.i18n import _
from santei.store.atomic import write_atomically

_PRINTABLES = {
    ("shk", "main"): "shk_report",
    ("shk", "withholding"): "shk_withholding",
    ("shk", "information"): "shk_information",
    ("shk", "disk"): "shk_disk_slip",
    ("shk", "statement"): "statement",
    ("municipal", "main"): "municipal_report",
    ("leak", "main"): "leak_report",
    ("leak", "information"): "leak_information",
    ("energy", "main"): "energy_sheet",
}


def run(options: Namespace) -> int:
    module = _PRINTABLES.get((options.scheme, options.form))
    if module is None:
        raise UsageError(
            _("The scheme {scheme} has no form “{form}”.").format(scheme=options.scheme, form=options.form)
        )
    refuse_overwriting(options.output, options.files)
    calculator, year = open_source(options)
    printout: Printout = import_module(f"santei.forms.{module}").render(calculator, year, options.body)
    write_atomically(options.output, printout.pdf)
    if options.json:
        print_json({"year": year, "draft": printout.draft, "findings": findings_json(printout.findings)})
    else:
        print_findings(printout.findings, sys.stderr)
        print(
            (_("Wrote {path}, marked as a draft.") if printout.draft else _("Wrote {path}.")).format(
                path=options.output
            )
        )
    return int(not printout.figures_trusted)
