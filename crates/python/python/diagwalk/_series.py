"""A series, and the questions about it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any, SupportsIndex

from _diagwalk import native

from . import _jobs
from ._asymptotics import Asymptotics, Plot
from ._coefficient import Coefficient
from ._equations import DifferentialEquation, Equation, Recurrence
from ._errors import reworded
from ._inputs import Formula, Reader
from ._numbers import Number, Term, integer, literal
from ._options import SeriesOptions, flags, number_flag, parameter_names, switch_flag
from ._progress import Progress
from ._results import Text, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: An iterator with no end computes so many terms, and then twice as many each time.
FIRST_ROUND = 16


class Series:
    """A power series f(t), the sum of a(n)*t^n over Q.

    `diagonal`, `walks` and the other sources make one. It remembers what it has found, so later
    questions reuse earlier work. Every question takes the keywords of `SeriesOptions`.

    Attributes:
        input: How the input was read. Look at it before you rely on an answer.
    """

    def __init__(self, command: list[str], text: str, options: SeriesOptions) -> None:
        self._command = command
        self._text = text
        self._options = options
        self._memories: dict[int, native.Memory] = {}
        # This reads the input, so that a fault in it shows now.
        heading = self._ask(native.answers, ["--terms=0"], {})["heading"]
        self.input: str = heading["input"]
        self._legend: str = heading["legend"]

    def terms(self, count: SupportsIndex, **options: Unpack[SeriesOptions]) -> list[Term]:
        """a(0), ..., a(count - 1). Each is an `int`, or a `Fraction` if it is no integer.

        With `parameters`, each is a `Coefficient`.

        >>> diagwalk.algebraic("sqrt(1 + 2*x)").terms(4)
        [1, 1, Fraction(-1, 2), Fraction(1, 2)]
        >>> diagwalk.diagonal("1/(1-x-y)").terms(6, mod=7)
        [1, 2, 6, 6, 0, 0]
        """
        if self._has_parameters(options):
            report = self._ask(native.answers, required("terms", "count", count), options)
            return [Coefficient(own, report["heading"]) for own in report["answers"][0]["terms"]]
        task = partial(native.terms, first=0, keep=True)
        start = self._starter(task, required("terms", "count", count), options)
        terms = []
        for batch in _jobs.pieces(start, Progress(self._options | options)):
            terms += batch
        return terms

    def iter_terms(
        self, count: SupportsIndex | None = None, **options: Unpack[SeriesOptions]
    ) -> Generator[Term, None, None]:
        """Yields a(0), a(1), ..., without end unless `count` is given.

        Exact terms that come from a recurrence are held only a few at a time. Without a count, the
        work starts again each time that the index doubles, so give one if you know it.

        >>> catalan = diagwalk.algebraic("y = 1 + t*y^2")
        >>> next(term for term in catalan.iter_terms() if term > 1000)
        1430
        """
        progress = Progress(self._options | options)
        first = 0
        end = FIRST_ROUND if count is None else integer(count, "count")
        while True:
            if self._has_parameters(options):
                yield from self.terms(end, **options)[first:]
            else:
                task = partial(native.terms, first=first, keep=False)
                start = self._starter(task, number_flag("terms", end), options)
                yield from streamed(start, progress)
            if count is not None:
                return
            first = end
            end *= 2

    def nth(self, n: SupportsIndex, **options: Unpack[SeriesOptions]) -> Term:
        """a(n) alone, which costs far less than all the terms before it.

        >>> diagwalk.diagonal("1/(1-x-y)").nth(30)
        118264581564861424
        """
        report = self._ask(native.answers, required("nth", "n", n), options)
        value = report["answers"][0]["value"]
        return Coefficient(value, report["heading"]) if self._has_parameters(options) else value

    def triangle(
        self, count: SupportsIndex, **options: Unpack[SeriesOptions]
    ) -> list[list[Number]]:
        """With one parameter, the coefficients of each of the first terms, from the constant up.

        >>> diagwalk.binomial_sum("Sum_{k=0..n} binomial(n,k)^2*u^k", parameters="u").triangle(4)
        [[1], [1, 1], [1, 4, 1], [1, 9, 9, 1]]
        """
        question = ["--triangle", *required("terms", "count", count)]
        rows: list[list[Number]] = self._ask(native.answers, question, options)["answers"][0][
            "rows"
        ]
        return rows

    def equation(self, **options: Unpack[SeriesOptions]) -> Equation:
        """The minimal polynomial, for a series that is known to be algebraic.

        >>> diagwalk.walks([-1, 0, 1], kind="excursions").equation().coefficients
        [[1], [-1, 1], [0, 0, 1]]
        """
        return Equation(self._ask(native.answers, ["--equation"], options))

    def ode(self, **options: Unpack[SeriesOptions]) -> DifferentialEquation:
        """A homogeneous linear differential equation, of the lowest order that a search finds.

        >>> diagwalk.diagonal("1/(1-x-y)").ode()
        Differential equation of order 1 and degree 1 (lowest order, certified):
          (4*t - 1)*f'(t) + 2*f(t) = 0
        """
        return DifferentialEquation(self._ask(native.answers, ["--ode"], options))

    def recurrence(self, **options: Unpack[SeriesOptions]) -> Recurrence:
        """A linear recurrence of the lowest order that a search finds, with its initial terms.

        >>> recurrence = diagwalk.diagonal("1/(1-x-y)").recurrence()
        >>> recurrence.coefficients, recurrence.initial
        ([[0, 1], [2, -4]], [1])
        """
        return Recurrence(self._ask(native.answers, ["--recurrence"], options))

    def asymptotics(
        self,
        expansion: SupportsIndex | None = None,
        *,
        digits: SupportsIndex | None = None,
        **options: Unpack[SeriesOptions],
    ) -> Asymptotics:
        """The leading term of a(n) from each dominant singularity, or `expansion` terms from each.

        Decimals have 20 significant digits, or `digits`.

        >>> diagwalk.diagonal("1/(1-x-y)").asymptotics(digits=6)
        Asymptotics:
          a(n) ~ 0.56419 * 4^n * n^(-1/2)
          where 0.56419 = 1/sqrt(pi)
        """
        sizes = [*number_flag("expansion", expansion), *number_flag("digits", digits)]
        return Asymptotics(self._ask(native.answers, ["--asymptotics", *sizes], options))

    def plot(self, **options: Unpack[SeriesOptions]) -> Plot:
        """A picture of a(n) over its asymptotic formula, and of the singularities.

        >>> diagwalk.diagonal("1/(1-x-y)").plot().svg[:4]
        '<svg'
        """
        return Plot(self._ask(native.plot, ["--asymptotics"], options))

    def check(
        self,
        claim: Formula,
        *,
        offset: SupportsIndex | None = None,
        **options: Unpack[SeriesOptions],
    ) -> Verdict:
        """Proves or refutes a recurrence, an equation, an expression or "a(n) ~ ...".

        The claim is a string, an equation of SymPy or Sage, a list of those, or another answer.
        With `offset`, it calls the first term a(offset).

        >>> verdict = diagwalk.diagonal("1/(1-x-y)").check("n*a(n) = (4*n - 2)*a(n-1)")
        >>> bool(verdict), verdict.holds_from
        (True, 1)
        """
        reader = Reader(self._options | options)
        question = [f"--check={reader.statements(claim)}", *number_flag("offset", offset)]
        reader.check_names()
        return Verdict(self._ask(native.answers, question, options))

    def summary(self, **options: Unpack[SeriesOptions]) -> str:
        """The text of ten terms, and of the equation and recurrence if they are quick and short.

        >>> diagwalk.walks([-1, 1], kind="excursions").summary()  # doctest: +ELLIPSIS
        Excursions with steps {-1, 1}
        ...
          1, 0, 1, 0, 2, 0, 5, 0, 14, 0
        ...
        """
        return Text(reworded(self._ask(native.output, [], options).rstrip("\n")))

    def bfile(
        self,
        count: SupportsIndex,
        *,
        offset: SupportsIndex | None = None,
        triangle: bool = False,
        **options: Unpack[SeriesOptions],
    ) -> str:
        """The text of a b-file for the OEIS, whose first line has the index `offset`, or 0.

        With `triangle=True`, it has the numbers of `count` rows of the `triangle`.

        >>> diagwalk.diagonal("1/(1-x-y)").bfile(3, offset=1).splitlines()
        ['1 1', '2 2', '3 6']
        """
        question = ["--format=bfile", *required("terms", "count", count)]
        question += switch_flag("triangle", triangle)
        return str(self._ask(native.output, question + number_flag("offset", offset), options))

    def __iter__(self) -> Iterator[Term]:
        """All the terms, as `iter_terms` yields them."""
        return self.iter_terms()

    def __repr__(self) -> str:
        return f"{self.input}\n{self._legend}"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the input and the options, without `progress` or what has been found."""
        options = self._options.copy()
        options.pop("progress", None)
        return Series, (self._command, self._text, options)

    def _has_parameters(self, options: SeriesOptions) -> bool:
        return bool(parameter_names((self._options | options).get("parameters")))

    def _starter(
        self, task: Callable[..., native.Job], question: list[str], options: SeriesOptions
    ) -> Callable[[], native.Job]:
        options = self._options | options
        modifiers = flags(options, SeriesOptions.__optional_keys__)
        stride = options.get("stride")
        key = 1 if stride is None else integer(stride, "stride")
        memory = self._memories.setdefault(key, native.Memory())
        return partial(task, [*self._command, *question, *modifiers, "--", self._text], memory)

    def _ask(
        self, task: Callable[..., native.Job], question: list[str], options: SeriesOptions
    ) -> Any:
        return _jobs.result(self._starter(task, question, options), self._options | options)


def streamed(start: Callable[[], native.Job], progress: Progress) -> Generator[Term, None, None]:
    """The terms of a job. No progress is shown while the caller has them."""
    with closing(_jobs.pieces(start, progress)) as batches:
        for batch in batches:
            progress.clear()
            yield from batch
            progress.restart()


def required(flag: str, name: str, value: object) -> list[str]:
    return [f"--{flag}={literal(integer(value, name))}"]
