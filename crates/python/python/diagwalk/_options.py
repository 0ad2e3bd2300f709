"""The keywords that many functions share, and their flags."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import SupportsIndex, TypedDict

from ._errors import InputError
from ._numbers import described, integer, literal


class Options(TypedDict, total=False):
    """The keywords that every function and every question takes.

    mod: Give the answer over Q, reduced modulo this prime below 2^63.
    parameters: These names are symbols in the coefficients and weights: "a,b", or a list of names
        or of symbols. Each number of an answer is then a `Coefficient`.
    certify: Allow no probabilistic or numerical step.
    max_memory: Refuse work that is predicted to need more, in bytes or as a string such as "8G".
    threads: Use so many threads, and not all cores.
    work: Keep the images modulo primes in this directory, and go on from what is there.
    part: With `work`, the pair (i, n): compute only the ith of n shares of the images, for i from 1
        to n, and raise `PartDone`. If little was left to do, the answer can come instead.
    quiet: Show no progress. It otherwise appears after a second, on a terminal or in a notebook.
    progress: Call this with the stage, the work done and an estimate of all its work, instead of
        showing them. It is called from your thread, and an exception in it stops the work.
    """

    mod: SupportsIndex | None
    parameters: object
    certify: bool
    max_memory: SupportsIndex | str | None
    threads: SupportsIndex | None
    work: str | os.PathLike[str] | None
    part: tuple[SupportsIndex, SupportsIndex] | str | None
    quiet: bool
    progress: Callable[[str, int, int], object] | None


class SeriesOptions(Options, total=False):
    """The keywords for a series: those of `Options`, and two more.

    Given to the function that names the series, they are the defaults of its questions.

    stride: Ask about a(0), a(stride), a(2*stride), ...
    raw: Give the algorithm's own equations and operators, unreduced.
    """

    stride: SupportsIndex | None
    raw: bool


def number_flag(name: str, value: object) -> list[str]:
    """The flag for a keyword that is an integer or None."""
    if value is None:
        return []
    return [f"--{name.replace('_', '-')}={literal(integer(value, name))}"]


def switch_flag(name: str, value: object) -> list[str]:
    if value not in (True, False, None):
        raise InputError(f"{name} must be True or False, not {described(value)}")
    return [f"--{name}"] if value else []


def word_flag(name: str, value: object) -> list[str]:
    if not isinstance(value, str):
        raise InputError(f"{name} must be a string, not {described(value)}")
    return [f"--{name.replace('_', '-')}={value}"]


def size_flag(name: str, value: object) -> list[str]:
    return word_flag(name, value) if isinstance(value, str) else number_flag(name, value)


def path_flag(name: str, value: object) -> list[str]:
    if value is None:
        return []
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise InputError(f"{name} must be a string or a path, not {described(value)}")
    return word_flag(name, path)


def part_flag(name: str, value: object) -> list[str]:
    """A pair, or the command's "I/N"."""
    if value is None:
        return []
    if isinstance(value, str):
        return word_flag(name, value)
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise InputError(f"{name} must be a pair such as (1, 8), not {described(value)}")
    return word_flag(name, "/".join(literal(integer(number, name)) for number in value))


def parameter_names(value: object) -> list[str]:
    """The names in the keyword `parameters`."""
    if value is None:
        return []
    if isinstance(value, str):
        return value.replace(",", " ").split()
    names = [str(own) for own in (value if isinstance(value, list | tuple) else [value])]
    if not all(name.isidentifier() for name in names):
        raise InputError(f"parameters must be a list of names or symbols, not {described(value)}")
    return names


def parameters_flag(name: str, value: object) -> list[str]:
    names = parameter_names(value)
    return word_flag(name, ",".join(names)) if names else []


def callback_flag(name: str, value: object) -> list[str]:
    """There is none, since Python calls the function by itself."""
    if value is not None and not callable(value):
        raise InputError(f"{name} must be a function, not {described(value)}")
    return []


#: How each keyword of `SeriesOptions` is spelled on the command line.
FLAGS = {
    "mod": number_flag,
    "parameters": parameters_flag,
    "certify": switch_flag,
    "max_memory": size_flag,
    "threads": number_flag,
    "work": path_flag,
    "part": part_flag,
    "quiet": switch_flag,
    "progress": callback_flag,
    "stride": number_flag,
    "raw": switch_flag,
}


def flags(options: Mapping[str, object], allowed: frozenset[str]) -> list[str]:
    words = []
    for name, value in options.items():
        if name not in allowed:
            known = ", ".join(sorted(allowed))
            raise TypeError(f"unexpected keyword argument {name!r}; the options are {known}")
        words += FLAGS[name](name, value)
    return words
