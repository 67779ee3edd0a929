"""santei calc"""

from argparse import Namespace
from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from santei.cli.output import findings_json, print_findings, print_json, print_rows
from santei.cli.source import open_source
from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.finding import Finding, has_errors


class _Result(Protocol):
    @property
    def findings(self) -> list[Finding]: ...


R = TypeVar("R", bound=_Result)


def run(options: Namespace) -> int:
    """Only the scheme that is asked for is loaded."""
    if options.scheme == "shk":
        from santei.engine import shk, shk_output

        return _print(options, shk.calculate, shk_output.to_json, shk_output.summary)
    if options.scheme == "municipal":
        from santei.engine import municipal

        return _print(options, municipal.calculate, municipal.to_json, municipal.summary)
    if options.scheme == "leak":
        from santei.engine import leak

        return _print(options, leak.calculate, leak.to_json, leak.summary)
    from santei.engine import energy

    return _print(options, energy.calculate, energy.to_json, energy.summary)


def _print(
    options: Namespace,
    calculate: Callable[[Calculator, int, str], R],
    to_json: Callable[[R], dict[str, Any]],
    summary: Callable[[R], list[tuple[str, str]]],
) -> int:
    calculator, year = open_source(options)
    result = calculate(calculator, year, options.body)
    findings = [*calculator.source_findings, *result.findings]
    if options.json:
        print_json({**to_json(result), "findings": findings_json(findings)})
    else:
        print_rows([(_("Fiscal year"), str(year)), *summary(result)])
        print_findings(findings)
    return int(has_errors(findings))
