"""A matrix on its way to the compiled module, and one entry of it."""

import numbers
from array import array
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from ._arguments import shown, type_name
from ._dialects import Dialect, is_sage, of_galois_array, of_sage, sage_digits

MANY = "; for several codes at once, call `distances`"


class Entries(NamedTuple):
    shape: tuple[int, int]
    #: As `_native.Code.dense` or `_native.Code.sparse` takes them.
    packed: bytes
    kind: Literal["list", "numpy", "galois", "sage"]
    #: If the matrix knows its field.
    dialect: Dialect | None = None
    is_sparse: bool = False
    #: If it belongs to a code, which knows that.
    is_parity_check: bool | None = None


def place(row: int, column: int) -> str:
    return f"the entry [{row}, {column}]"


def number(value: Any, row: int, column: int) -> int:
    """The integer that a number of any type equals."""
    if not isinstance(value, numbers.Number) and type_name(value) not in ("bool", "bool_"):
        hint = MANY if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else ""
        raise TypeError(f"{place(row, column)} is of type {type_name(value)}, and not a number{hint}")
    try:
        integer = int(value.real if isinstance(value, complex) or type_name(value) == "complex64" else value)
    except (ValueError, TypeError, ArithmeticError):
        integer = None
    if integer is None or integer != value:
        raise ValueError(f"{place(row, column)} is {value}, which is not a whole number")
    if integer.bit_length() > 63:
        raise ValueError(f"{place(row, column)} is {shown(integer)}, which is too large")
    return integer


def _field_of(value: Any) -> Dialect | None:
    if (dialect := of_galois_array(value)) is not None:
        return dialect if value.ndim == 0 else None
    if is_sage(value) and hasattr(value, "parent") and hasattr(value.parent(), "is_field"):
        return of_sage(value.parent())
    return None


def of_objects(values: list[Any], shape: tuple[int, int], kind: Literal["list", "numpy", "sage"]) -> Entries:
    """Reads entries one by one. They are numbers, or elements of one field with some integers among them."""
    columns, fields = shape[1], [None if type(value) is int else _field_of(value) for value in values]
    dialect = next(filter(None, fields), None)
    integers = array("q")
    for at, (value, field) in enumerate(zip(values, fields, strict=True)):
        row, column = divmod(at, columns)
        if dialect is None:
            integers.append(number(value, row, column))
        elif field is None:
            integers.append(_in_prime_field(number(value, row, column), dialect, row, column))
        elif field is dialect or field.is_same_field(dialect):
            integers.append(int(value) if field.kind == "galois" else sage_digits(field.field)[value])
        else:
            raise ValueError(f"{place(row, column)} lies in {field}, but an earlier one lies in {dialect}")
    return Entries(shape, integers.tobytes(), kind, dialect)


def _in_prime_field(integer: int, dialect: Dialect, row: int, column: int) -> int:
    p = next(divisor for divisor in range(2, dialect.q + 1) if dialect.q % divisor == 0)
    if abs(integer) >= p:
        raise ValueError(
            f"{place(row, column)} is {integer}, which beside elements of {dialect} may be digits or a residue; "
            "make it an element too"
        )
    return integer % p
