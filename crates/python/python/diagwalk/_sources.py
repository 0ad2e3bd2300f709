"""The functions that name a series. Each is a command, whose flags are its keywords."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from ._equations import Equation
from ._inputs import Formula, Reader, Variables, initial_flag, integers_flag, steps_word
from ._options import SeriesOptions, number_flag, word_flag
from ._series import Series

if TYPE_CHECKING:
    from typing_extensions import Unpack


def diagonal(
    function: Formula,
    *,
    slope: Iterable[SupportsIndex] | str | None = None,
    vars: Variables = None,
    **options: Unpack[SeriesOptions],
) -> Series:
    """The diagonal of a rational function of two variables or more.

    With `slope=(p, q, ...)`, a(n) is the coefficient of x^(p*n) * y^(q*n) * .... The variables are
    those that occur, in alphabetical order, unless `vars` names them.

    >>> diagwalk.diagonal("1/((1-x-y)*(1-z-w) - x*y*z*w)").terms(4)
    [1, 5, 73, 1445]
    >>> diagwalk.diagonal("1/(1-x-y)", slope=(2, 1)).terms(4)
    [1, 3, 15, 84]
    """
    reader = Reader(options, vars)
    text = reader.function(function)
    if slope is not None:
        reader.insist_on_order()
    reader.declare_words()
    return Series(["diagonal", *integers_flag("slope", slope), *reader.vars_flag()], text, options)


def constant_term(
    base: Formula,
    *,
    times: Formula = None,
    vars: Variables = None,
    **options: Unpack[SeriesOptions],
) -> Series:
    """a(n) is the constant term of `times * base^n`, for Laurent polynomials.

    >>> diagwalk.constant_term("x + 1/x", times="1 - x^2").terms(7)
    [1, 0, 1, 0, 2, 0, 5]
    """
    reader = Reader(options, vars)
    text = reader.function(base)
    factor = [] if times is None else [f"--times={reader.function(times)}"]
    reader.declare_words()
    return Series(["constant-term", *factor, *reader.vars_flag()], text, options)


def binomial_sum(expression: Formula, **options: Unpack[SeriesOptions]) -> Series:
    """a(n) is the value of a sum of products of binomials. This is the command `sum`.

    binomial(a, b) is the coefficient of x^b in (1 + x)^a. A sum whose upper limit is below its
    lower one is 0, also in an expression of SymPy. In Sage, write `sum(..., hold=True)`.

    >>> diagwalk.binomial_sum("Sum_{k=0..n} binomial(n, k)^3").terms(5)
    [1, 2, 10, 56, 346]
    """
    reader = Reader(options)
    text = reader.statements(expression)
    reader.check_names()
    return Series(["sum"], text, options)


def walks(
    steps: Iterable[Any] | Formula,
    kind: Literal["bridges", "excursions", "meanders"],
    *,
    end: SupportsIndex | Iterable[SupportsIndex] | None = None,
    dimension: SupportsIndex | None = None,
    method: Literal["auto", "direct", "algebraic", "telescoping"] = "auto",
    **options: Unpack[SeriesOptions],
) -> Series:
    """a(n) is the weighted number of walks of length n.

    The steps are a list, a dict from steps to weights, a Laurent polynomial, or a string as for the
    command. A step is an integer, or a pair (a, b) that adds a to the length and b to the altitude.
    Bridges end at 0, meanders never go below 0, and excursions do both. With `end`, the walks
    finish at that altitude.

    With `dimension=D`, the steps and `end` are vectors of Z^D, and the kind is "bridges".

    >>> diagwalk.walks([-1, 0, 1], kind="excursions").terms(6)
    [1, 1, 2, 4, 9, 21]
    >>> diagwalk.walks({(1, 1): 1, (1, -1): 1, (2, 0): 2}, kind="excursions").terms(5)
    [1, 0, 3, 0, 12]
    >>> diagwalk.walks([(1, 0), (0, 1), (-1, -1)], kind="bridges", dimension=2).terms(7)
    [1, 0, 0, 6, 0, 0, 90]
    """
    reader = Reader(options)
    text = steps_word(steps, reader)
    if end is not None:
        reader.insist_on_order("give the steps as a list of vectors")
    reader.check_names()
    command = ["walks", *word_flag("kind", kind), *word_flag("method", method)]
    command += [*integers_flag("end", end), *number_flag("dimension", dimension)]
    return Series(command, text, options)


def algebraic(
    definition: Formula,
    *,
    initial: Iterable[Any] | str | None = None,
    vars: Variables = None,
    **options: Unpack[SeriesOptions],
) -> Series:
    """The series that an equation, an expression with radicals, or a system defines.

    A system is a string or a list of equations, and its first unknown is meant. `initial` gives
    first terms where they are needed to select one solution. `vars` names the variable and then the
    series.

    >>> diagwalk.algebraic("(1 - sqrt(1 - 4*x))/(2*x)").terms(5)
    [1, 1, 2, 5, 14]
    >>> diagwalk.algebraic("y^2 = 1 - 4*t", initial=[-1]).terms(3)
    [-1, 2, 2]
    >>> diagwalk.algebraic(["A = 1 + x*B^2", "B = 1 + x*A*B"]).terms(5)
    [1, 1, 2, 5, 14]
    """
    if vars is None and isinstance(definition, Equation):
        vars = definition.variables
    reader = Reader(options, vars)
    text = reader.statements(definition, has_terms=False)
    first_terms = initial_flag(initial, reader)
    return Series(["algebraic", *first_terms, *reader.vars_flag()], text, options)


def sequence(
    relation: Formula,
    *,
    initial: Iterable[Any] | str | None = None,
    **options: Unpack[SeriesOptions],
) -> Series:
    """The sequence that a linear recurrence or differential equation and first terms define.

    The relation can also be an operator of ore_algebra, or a `Recurrence` with its own terms.

    >>> diagwalk.sequence("a(n) = n*a(n-1) + (-1)^n", initial=[1]).terms(6)
    [1, 0, 1, 2, 9, 44]
    """
    reader = Reader(options)
    text = reader.statements(relation)
    first_terms = initial_flag(initial, reader)
    reader.check_names()
    return Series(["sequence", *first_terms], text, options)
