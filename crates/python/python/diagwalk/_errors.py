"""The exceptions, and the command's messages in the words of Python."""

from __future__ import annotations

import inspect
import re
import warnings

from _diagwalk import native


class Error(Exception):
    """Any failure of diagwalk. Raised as itself, it is a fault of the package or of the system."""


class InputError(Error, ValueError):
    """The input is bad, or could be read in two ways."""


class LimitError(Error):
    """The request is over a limit. The message gives its size, and a cheaper way if one exists."""


class UndecidedError(Error):
    """A rigorous method ran out of precision or steps before it could conclude."""


class StorageError(Error, OSError):
    """The directory of `work` cannot be used. The images that are there stay usable."""


class PartDone(Error):
    """A `part` has stored its share of the images, and has no answer. This is how it succeeds."""


class StorageWarning(UserWarning):
    """A file in the directory of `work` is damaged or foreign, so its image is computed again."""


KINDS = {"input": InputError, "limit": LimitError, "undecided": UndecidedError, "part": PartDone}

METHODS = "terms|nth|equation|ode|recurrence|asymptotics|check|plot"
SWITCHES = "certify|raw|certificate|triangle"
#: Patterns in a message of the command, each with what Python has in its place.
REWORDINGS = [
    (r"'--([a-z-]+) <[^>]*>'", r"--\1"),
    (r"--max-memory\b", "max_memory="),
    (r"--vars (\w+(,\w+)+)", r'vars="\1"'),
    (r"--dimension D\b", "dimension=D"),
    (rf"--({METHODS})\b", r"\1()"),
    (rf"--({SWITCHES})\b", r"\1=True"),
    (r"(?<![\w-])--([a-z]{2,})\b", r"\1="),
    (r"; stream them", "; iter_terms() gives them one by one"),
]


def reworded(message: str) -> str:
    """The message with keywords and methods in the place of flags. A quoted input is left alone."""
    lines = message.split("\n")
    quoted = 2 if len(lines) > 2 and lines[-1].strip() == "^" else 0
    own = "\n".join(lines[: len(lines) - quoted])
    for pattern, replacement in REWORDINGS:
        own = re.sub(pattern, replacement, own)
    return "\n".join([own, *lines[len(lines) - quoted :]])


def public(failure: native.Failure) -> Error:
    kind, message = failure.args
    if kind == "storage":
        # The message names no flag, and its path could look like one.
        return StorageError(message)
    return KINDS.get(kind, Error)(reworded(message))


def warn(message: str) -> None:
    """Issues a `StorageWarning` at the line that has called this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, StorageWarning, stacklevel=level)
