"""The options that every long call takes, and the line that shows its progress."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from ._arguments import seconds, type_name, whole, whole_or_none

_MOST_THREADS = 4096
_BAR_WIDTH = 20
_NOTEBOOK_WIDTH = 120


@dataclass(frozen=True)
class Progress:
    """How far a long call has come. A function given as `progress` gets one about five times a second.

    >>> print(Progress("14 <= d <= 18, about 12 s left", done=0.25, elapsed=4.0))
    4 s [=====               ] 25% 14 <= d <= 18, about 12 s left
    """

    #: The state of the work, in words.
    text: str
    #: The share of the current proof that is done, from 0 to 1, if a proof is running.
    done: float | None
    #: The seconds since the work began.
    elapsed: float

    def __str__(self) -> str:
        bar = ""
        if self.done is not None:
            bar = f" [{'=' * int(self.done * _BAR_WIDTH):{_BAR_WIDTH}}] {int(100 * self.done)}%"
        return f"{self.elapsed:.0f} s{bar} {self.text}".rstrip()


Shown: TypeAlias = bool | Callable[[Progress], object] | None


def _is_watched() -> bool:
    """Whether standard error is a terminal, or the cell of a notebook."""
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return hasattr(sys.stderr, "isatty") and not sys.stderr.closed and sys.stderr.isatty()


class Settings:
    """What the compiled module reads. As a context, it wipes the line of progress at the end."""

    __slots__ = ("_progress", "_width", "memory", "seed", "threads", "time_limit")

    def __init__(self, time_limit: object, threads: object, seed: object, memory: object, progress: Shown) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False or a function, not {type_name(progress)}")
        self.time_limit = seconds("time_limit", time_limit)
        self.threads = whole_or_none("threads", threads, most=_MOST_THREADS)
        self.seed = whole("seed", seed, 0, 2**64 - 1)
        self.memory = whole_or_none("memory", memory)
        self._progress = progress
        self._width = 0

    def observer(self, text: str, done: float | None, elapsed: float) -> None:
        if self._progress is None:
            self._progress = _is_watched()
        if callable(self._progress):
            self._progress(Progress(text, done, elapsed))
        elif self._progress:
            import shutil

            # A line that wraps cannot be written over.
            columns = shutil.get_terminal_size((_NOTEBOOK_WIDTH, 0)).columns
            line = str(Progress(text, done, elapsed))[: columns - 1]
            self._write(f"\r{line:{self._width}}")
            self._width = len(line)

    def __enter__(self) -> "Settings":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            self._write(f"\r{'':{self._width}}\r")
            self._width = 0

    def _write(self, text: str) -> None:
        try:
            print(text, end="", file=sys.stderr, flush=True)
        except (OSError, ValueError):
            # A closed terminal is no reason to lose a proof.
            self._progress = False
