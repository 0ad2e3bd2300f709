"""Exact numbers from Python, SymPy, Sage and other libraries."""

from __future__ import annotations

import numbers
import operator
from fractions import Fraction
from typing import Any

from _diagwalk import native

from ._errors import InputError

#: An `int`, or a `Fraction` that is not one.
Number = int | Fraction
#: A number, or with symbolic parameters a `Coefficient`. Only the caller knows which.
Term = Number | Any


def library(value: object) -> str:
    """The package that defines the type of the value, or else one of its bases."""
    # An unknown function of SymPy has None for its module.
    packages = [str(kind.__module__).partition(".")[0] for kind in type(value).__mro__]
    for known in ["ore_algebra", "sage", "sympy"]:
        if known in packages:
            return known
    return packages[0]


def exact(value: Any) -> Number | None:
    """The value if it is a rational number. A float, a truth value or a residue is not one."""
    if isinstance(value, bool):
        return None
    if isinstance(value, int | Fraction):
        return value
    if library(value) == "sage":
        if hasattr(value, "pyobject") and value.is_numeric():
            return exact(value.pyobject())
        if not isinstance(value, numbers.Rational):
            return None
    if not hasattr(value, "denominator"):
        return None
    # Sage has methods where the others have properties.
    parts = [part() if callable(part) else part for part in [value.numerator, value.denominator]]
    try:
        numerator, denominator = map(operator.index, parts)
    except TypeError:
        return None
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def rational(value: object, what: str) -> Number:
    number = exact(value)
    if number is None:
        raise InputError(f"{what} must be an integer or a Fraction, not {described(value)}")
    return number


def integer(value: object, what: str) -> int:
    number = exact(value)
    if number is None or number.denominator != 1:
        raise InputError(f"{what} must be an integer, not {described(value)}")
    return number.numerator


def literal(number: Number) -> str:
    """The number as it stands in a formula. Python's `str` refuses one of over 4300 digits."""
    numerator = native.decimal(number.numerator)
    if number.denominator == 1:
        return numerator
    return f"{numerator}/{native.decimal(number.denominator)}"


def described(value: object) -> str:
    """The type of a value that is refused, with the start of its text."""
    shown = literal(value) if type(value) is int or type(value) is Fraction else repr(value)
    if len(shown) > 40:
        shown = shown[:40] + "..."
    return f"the {type(value).__name__} {shown}"
