"""Each kind of input as a word of the command line."""

from __future__ import annotations

import os
import re
import string
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import islice
from typing import Any

from . import _from_sage, _from_sympy
from ._coefficient import Coefficient
from ._errors import InputError, LimitError
from ._formula import Names
from ._numbers import described, exact, integer, library, literal, rational
from ._options import Options, parameter_names
from ._results import Result

#: A string, or an expression of SymPy or Sage. Neither of those has types that could be named.
Formula = Any
#: The variables in order: "x,y", or a list of names or of symbols.
Variables = str | Iterable[Any] | None

#: An iterator may have no end.
MAX_ITEMS = 10**7
#: A name that the reader takes whole without a declaration.
LETTER = re.compile(r"[A-Za-zα-ωΑ-Ω](_?[0-9]+)?")
#: The reader takes y(x + 1) for a product if y is one of these, unless it also sees y(x).
CUSTOMARY_VARIABLE = re.compile(r"[xyztsuvwqnkmXY](_?[0-9]+)?")
#: It takes y(n + 1) for a term in a relation whose variable is one of these.
INDICES = {"n", "k", "m", "i", "j"}


def as_word(text: str) -> str:
    """A text that the command does not take for an option, a file or its standard input."""
    if text == "-" or text.startswith(("@", "--")) or os.path.isfile(text):
        return f" {text}"
    return text


def is_formula(value: object) -> bool:
    """Whether it is one formula, and not a collection."""
    if library(value) == "sympy":
        return hasattr(value, "as_expr") and not hasattr(value, "shape")
    if library(value) == "sage":
        return _from_sage.is_formula(value)
    return isinstance(value, str)


def is_collection(value: object) -> bool:
    """Whether it has items. A vector of Sage has them only by index."""
    if isinstance(value, bytes | bytearray) or is_formula(value):
        return False
    return isinstance(value, Iterable) or isinstance(value, Sized) and hasattr(value, "__getitem__")


def items(value: Any, what: str) -> list[Any]:
    """The items of a collection that has an order."""
    if not is_collection(value) or isinstance(value, Mapping | Set):
        raise InputError(f"{what} must be a list, not {described(value)}")
    if hasattr(value, "iter_terms"):
        raise InputError(f"{what} must be a list, and a series has no end: take its terms(count)")
    listed = list(islice(value, MAX_ITEMS + 1))
    if len(listed) > MAX_ITEMS:
        raise LimitError(f"the length of {what} is over the limit of {MAX_ITEMS}")
    return listed


def integers_flag(name: str, value: object) -> list[str]:
    """The flag for a keyword that is an integer, a list of them, or that list as a string."""
    if value is None:
        return []
    if isinstance(value, str):
        return [f"--{name}={value}"]
    entries = items(value, name) if is_collection(value) else [value]
    return [f"--{name}=" + ",".join(literal(integer(entry, name)) for entry in entries)]


def initial_flag(value: object, reader: Reader) -> list[str]:
    if value is None:
        return []
    if isinstance(value, str):
        return [f"--initial={as_word(value)}"]
    terms = items(value, "initial") if exact(value) is None else [value]
    listed = ",".join(reader.constant(term, "an initial term") for term in terms)
    return [f"--initial={listed}"] if terms else []


def canonical(name: str) -> str:
    """The reader takes x_1 for x1."""
    return re.sub(r"_(?=[0-9]+$)", "", name)


def alphabetical(name: str) -> tuple[str, int, str]:
    """The key by which the reader orders variables."""
    name = canonical(name)
    return name.rstrip(string.digits).lower(), len(name), name


