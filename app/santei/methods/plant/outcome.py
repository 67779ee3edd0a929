"""Running a calculator."""

from dataclasses import dataclass
from fractions import Fraction

from santei.i18n import _
from santei.methods.plant.declared import GAS, HISTORICAL, Input, Intermediate, Method, Output, holds
from santei.methods.plant.formula import formula
from santei.methods.plant.inputs import Inputs, Typed, Value
from santei.model.finding import Finding, Level, has_errors

_TONNES = {"kg": Fraction(1, 1000), "t": Fraction(1), "Gg": Fraction(1000)}


@dataclass(frozen=True)
class Emission:
    gas: str
    tonnes: Fraction
    output: Output


class Outcome:
    """With an error among its findings it has no emission."""

    def __init__(self, method: Method, typed: Typed) -> None:
        self.method = method
        self.inputs = Inputs(method, typed)
        self.findings = self.inputs.findings
        self.steps: dict[Intermediate, Fraction] = {}
        self.emissions: list[Emission] = []
        self._by_symbol = {item.symbol: item for item in method.inputs}
        outputs = self._outputs()
        for item in self._inputs_of(outputs):
            self.inputs.require(item)
        if not has_errors(self.findings):
            self._calculate(outputs)
            self._remark(outputs)

    @property
    def tonnes(self) -> dict[str, Fraction]:
        sums: dict[str, Fraction] = {}
        for emission in self.emissions:
            sums[emission.gas] = sums.get(emission.gas, 0) + emission.tonnes
        return sums

    @property
    def source(self) -> tuple[str, str]:
        """The activity and kind that the result belongs to."""
        source = next(one for one in self.method.sources if holds(one.when, self.inputs.chosen))
        kinds = (choice.kind for choice in self.inputs.choices.values() if choice.kind and not source.any_kind)
        return source.activity, next(kinds, "")

    @property
    def substance_used(self) -> str:
        choice = self.inputs.choices.get(GAS)
        return choice.value if choice else ""

    def values_behind(self, gas: str = "") -> list[Value]:
        outputs = [emission.output for emission in self.emissions if gas in ("", emission.gas)]
        return [self.inputs.values[item.symbol] for item in self._inputs_of(outputs)]

    def _outputs(self) -> list[Output]:
        possible = [output for output in self.method.outputs if holds(output.when, self.inputs.chosen)]
        outputs = [output for output in possible if not output.needs or self.inputs.has(output.needs)]
        return outputs or possible[:1]

    def _symbols(self, text: str) -> list[str]:
        steps = {step.symbol: step.formula for step in self.method.steps}
        return [
            one for name in formula(text).symbols for one in (self._symbols(steps[name]) if name in steps else [name])
        ]

    def _inputs_of(self, outputs: list[Output]) -> list[Input]:
        symbols = {symbol for output in outputs for symbol in self._symbols(output.formula)}
        return [item for item in self.method.inputs if item.symbol in symbols]

    def _calculate(self, outputs: list[Output]) -> None:
        numbers = self.inputs.numbers
        for step in self.method.steps:
            self.steps[step] = numbers[step.symbol] = self._worked(str(step.label), step.formula, numbers)
        emissions = []
        for output in outputs:
            gas = output.gas or self.substance_used
            emissions.append(Emission(gas, self._worked(gas, output.formula, numbers) * _TONNES[output.unit], output))
        self.emissions = [] if has_errors(self.findings) else emissions

    def _worked(self, name: str, text: str, numbers: dict[str, Fraction]) -> Fraction:
        value = formula(text).value(numbers)
        if value < 0:
            message = _("{formula} comes out negative, which is impossible. Check {inputs}.")
            inputs = _(", ").join(self._by_symbol[symbol].name for symbol in dict.fromkeys(self._symbols(text)))
            said = message.format(formula=formula(text), inputs=inputs)
            self.findings.append(Finding(Level.ERROR, "method.negative", said, name))
        return value

    def _remark(self, outputs: list[Output]) -> None:
        inputs = self.inputs
        if note := str(self.method.note):
            self.findings.append(Finding(Level.NOTE, "method.note", note, str(self.method.title)))
        for output in self.method.outputs:
            if output.expected and output not in outputs:
                message = _("Without it {gas} is not calculated, though it is emitted too.").format(gas=output.gas)
                inputs.say(self._by_symbol[output.needs], Level.WARNING, "incomplete", message)
        used = self._inputs_of(outputs)
        for value in inputs.values.values():
            if value.default is None and value.input not in used:
                inputs.say(value.input, Level.WARNING, "unused", _("It is not used, since its gas is not calculated."))
        if past := [value.input.symbol for value in self.values_behind() if value.historical]:
            message = _(
                "{symbols}: historical values of {year}, not today's factors. "
                "Use them in a report only if they are known to fit the plant."
            ).format(symbols=", ".join(past), year=inputs.choices[HISTORICAL].value)
            inputs.say(self._by_symbol[HISTORICAL], Level.WARNING, "historical", message)
