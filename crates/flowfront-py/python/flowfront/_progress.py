"""How a run is timed and watched."""

from __future__ import annotations

import operator
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ._errors import UsageError

_QUIET_SECONDS = 0.2
_MOST_THREADS = 1024


class Progress(NamedTuple):
    """How far a run has come."""

    points: int
    """The points found so far."""
    share: float | None
    """The estimated share of the work that is done, where the method can tell."""
    seconds: float
    """The time since the start."""


Watcher = bool | Callable[[Progress], object]
Tick = Callable[[int, float | None], object]


class _Line:
    """One line on standard error, which terminals and notebooks both redraw."""

    def __init__(self) -> None:
        self.text = ""

    def __call__(self, progress: Progress) -> None:
        share = "" if progress.share is None else f"{progress.share:.0%}, "
        if progress.seconds >= _QUIET_SECONDS:
            self.show(f"flowfront: {share}{progress.points:,} points, {progress.seconds:.0f} s")

    def show(self, text: str) -> None:
        if text != self.text:
            print(f"\r{text:<{len(self.text)}}", end="" if text else "\r", file=sys.stderr, flush=True)
            self.text = text


@contextmanager
def watching(progress: Watcher) -> Iterator[Tick | None]:
    """What a run calls with its points and its share."""
    if not (callable(progress) or progress in (True, False, None)):
        raise UsageError(f"progress= takes True, False or a function, not {progress!r}")
    line, start = _Line(), time.monotonic()
    watcher = progress if callable(progress) else line
    try:
        yield (lambda points, share: watcher(Progress(points, share, time.monotonic() - start))) if progress else None
    finally:
        line.show("")


def checked_limits(time_limit: float | None, threads: int | None) -> tuple[float | None, int]:
    """The two as the native module takes them."""
    if time_limit is not None and not time_limit >= 0:
        raise UsageError(f"time_limit= takes seconds, zero or more, not {time_limit!r}")
    if threads is not None and not 1 <= operator.index(threads) <= _MOST_THREADS:
        raise UsageError(f"threads= takes 1 to {_MOST_THREADS}, not {threads!r}")
    return None if time_limit is None else float(time_limit), threads or 0
