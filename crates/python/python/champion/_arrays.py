"""The entries of NumPy's and SciPy's arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._dialects import is_galois_field, of_galois_array
from ._entries import MANY, Entries, number, of_objects, place

#: A larger array with few non-zero entries is read as a sparse one, which has no limit on its zeros.
_LARGE, _LARGEST, _SPARSE_SHARE = 2**22, 2**30, 1 / 32


def _shape(shape: tuple[int, ...]) -> tuple[int, int]:
    if len(shape) != 2:
        hint = MANY if len(shape) == 3 else ""
        raise ValueError(f"a matrix has two dimensions, and this array has the shape {shape}{hint}")
    _native.Notation.check_sides(*shape)
    return shape[0], shape[1]


def _integers(values: NDArray[Any], place_of: Callable[[int], tuple[int, int]]) -> NDArray[np.int64]:
    kind = values.dtype.kind
    if kind not in "biufc":
        raise TypeError(f"the entries are of type {values.dtype}, and not numbers")
    if kind in "bi" or (kind == "u" and values.dtype.itemsize < 8):
        return values.astype(np.int64, copy=False)
    with np.errstate(invalid="ignore"):
        integers: NDArray[np.int64] = values.real.astype(np.int64)
        is_doubtful = (integers != values) | (integers == 2**63 - 1) | (integers == -(2**63))
    if is_doubtful.any():
        for at in np.flatnonzero(is_doubtful):
            number(values.flat[at].item(), *place_of(int(at)))
    return integers


def of_dense(matrix: Any) -> Entries:
    values = np.asarray(matrix)
    shape = _shape(values.shape)
    dialect = None
    if type(matrix) is not np.ndarray:
        dialect = of_galois_array(matrix)
        if np.ma.is_masked(matrix):
            raise ValueError(f"{place(*np.argwhere(matrix.mask)[0])} is masked")
    is_large = _LARGE < values.size <= _LARGEST and values.dtype.kind in "biuf"
    if is_large and np.count_nonzero(values) < _SPARSE_SHARE * values.size:
        rows, columns = np.nonzero(values)
        return _listed(shape, rows, columns, values[rows, columns])._replace(dialect=dialect)
    _native.Notation.check_shape(*shape)
    if values.dtype.kind == "O" and dialect is None:
        return of_objects(list(values.flat), shape, "numpy")
    if values.dtype.kind == "b":
        values = values.astype(np.uint8)
    elif values.dtype.char != "B":
        values = _integers(values, lambda at: divmod(at, shape[1]))
    return Entries(shape, values.tobytes(), "numpy", dialect)


def of_sparse(matrix: Any) -> Entries:
    shape = _shape(matrix.shape)
    listed = matrix.tocoo(copy=True)
    listed.sum_duplicates()
    return _listed(shape, listed.row, listed.col, listed.data)


def _listed(shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]) -> Entries:
    integers = _integers(values, lambda at: (rows[at], columns[at]))
    triples = np.column_stack([rows.astype(np.int64), columns.astype(np.int64), integers])
    return Entries(shape, triples.tobytes(), "numpy", is_sparse=True)


def of_rows(rows: list[Any]) -> Entries | None:
    """Rows that are all plain arrays, or all arrays of one galois field, are read at once."""
    kind = type(rows[0])
    if (kind is np.ndarray or is_galois_field(kind)) and all(type(it) is kind and it.ndim == 1 for it in rows):
        return of_dense(np.array(rows).view(kind))
    return None
