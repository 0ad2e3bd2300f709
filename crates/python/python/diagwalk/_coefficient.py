"""What stands for a number in an answer with symbolic parameters."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ._errors import InputError
from ._numbers import Number, exact, rational
from ._systems import Monomials, Sage, SymPy, System

#: A coefficient as the native half exports it: its text, and the terms of its two polynomials.
Exported = tuple[str, list[tuple[tuple[int, ...], int]], list[tuple[tuple[int, ...], int]]]


class Coefficient:
    """A rational function of the parameters, in lowest terms. Call it for a value.

    >>> term = diagwalk.walks("-1:a, 0:b, 1:1", kind="excursions", parameters="a,b").nth(3)
    >>> term, term(a=1, b=2), term.numerator
    (b^3 + 3*a*b, 14, {(0, 3): 1, (1, 1): 3})

    Attributes:
        parameters: The names of the parameters.
        numerator: The integer that multiplies each monomial, by the tuple of its exponents.
        denominator: The same for the denominator.
        modulus: The prime that those integers are reduced by, or None.
    """

    def __init__(self, exported: Exported, heading: Mapping[str, Any]) -> None:
        self._text = exported[0]
        self.numerator: Monomials = dict(exported[1])
        self.denominator: Monomials = dict(exported[2])
        self.parameters: tuple[str, ...] = tuple(heading["parameters"])
        self.modulus: int | None = heading["modulus"]

    def __call__(self, /, **values: object) -> Number:
        """The value, given an exact number for each parameter."""
        if values.keys() != set(self.parameters):
            raise InputError(f"expected a value for each of {', '.join(self.parameters)}")
        numbers = [rational(values[name], name) for name in self.parameters]
        above = evaluate(self.numerator, numbers)
        below = evaluate(self.denominator, numbers)
        if below == 0 or self.modulus and below.numerator % self.modulus == 0:
            raise InputError(f"the denominator of {self} vanishes at these values")
        value = Fraction(above, below)
        if self.modulus is None:
            return value.numerator if value.denominator == 1 else value
        if value.denominator % self.modulus == 0:
            raise InputError(f"{self} has no value modulo {self.modulus} at these values")
        return value.numerator * pow(value.denominator, -1, self.modulus) % self.modulus

    def to_sympy(self) -> Any:
        """The function as an expression of SymPy."""
        return self._expression(SymPy())

    def to_sage(self) -> Any:
        """The function in Sage's ring of polynomials in the parameters, or in its fractions."""
        ring = Sage().ring(self.modulus, *self.parameters)
        above = Sage.polynomial_in(ring, self.numerator)
        below = Sage.polynomial_in(ring, self.denominator)
        return above * ~below.constant_coefficient() if below.is_constant() else above / below

    def _expression(self, system: System) -> Any:
        above = system.multivariate(self.numerator, self.parameters)
        return above / system.multivariate(self.denominator, self.parameters)

    def _number(self) -> Number | None:
        """The value, if no parameter occurs."""
        if any(map(any, [*self.numerator, *self.denominator])):
            return None
        return Fraction(sum(self.numerator.values()), sum(self.denominator.values()))

    def __repr__(self) -> str:
        return self._text

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Coefficient):
            return (self._text, self.modulus) == (other._text, other.modulus)
        number = exact(other)
        return NotImplemented if number is None else number == self._number()

    def __hash__(self) -> int:
        number = self._number()
        return hash(self._text if number is None else number)


def evaluate(monomials: Monomials, numbers: Sequence[Number]) -> Number:
    total: Number = 0
    for exponents, coefficient in monomials.items():
        powers = (number**power for number, power in zip(numbers, exponents, strict=True))
        total += coefficient * math.prod(powers)
    return total


class GenericRows:
    """A list of polynomials with such coefficients. It has the methods of `native.Rows`."""

    def __init__(self, exported: list[list[Exported]], heading: Mapping[str, Any]) -> None:
        self._exported = exported
        self._heading = heading

    def lists(self) -> list[list[Coefficient]]:
        return [[Coefficient(own, self._heading) for own in row] for row in self._exported]

    def order(self) -> int:
        return max(len(self._exported) - 1, 0)

    def degree(self) -> int:
        return max([0, *(len(row) - 1 for row in self._exported)])

    def characters(self) -> int:
        return sum(len(own[0]) + 6 for row in self._exported for own in row)
