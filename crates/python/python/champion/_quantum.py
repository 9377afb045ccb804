"""Quantum codes."""

import os
from dataclasses import replace
from typing import Any, Literal

from . import _native
from ._arguments import naming
from ._code import Code
from ._entries import Entries
from ._matrices import entries_of, is_instance
from ._reading import read_as

_TEXTS = (str, bytes, os.PathLike)


def css_code(x_checks: object, z_checks: object = None, q: object = None) -> Code:
    """The CSS code with these X checks and Z checks, each of which must commute with all of the other's.

    Each is a matrix as `Code` takes them, or a text or a file. Bare numbers are over GF(2) unless `q` says otherwise.
    One argument alone is a CSS code of qLDPC, or a text or a file with both sides, such as the qLDPC challenge's JSON.

    A witness is a vector of n entries, and the result's `side` says whether it stands for X or for Z.

    >>> import champion
    >>> hamming = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
    >>> steane = champion.distance(css_code(hamming, hamming))
    >>> steane, steane.x.d, steane.z.d
    (<[[7,1,3]] CSS code: d = 3, proved>, 3, 3)
    """
    if z_checks is None:
        if is_instance(x_checks, "qldpc.codes", "CSSCode"):
            code: Any = x_checks
            return css_code(code.matrix_x, code.matrix_z, q)
        if not isinstance(x_checks, _TEXTS):
            raise TypeError("a CSS code needs its Z checks too")
        return _only(read_as(x_checks, "css", q, {}))
    sides = {"x_checks": x_checks, "z_checks": z_checks}
    for name, side in sides.items():
        with naming(name):
            sides[name] = side if isinstance(side, _TEXTS) else _entries(side)
    if q is None:
        q = next((side.dialect.field for side in sides.values() if isinstance(side, Entries) and side.dialect), None)
    codes = []
    for name, side in sides.items():
        with naming(name):
            if isinstance(side, Entries):
                codes.append(Code(side, 2 if q is None else q))
            else:
                codes.append(_only(read_as(side, "checks", q, {})))
    x, z = codes
    return Code._of(_native.Code.css(x._compiled, z._compiled))._speaking(x._dialect)


def _entries(checks: object) -> Entries:
    entries = entries_of(checks)
    if entries.is_parity_check is False:
        raise TypeError("this is a linear code; give the matrix of the checks that you mean")
    return entries


def stabiliser_code(generators: object) -> Code:
    """The stabiliser code on qubits with these generators, which must commute. `stabilizer_code` is the same.

    They are a list of strings such as "XZZXI" or of Stim's Pauli strings, a binary matrix [X | Z], a text or a file
    of either, or a code of qLDPC. Signs do not change the distance, and are dropped. Witnesses come in the same form.

    >>> import champion
    >>> bounds = champion.distance(stabiliser_code(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]))
    >>> bounds, bounds.witness.count("I")
    (<[[5,1,3]] stabiliser code: d = 3, proved>, 2)
    """
    if is_instance(generators, "qldpc.codes", "QuditCode"):
        code: Any = generators
        generators = code.matrix
    form = _form_of_paulis(generators)
    if form is not None and isinstance(generators, (list, tuple)):
        for index, generator in enumerate(generators):
            if _form_of_paulis([generator]) is None:
                raise TypeError(f"generator {index} is not a Pauli string, as the first is")
            if getattr(generator, "sign", 1).imag:
                raise ValueError(f"generator {index} has the phase i, so it is no stabiliser")
        generators = "\n".join(map(str, generators)).encode()
    if isinstance(generators, _TEXTS):
        read = _only(read_as(generators, "stabilisers", None, {}))
        return read._speaking(replace(read._dialect, operators=form or "text"))
    entries = _entries(generators)
    matrix = Code(entries, None if entries.dialect else 2)
    return Code._of(_native.Code.stabiliser(matrix._compiled))._speaking(replace(matrix._dialect, operators="rows"))


def _form_of_paulis(generators: object) -> Literal["text", "stim"] | None:
    if not (isinstance(generators, (list, tuple)) and generators):
        return None
    if isinstance(generators[0], str):
        return "text" if set(generators[0]) & set("IXYZ_") else None
    return "stim" if is_instance(generators[0], "stim", "PauliString") else None


def _only(codes: list[Code]) -> Code:
    if len(codes) > 1:
        raise ValueError(f"the text holds {len(codes)} codes; give one at a time")
    return codes[0]


def quantum_code_of(source: object) -> Code | None:
    """The code of an object that can only be a quantum one."""
    if is_instance(source, "qldpc.codes", "CSSCode"):
        return css_code(source)
    if is_instance(source, "qldpc.codes", "QuditCode") or _form_of_paulis(source):
        return stabiliser_code(source)
    return None
