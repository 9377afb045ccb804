"""Codes that are labelled with their distances, to learn from."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex

from . import _native
from ._arguments import Path, Span, Time, path, path_or_none, real, seconds, span, whole, whole_or_none
from ._dialects import order
from ._family import LONGEST_SEARCHED, Family, Methods, refuse_for_own_family
from ._progress import Settings, Shown

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MOST_COPIES = 2**24


class Dataset:
    """Codes of one field and length, with bounds on their distances. `dataset` and `read_dataset` make one.

    Its arrays have one entry for each code. Split it before you balance it, or copies fall on both sides.
    """

    def __init__(self, rows: _native.Rows, members: list[Any] | None = None) -> None:
        import numpy as np

        self._rows, self._members = rows, members
        labels = np.array(rows.labels(), dtype=np.uint64).reshape(-1, 4).T
        #: The dimensions k.
        self.dimensions: NDArray[np.int64] = labels[0].astype(np.int64)
        #: No codeword is lighter.
        self.lower: NDArray[np.int64] = labels[1].astype(np.int64)
        #: The weight of some codeword.
        self.upper: NDArray[np.int64] = labels[2].astype(np.int64)
        #: Codes that are known to be equivalent share a number.
        self.classes: NDArray[np.uint64] = labels[3]

    @property
    def distances(self) -> "NDArray[np.int64]":
        """The minimum distances. If a proof ran out of its budget this raises `ValueError`: see `proved`."""
        if unsettled := int((self.lower != self.upper).sum()):
            raise ValueError(f"{unsettled} of these codes have only bounds; use lower and upper, or proved()")
        return self.upper

    @cached_property
    def generators(self) -> "NDArray[np.uint8]":
        """The generator matrices in reduced echelon form, with zero rows below those of a smaller dimension.

        Entries are numbers in the Conway basis, as a `model` of `search` gets them.
        """
        import numpy as np

        shape, entries = self._rows.generators()
        return np.frombuffer(bytearray(entries), np.uint8).reshape(shape)

    @property
    def members(self) -> list[Any] | None:
        """For a family of your own, the member that gave each code."""
        return None if self._members is None else [self._members[place] for place in self._rows.places()]

    def proved(self) -> "Dataset":
        """The codes whose distance is settled."""
        return Dataset(self._rows.proved(), self._members)

    def split(self, test: SupportsFloat = 0.1, *, seed: SupportsIndex = 0) -> tuple["Dataset", "Dataset"]:
        """A part to train on, and one with this share of each distance to test on. No class is on both sides."""
        share = real("test", test)
        if share is None or share > 1:
            raise ValueError(f"test is {share}, and must be from 0 to 1")
        train, held_out = self._rows.split(share, whole("seed", seed, 0, 2**64 - 1))
        return Dataset(train, self._members), Dataset(held_out, self._members)

    def balanced(self, size: Span | None = None, *, seed: SupportsIndex = 0) -> "Dataset":
        """A shuffled sample with `size` codes of each distance, in which rare ones are repeated.

        With a range, only the distances whose numbers lie outside it are resampled. The default is the mean number.
        """
        mean = -(-len(self) // max(1, len(set(self.upper.tolist()))))
        fewest, most = span("size", size) or (mean, mean)
        rows = self._rows.balanced(whole("size", fewest, 0, _MOST_COPIES), most, whole("seed", seed, 0, 2**64 - 1))
        return Dataset(rows, self._members)

    def save(self, out: Path) -> None:
        """Writes a new file that `champion train` takes. That command splits and balances for itself."""
        self._rows.save(path("out", out))

    def __len__(self) -> int:
        return len(self.upper)

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a dataset cannot be pickled, but its arrays can, and `save` writes it")

    def __repr__(self) -> str:
        return f"<dataset of {len(self)} codes, {int((self.lower == self.upper).sum())} with a settled distance>"


def dataset(
    family: str | Family,
    q: object = None,
    n: SupportsIndex | None = None,
    k: Span | None = None,
    *,
    count: SupportsIndex = 1000,
    budget: Time = 60,
    out: Path | None = None,
    block_length: SupportsIndex | None = None,
    time_limit: Time | None = None,
    threads: SupportsIndex | None = None,
    seed: SupportsIndex = 0,
    memory: SupportsIndex | None = None,
    progress: Shown = None,
) -> Dataset:
    """Draws distinct random codes of a family, and proves their distances.

    family: a name as for `search`, with q, n and k, or a `Family` of your own.
    count: the codes of each dimension, or all of them where there are fewer.
    budget: the seconds of work for one proof. A harder code keeps its bounds.
    out: a file for `champion train`, which keeps the codes as they come. The same call resumes from it.

    >>> train, test = dataset("toric", q=5, k=6, count=200).split()
    >>> even = train.balanced(50)
    >>> even.generators.shape[1:], len(even) == 50 * len(set(even.distances))
    ((6, 16), True)
    """
    request = {"count": whole("count", count), "budget": seconds("budget", budget), "out": path_or_none("out", out)}
    with Settings(time_limit, threads, seed, memory, progress) as settings:
        if not isinstance(family, str):
            refuse_for_own_family(q=q, n=n, k=k, block_length=block_length)
            return Dataset(*_native.dataset_of_own(Methods(family), request, settings))
        if q is None:
            raise TypeError("linear codes need a field, so give its order as q")
        length, blocks = whole_or_none("n", n, most=LONGEST_SEARCHED), whole_or_none("block_length", block_length)
        return Dataset(_native.dataset((family, order(q), length, span("k", k), blocks), request, settings))


def read_dataset(file: Path) -> Dataset:
    """Reads a file that `dataset` or the command `champion dataset` wrote. Its labels are not proved again."""
    return Dataset(_native.read_dataset(path("file", file)))
