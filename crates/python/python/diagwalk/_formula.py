"""Writing an expression of another system in the syntax that diagwalk reads.

The system's own text will not do. There a symbol `xy` looks like a product, a float like an exact
decimal, `E` like a variable, and a residue modulo p like an integer.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from ._errors import InputError
from ._numbers import Number, literal

#: The functions of SymPy and Sage that a sum can have. The reader knows them by these names.
KNOWN_FUNCTIONS = {"binomial", "factorial", "catalan", "floor", "ceil", "ceiling"}
KNOWN_FUNCTIONS |= {"min", "Min", "max", "Max"}


class Binding(IntEnum):
    """How tightly a text holds together. One that starts with a minus sign counts as a sum."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


class Text(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM

    def at_least(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


class Names:
    """The names that the expressions of one input use."""

    def __init__(self, parameters: Iterable[str] = ()) -> None:
        #: The symbolic parameters, which are no variables.
        self.parameters = list(parameters)
        #: What each name stands for.
        self._identities: dict[str, object] = {}
        #: Each variable by its name.
        self.symbols: dict[str, object] = {}
        self.functions: set[str] = set()
        #: The functions that somewhere have a lone variable for their argument.
        self.plain_functions: set[str] = set()
        #: The variables of a ring of polynomials, in that ring's order.
        self.ring: list[str] = []

    def symbol(self, name: str, identity: object = None) -> Text:
        if not name.isidentifier():
            raise InputError(f"`{name}` cannot name a variable")
        if self._identities.setdefault(name, identity) != identity:
            raise InputError(f"two different symbols are both called `{name}`")
        if name not in self.parameters:
            self.symbols[name] = identity
        return Text(name)

    def function(self, name: str, arguments: list[Text]) -> Text:
        self.functions.add(name)
        variables = [own.text for own in arguments if own.text not in self.parameters]
        if len(variables) == 1 and variables[0] in self.symbols:
            self.plain_functions.add(name)
        return call(name, arguments)


def number(value: Number) -> Text:
    if value < 0:
        return Text(literal(value), Binding.SUM)
    return Text(literal(value), Binding.ATOM if value.denominator == 1 else Binding.PRODUCT)


def call(name: str, arguments: Iterable[Text]) -> Text:
    return Text(f"{name}({', '.join(argument.text for argument in arguments)})")


def add(terms: Iterable[Text]) -> Text:
    parts: list[str] = []
    for term in terms:
        if not parts:
            parts.append(term.text)
        elif term.text.startswith("-"):
            parts.append(f" - {term.text[1:]}")
        else:
            parts.append(f" + {term.text}")
    return Text("".join(parts) or "0", Binding.SUM)


def multiply(coefficient: Number, above: list[Text], below: list[Text]) -> Text:
    """The coefficient times the factors above, over those below."""
    if abs(coefficient.numerator) != 1 or not above:
        above = [number(abs(coefficient.numerator)), *above]
    if coefficient.denominator != 1:
        below = [number(coefficient.denominator), *below]
    whole = product(above)
    if below:
        # The reader refuses x^1/2 and 1/2*x, which people mean in two ways.
        quotient = f"{whole.at_least(Binding.ATOM)}/{product(below).at_least(Binding.ATOM)}"
        whole = Text(quotient, Binding.PRODUCT)
    if coefficient < 0:
        return Text(f"-{whole.at_least(Binding.PRODUCT)}", Binding.SUM)
    return whole


def product(factors: list[Text]) -> Text:
    if len(factors) == 1:
        return factors[0]
    return Text("*".join(factor.at_least(Binding.POWER) for factor in factors), Binding.PRODUCT)


def power(base: Text, exponent: Text) -> Text:
    if exponent.text == "1":
        return base
    return Text(f"{base.at_least(Binding.ATOM)}^{exponent.at_least(Binding.ATOM)}", Binding.POWER)


def derivative(function: Text, variable: Text, order: int) -> Text:
    return call("diff", [function, variable, number(order)])


def summation(summand: Text, index: Text, first: Text, last: Text) -> Text:
    return Text(f"sum({summand.text}, {index.text}={first.text}..{last.text})")


def infinity(is_positive: bool) -> Text:
    return Text("infinity") if is_positive else Text("-infinity", Binding.SUM)


def equation(left: Text, right: Text) -> Text:
    return Text(f"{left.text} = {right.text}", Binding.SUM)


def inexact(value: object) -> InputError:
    return InputError(f"{value} is not an exact rational number: write a fraction in its place")


def unsupported(value: object) -> InputError:
    return InputError(f"diagwalk cannot read `{value}` in an expression")
