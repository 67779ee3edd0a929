"""Writing results to the terminal."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TextIO

import msgspec

from santei.cli.arguments import UsageError
from santei.i18n import N_, _
from santei.model.finding import Finding, Level
from santei.store.encoding import encode

_LEVELS = {Level.ERROR: N_("Error"), Level.WARNING: N_("Warning"), Level.NOTE: N_("Note")}


def print_json(value: object) -> None:
    print(msgspec.json.format(encode(value)).decode())


def _in_order(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: list(Level).index(finding.level))


def findings_json(findings: Iterable[Finding]) -> list[dict[str, str]]:
    return [
        {"level": one.level, "message": one.message, "where": one.where, "code": one.code}
        | ({"answer": one.answer} if one.answer else {})
        for one in _in_order(findings)
    ]


def print_findings(findings: Iterable[Finding], file: TextIO | None = None) -> None:
    for finding in _in_order(findings):
        print(": ".join(filter(None, (_(_LEVELS[finding.level]), finding.where, finding.message))), file=file)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def print_rows(rows: Sequence[tuple[str, str]]) -> None:
    widest = max((_width(label) for label, _value in rows), default=0)
    for label, value in rows:
        print(label + " " * (widest - _width(label) + 2) + value)


def refuse_overwriting(output: Path, inputs: Iterable[Path]) -> None:
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise UsageError(_("{path} is one of the input files. Choose another name for the output.").format(path=output))
