"""A calculator's inputs read from text, completed by defaults, and checked."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from santei.i18n import _
from santei.methods.plant.declared import HISTORICAL, Choice, Default, Input, Method, defaults, holds
from santei.methods.plant.formula import formula
from santei.model.finding import Finding, Level
from santei.model.parse import ParseError, is_blank, parse_quantity, quoted
from santei.model.text import fold, grouped
from santei.rules.catalogue import catalogue

Typed = Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Value:
    input: Input
    number: Fraction
    default: Default | None = None  # None for the plant's own value

    @property
    def historical(self) -> bool:
        return bool(self.default and HISTORICAL in self.default.when)


class Inputs:
    """A finding's `field` is the symbol concerned."""

    def __init__(self, method: Method, typed: Typed) -> None:
        self.method = method
        self.findings: list[Finding] = []
        self.choices: dict[str, Choice] = {}
        self.chosen: dict[str, tuple[str, ...]] = {}
        self.values: dict[str, Value] = {}
        self._texts = self._by_symbol(typed)
        for item in sorted(method.inputs, key=lambda item: not item.is_choice):
            if item.symbol in self._texts:
                self._read(item, self._texts[item.symbol])
        for item in filter(self.applies, method.inputs):
            if item.symbol in self.values:
                self._compare(self.values[item.symbol])
            elif item.symbol not in self._texts:
                self._complete(item)

    @property
    def numbers(self) -> dict[str, Fraction]:
        return {symbol: value.number for symbol, value in self.values.items()}

    def applies(self, item: Input) -> bool:
        return holds(item.when, self.chosen)

    def has(self, symbol: str) -> bool:
        """Whether it was typed, even wrongly, or has a default."""
        return symbol in self._texts or symbol in self.values

    def default(self, item: Input) -> Default | None:
        return next((one for one in defaults(self.method.name, item.symbol) if holds(one.when, self.chosen)), None)

    def bounds(self, default: Default) -> tuple[Fraction, Fraction] | None:
        value = self._worked(default)
        if value is None or default.spread is None:
            return None
        below, above = (Fraction(percent) / 100 for percent in default.spread)
        return value * (1 - below), value * (1 + above)

    def say(self, item: Input, level: Level, code: str, message: str) -> None:
        self.findings.append(Finding(level, f"method.{code}", message, item.name, field=item.symbol))

    def require(self, item: Input) -> None:
        if self.has(item.symbol):
            return
        rows = [] if item.own else defaults(self.method.name, item.symbol)
        if rows and self.default(item):
            return  # its default is a share of an input that is itself missing
        wanted = {symbol for one in self._possible(rows) for symbol in one.when} - self.chosen.keys()
        choices = _(", ").join(one.name for one in self.method.inputs if one.symbol in wanted)
        if item.is_choice:
            message = _("It is not chosen. Choose from: {names}").format(names=_names(item))
        elif HISTORICAL in wanted:
            message = _("Enter the plant's value. Only a historical default exists: to use it, choose {choices}.")
        elif wanted:
            message = _("Enter the plant's value, or choose {choices} to use the default.")
        else:
            message = _("It is not entered, and an empty input is not taken as zero.")
        self.say(item, Level.ERROR, "missing", message.format(choices=choices))

    def _by_symbol(self, typed: Typed) -> dict[str, str]:
        symbols = {name: item.symbol for item in self.method.inputs for name in (item.symbol, *item.aliases)}
        texts: dict[str, str] = {}
        for key, text in typed:
            symbol = symbols.get(unicodedata.normalize("NFKC", key).strip())
            if symbol is None:
                message = _("This calculator has no such input. It takes: {names}")
                names = ", ".join(item.symbol for item in self.method.inputs)
                self.findings.append(Finding(Level.ERROR, "method.unknown", message.format(names=names), quoted(key)))
            elif symbol in texts:
                self.findings.append(
                    Finding(Level.ERROR, "method.repeated", _("It is given twice."), key, field=symbol)
                )
            else:
                texts[symbol] = text
        return {symbol: text for symbol, text in texts.items() if not is_blank(text)}

    def _read(self, item: Input, text: str) -> None:
        try:
            if not self.applies(item):
                needed = _(", ").join(f"{symbol}={'|'.join(values)}" for symbol, values in item.when.items())
                raise ParseError(_("It is used only with {condition}.").format(condition=needed))
            if item.is_choice:
                self._choose(item, text)
            else:
                self.values[item.symbol] = Value(item, _number(item, text))
        except ParseError as error:
            self.say(item, Level.ERROR, "impossible", str(error))

    def _choose(self, item: Input, text: str) -> None:
        substance = catalogue().substances.get(text) if item.substances else None
        key = fold(substance.name if substance else text)
        choice = next((one for one in item.options() if key in map(fold, (one.value, *one.label))), None)
        if choice is None:
            message = _("“{value}” is not possible here. Choose from: {names}")
            raise ParseError(message.format(value=quoted(text), names=_names(item)))
        self.choices[item.symbol] = choice
        self.chosen[item.symbol] = (choice.value, substance.family) if substance else (choice.value,)

    def _complete(self, item: Input) -> None:
        default = None if item.own else self.default(item)
        if default and (number := self._worked(default)) is not None:
            self.values[item.symbol] = Value(item, number, default)
        elif item.is_choice and not item.optional:
            self.require(item)

    def _worked(self, default: Default) -> Fraction | None:
        share, numbers = formula(default.value), self.numbers
        return share.value(numbers) if numbers.keys() >= set(share.symbols) else None

    def _possible(self, rows: list[Default]) -> list[Default]:
        """The defaults that no choice made so far rules out."""
        return [
            one for one in rows if holds({key: one.when[key] for key in one.when.keys() & self.chosen}, self.chosen)
        ]

    def _compare(self, value: Value) -> None:
        item = value.input
        rows = self._possible(defaults(self.method.name, item.symbol))
        ranges = list(filter(None, map(self.bounds, rows)))
        if ranges and len(ranges) == len(rows):
            low, high = min(low for low, _high in ranges), max(high for _low, high in ranges)
            message = _(
                "{value} is outside the default's range, {low} to {high}. Check it, and be ready to explain it."
            )
        elif item.usual:
            low, high = map(Fraction, item.usual)
            message = _("{value} is unusual: by rule of thumb it is {low} to {high}. Check the value and its unit.")
        else:
            return
        if not low <= value.number <= high:
            text = message.format(value=grouped(value.number), low=grouped(low), high=with_unit(high, item.unit))
            self.say(item, Level.WARNING, f"range.{item.symbol}", text)


def with_unit(number: Fraction, unit: str) -> str:
    return f"{grouped(number)} {unit}".strip()


def _names(item: Input) -> str:
    return ", ".join(choice.value for choice in item.options())


def _number(item: Input, text: str) -> Fraction:
    number, unit = parse_quantity(text)
    assert number is not None
    if unit and unicodedata.normalize("NFKC", unit) != item.unit:
        message = _("This field is in {expected}, not “{unit}”. Convert the amount and write the number alone.")
        message = message if item.unit else _("Write the number alone, without “{unit}”.")
        raise ParseError(message.format(expected=item.unit, unit=quoted(unit)))
    if number < 0:
        raise ParseError(_("It cannot be negative."))
    if item.maximum is not None and number > item.maximum:
        limit = with_unit(Fraction(item.maximum), item.unit)
        raise ParseError(_("It cannot be more than {limit}. Check the unit.").format(limit=limit))
    if item.never_fraction and number <= 1:
        raise ParseError(_("Give it in per cent, not as a fraction: 95, not 0.95."))
    return Fraction(number)
