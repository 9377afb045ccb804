"""The codes of a search, a hunt or the catalogue, and their export."""

import json
import os
import pathlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, SupportsIndex

from . import _native
from ._arguments import Path, Paths, flag, path, path_or_none, text, whole_or_none
from ._code import Code
from ._dialects import order, paulis
from ._progress import Settings
from ._reading import content_or_path
from ._sources import code_of, codes_of
from ._tables import tables_of


@dataclass(frozen=True, repr=False)
class Find:
    """A code with a certificate of its exact minimum distance. It serves wherever a code is wanted."""

    q: int
    n: int
    k: int
    d: int
    #: How it stands against the table, the known claims and Champion's catalogue. Confirm `beats` on the live table.
    status: Literal["beats", "matches", "below", "unlisted"]
    #: The distance that it is judged against, or `None` outside the table.
    best_known: int | None
    #: How it is built, in a few words.
    construction: str
    #: The same in full, as the command prints it with `--json`.
    recipe: dict[str, Any] = field(hash=False)
    #: `proved` in this run, `bundled` with Champion, or only `read` from a file, which `verify` can confirm.
    provenance: Literal["proved", "bundled", "read"]
    #: The programs that have confirmed the distance. Those that a file only names are not among them.
    confirmed_by: tuple[str, ...]
    code: Code = field(compare=False)
    #: Whether a quantum code is proved to have no stabiliser lighter than d. `None` for a linear code.
    pure: bool | None
    #: The generators of a code on qubits, as Pauli strings. `None` for any other code.
    stabilisers: tuple[str, ...] | None
    _witness: bytes
    _entry: _native.Entry = field(compare=False)
    #: In a search of a family of your own, the member that gave the code. A folder keeps only the code.
    member: Any = field(default=None, compare=False)

    @property
    def witness(self) -> Any:
        """A codeword of weight d, or a logical operator: a Pauli string on qubits, and (x | z) on qudits."""
        if self.stabilisers is not None:
            return paulis((self._witness, None))
        return self.code._dialect.word((self._witness, None))

    @property
    def generator(self) -> Any:
        """The generator matrix in reduced echelon form."""
        return self.code.generator

    @property
    def certificate(self) -> str:
        """A record of the proof as one line of JSON, for `verify` and the command `champion-check`."""
        return self._entry.certificate()

    def __str__(self) -> str:
        word = "read from a file" if self.provenance == "read" else "proved"
        standing = self.status if self.best_known is None else f"{self.status} {self.best_known}"
        name = self.code._named(self.k, self.d) + (", pure" if self.pure else "")
        return f"{name}, {word}, {standing}: {self.construction}"

    def __repr__(self) -> str:
        return f"<{self}>"


def find_of(listed: tuple[_native.Entry, _native.Code, str], q: object) -> Find:
    entry, compiled, description = listed
    facts = json.loads(description)
    return Find(
        **{name: facts[name] for name in ("q", "n", "k", "d", "status", "best_known", "provenance")},
        construction=facts["description"],
        recipe=facts["construction"],
        confirmed_by=tuple(facts["confirmed_by"]),
        code=Code._of(compiled, q),
        pure=facts.get("pure"),
        stabilisers=tuple(facts["stabilisers"]) if "stabilisers" in facts and facts["q"] == 2 else None,
        _witness=bytes(facts["witness"]),
        _entry=entry,
    )


@dataclass(frozen=True, repr=False)
class Candidate:
    """A code that a search could not rule out, and whose distance is not proved. It has no `d` and no status."""

    q: int
    n: int
    k: int
    #: What is proved: `lower <= d <= upper`.
    lower: int
    upper: int
    #: The predicted time of its proof on one thread.
    proof_seconds: float
    construction: str
    recipe: dict[str, Any] = field(hash=False)
    code: Code = field(compare=False)

    def __str__(self) -> str:
        return f"{self.code._named(self.k)}, {self.lower} <= d <= {self.upper}, not proved: {self.construction}"

    def __repr__(self) -> str:
        return f"<{self}>"


def candidate_of(listed: tuple[_native.Code, str], q: object) -> Candidate:
    compiled, description = listed
    facts = json.loads(description)
    return Candidate(
        **{name: facts[name] for name in ("q", "n", "k", "lower", "upper", "proof_seconds")},
        construction=facts["description"],
        recipe=facts["construction"],
        code=Code._of(compiled, q),
    )


