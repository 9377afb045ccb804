"""Bare numbers in every container, and what is refused."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from samples import GOLAY, HAMMING_CHECKS, TETRACODE, all_words, random_matrix

import champion

TYPES = [np.int8, np.uint8, np.int16, np.uint32, np.int64, np.uint64, ">i4", np.float16, np.float32, np.float64]
TYPES += [np.longdouble, np.complex64, np.complex128, object]


@pytest.mark.parametrize(("p", "n", "k"), [(2, 14, 7), (3, 11, 5), (5, 9, 4), (7, 8, 3), (131, 5, 2)])
def test_answers_agree_with_brute_force(p, n, k):
    for seed in range(4):
        matrix = random_matrix(p, n, k, seed)
        words = all_words(matrix, p)
        weights = np.count_nonzero(words, axis=1)
        bounds = champion.distance(matrix, q=p)
        assert bounds.d == weights[weights > 0].min() == np.count_nonzero(bounds.witness)
        assert (words == bounds.witness).all(axis=1).any()
        assert champion.weight_distribution(matrix, q=p) == np.bincount(weights, minlength=n + 1).tolist()
        light = champion.light_words(matrix, q=p, max_weight=bounds.d + 1)
        multiples = {tuple(word * scale % p) for word in light for scale in range(1, p)}
        assert multiples == set(map(tuple, words[(weights > 0) & (weights <= bounds.d + 1)]))


@pytest.mark.parametrize("dtype", TYPES)
def test_arrays_of_any_type(dtype):
    assert champion.Code(np.array(TETRACODE).astype(dtype), 3) == champion.Code(TETRACODE, 3)


def test_other_containers_and_layouts():
    array, expected = np.array(GOLAY), champion.Code(GOLAY, 2)
    for same in [
        array.astype(bool),
        np.asfortranarray(array.astype(np.uint8)),
        np.repeat(array, 2, axis=1)[::-1, ::2],
        np.ma.array(array),
        list(array),
        tuple(map(tuple, GOLAY)),
        [list(row) for row in array.astype(bool)],
        [
            [kind(entry) for entry in row]
            for row, kind in zip(GOLAY, [float, Fraction, Decimal, complex] * 3, strict=True)
        ],
        [*GOLAY, GOLAY[0], [0] * 23],
    ]:
        assert champion.Code(same, 2) == expected


@pytest.mark.parametrize("last", [0, True, 255, 256, -1, 2**40, np.int8(7)])
def test_plain_integers_read_as_floats_do(last):
    rows = [list(range(256)), [False, True] * 127 + [1, last]]
    floats = [[float(entry) for entry in row] for row in rows]
    assert champion.Code(rows, 251, integers="residues") == champion.Code(floats, 251, integers="residues")


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_sparse_matrices(form, kind):
    checks = getattr(scipy.sparse, f"{form}_{kind}")(np.array(HAMMING_CHECKS, dtype=float))
    bounds = champion.distance(checks, q=2, parity_check=True)
    assert (bounds.k, bounds.d) == (4, 3)
    assert not (checks @ bounds.witness % 2).any()


def test_repeated_sparse_entries_add_up_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([1, 1, 1, 0], ([0, 0, 0, 0], [0, 1, 1, 2])), shape=(1, 3))
    assert champion.Code(matrix, 3).generator.tolist() == [[1, 2, 0]]
    assert matrix.nnz == 4
    with pytest.raises(ValueError, match=r"entry \[0, 1\]: 2 is not an element of GF\(2\)"):
        champion.Code(matrix, 2)


def test_negative_and_large_entries_follow_the_rules_for_a_file():
    assert champion.Code([[1, -1, -4]], 5) == champion.Code(np.array([[1, 4, 1]], np.int8), 5)
    assert champion.Code(np.array([[1, -1, -4]], np.int8), 5) == champion.read("1 -1 -4", 5)
    assert champion.Code([[1, -1, 300]], 2, integers="residues").generator == [[1, 1, 0]]
    with pytest.raises(ValueError, match=r'entry \[0, 1\].*integers="residues"'):
        champion.Code([[1, -1]], 2)


def test_no_checks_give_the_whole_space():
    assert champion.distance(np.zeros((0, 5)), q=4, parity_check=True).k == 5


@pytest.mark.parametrize(
    ("matrix", "q", "error", "words"),
    [
        ([[1, 0], [0, 7]], 7, ValueError, r"entry \[1, 1\]: 7 is not an element of GF\(7\)"),
        ([[1, 256]], 256, ValueError, r"entry \[0, 1\]: 256 is not"),
        (np.array([[1, 257]]), 3, ValueError, r"entry \[0, 1\]: 257 is not"),
        ([[1, -7]], 7, ValueError, r"entry \[0, 1\]: -7 is not"),
        ([[1, -1]], 9, ValueError, r"entry \[0, 1\]: -1 is not"),
        ([[1, 0.5]], 3, ValueError, r"entry \[0, 1\] is 0.5, which is not a whole"),
        (np.array([[1, 1], [1 + 1e-12, 1]]), 3, ValueError, r"entry \[1, 0\] is 1.000000000001"),
        (np.array([[1, np.nan]]), 3, ValueError, r"entry \[0, 1\] is nan"),
        (np.array([[1, np.inf]], np.float16), 3, ValueError, r"entry \[0, 1\] is inf"),
        (np.array([[1, 1j]]), 3, ValueError, r"entry \[0, 1\] is 1j"),
        (np.array([[1, 2.0**63]]), 3, ValueError, r"entry \[0, 1\].*too large"),
        (np.array([[1, 2**64 - 1]], np.uint64), 3, ValueError, r"entry \[0, 1\].*too large"),
        ([[1, 10**5000]], 3, ValueError, r"entry \[0, 1\].*too large"),
        (scipy.sparse.csr_array([[0, 0], [0, 1.5]]), 3, ValueError, r"entry \[1, 1\] is 1.5"),
        (np.ma.array([[1, 1]], mask=[[0, 1]]), 3, ValueError, r"entry \[0, 1\] is masked"),
        ([[1, None]], 3, TypeError, r"entry \[0, 1\] is of type NoneType"),
        ([[1, "1"]], 3, TypeError, r"entry \[0, 1\] is of type str"),
        (np.array([["1", "1"]]), 3, TypeError, "not numbers"),
        ([[1, 0], [1]], 3, ValueError, "row 1 has 1 entries, but row 0 has 2"),
        ([1, 1, 1], 3, TypeError, "one row"),
        ([{0, 1}], 3, TypeError, "row 0 is of type set"),
        (np.ones(3), 3, ValueError, r"shape \(3,\)"),
        (np.ones((2, 2, 2)), 3, ValueError, "distances"),
        ([TETRACODE, TETRACODE], 3, TypeError, "distances"),
        ([], 3, ValueError, "no rows"),
        ([[]], 3, ValueError, "no columns"),
        ([[0, 0]], 3, ValueError, "zero code"),
        (None, 3, TypeError, "not NoneType"),
        (np.broadcast_to(1, (10**6, 10**6)), 2, ValueError, "too large"),
        (scipy.sparse.coo_array((10**9, 10**9)), 2, ValueError, "too large"),
        ([[1] * 10**5] * 10**5, 2, ValueError, "too large"),
        (TETRACODE, None, TypeError, "give its order as q"),
        (TETRACODE, 6, ValueError, "not a prime power"),
        (TETRACODE, 1, ValueError, "q is 1"),
        (TETRACODE, -3, ValueError, "q is -3"),
        (TETRACODE, 257, ValueError, "at most 256"),
        (TETRACODE, 2**100, ValueError, "q is"),
        (TETRACODE, "3", TypeError, "q must be an integer"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_entry_and_the_cause(matrix, q, error, words):
    with pytest.raises(error, match=words):
        champion.distance(matrix, q)


@pytest.mark.parametrize(
    "option",
    [
        {"threads": 0},
        {"threads": 10**6},
        {"threads": 1.5},
        {"seed": -1},
        {"seed": 2**64},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"time_limit": "1m"},
        {"at_least": -1},
        {"memory": 0},
        {"checkpoint": 3},
        {"progress": "yes"},
        {"parity_check": HAMMING_CHECKS},
    ],
    ids=str,
)
def test_a_bad_option_is_named(option):
    with pytest.raises((TypeError, ValueError), match=next(iter(option))):
        champion.distance(TETRACODE, 3, **option)


def test_extreme_options_are_taken():
    options = {"time_limit": float("inf"), "seed": 2**64 - 1, "threads": np.int8(3), "memory": 1}
    assert champion.distance(random_matrix(3, 30, 15), 3, **options).exact
    assert champion.distance(TETRACODE, 3, at_least=2**62, time_limit=1e300).holds is False


def test_a_list_names_the_bad_code():
    with pytest.raises(ValueError, match=r"codes\[1\]: the entry \[0, 0\]"):
        champion.distances([TETRACODE, [[5]]], 3)
    with pytest.raises(ValueError, match=r"codes\[2\]: the zero code"):
        champion.distances([TETRACODE, TETRACODE, [[0]]], 3)
    assert champion.distances([], 3) == []


def test_toric_codes():
    code = champion.toric_code(np.array([(0, 1), (1, 1), (1, 2), (2, 0), (2, 3), (-1, 1)]), 5)
    assert (code.n, code.k, champion.distance(code).d) == (16, 6, 8)
    with pytest.raises(ValueError, match=r"points\[1\]"):
        champion.toric_code([(0, 0), (1, 2, 3)], 5)
    with pytest.raises(ValueError, match="too large"):
        champion.toric_code([(a, b) for a in range(255) for b in range(255)], 256)
    with pytest.raises(ValueError, match=r"q is 7, but the code is over GF\(5\)"):
        champion.distance(code, q=7)
    with pytest.raises(ValueError, match="a code already"):
        champion.distance(code, parity_check=True)
