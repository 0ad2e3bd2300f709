"""Waiting for the native half.

The work runs on threads of its own, and this thread waits for it in short spells without the GIL.
Between two spells Python runs its signal handlers, so Ctrl-C needs no help from the computation.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from _diagwalk import native

from ._errors import public, warn
from ._options import Options
from ._progress import Progress


def pieces(start: Callable[[], native.Job], progress: Progress) -> Generator[Any, None, None]:
    """Starts a job, and yields its pieces. Any exception cancels it, and so does `close`."""
    job = None
    try:
        job = start()
        while job.is_running():
            piece = take(job)
            if job.is_running():
                progress.report(**job.progress())
            if piece is not None:
                yield piece
    except native.Failure as failure:
        raise public(failure) from None
    finally:
        if job is not None:
            job.cancel()
        progress.clear()


def take(job: native.Job) -> Any:
    """The next piece or None, after the warnings that have come, even with a failure."""
    try:
        return job.take()
    finally:
        for message in job.warnings():
            warn(message)


def result(start: Callable[[], native.Job], options: Options) -> Any:
    """The one piece of a job."""
    [piece] = pieces(start, Progress(options))
    return piece