def records(
    q: object = None,
    n: SupportsIndex | None = None,
    k: SupportsIndex | None = None,
    *,
    quantum: bool = False,
    source: Path | None = None,
    table: Paths = (),
    ignore_catalogue: bool = False,
) -> list[Find]:
    """The codes that ship with Champion and beat the table, or those of them with this field, length or dimension.

    With `quantum` they are the qubit codes. Our copy of their table is model-transcribed, and others are
    hunting in it too.
    `source` lists the folder of a search or a hunt instead, or the file of a catalogue.

    >>> {(find.q, find.provenance) for find in records(q=5)}
    {(5, 'bundled')}
    """
    dimension = whole_or_none("k", k, 0 if flag("quantum", quantum) else 1)
    selection = None if q is None else order(q), whole_or_none("n", n), dimension, bool(quantum)
    listed = _native.records(selection, path_or_none("source", source), tables_of(table, ignore_catalogue))
    return [find_of(one, q) for one in listed]


def export(
    codes: object,
    format: Literal["magma", "gap", "sage", "plain", "stim", "npz", "mtx", "challenge", "submission"] = "magma",
    *,
    q: object = None,
    parity_check: bool = False,
    out: Path | None = None,
    force: bool = False,
    table: Paths = (),
    ignore_catalogue: bool = False,
) -> str:
    """A script that rebuilds a code, or each of a list, in Magma, GAP or Sage. `out` also writes it to a file.

    A file that is not an earlier export is replaced only with `force`, and a file that is being read never is.

    The script of a `Find` has its construction, its witness and how it stands. Elements are written as powers of
    the Conway generator, whatever modulus they came in. The format `submission` writes the folder `out` for the
    table's maintainer, and returns its name. It takes finds, codes, results of `distance` and certificates, proves
    what is not proved yet, and keeps those that beat the table.

    The formats `stim`, `npz`, `mtx` and `challenge` hold the checks of one stabiliser code. With `out` they write
    a file, or a new folder of files if the name has no extension, and return that name.

    >>> print(export([[1, 1, 1]], "gap", q=2))  # doctest: +ELLIPSIS
    # Written by Champion:
    #   A [3,1] code over GF(2), from Python.
    ...GeneratorMatCode...
    """
    name, tables = text("format", format), tables_of(table, ignore_catalogue)
    items = _items(codes)
    entries = [item._entry for item in items or [codes] if isinstance(item, Find)]
    are_finds = len(entries) == len(items or [codes])
    if name == "submission":
        folder, offers = path("out", out), [_offer(item, q, parity_check) for item in items or [codes]]
        with Settings(None, None, 0, None, None) as settings:
            _native.write_submission(offers, folder, tables, settings)
        return folder
    # This checks `q` and `parity_check` against finds too.
    linear = codes_of(items, q, parity_check) if items else [code_of(codes, q, parity_check)]
    sources = [content_or_path(it) for it in items or [codes] if isinstance(it, (str, os.PathLike))]
    inputs = [*tables[0], *(source for source in sources if isinstance(source, str))]
    file = path_or_none("out", out), flag("force", force), inputs
    if are_finds:
        return _native.export_finds(entries, name, file, tables)
    return _native.export_codes([code._compiled for code in linear], name, file)


def _offer(item: object, q: object, parity_check: bool) -> _native.Entry | _native.Code | bytes:
    if isinstance(item, Find):
        return item._entry
    if isinstance(item, Mapping):
        item = json.dumps(dict(item))
    if isinstance(item, (str, os.PathLike)):
        source = content_or_path(item)
        content = pathlib.Path(source).read_bytes() if isinstance(source, str) else source
        if _native.holds_certificates(content):
            return content
    return code_of(item, q, parity_check)._compiled


def _items(codes: object) -> list[object] | None:
    """The codes of a list or an iterator, or `None` if this is one code, such as a list of rows."""
    if not isinstance(codes, (list, tuple, Iterator)):
        return None
    items = list(codes)
    if not items:
        raise ValueError("there is no code to export")
    first = items[0]
    if isinstance(first, (list, tuple)):
        return items if first and isinstance(first[0], (list, tuple)) else None
    is_row = getattr(first, "ndim", None) == 1 or hasattr(first, "hamming_weight")
    return None if is_row else items
