"""The functions that run one algorithm each."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from _diagwalk import native

from . import _jobs
from ._equations import Polynomial, Telescoper
from ._inputs import Formula, Reader, Variables
from ._numbers import integer
from ._options import Options, flags, number_flag, switch_flag
from ._results import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


def residues(
    function: Formula,
    *,
    at: Formula = None,
    vars: Variables = None,
    **options: Unpack[Options],
) -> Polynomial:
    """A polynomial whose roots are the residues of a function in its second variable.

    With `at`, only the poles at the roots of that factor of the denominator count.

    >>> diagwalk.residues("1/(y - y^2 - x)")
    Polynomial of degree 1 in x and 2 in z (certified):
      (4*x - 1)*z^2 + 1
    """
    reader = Reader(options, vars)
    text = reader.function(function)
    factor = [] if at is None else [f"--at={reader.function(at)}"]
    return Polynomial(run(["residues", *factor], text, reader, options))


def composed_sum(
    polynomial: Formula,
    count: SupportsIndex,
    *,
    vars: Variables = None,
    **options: Unpack[Options],
) -> Polynomial:
    """A polynomial whose roots are the sums of `count` roots in the second variable.

    >>> diagwalk.composed_sum("y^3 - x*y - 1", count=2).coefficients
    [[1], [0, -1], [], [1]]
    """
    reader = Reader(options, vars)
    command = ["composed-sum", *number_flag("count", integer(count, "count"))]
    return Polynomial(run(command, reader.function(polynomial), reader, options))


def composed_product(
    polynomial: Formula,
    count: SupportsIndex,
    *,
    vars: Variables = None,
    **options: Unpack[Options],
) -> Polynomial:
    """A polynomial whose roots are the products of `count` roots in the second variable.

    >>> diagwalk.composed_product("y^3 - x*y - 1", count=2).coefficients
    [[-1], [], [0, 1], [1]]
    """
    reader = Reader(options, vars)
    command = ["composed-product", *number_flag("count", integer(count, "count"))]
    return Polynomial(run(command, reader.function(polynomial), reader, options))


def telescope(
    function: Formula,
    *,
    certificate: bool = False,
    vars: Variables = None,
    **options: Unpack[Options],
) -> Telescoper:
    """An operator L in the first variable for which L(F) is a sum of derivatives in the others.

    With `certificate=True`, in two variables, the result also has the function whose derivative
    L(F) is.

    >>> diagwalk.telescope("1/(y - y^2 - x)").coefficients
    [[2], [-1, 4]]
    """
    reader = Reader(options, vars)
    command = ["telescope", *switch_flag("certificate", certificate)]
    return Telescoper(run(command, reader.function(function), reader, options))


def run(command: list[str], text: str, reader: Reader, options: Options) -> Report:
    reader.insist_on_order()
    reader.declare_words()
    words = [*command, *reader.vars_flag(), *flags(options, Options.__optional_keys__), "--", text]
    report: Report = _jobs.result(lambda: native.answers(words, native.Memory()), options)
    return report
