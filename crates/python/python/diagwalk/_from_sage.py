"""Expressions, polynomials and operators of Sage as text. Sage itself is not imported."""

from __future__ import annotations

import operator
from fractions import Fraction
from typing import Any

from . import _formula as formula
from ._errors import InputError
from ._formula import Names, Text
from ._numbers import Number, exact, library

POLYNOMIALS = {"Polynomial", "MPolynomial", "LaurentPolynomial"}


def is_one_of(value: object, classes: set[str]) -> bool:
    return any(kind.__name__ in classes for kind in type(value).__mro__)


def is_formula(value: object) -> bool:
    """Whether it is an expression, a polynomial or a quotient. Some of those can be iterated."""
    return is_one_of(value, {"Expression", "FractionFieldElement", "PowerSeries", *POLYNOMIALS})


def write(value: Any, names: Names) -> Text:
    """A symbolic expression or equation, an element of a ring, or an operator of ore_algebra."""
    if library(value) == "ore_algebra":
        return ore_equation(value, names)
    if is_one_of(value, {"Expression"}) and value.operator() is operator.eq:
        return formula.equation(element(value.lhs(), names), element(value.rhs(), names))
    return element(value, names)


def element(value: Any, names: Names) -> Text:
    number = exact(value)
    if number is not None:
        return formula.number(number)
    if is_one_of(value, {"Expression"}):
        return symbolic(value, names)
    if is_one_of(value, {"FractionFieldElement"}):
        above = element(value.numerator(), names)
        return formula.multiply(1, [above], [element(value.denominator(), names)])
    if is_one_of(value, POLYNOMIALS):
        return polynomial(value, names)
    if hasattr(value, "parent"):
        raise InputError(
            f"{value} is in {value.parent()}, but a formula must have rational coefficients"
        )
    raise formula.unsupported(value)


def polynomial(value: Any, names: Names) -> Text:
    variables = value.parent().variable_names()
    terms = []
    for exponents, coefficient in value.dict().items():
        factors = [element(coefficient, names)]
        below: list[Text] = []
        for name, exponent in zip(variables, as_tuple(exponents), strict=True):
            if exponent != 0:
                power = formula.power(names.symbol(name), formula.number(abs(int(exponent))))
                (factors if exponent > 0 else below).append(power)
        number = exact(coefficient)
        if number is None:
            terms.append(formula.multiply(1, factors, below))
        else:
            terms.append(formula.multiply(number, factors[1:], below))
    # Those of the coefficients have come first.
    names.ring += [name for name in variables if name not in names.ring]
    return formula.add(terms)


def as_tuple(exponents: Any) -> tuple[Any, ...]:
    return tuple(exponents) if hasattr(exponents, "__len__") else (exponents,)


def symbolic(value: Any, names: Names) -> Text:
    if value.is_symbol():
        return names.symbol(str(value))
    if value.is_numeric():
        raise formula.inexact(value)
    head = value.operator()
    name = head.name() if hasattr(head, "name") else getattr(head, "__name__", None)
    if head is operator.pow:
        return product([value], names)
    if name == "mul_vararg":
        return product(value.operands(), names)
    if name == "sum":
        summand, *limits = value.operands()
        return formula.summation(element(summand, names), *(limit(own, names) for own in limits))
    operands = [element(operand, names) for operand in value.operands()]
    if is_one_of(head, {"SymbolicFunction"}):
        return names.function(str(name), operands)
    if name == "add_vararg":
        return formula.add(operands)
    if name in formula.KNOWN_FUNCTIONS:
        return formula.call(str(name), operands)
    if is_one_of(head, {"FDerivativeOperator"}) and len(operands) == 1:
        [argument] = value.operands()
        if argument.is_symbol():
            function = element(head.function()(argument), names)
            return formula.derivative(function, operands[0], len(head.parameter_set()))
    raise formula.unsupported(value)


def limit(value: Any, names: Names) -> Text:
    if value.is_positive_infinity() or value.is_negative_infinity():
        return formula.infinity(value.is_positive_infinity())
    return element(value, names)


def product(factors: list[Any], names: Names) -> Text:
    coefficient: Number = Fraction(1)
    above = []
    below = []
    for factor in factors:
        number = exact(factor)
        if number is not None:
            coefficient *= number
        elif factor.operator() is not operator.pow:
            above.append(element(factor, names))
        else:
            base, exponent = factor.operands()
            number = exact(exponent)
            if number is not None and number < 0:
                below.append(formula.power(element(base, names), formula.number(-number)))
            else:
                above.append(formula.power(element(base, names), element(exponent, names)))
    return formula.multiply(coefficient, above, below)


def ore_equation(value: Any, names: Names) -> Text:
    """The equation L(f) = 0 or L(a) = 0, in letters that suit its kind whatever its own are."""
    algebra = value.parent()
    is_univariate = algebra.ngens() == 1 and algebra.base_ring().ngens() == 1
    if not is_univariate or not (algebra.is_D() or algebra.is_S()):
        raise InputError(f"an operator must be in one derivation or one shift, not in {algebra}")
    letters = "tzx" if algebra.is_D() else "nmk"
    variable = names.symbol(min(letters, key=lambda letter: letter in names.parameters))
    own = Names(names.parameters)
    terms = []
    for order, coefficient in enumerate(value.list()):
        if algebra.is_D():
            function = names.function("f", [variable])
            unknown = formula.derivative(function, variable, order) if order else function
        else:
            unknown = names.function("a", [formula.add([variable, formula.number(order)])])
        above = renamed(coefficient.numerator(), variable.text, own)
        below = renamed(coefficient.denominator(), variable.text, own)
        terms.append(formula.multiply(1, [above, unknown], [below]))
    if own.symbols.keys() - {variable.text}:
        raise InputError(f"an operator must have rational coefficients, unlike those of {algebra}")
    return formula.equation(formula.add(terms), formula.number(0))


def renamed(value: Any, name: str, names: Names) -> Text:
    if is_one_of(value, {"Polynomial"}):
        value = value.change_variable_name(name)
    return element(value, names)
