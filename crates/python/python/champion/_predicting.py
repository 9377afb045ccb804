"""A model's guess at a distance."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import SupportsIndex

from . import _native
from ._arguments import Path, path_or_none
from ._progress import Settings, Shown
from ._sources import code_of, codes_of


@dataclass(frozen=True, repr=False)
class Prediction:
    """What a model expects of a minimum distance. It proves nothing, so it has no bounds and is no number."""

    q: int
    n: int
    k: int
    #: The distance that the model expects.
    expected: float

    def __str__(self) -> str:
        return f"[{self.n},{self.k}] code over GF({self.q}): predicted d = {self.expected:.2f}, not proved"

    def __repr__(self) -> str:
        return f"<{self}>"


def predict(code: object, q: object = None, *, parity_check: bool = False, model: Path | None = None) -> Prediction:
    """Predicts the minimum distance of a code.

    The default model knows toric codes over GF(7) and GF(8). `model="transformer"` is the shipped transformer,
    which reads a generator matrix of their lengths. Any other `model` is the folder of one that was trained.

    >>> import champion
    >>> guess = predict(champion.toric_code([(0, 0), (0, 1), (1, 0)], q=7))
    >>> round(guess.expected)
    30
    """
    return predictions([code_of(code, q, parity_check)], model=model)[0]


def predictions(
    codes: Iterable[object],
    q: object = None,
    *,
    parity_check: bool = False,
    model: Path | None = None,
    threads: SupportsIndex | None = None,
    progress: Shown = None,
) -> list[Prediction]:
    """`predict` for each of many codes of one field and length, in order and on all cores.

    >>> import champion
    >>> lines = [champion.toric_code([(0, b) for b in range(k)], q=7) for k in (2, 3)]
    >>> [round(guess.expected) for guess in predictions(lines)]
    [30, 24]
    """
    linear, folder = codes_of(codes, q, parity_check), path_or_none("model", model)
    with Settings(None, threads, 0, None, progress) as settings:
        guesses = _native.predict([code._compiled for code in linear], folder, settings)
    return [Prediction(code.q, code.n, *guess) for code, guess in zip(linear, guesses, strict=True)]
