"""Exact arithmetic on declared formulas: numbers, symbols, brackets and the four operators."""

import ast
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache

Values = Mapping[str, Fraction]

_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


class Formula:
    def __init__(self, text: str) -> None:
        self.text = text
        self.symbols: list[str] = []
        self.value = self._compile(ast.parse(text, mode="eval").body)

    def __str__(self) -> str:
        return self.text.replace("*", "×").replace(" - ", " − ")

    def _compile(self, node: ast.expr) -> Callable[[Values], Fraction]:
        match node:
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                apply, first, second = _OPERATORS[type(sign)], self._compile(left), self._compile(right)
                return lambda values: Fraction(apply(first(values), second(values)))
            case ast.Name(symbol):
                if symbol not in self.symbols:
                    self.symbols.append(symbol)
                return lambda values: values[symbol]
            case ast.Constant(int() | float()):
                number = Fraction(self.text[node.col_offset : node.end_col_offset])  # as written, never as a float
                return lambda values: number
        raise ValueError(f"not arithmetic: {self.text}")


@cache
def formula(text: str) -> Formula:
    return Formula(text)