class Reader:
    """Writes the formulas of one call, and then makes sure that their names will be read right."""

    def __init__(self, options: Options, variables: Variables = None) -> None:
        self.names = Names(parameter_names(options.get("parameters")))
        self.declared: list[str] | None = None
        if isinstance(variables, str):
            self.declared = variables.replace(",", " ").split()
        elif variables is not None:
            self.declared = [str(variable) for variable in items(variables, "vars")]

    def text(self, value: Formula) -> str:
        number = exact(value)
        if number is not None:
            return literal(number)
        if isinstance(value, str):
            return value
        if isinstance(value, Result):
            return value._as_input()
        if library(value) == "sympy":
            return _from_sympy.write(value, self.names).text
        if library(value) in ("sage", "ore_algebra"):
            return _from_sage.write(value, self.names).text
        raise InputError(
            f"a formula must be a string or an expression of SymPy or Sage, not {described(value)}"
        )

    def constant(self, value: Formula, what: str) -> str:
        """An exact number, or a formula in the parameters."""
        if isinstance(value, Coefficient) and value.modulus is None:
            return f"({value})"
        if exact(value) is not None or not is_formula(value):
            return literal(rational(value, what))
        if not self.names.parameters:
            raise InputError(
                f"{what} must be an integer or a Fraction, not {described(value)}; "
                "parameters= declares symbols"
            )
        return f"({self.text(value)})"

    def function(self, value: Formula) -> str:
        """The word for a rational function."""
        text = self.text(value)
        for name in self.names.functions:
            raise InputError(f"expected a rational function, but `{name}` is an unknown function")
        return as_word(text)

    def statements(self, value: Formula, *, has_terms: bool = True) -> str:
        """The word for an equation or a claim, or for a list of them."""
        parts = value if isinstance(value, list | tuple) else [value]
        text = ", ".join(self.text(part) for part in parts)
        if not (has_terms and self.names.symbols.keys() <= INDICES):
            for name in self.names.functions - self.names.plain_functions:
                if CUSTOMARY_VARIABLE.fullmatch(name):
                    raise InputError(f"`{name}(...)` could be read as a product: call it f or a")
        return as_word(text)

    def insist_on_order(self, advice: str = "pass vars=") -> None:
        """Refuses to choose between the order of a ring's variables and that of the alphabet."""
        used = [name for name in self.names.ring if name in self.names.symbols]
        if self.declared is None and used != sorted(used, key=alphabetical):
            raise InputError(
                f"the order of the variables matters here, and the ring has {', '.join(used)}, "
                f"which is not alphabetical: {advice}"
            )

    def declare_words(self) -> None:
        """Declares the variables of a function if one has a word for its name."""
        symbols = self.names.symbols
        if self.declared is None and not all(map(LETTER.fullmatch, symbols)):
            self.declared = sorted(symbols, key=alphabetical)

    def check_names(self, advice: str = "rename it") -> None:
        names = [*self.names.symbols, *self.names.functions]
        spellings: dict[str, str] = {}
        for name in names:
            if spellings.setdefault(canonical(name), name) != name:
                raise InputError(f"`{name}` and `{spellings[canonical(name)]}` are read alike")
            if not LETTER.fullmatch(name) and name not in (self.declared or []):
                raise InputError(f"the name `{name}` could be read as a product: {advice}")
        for name in self.names.symbols.keys() & self.names.functions:
            raise InputError(f"`{name}` is both a symbol and a function")

    def vars_flag(self) -> list[str]:
        """The flag that declares the variables, once all the formulas are written."""
        self.check_names("rename it, or name it in vars=")
        return [] if self.declared is None else [f"--vars={','.join(self.declared)}"]


def steps_word(steps: object, reader: Reader) -> str:
    """The word for a list or a set of steps, a dict of their weights, or a Laurent polynomial."""
    if is_formula(steps):
        return reader.function(steps)
    if isinstance(steps, Mapping):
        weights = [reader.constant(weight, "a weight") for weight in steps.values()]
        entries = [f"{step(own)}:{weight}" for own, weight in zip(steps, weights, strict=True)]
    else:
        entries = [
            step(own) for own in (steps if isinstance(steps, Set) else items(steps, "steps"))
        ]
    if not entries:
        raise InputError("there must be at least one step")
    return "{" + ", ".join(entries) + "}"


def step(value: object) -> str:
    if not is_collection(value):
        return literal(integer(value, "a step"))
    entries = [literal(integer(entry, "an entry of a step")) for entry in items(value, "a step")]
    return f"({','.join(entries)})"
