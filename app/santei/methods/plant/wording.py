"""A calculator and its result in words."""

from collections.abc import Iterator

from santei.i18n import _, sentences, using
from santei.methods.plant.declared import GAS, HISTORICAL, Default, Input, Method, holds
from santei.methods.plant.formula import formula
from santei.methods.plant.inputs import Inputs, Value, with_unit
from santei.methods.plant.outcome import Outcome
from santei.model.text import grouped


def formulas(method: Method, inputs: Inputs | None = None) -> Iterator[str]:
    """With `inputs`, only those that the choices made allow."""
    for step in method.steps:
        yield f"{step.symbol} ({step.unit}) = {formula(step.formula)}"
    for output in method.outputs:
        if inputs is None or holds(output.when, inputs.chosen):
            gas = output.gas or (inputs and inputs.choices.get(GAS)) or _("Emission")
            yield f"{gas} ({output.unit}) = {formula(output.formula)}"


def default_text(inputs: Inputs, item: Input, default: Default) -> str:
    """Its value, range, source and doubts."""
    value = f"{formula(default.value)} {item.unit}".strip()
    if HISTORICAL in default.when:
        text = _("Historical value {value}")
    else:
        text = _("For comparison {value}") if item.own else _("Default {value}")
    text = text.format(value=value)
    if bounds := inputs.bounds(default):
        text += _(" (range {low} to {high})").format(low=grouped(bounds[0]), high=grouped(bounds[1]))
    elif default.spread:
        text += _(" (range {low} to {high})").format(low=f"−{default.spread[0]} %", high=f"+{default.spread[1]} %")
    source = _("{value}, from {source}.").format(value=text, source=default.citation)
    return sentences(source, *default.doubts)


def description(outcome: Outcome, gas: str) -> str:
    """For the form's table of differing methods, so always Japanese."""
    with using("ja"):
        method, choices = outcome.method, outcome.inputs.choices
        outputs = [emission.output for emission in outcome.emissions if emission.gas == gas]
        named = {symbol for output in outputs for symbol in formula(output.formula).symbols}
        sums = [f"{gas}({output.unit}) = {formula(output.formula)}" for output in outputs]
        sums += [f"{step.symbol} = {formula(step.formula)}" for step in method.steps if step.symbol in named]
        chosen = [
            f"{item.label}：{choices[item.symbol]}"
            for item in method.inputs
            if item.symbol in choices and item.symbol != HISTORICAL
        ]
        values = [_value_text(value, outcome) for value in outcome.values_behind(gas)]
        parts = (f"「{method.title}」（{method.citation}）により算定", "、".join(sums), "、".join(chosen + values))
        return "。".join(parts) + "。"


def _value_text(value: Value, outcome: Outcome) -> str:
    item, default = value.input, value.default
    text = f"{item.symbol}：{item.label} {with_unit(value.number, item.unit)}"
    if value.historical:
        return f"{text}（{outcome.inputs.choices[HISTORICAL]}年の過去の値）"
    return f"{text}（{default.place} の既定値）" if default else text
