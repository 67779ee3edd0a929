"""santei method"""

from argparse import Namespace
from typing import Any

from santei.cli.arguments import UsageError
from santei.cli.output import findings_json, print_findings, print_json, print_rows
from santei.i18n import _
from santei.methods.plant import wording
from santei.methods.plant.declared import Input, Method, defaults, groups, methods
from santei.methods.plant.inputs import Inputs, Value, with_unit
from santei.methods.plant.outcome import Outcome
from santei.model.finding import Level
from santei.model.text import grouped, plain
from santei.rules.names import Index, UnknownName

_PLACES = 9


def run(options: Namespace) -> int:
    if options.name is None:
        _list(options.json)
    elif not options.inputs:
        _describe(_find(options.name), options.json)
    else:
        _calculate(Outcome(_find(options.name), map(_pair, options.inputs)), options.json)
    return 0


def _find(name: str) -> Method:
    try:
        return Index((key, (), method) for key, method in methods().items()).find(name, _("The calculator"))
    except UnknownName as error:
        raise UsageError(str(error)) from error


def _pair(word: str) -> tuple[str, str]:
    key, sign, text = word.replace("＝", "=").partition("=")
    if not (sign and text.strip()):
        raise UsageError(_("Write “{word}” as KEY=VALUE, with no space.").format(word=word))
    return key, text


def _list(as_json: bool) -> None:
    titles = [(name, str(methods()[name].title)) for group in groups() for name in group.methods]
    if as_json:
        print_json([{"name": name, "title": title} for name, title in titles])
    else:
        print_rows(titles)


def _describe(method: Method, as_json: bool) -> None:
    formulas = list(wording.formulas(method))
    if as_json:
        about = {"name": method.name, "title": str(method.title), "source": method.citation, "note": str(method.note)}
        print_json(about | {"formulas": formulas, "inputs": [_input_json(method, item) for item in method.inputs]})
        return
    print("\n".join(filter(None, (str(method.title), method.citation, *formulas, str(method.note)))), end="\n\n")
    blank, rows = Inputs(method, ()), []
    for item in method.inputs:
        offered = ", ".join(choice.value for choice in item.options()) or item.unit
        rows.append((item.symbol, f"{item.label} [{offered}]" if offered else str(item.label)))
        for default in defaults(method.name, item.symbol):
            condition = "".join(f"{symbol}={'|'.join(values)}  " for symbol, values in default.when.items())
            rows.append(("", f"  {condition}{wording.default_text(blank, item, default)}"))
    print_rows(rows)


def _input_json(method: Method, item: Input) -> dict[str, Any]:
    return {
        "symbol": item.symbol,
        "label": str(item.label),
        "unit": item.unit,
        "choices": [choice.value for choice in item.options()],
        "defaults": [
            {"when": default.when, "value": default.value, "source": default.citation}
            for default in defaults(method.name, item.symbol)
            if not item.own
        ],
    }


def _calculate(outcome: Outcome, as_json: bool) -> None:
    if errors := [finding for finding in outcome.findings if finding.level is Level.ERROR]:
        raise UsageError("\nsantei: ".join(f"{error.where}: {error.message}" for error in errors))
    values = outcome.values_behind()
    if as_json:
        print_json(
            {
                "tonnes": {gas: plain(tonnes) for gas, tonnes in outcome.tonnes.items()},
                "inputs": {value.input.symbol: plain(value.number) for value in values},
                "defaults": {value.input.symbol: value.default.citation for value in values if value.default},
                "steps": {step.symbol: plain(number) for step, number in outcome.steps.items()},
                "findings": findings_json(outcome.findings),
            }
        )
        return
    print(outcome.method.title)
    print_rows(
        [
            *((value.input.name, _value_text(value)) for value in values),
            *((str(step.label), f"{grouped(number, _PLACES)} {step.unit}") for step, number in outcome.steps.items()),
            *((gas, f"{grouped(tonnes, _PLACES)} t") for gas, tonnes in outcome.tonnes.items()),
        ]
    )
    print_findings(outcome.findings)


def _value_text(value: Value) -> str:
    text = with_unit(value.number, value.input.unit)
    return f"{text}  [{value.default.citation}]" if value.default else text
