"""What all answers share: their text, their display in a notebook, and their standing."""

from __future__ import annotations

import json
from collections.abc import Generator
from contextlib import closing
from typing import Any, TextIO

from _diagwalk import native

from . import _jobs
from ._errors import InputError, reworded
from ._progress import Progress
from ._typesetting import stacked, words

FORMATS = ["text", "json", "latex", "sage", "maple", "mathematica", "pari"]

#: About the longest text that is shown unasked, and the longest that is typeset.
SHOWN_CHARACTERS = 20_000
TYPESET_CHARACTERS = 4_000

#: An answer as the native half exports it: `heading`, `answers` and `texts`.
Report = dict[str, Any]


class Text(str):
    """A string that shows as itself at a prompt, without quotes."""

    def __repr__(self) -> str:
        return str(self)


class Result:
    """An answer. It can be pickled.

    `print` gives the command's text in full. A prompt shows the same, and a notebook typesets it,
    unless it is very long.
    """

    def __init__(self, report: Report) -> None:
        self._report = report

    @property
    def input(self) -> str:
        """How the input was read. Look at it before you rely on the answer."""
        return str(self._heading["input"])

    @property
    def modulus(self) -> int | None:
        """The prime that the answer is reduced by, if there is one."""
        modulus: int | None = self._heading["modulus"]
        return modulus

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the symbolic parameters. The answer is for generic values of them."""
        return tuple(self._heading.get("parameters", ()))

    def format(self, format: str = "text") -> str:
        """All that the command prints with this `--format`.

        The formats are "text", "json", "latex", "sage", "maple", "mathematica" and "pari".

        >>> print(diagwalk.composed_sum("y^3 - 2", count=2).format("maple"))
        # Sums z of 2 roots in y of -2 + y^3
        # Polynomial of degree 0 in x and 3 in z (certified)
        polynomial := z^3 + 2;
        <BLANKLINE>
        """
        self._require_memory()
        return "".join(self._pieces(format))

    def write(self, file: TextIO, format: str = "text") -> None:
        """Writes the text of `format` to an open file as it is made, so it can have any size.

        >>> import sys
        >>> diagwalk.composed_sum("y^3 - 2", count=2).write(sys.stdout, "maple")
        # Sums z of 2 roots in y of -2 + y^3
        # Polynomial of degree 0 in x and 3 in z (certified)
        polynomial := z^3 + 2;
        """
        with closing(self._pieces(format)) as pieces:
            file.writelines(pieces)

    def _pieces(self, format: str) -> Generator[str, None, None]:
        if format not in FORMATS:
            raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {format!r}")
        if format in self._report["texts"]:
            yield self._report["texts"][format]
            return
        yield from _jobs.pieces(lambda: native.write(self._report, format), Progress({}))

    def _require_memory(self) -> None:
        """Refuses what needs the whole answer at once, if that has stayed on the disk."""

    def __str__(self) -> str:
        title, newline, rest = self._below_heading("text").partition("\n")
        return reworded(title) + newline + rest

    def __repr__(self) -> str:
        characters = self._characters()
        if characters <= SHOWN_CHARACTERS:
            return str(self)
        return f"<{self._outline()}: about {characters:,} characters, which print() shows>"

    def __reduce__(self) -> tuple[Any, ...]:
        self._require_memory()
        return type(self), (self._report,)

    def _repr_latex_(self) -> str | None:
        """The display for Jupyter: the title over the formulas."""
        if self._characters() > TYPESET_CHARACTERS:
            return None
        title = self._below_heading("latex").partition("\n")[0].removeprefix("% ")
        lines = [words(f"{reworded(title)}:"), *self._displays()]
        return rf"$\displaystyle {stacked(lines)}$"

    def _latex_(self) -> str:
        """The formulas for Sage's `latex` and `show`."""
        return stacked(self._displays())

    @property
    def _heading(self) -> dict[str, Any]:
        heading: dict[str, Any] = self._report["heading"]
        return heading

    @property
    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = self._report["answers"][0]
        return fields

    def _below_heading(self, format: str) -> str:
        lines = self.input.count("\n") + (1 if self._heading["legend"] is None else 2)
        return self.format(format).split("\n", lines)[-1].strip("\n")

    def _displays(self) -> list[str]:
        lines = self._below_heading("latex").split("\n")
        formulas = [line[2:-2].strip() for line in lines if line.startswith(r"\[")]
        return [formula for formula in formulas if formula]

    def _characters(self) -> int:
        """About how long the text is, without writing it."""
        return len(self._report["texts"].get("text", ""))

    def _outline(self) -> str:
        return type(self).__name__

    def _as_input(self) -> str:
        raise InputError(f"a result of the class {type(self).__name__} cannot be an input")

    def _key(self) -> object:
        """What two equal answers have in common."""
        return self._below_heading("text")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return type(self) is type(other) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class Verdict(Result):
    """The decision of a claim. It is true if the claim holds.

    >>> verdict = diagwalk.diagonal("1/(1-x-y)").check("a(n) = 2*a(n-1)")
    >>> bool(verdict), verdict.fails_at
    (False, 2)

    Attributes:
        claim: The claim as it was read.
        holds: Whether it holds, or for an asymptotic formula at least agrees to `digits` digits.
        holds_from: The least index from which a claim about a(n) holds, or None.
        fails_at: The first index, or power of t, at which the claim fails, or None.
        digits: The digits to which an asymptotic formula agrees, if it is not proved.
        ratio: For a refuted asymptotic formula, what a(n) over it is equivalent to, or None.
        reason: The same in words.
        proof: "certified", "numerical" if it rests on digits, or "probabilistic" with parameters.
    """

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        fields = json.loads(self.format("json"))["check"]
        self.claim: str = fields["claim"]
        self.holds: bool = fields["holds"]
        self.holds_from: int | None = fields.get("from")
        self.fails_at: int | None = fields.get("fails_at")
        self.digits: int | None = fields.get("digits")
        self.ratio: str | None = fields.get("ratio")
        self.reason: str | None = fields.get("reason")
        self.proof: str = fields.get("proof", "certified")

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self._below_heading("text")

    def __repr__(self) -> str:
        return str(self)

    def _repr_latex_(self) -> None:
        return None

    def _latex_(self) -> str:
        if self.digits is not None and self.holds:
            return words(f"The claim agrees to {self.digits} digits.")
        return words("The claim holds." if self.holds else "The claim is refuted.")
