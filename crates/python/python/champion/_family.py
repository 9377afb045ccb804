"""A family of codes that a user has written, and a predictor of their own."""

import copy
import inspect
import reprlib
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._arguments import Path, naming, path, text, type_name, whole
from ._code import Code
from ._dialects import notation, of_field, order
from ._sources import code_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

LONGEST_SEARCHED = 2**16 - 1

Model: TypeAlias = Path | Callable[["NDArray[np.uint8]"], "ArrayLike"]


class Family(Protocol):
    """What `search` and `dataset` need of a family of linear codes. A class need not inherit from this.

    A *member* is any object that determines a code. These are optional:

    - `mutate(member, rng)` gives a member that differs a little. It gets a copy, which it may change.
    - `cross(first, second, rng)` gives one child of two members.
    - `symmetries` shorten the proofs. They are automorphisms as `Code.with_automorphisms` takes them, or a method
      that gives those of a member.
    - `name` is what a folder keeps the results under, by default the name of the class.

    All are called on the caller's thread. If they draw only from `rng`, a seed gives one result.

    >>> import champion
    >>> class Circulant:
    ...     q, n, k = 3, 12, 6
    ...     def sample(self, rng):
    ...         return rng.integers(3, size=6).tolist()
    ...     def generator(self, row):
    ...         return [[int(i == j) for j in range(6)] + row[-i:] + row[:-i] for i in range(6)]
    >>> champion.search(Circulant(), target=5).run()[0].d
    5
    """

    @property
    def q(self) -> Any:
        """The order of the field, or a field of galois or Sage."""

    @property
    def n(self) -> int:
        """The length."""

    @property
    def k(self) -> int:
        """The dimension. A member whose matrix has a lower rank is passed over."""

    def sample(self, rng: "np.random.Generator", /) -> Any:
        """A random member."""

    def generator(self, member: Any, /) -> Any:
        """The member's generator matrix, as anything that `Code` takes."""


class Methods:
    """What the compiled module reads of a family."""

    def __init__(self, family: Any) -> None:
        import numpy as np

        if isinstance(family, type):
            raise TypeError(f"family is the class {family.__name__}; give an instance, as in {family.__name__}()")
        for name in ("q", "n", "k", "sample", "generator"):
            if not hasattr(family, name):
                raise TypeError(
                    f"a family is a name or has q, n, k, sample and generator, but {type_name(family)} lacks {name}"
                )
        self.q, self.n = family.q, whole("the family's n", family.n, most=LONGEST_SEARCHED)
        self.k = whole("the family's k", family.k, most=self.n)
        self.name = text("the family's name", getattr(family, "name", type(family).__qualname__))
        field = of_field(self.q)
        self.notation = notation(order(self.q), None if field is None else field.modulus, "digits")
        self.sample, self.generator = family.sample, family.generator
        self.mutate, self.cross = getattr(family, "mutate", None), getattr(family, "cross", None)
        self._symmetries = getattr(family, "symmetries", None)
        if callable(self._symmetries) and not inspect.signature(self._symmetries).parameters:
            self._symmetries = self._symmetries()
        self._any_code = Code([[0] * self.n], self.q)
        if self._symmetries is None or callable(self._symmetries):
            self.symmetries = self._symmetries and (lambda member: self._maps(self._symmetries(member)))
        else:
            maps = self._maps(self._symmetries)
            self.symmetries = lambda _: maps
        self.random, self.deep_copy, self.array_type = np.random.default_rng, copy.deepcopy, np.ndarray
        self.plain_types = np.dtype(np.int64), np.dtype(np.uint8)

    def code_of(self, member: object, matrix: object) -> _native.Code:
        try:
            code = code_of(matrix, self.q, parity_check=False)
            if code.n != self.n:
                raise ValueError(f"it has {code.n} columns, but the family's n is {self.n}")
        except (TypeError, ValueError):
            with naming(f"the generator of {reprlib.repr(member)}"):
                raise
        return code._compiled

    def _maps(self, symmetries: Iterable[Any]) -> list[tuple[list[int], bytes]]:
        maps = []
        for index, given in enumerate(symmetries):
            with naming(f"symmetries[{index}]"):
                maps.append(self._any_code._map(list(given)))
        return maps


def refuse_for_own_family(**settings: object) -> None:
    for name, value in settings.items():
        if value is not None and value is not False:
            raise ValueError(f"{name} is for the built-in families; one of your own says itself what its codes are")


def model_of(model: Model | None) -> object:
    """A path, or a function of the shape and the bytes of some matrices."""
    if not callable(model):
        return None if model is None else path("model", model)

    def predict(shape: tuple[int, int, int], entries: bytes) -> list[float]:
        import numpy as np

        guesses = np.asarray(model(np.frombuffer(bytearray(entries), np.uint8).reshape(shape)), dtype=float)
        if guesses.shape not in ((shape[0],), (shape[0], 1)):
            raise ValueError(f"the model must give one number for each of {shape[0]} matrices, not {guesses.shape}")
        if not np.isfinite(guesses).all():
            raise ValueError("the model gave a number that is not finite")
        return list(guesses.ravel().tolist())

    return predict
