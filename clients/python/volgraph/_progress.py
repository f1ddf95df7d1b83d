"""A job's progress, on one line that rewrites itself."""

from __future__ import annotations

import sys
from contextlib import contextmanager
from typing import Callable, Iterator, Union

Listener = Callable[[float, str], None]
Progress = Union[bool, Listener, None]

_WIDTH = 24


@contextmanager
def listening(progress: Progress, title: str) -> Iterator[Listener]:
    """Left to itself, the bar shows in a terminal or a notebook, and not in a log."""
    if callable(progress):
        yield progress
        return
    is_shown = progress if progress is not None else "ipykernel" in sys.modules or sys.stderr.isatty()
    longest = 0

    def show(share: float, waiting: str) -> None:
        nonlocal longest
        if is_shown:
            line = f"{title} [{'#' * round(_WIDTH * share):<{_WIDTH}}] {share:.0%} {waiting}"
            longest = max(longest, len(line))
            print(f"\r{line:<{longest}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if longest:
            print(f"\r{'':<{longest}}\r", end="", file=sys.stderr, flush=True)
