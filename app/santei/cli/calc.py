"""santei calc"""

from argparse import Namespace
from importlib import import_module

from santei.cli.output import findings_json, print_findings, print_json, print_rows
from santei.cli.source import open_source
from santei.i18n import _
from santei.model.finding import has_errors


def run(options: Namespace) -> int:
    calculator, year = open_source(options)
    engine = import_module(f"santei.engine.{options.scheme}")
    output = import_module("santei.engine.shk_output") if options.scheme == "shk" else engine
    result = engine.calculate(calculator, year, options.body)
    findings = [*calculator.source_findings, *result.findings]
    if options.json:
        print_json({**output.to_json(result), "findings": findings_json(findings)})
    else:
        print_rows([(_("Fiscal year"), str(year)), *output.summary(result)])
        print_findings(findings)
    return int(has_errors(findings))
