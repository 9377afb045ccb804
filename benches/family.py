"""Codes screened a second in families that are written in Python, beside what their own methods allow.

python benches/family.py [SECONDS]
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import champion


class DoubleCirculant:
    """[I | A] for a circulant A. `build` makes A from its first row."""

    def __init__(self, q: int, k: int, build: Callable[[list[int]], Any]) -> None:
        self.q, self.n, self.k, self.generator = q, 2 * k, k, build

    def sample(self, rng: np.random.Generator) -> list[int]:
        return list(rng.integers(self.q, size=self.k).tolist())

    def mutate(self, row: list[int], rng: np.random.Generator) -> list[int]:
        at, step = divmod(int(rng.random() * self.k * (self.q - 1)), self.q - 1)
        row[at] = (row[at] + step + 1) % self.q
        return row


def by_rolling(row: list[int]) -> Any:
    return np.hstack([np.eye(len(row), dtype=int), [np.roll(row, i) for i in range(len(row))]])


def by_lists(row: list[int]) -> Any:
    k = len(row)
    return [[int(i == j) for j in range(k)] + [row[j - i] for j in range(k)] for i in range(k)]


def by_indexing(row: list[int]) -> Any:
    places = np.arange(len(row))
    return np.hstack([np.eye(len(row), dtype=int), np.array(row)[places - places[:, None]]])


def calls_a_second(function: Callable[[], object], seconds: float) -> float:
    calls, started = 0, time.perf_counter()
    while (elapsed := time.perf_counter() - started) < seconds:
        function()
        calls += 1
    return calls / elapsed


def compare(family: DoubleCirculant, target: int, seconds: float) -> None:
    row = family.sample(np.random.default_rng(0))
    allowed, shares = calls_a_second(lambda: family.generator(row), seconds), []
    for strategy in ("refutation", "random"):
        search = champion.search(family, target=target, strategy=strategy, time_limit=seconds)
        started = time.perf_counter()
        search.run()
        shares.append(f"{strategy} {(search.scored or 0) / (time.perf_counter() - started) / allowed:.0%}")
    print(f"[{family.n},{family.k}] over GF({family.q}) {family.generator.__name__}: {allowed:.0f} a second;", *shares)


if __name__ == "__main__":
    # No code of these families is known to reach the targets, so the searches run to their time limits.
    for q, k, target in [(3, 14, 10), (5, 13, 11), (2, 32, 13)]:
        for build in (by_rolling, by_lists, by_indexing):
            compare(DoubleCirculant(q, k, build), target, float(sys.argv[1]) if sys.argv[1:] else 2)
