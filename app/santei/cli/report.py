"""santei report"""

import sys
from argparse import Namespace

from santei.cli.arguments import UsageError
from santei.cli.output import findings_json, print_findings, print_json, refuse_overwriting
from santei.cli.source import open_source
from santei.forms.printables import PRINTABLES
from santei.i18n import _
from santei.store.atomic import write_atomically


def run(options: Namespace) -> int:
    render = PRINTABLES[options.scheme].get(options.form)
    if render is None:
        message = _("The scheme {scheme} has no form “{form}”.")
        raise UsageError(message.format(scheme=options.scheme, form=options.form))
    refuse_overwriting(options.output, options.files)
    calculator, year = open_source(options)
    printout = render(calculator, year, options.body)
    write_atomically(options.output, printout.pdf)
    if options.json:
        print_json({"year": year, "draft": printout.draft, "findings": findings_json(printout.findings)})
    else:
        print_findings(printout.findings, sys.stderr)
        message = _("Wrote {path}, marked as a draft.") if printout.draft else _("Wrote {path}.")
        print(message.format(path=options.output))
    return int(not printout.figures_trusted)
