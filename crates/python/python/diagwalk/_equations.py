"""Polynomials and operators: the answers that are tables of integers."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from _diagwalk import native

from ._coefficient import Coefficient, GenericRows
from ._errors import InputError, LimitError
from ._numbers import Term
from ._results import Result
from ._systems import Sage, SymPy, System

#: A list of polynomials, each from its constant term up and without trailing zeros. With
#: symbolic parameters, a `Coefficient` stands in the place of each integer.
Rows = list[list[int | Any]]


def frozen(rows: Rows) -> tuple[tuple[object, ...], ...]:
    return tuple(map(tuple, rows))


def rows_of(result: Result, key: str) -> native.Rows | GenericRows:
    if result.parameters:
        return GenericRows(result._fields[key], result._heading)
    rows: native.Rows = result._fields[key]
    return rows


def sage_ring(result: Result, *names: str) -> Any:
    return Sage().ring(result.modulus, *names, parameters=result.parameters)


class Table(Result):
    """An answer with `coefficients`. Two of one kind are equal if those and the modulus are."""

    @cached_property
    def coefficients(self) -> Rows:
        """A list of polynomials, each from its constant term up. The polynomial 0 is `[]`."""
        return [*self._rows.lists()]

    @property
    def proof(self) -> str:
        """Either "certified", or "probabilistic" if it rests on a check at random primes."""
        return str(self._fields["proof"])

    @property
    def minimal(self) -> bool:
        """True if the degree or the order is shown to be the lowest over Q."""
        return bool(self._fields["minimal"])

    def to_sympy(self) -> Any:
        """The left side as an expression of SymPy. Residues become integers from 0 to p - 1."""
        return self._expression(SymPy())

    def _expression(self, system: System) -> Any:
        raise NotImplementedError

    @property
    def _rows(self) -> native.Rows | GenericRows:
        self._require_memory()
        return rows_of(self, "coefficients")

    def _characters(self) -> int:
        return self._rows.characters()

    def _key(self) -> object:
        return self.modulus, frozen(self.coefficients)

    def _as_input(self) -> str:
        if self.modulus is not None:
            raise InputError(f"this result is only known modulo {self.modulus}, so it is no input")
        return str(self).split("\n\n")[0].partition("\n")[2]


class Polynomial(Table):
    """The polynomial in z that is the sum of `coefficients[j](x) * z^j`.

    With `work`, one that is over the memory limit stays in that directory. It then has its degrees
    and its standing, and `write` gives its text. What needs all of it at once is a `LimitError`.
    """

    @property
    def bidegree(self) -> tuple[int, int]:
        """The degree in the variable, and the degree in the unknown."""
        rows = rows_of(self, "coefficients")
        return rows.degree(), rows.order()

    @property
    def variables(self) -> tuple[str, str]:
        """The names of the variable and of the unknown."""
        return self._heading["variable"], self._heading["unknown"]

    def to_sage(self) -> Any:
        """The polynomial in Sage's ring of both variables, over Q or the prime field."""
        return Sage().element(sage_ring(self, *self.variables), self.coefficients)

    def _expression(self, system: System) -> Any:
        return system.bivariate(self.coefficients, *self.variables)

    def _outline(self) -> str:
        return f"{type(self).__name__} of bidegree {self.bidegree}, {self.proof}"

    @property
    def _is_stored(self) -> bool:
        return isinstance(self._fields["coefficients"], native.StoredRows)

    def _require_memory(self) -> None:
        if self._is_stored:
            raise LimitError(
                "this polynomial is over the memory limit, and has stayed with its images; "
                "write() puts its text in a file"
            )

    def __repr__(self) -> str:
        if self._is_stored:
            return f"<{self._outline()}: on the disk, from where write() takes it>"
        return super().__repr__()

    def _repr_latex_(self) -> str | None:
        return None if self._is_stored else super()._repr_latex_()


class Equation(Polynomial):
    """The equation of a series f(t): the sum of `coefficients[j](t) * f^j` is 0."""


class Operator(Table):
    """A linear operator with polynomial coefficients."""

    @property
    def order(self) -> int:
        """The highest derivative, or the longest shift."""
        return self._rows.order()

    @property
    def degree(self) -> int:
        """The highest degree of a coefficient."""
        return self._rows.degree()

    def to_sage(self) -> Any:
        """The left side as a symbolic expression of Sage. Residues become integers."""
        return self._expression(Sage())

    def _outline(self) -> str:
        return f"{type(self).__name__} of order {self.order} and degree {self.degree}, {self.proof}"


