"""The matrix of whatever a caller holds."""

import sys
from array import array
from collections.abc import Mapping, Sequence, Sized
from itertools import chain
from typing import Any

from . import _native
from ._arguments import type_name
from ._dialects import is_sage, of_sage, sage_digits
from ._entries import MANY, Entries, number, of_objects


def is_instance(value: object, module: str, *classes: str) -> bool:
    """Whether it is of one of these classes. Nobody holds one of a module that has not been imported."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in classes))


def entries_of(source: Any) -> Entries:
    if isinstance(source, (list, tuple)):
        return _of_rows(source)
    if is_sage(source):
        return _of_sage(source)
    if is_instance(source, "qldpc.codes", "ClassicalCode"):
        return entries_of(source.matrix)._replace(is_parity_check=True)
    if is_instance(source, "galois", "BCH", "ReedSolomon"):
        return entries_of(source.G)._replace(is_parity_check=False)
    # NumPy is imported late, so that the commands start without it.
    from . import _arrays

    if hasattr(source, "tocoo"):
        return _arrays.of_sparse(source)
    if hasattr(source, "__array__"):
        return _arrays.of_dense(source)
    raise TypeError(f"expected a matrix or a linear code, not {type_name(source)}")


def _of_rows(rows: Sequence[Any]) -> Entries:
    if not rows:
        raise ValueError("the matrix has no rows, so its length is unknown")
    is_plain = set(map(type, rows)) <= {list, tuple}
    if not is_plain:
        for index, row in enumerate(rows):
            _check_row(row, index)
    shape = len(rows), len(rows[0])
    if len(set(map(len, rows))) > 1:
        index = next(index for index, row in enumerate(rows) if len(row) != shape[1])
        raise ValueError(f"row {index} has {len(rows[index])} entries, but row 0 has {shape[1]}")
    _native.Notation.check_shape(*shape)
    if not is_plain:
        from . import _arrays

        if (stacked := _arrays.of_rows(list(rows))) is not None:
            return stacked
    if (packed := _native.plain_bytes(rows)) is not None:
        return Entries(shape, packed, "list")
    return of_objects(list(chain.from_iterable(rows)), shape, "list")


def _check_row(row: Any, index: int) -> None:
    if isinstance(row, (str, bytes, Mapping, set, frozenset)):
        hint = "; `read` takes a text" if isinstance(row, str) else ""
    elif getattr(row, "ndim", 1) == 0 or isinstance(row, (int, float)):
        hint = "; a matrix of one row is written [[1, 1, 1]]"
    elif not isinstance(row, Sized) or getattr(row, "ndim", 1) > 1:
        hint = MANY
    else:
        return
    raise TypeError(f"row {index} is of type {type_name(row)}, and not a sequence of entries{hint}")


def _of_sage(source: Any) -> Entries:
    if hasattr(source, "generator_matrix"):
        if hasattr(source, "metric") and source.metric() != "Hamming":
            raise ValueError(f"this code has the {source.metric()} metric, and Champion only Hamming's")
        return _of_sage(source.generator_matrix())._replace(is_parity_check=False)
    if hasattr(source, "basis_matrix"):
        return _of_sage(source.basis_matrix())._replace(is_parity_check=False)
    if not is_instance(source, "sage.structure.element", "Matrix"):
        raise TypeError(f"expected a matrix or a linear code, not Sage's {type_name(source)}")
    shape = int(source.nrows()), int(source.ncols())
    (_native.Notation.check_sides if source.is_sparse() else _native.Notation.check_shape)(*shape)
    dialect = of_sage(source.base_ring())
    digits = None if dialect is None else sage_digits(dialect.field)
    if source.is_sparse():
        triples = array("q")
        for (row, column), value in source.dict().items():
            triples.extend((row, column, number(value, row, column) if digits is None else digits[value]))
        return Entries(shape, triples.tobytes(), "sage", dialect, is_sparse=True)
    if digits is None:
        return of_objects(source.list(), shape, "sage")
    return Entries(shape, bytes(map(digits.__getitem__, source.list())), "sage", dialect)
