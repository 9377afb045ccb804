"""Searches and hunts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal, SupportsFloat, SupportsIndex

from . import _native
from ._arguments import (
    Path,
    Paths,
    Span,
    Time,
    flag,
    path_or_none,
    real,
    seconds,
    span,
    text_or_none,
    whole,
    whole_or_none,
)
from ._dialects import order
from ._family import LONGEST_SEARCHED, Family, Methods, Model, model_of, refuse_for_own_family
from ._finds import Candidate, Find, candidate_of, find_of
from ._matrices import is_instance
from ._progress import Settings, Shown
from ._reading import content_or_path
from ._tables import tables_of


class Search(Iterator[Find]):
    """A search or a hunt, which yields each code as it is proved.

    It works only while its next code is being asked for, and it ends when it is closed, dropped or interrupted.
    What it had yielded stays in `finds`.
    """

    def __init__(self, stream: _native.Stream, settings: Settings, q: object) -> None:
        self._stream, self._settings, self._q = stream, settings, q
        #: Every code that it has yielded.
        self.finds: list[Find] = []
        #: Whether a search met its goal, or a hunt has a code that beats the table. `None` until it runs to its end.
        self.succeeded: bool | None = None
        #: What it fell short of, and why.
        self.shortfalls: list[str] = []
        #: Codes that may be better than the finds, but whose proofs were too long.
        self.candidates: list[Candidate] = []
        #: How many codes it has scored, once it has run to its end.
        self.scored: int | None = None

    def __next__(self) -> Find:
        with self._settings:
            step = self._stream.next()
        if isinstance(step, tuple):
            self.finds.append(replace(find_of(step[0], self._q), member=step[1]))
            return self.finds[-1]
        if step is not None:
            self.succeeded, self.shortfalls, self.scored = step["succeeded"], step["shortfalls"], step["scored"]
            self.candidates = [candidate_of(listed, self._q) for listed in step["candidates"]]
        raise StopIteration

    @property
    def best(self) -> list[Find]:
        """One code of the largest distance so far, for each length and dimension in order."""
        best: dict[tuple[int, int], Find] = {}
        for find in sorted(self.finds, key=lambda find: (find.n, find.k, -find.d)):
            best.setdefault((find.n, find.k), find)
        return list(best.values())

    def run(self) -> list[Find]:
        """Goes on to the end, and returns `best`."""
        for _ in self:
            pass
        return self.best

    def close(self) -> None:
        """Stops it, and frees its folder for another search."""
        self._stream.close()

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a search cannot be pickled, but its finds can")

    def __repr__(self) -> str:
        state = {None: "not run to its end", True: "done", False: "; ".join(self.shortfalls)}[self.succeeded]
        return f"<search with {len(self.finds)} proved code{'' if len(self.finds) == 1 else 's'}: {state}>"


def search(
    family: str | Family = "group",
    q: object = None,
    n: SupportsIndex | None = None,
    k: Span | None = None,
    *,
    duality: Literal["self-dual", "self-orthogonal", "lcd"] | None = None,
    form: Literal["euclidean", "hermitian", "symplectic"] | None = None,
    quantum: bool = False,
    structure: Literal["hermitian", "additive", "css"] | None = None,
    check_weight: SupportsIndex | None = None,
    group: object = None,
    target: SupportsIndex | None = None,
    count: SupportsIndex = 1,
    out: Path | None = None,
    time_limit: Time | None = None,
    patience: Time | None = None,
    proof_limit: Time | None = None,
    strategy: str | None = None,
    model: Model | None = None,
    generations: SupportsIndex | None = None,
    block_length: SupportsIndex | None = None,
    symmetric_share: SupportsFloat | None = None,
    table: Paths = (),
    ignore_catalogue: bool = False,
    threads: SupportsIndex | None = None,
    seed: SupportsIndex = 0,
    memory: SupportsIndex | None = None,
    progress: Shown = None,
) -> Search:
    """Searches a family for codes that reach a target distance.

    The search climbs, and yields each code that is better than the earlier ones of its dimension or reaches the
    target. `run` waits for the end and returns the best.

    family: toric, polygon, quasi-twisted, quasi-cyclic, group, cyclic, constacyclic, bch, reed-muller, hermitian,
        elliptic, or two-block for sparse quantum codes. Or a `Family` of your own, which has its own q, n and k.
    q: the field, or the dimension of a qudit. Quantum codes are on qubits without it.
    n: the length, unless the family fixes it.
    k: the dimension, or a range of them. The default is every k from 3 to n - 3.
    duality: draw only codes that lie so against their duals, under `form`, which is euclidean by default.
    quantum: search for stabiliser codes [[n, k, d]].
    structure: only stabilisers that are linear over GF(q^2), any additive ones, or CSS ones. The default is the
        first two.
    check_weight: for two-block codes, the weight of every check. The default is 6.
    group: for the family `group`, only this group. It is a permutation group of Sage, or a text or a file with
        generators as GAP, Magma or Sage prints them.
    target: the default is to beat the table, and for toric and polygon codes to reach the published best.
    count: go on until so many codes that are proved inequivalent reach the target.
    ignore_catalogue: say that a code beats the table even if the catalogue that ships with Champion has it already.
    out: a folder that keeps the results, and from which the same call resumes.
    time_limit: stop so many seconds after the first code is asked for.
    patience: give up a dimension after so many seconds of work without a better code. The default is two minutes,
        five seconds in a sweep of dimensions, and never with a time limit.
    proof_limit: leave a code as a candidate if its proof needs more seconds on one thread.
    model: a trained model's folder, or a function that predicts distances. That gets a NumPy array of generator
        matrices, as in `Dataset.generators`, and gives a number for each. It steers the search, and proves nothing.

    The other options are those of `distance`, and the flags of the command `champion search`.

    >>> search("toric", q=5, k=7, target=7).run()[0].d
    7
    >>> print(search(quantum=True, n=17, k=9, target=4).run()[0])  # doctest: +ELLIPSIS
    [[17,9,4]] stabiliser code, pure, proved, matches 4: ...
    """
    settings = Settings(time_limit, threads, seed, memory, progress)
    request = {
        "target": whole_or_none("target", target),
        "count": whole("count", count),
        "out": path_or_none("out", out),
        "strategy": text_or_none("strategy", strategy),
        "model": model_of(model),
        "generations": whole_or_none("generations", generations),
        "patience": seconds("patience", patience),
        "proof_limit": seconds("proof_limit", proof_limit),
        "tables": tables_of(table, ignore_catalogue),
    }
    if not isinstance(family, str):
        methods = Methods(family)
        refuse_for_own_family(q=q, n=n, k=k, duality=duality, form=form, quantum=quantum, structure=structure)
        refuse_for_own_family(
            check_weight=check_weight, group=group, block_length=block_length, symmetric_share=symmetric_share
        )
        return Search(_native.search_own(methods, request, settings), settings, methods.q)

    quantum = flag("quantum", quantum) or family.replace("_", "-") == "two-block"
    if duality is not None and quantum:
        raise ValueError("duality is for linear codes, and these are quantum ones")
    if form is not None and duality is None:
        raise ValueError("form needs a duality")
    if is_instance(group, "sage.groups.perm_gps.permgroup", "PermutationGroup_generic"):
        group, degree = _generators_and_degree(group)
        n = degree * (2 if form == "symplectic" else 1) if n is None else n
    named = {
        "group": None if group is None else content_or_path(group),
        "family": family,
        **_alphabet(q, quantum, structure),
        "duality": text_or_none("duality", duality),
        "form": text_or_none("form", form),
        "check_weight": whole_or_none("check_weight", check_weight),
        "n": whole_or_none("n", n, most=LONGEST_SEARCHED),
        "k": span("k", k, 0 if quantum else 1),
        "block_length": whole_or_none("block_length", block_length),
        "symmetric_share": real("symmetric_share", symmetric_share),
    }
    return Search(_native.search(named, request, settings), settings, q)


def _alphabet(q: object, quantum: bool, structure: Literal["hermitian", "additive", "css"] | None) -> dict[str, object]:
    if structure is not None and not quantum:
        raise ValueError("structure needs quantum=True")
    if q is None and not quantum:
        raise TypeError("linear codes need a field, so give its order as q")
    return {"q": 2 if q is None else order(q), "quantum": quantum, "structure": text_or_none("structure", structure)}


def _generators_and_degree(group: Any) -> tuple[str, int]:
    """Sage prints a named group without its generators."""
    if list(group.domain()) != list(range(1, group.degree() + 1)):
        raise ValueError("the group must act on the points 1 to n")
    return str(list(group.gens())), int(group.degree())


def hunt(
    q: object = None,
    n: Span | None = None,
    *,
    quantum: bool = False,
    structure: Literal["hermitian", "additive", "css"] | None = None,
    least_gain: SupportsIndex = 0,
    steering: bool = True,
    ignore_catalogue: bool = False,
    out: Path | None = None,
    time_limit: Time | None = None,
    patience: Time | None = None,
    proof_limit: Time | None = None,
    table: Paths = (),
    threads: SupportsIndex | None = None,
    seed: SupportsIndex = 0,
    memory: SupportsIndex | None = None,
    progress: Shown = None,
) -> Search:
    """Looks for codes that beat the table and the catalogue, in whichever cells of a field promise most.

    n: only this length, or a range of them. The default is every length in the table. Where the table has none of
        them, the hunt yields codes that are better than those of `best`, by default up to length 100.
    quantum: hunt in the table of qubit codes. Our copy is model-transcribed, and others are hunting in it too.
    least_gain: in a quantum hunt, look only for codes that would improve at least this many cells.
    steering: let the networks that were trained on earlier hunts choose where to look for linear codes.
    ignore_catalogue: count a code that beats the table even if the catalogue that ships with Champion has it already.
    out: a folder that keeps the results, and from which the same call resumes. Its earlier codes are yielded first.
    patience: end after so many seconds of work without a record. The default is ten minutes, and never with
        a time limit.

    The other options are those of `search`.

    >>> with hunt(q=5, n=range(30, 50), ignore_catalogue=True) as hunting:
    ...     next(find for find in hunting if find.status == "beats").provenance
    'proved'
    """
    settings = Settings(time_limit, threads, seed, memory, progress)
    request = {
        **_alphabet(q, flag("quantum", quantum), structure),
        "n": span("n", n),
        "steering": flag("steering", steering),
        "least_gain": whole("least_gain", least_gain, 0),
        "out": path_or_none("out", out),
        "patience": seconds("patience", patience),
        "proof_limit": seconds("proof_limit", proof_limit),
        "tables": tables_of(table, ignore_catalogue),
    }
    return Search(_native.hunt(request, settings), settings, q)