class DifferentialOperator(Operator):
    """The sum of `coefficients[j](t) * (d/dt)^j`."""

    def to_ore_algebra(self) -> Any:
        """The operator in ore_algebra's algebra of Dt, over Q[t] or the prime field."""
        sage = Sage()
        ring = sage_ring(self, self._heading["variable"])
        rows = [ring(sage.scalars(ring, row)) for row in self.coefficients]
        return sage.ore_operator(ring, "D", rows)

    def _expression(self, system: System) -> Any:
        variable = system.symbol(self._heading["variable"])
        derivatives = [system.function(self._heading["unknown"])(variable)]
        for _ in range(self.order):
            derivatives.append(derivatives[-1].diff(variable))
        return system.combination(self.coefficients, variable, derivatives)


class DifferentialEquation(DifferentialOperator):
    """An equation of f(t): the sum of `coefficients[j](t)` times its jth derivative is 0."""


class Certificate(Result):
    """The rational function whose derivative the telescoper makes of the input."""

    @cached_property
    def numerator(self) -> Rows:
        """A list of polynomials in the first variable, by powers of the second."""
        return [*rows_of(self, "numerator").lists()]

    @cached_property
    def denominator(self) -> Rows:
        """The same for the denominator."""
        return [*rows_of(self, "denominator").lists()]

    def to_sympy(self) -> Any:
        """The function as an expression of SymPy."""
        sympy = SymPy()
        names = self._heading["variables"]
        return sympy.bivariate(self.numerator, *names) / sympy.bivariate(self.denominator, *names)

    def to_sage(self) -> Any:
        """The function in Sage's field of rational functions of both variables."""
        sage = Sage()
        ring = sage_ring(self, *self._heading["variables"])
        return sage.element(ring, self.numerator) / sage.element(ring, self.denominator)

    def _characters(self) -> int:
        return sum(rows_of(self, side).characters() for side in ["numerator", "denominator"])

    def _key(self) -> object:
        return frozen(self.numerator), frozen(self.denominator)


class Telescoper(DifferentialOperator):
    """An operator in the first variable that makes a function a sum of derivatives in the rest."""

    @property
    def certificate(self) -> Certificate | None:
        """The function whose derivative that is, if `telescope` was asked for it."""
        others = self._report["answers"][1:]
        return Certificate({**self._report, "answers": others}) if others else None

    def _characters(self) -> int:
        certificate = self.certificate
        return super()._characters() + (certificate._characters() if certificate else 0)


class Recurrence(Operator):
    """The sum of `coefficients[j](n) * a(n-j)` is 0 for every n from `len(initial)` on.

    Over Q, `coefficients[0](n)` is not 0 there, so the initial terms determine the sequence.
    """

    @property
    def initial(self) -> list[Term]:
        """The terms that the recurrence does not give."""
        if self.parameters:
            return [Coefficient(own, self._heading) for own in self._fields["initial"]]
        terms: list[Term] = self._fields["initial"]
        return terms

    def to_ore_algebra(self) -> Any:
        """The operator L in ore_algebra's algebra of the forward shift Sn.

        L(a) is 0 from the index `len(initial) - order` on, so `L.to_list(initial, count)` gives
        the terms over Q.
        """
        sage = Sage()
        ring = sage_ring(self, self._heading["index"])
        rows = [ring(sage.scalars(ring, row)) for row in self.coefficients]
        shifted = [row(ring.gen() + self.order) for row in reversed(rows)]
        return sage.ore_operator(ring, "S", shifted)

    def _expression(self, system: System) -> Any:
        index = system.symbol(self._heading["index"])
        sequence = system.function(self._heading["sequence"])
        terms = [sequence(index - j) for j in range(len(self.coefficients))]
        return system.combination(self.coefficients, index, terms)

    def _characters(self) -> int:
        if self.parameters:
            return super()._characters() + sum(len(str(term)) for term in self.initial)
        terms = [[term.numerator, term.denominator] for term in self.initial]
        return super()._characters() + native.Rows(terms).characters()

    def _key(self) -> object:
        return super()._key(), tuple(self.initial)
