"""Asymptotic formulas, their terms, and their picture."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._numbers import Number
from ._results import Report, Result
from ._systems import Sage, SymPy, System


@dataclass(frozen=True, repr=False, kw_only=True)
class AsymptoticTerm:
    """The term `constant * base^n * n^exponent * log(n)^log_power`.

    Attributes:
        constant: Its real and imaginary parts, off by less than a unit of the last digit asked for.
        base: The same for the reciprocal of the singularity.
        exponent: An `int` or a `Fraction`.
        log_power: The exponent of log(n).
        base_polynomial: The minimal polynomial of the base, from its constant term up.
        closed_form: The constant as a formula, where that is short and proved.
        recognized_form: A formula that only fits the digits of the constant.
    """

    constant: tuple[Decimal, Decimal]
    base: tuple[Decimal, Decimal]
    exponent: Number
    log_power: int
    base_polynomial: list[int] = field(hash=False)
    closed_form: str | None
    recognized_form: str | None
    _index: str = field(compare=False)
    _text: str = field(compare=False)
    _latex: str = field(compare=False)

    def to_sympy(self) -> Any:
        """The term as an expression of SymPy in the symbol n.

        The constant is exact if it has a proved closed form, and the base if its degree is at most
        2. They are floats otherwise.
        """
        return self._expression(SymPy())

    def to_sage(self) -> Any:
        """The same as a symbolic expression of Sage."""
        return self._expression(Sage())

    def __repr__(self) -> str:
        return self._text

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex}$"

    def _latex_(self) -> str:
        return self._latex

    def _expression(self, system: System) -> Any:
        index = system.symbol(self._index)
        if self.closed_form is None:
            constant = approximate(self.constant, system)
        else:
            constant = system.constant(self.closed_form)
        powers = self._base(system) ** index * index ** system.number(self.exponent)
        return constant * powers * system.log(index) ** self.log_power

    def _base(self, system: System) -> Any:
        if len(self.base_polynomial) == 2:
            return system.number(Fraction(-self.base_polynomial[0], self.base_polynomial[1]))
        if len(self.base_polynomial) > 3:
            return approximate(self.base, system)
        # The roots are centre +- sqrt(square), and the decimal tells which is meant.
        c, b, a = self.base_polynomial
        centre = Fraction(-b, 2 * a)
        square = centre**2 - Fraction(c, a)
        real, imaginary = self.base
        side = Fraction(imaginary) if square < 0 else Fraction(real) - centre
        if square > 0 and abs(side) < Fraction(10) ** int(real.as_tuple().exponent):
            return approximate(self.base, system)
        root = system.number(square) ** system.number(Fraction(1, 2))
        return system.number(centre) + (root if side > 0 else -root)


def approximate(parts: tuple[Decimal, Decimal], system: System) -> Any:
    real, imaginary = (system.decimal(str(part)) if part else system.number(0) for part in parts)
    return real + imaginary * system.constant("I")


class Asymptotics(Result):
    """a(n) is the sum of the `terms`, plus smaller ones. Iterating gives the terms too.

    Attributes:
        terms: The terms from the largest down. There is none if the series is a polynomial.
        proof: "certified", or "numerical" if a number that is 0 to many digits was taken for 0.
    """

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        written = json.loads(self.format("json"))["asymptotics"]
        self.proof: str = written["proof"]
        self.terms: list[AsymptoticTerm] = []
        for decimals, exact in zip(written["terms"], self._fields["terms"], strict=True):
            term = AsymptoticTerm(
                constant=(Decimal(decimals["constant"][0]), Decimal(decimals["constant"][1])),
                base=(Decimal(decimals["base"][0]), Decimal(decimals["base"][1])),
                exponent=exact["exponent"],
                log_power=decimals["log_power"],
                base_polynomial=exact["base_polynomial"],
                closed_form=decimals.get("closed_form"),
                recognized_form=decimals.get("recognized_form"),
                _index=self._heading["index"],
                _text=exact["text"],
                _latex=exact["latex"],
            )
            self.terms.append(term)

    def to_sympy(self) -> Any:
        """The sum of the terms in SymPy, each as `AsymptoticTerm.to_sympy` gives it."""
        return self._expression(SymPy())

    def to_sage(self) -> Any:
        """The same as a symbolic expression of Sage."""
        return self._expression(Sage())

    def __len__(self) -> int:
        return len(self.terms)

    def __iter__(self) -> Iterator[AsymptoticTerm]:
        return iter(self.terms)

    def __getitem__(self, index: int) -> AsymptoticTerm:
        return self.terms[index]

    def _expression(self, system: System) -> Any:
        return system.add(term._expression(system) for term in self.terms)


@dataclass(frozen=True, repr=False)
class Plot:
    """A picture of a(n) over its asymptotic formula, and of the singularities. A notebook shows it.

    Attributes:
        svg: The text of the SVG file.
    """

    svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the SVG file."""
        with open(path, "w", encoding="utf-8") as file:
            file.write(self.svg)

    def __repr__(self) -> str:
        return "<Plot: a notebook shows it, and save() writes it as SVG>"

    def _repr_svg_(self) -> str:
        return self.svg
