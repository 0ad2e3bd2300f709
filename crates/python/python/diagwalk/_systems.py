"""The few things that answers need from SymPy and from Sage, which are imported on first use."""

from __future__ import annotations

import importlib
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from ._numbers import Number

#: A polynomial in the parameters: the integer of each monomial, by the tuple of its exponents.
Monomials = dict[tuple[int, ...], int]


class System(ABC):
    """A system of symbolic expressions."""

    @abstractmethod
    def number(self, value: Number) -> Any: ...

    @abstractmethod
    def decimal(self, text: str) -> Any:
        """A float that keeps all the digits of the text."""

    @abstractmethod
    def symbol(self, name: str) -> Any: ...

    @abstractmethod
    def function(self, name: str) -> Any:
        """An unknown function."""

    @abstractmethod
    def constant(self, text: str) -> Any:
        """A closed form that diagwalk has written, such as 3*sqrt(3)/(2*sqrt(pi))."""

    @abstractmethod
    def log(self, argument: Any) -> Any: ...

    @abstractmethod
    def add(self, terms: Iterable[Any]) -> Any:
        """The sum, in linear time."""

    def multivariate(self, monomials: Monomials, names: Sequence[str]) -> Any:
        symbols = [self.symbol(name) for name in names]
        return self.add(
            math.prod(map(pow, symbols, exponents), start=self.number(coefficient))
            for exponents, coefficient in monomials.items()
        )

    def coefficient(self, value: Any) -> Any:
        """An integer, or a `Coefficient`."""
        return self.number(value) if isinstance(value, int) else value._expression(self)

    def polynomial(self, coefficients: list[Any], variable: Any) -> Any:
        return self.add(self.coefficient(c) * variable**i for i, c in enumerate(coefficients) if c)

    def combination(self, rows: list[list[Any]], variable: Any, factors: Iterable[Any]) -> Any:
        """The sum of each row, as a polynomial in the variable, times its factor."""
        pairs = zip(rows, factors, strict=True)
        return self.add(self.polynomial(row, variable) * factor for row, factor in pairs)

    def bivariate(self, rows: list[list[Any]], first: str, second: str) -> Any:
        powers = [self.symbol(second) ** j for j in range(len(rows))]
        return self.combination(rows, self.symbol(first), powers)


class SymPy(System):
    def __init__(self) -> None:
        self.sympy = importlib.import_module("sympy")

    def number(self, value: Number) -> Any:
        return self.sympy.Rational(value.numerator, value.denominator)

    def decimal(self, text: str) -> Any:
        return self.sympy.Float(text)

    def symbol(self, name: str) -> Any:
        return self.sympy.Symbol(name)

    def function(self, name: str) -> Any:
        return self.sympy.Function(name)

    def constant(self, text: str) -> Any:
        return self.sympy.sympify(text)

    def log(self, argument: Any) -> Any:
        return self.sympy.log(argument)

    def add(self, terms: Iterable[Any]) -> Any:
        return self.sympy.Add(*terms)


class Sage(System):
    def __init__(self) -> None:
        try:
            self.sage = importlib.import_module("sage.all")
        except ImportError as error:
            # A partial installation of passagemath has this instead.
            try:
                self.sage = importlib.import_module("sage.all__sagemath_symbolics")
            except ImportError:
                raise error from None

    def number(self, value: Number) -> Any:
        return self.sage.SR(self.sage.ZZ(value.numerator) / self.sage.ZZ(value.denominator))

    def decimal(self, text: str) -> Any:
        return self.sage.SR(self.sage.RealNumber(text))

    def symbol(self, name: str) -> Any:
        return self.sage.SR.var(name)

    def function(self, name: str) -> Any:
        # The `function` of `sage.all` would also define the name among the caller's globals.
        return importlib.import_module("sage.symbolic.function_factory").function(name)

    def constant(self, text: str) -> Any:
        return self.sage.SR(text)

    def log(self, argument: Any) -> Any:
        return self.sage.log(argument)

    def add(self, terms: Iterable[Any]) -> Any:
        return self.sage.SR(0).add(*terms)

    def ring(self, modulus: int | None, *names: str, parameters: Sequence[str] = ()) -> Any:
        """The polynomials over Q or the prime field, or over its polynomials in the parameters."""
        base = self.sage.QQ if modulus is None else self.sage.GF(modulus)
        if parameters:
            base = self.sage.PolynomialRing(base, tuple(parameters))
        return self.sage.PolynomialRing(base, names)

    @staticmethod
    def polynomial_in(ring: Any, monomials: Monomials) -> Any:
        """A ring of one variable takes each exponent without a tuple."""
        if ring.ngens() == 1:
            return ring({exponents[0]: number for exponents, number in monomials.items()})
        return ring(monomials)

    def scalars(self, ring: Any, row: list[Any]) -> list[Any]:
        """Integers, or each `Coefficient` in the base of the ring."""
        base = ring.base_ring()
        return [c if isinstance(c, int) else self.polynomial_in(base, c.numerator) for c in row]

    def element(self, ring: Any, rows: list[list[Any]]) -> Any:
        """The polynomial in two variables whose rows go by powers of the second."""
        rows = [self.scalars(ring, row) for row in rows]
        terms = {(i, j): c for j, row in enumerate(rows) for i, c in enumerate(row) if c}
        return ring(terms)

    def ore_operator(self, ring: Any, letter: str, coefficients: list[Any]) -> Any:
        """The operator in the derivation D or the shift S of the ring's variable."""
        ore = importlib.import_module("ore_algebra")
        return ore.OreAlgebra(ring, f"{letter}{ring.gen()}")(coefficients)
