"""Objects that know their field: those of galois, and qLDPC's codes, which are built on them."""

import itertools
import pickle

import galois
import numpy as np
import pytest
import qldpc

import champion


def field_of(q, modulus=None):
    # Compiling a field takes seconds.
    return galois.GF(q, irreducible_poly=modulus, compile="python-calculate")


def brute_force(matrix):
    field = type(matrix)
    messages = field(list(itertools.product(range(field.order), repeat=len(matrix)))[1:])
    words = sum((messages[:, [row]] * matrix[row] for row in range(1, len(matrix))), messages[:, [0]] * matrix[0])
    weights = np.count_nonzero(np.asarray(words), axis=1)
    return weights[weights > 0].min()


def spans(matrix, word):
    return np.linalg.matrix_rank(np.vstack([matrix, word])) == np.linalg.matrix_rank(matrix)


@pytest.mark.parametrize(
    ("q", "modulus"),
    [(7, None), (8, None), (8, "x^3 + x^2 + 1"), (9, "x^2 + 1"), (16, "x^4 + x^3 + x^2 + x + 1"), (25, "x^2 + 2")],
)
def test_any_modulus(q, modulus):
    field = field_of(q, modulus)
    for seed in range(5):
        matrix = field.Random((3 if q < 16 else 2, 9), seed=seed)
        bounds = champion.distance(matrix)
        assert type(bounds.witness) is field
        assert bounds.d == brute_force(matrix) == np.count_nonzero(np.asarray(bounds.witness))
        assert spans(matrix, bounds.witness)
        assert np.array_equal(bounds.code.generator, matrix.row_reduce())
        assert all(spans(matrix, word) for word in champion.light_words(matrix)[:3])


def test_the_modulus_decides_the_code():
    field = field_of(256, "x^8 + x^4 + x^3 + x + 1")
    row = field([3, 87, 131, 200])
    matrix = np.vstack([row, row * field(83)])
    assert champion.Code(matrix).k == 1
    assert champion.Code(np.asarray(matrix), 256).k == 2
    for same in [
        champion.Code(list(matrix)),
        champion.Code([list(row) for row in matrix]),
        champion.Code(matrix.tolist(), field),
        champion.Code(matrix.tolist(), 256, modulus=field.irreducible_poly),
    ]:
        assert same == champion.Code(matrix)
    assert type(champion.distance(list(matrix)).witness) is field


def test_contradictions_are_refused():
    ours, theirs = field_of(9), field_of(9, "x^2 + 1")
    with pytest.raises(ValueError, match=r"q is 3, but the code is over GF\(9\)"):
        champion.distance(ours([[1, 3]]), q=3)
    with pytest.raises(ValueError, match=r"modulus x\^2 \+ 1, but the code"):
        champion.distance(ours([[1, 3]]), q=theirs)
    with pytest.raises(ValueError, match="contradicts"):
        champion.Code(ours([[1, 3]]), modulus="x^2 + 1")
    with pytest.raises(ValueError, match="irreducible"):
        champion.Code([[1, 3]], 9, modulus="x^2 + 2")
    with pytest.raises(ValueError, match=r"entry \[1, 0\] lies in GF\(9\) with modulus x\^2 \+ 1"):
        champion.distance([ours([1, 3]), theirs([1, 3])])
    with pytest.raises(ValueError, match=r"entry \[0, 1\] is 3, which beside"):
        champion.distance([[ours(3), 3]])
    with pytest.raises(ValueError, match="at most 256"):
        champion.distance(field_of(512)([[1, 3]]))
    assert champion.Code([[ours(3), -1, 0]]) == champion.Code(ours([[3, 2, 0]]))


def test_codes_that_champion_makes_come_in_a_field_that_is_given():
    field = field_of(9, "x^2 + 1")
    code = champion.toric_code([(0, 0), (0, 1), (1, 0)], field)
    witness = champion.distance(code).witness
    assert type(witness) is field
    assert spans(code.generator, witness)


def test_results_keep_their_field_in_a_pickle():
    bounds = champion.distance(field_of(9, "x^2 + 1").Random((2, 6), seed=1))
    copy = pickle.loads(pickle.dumps(bounds))
    assert type(copy.witness) is type(bounds.witness)
    assert np.array_equal(copy.witness, bounds.witness)


def test_the_codes_of_galois():
    solomon = galois.ReedSolomon(7, 3, field=field_of(8, "x^3 + x^2 + 1"))
    for code, d in [(galois.BCH(15, 7, extension_field=field_of(16)), 5), (solomon, 5)]:
        bounds = champion.distance(code)
        assert (bounds.n, bounds.k, bounds.d) == (code.n, code.k, d)
        assert spans(code.G, bounds.witness)


def test_the_classical_codes_of_qldpc():
    checks = field_of(9, "x^2 + 1").Random((4, 7), seed=2)
    for code, d in [
        (qldpc.codes.HammingCode(4), 3),
        (qldpc.codes.ClassicalCode(checks), brute_force(checks.null_space())),
    ]:
        bounds = champion.distance(code)
        assert (bounds.k, bounds.d) == (code.dimension, d)
        assert type(bounds.witness) is code.field
        assert not np.asarray((code.matrix * bounds.witness).sum(axis=1)).any()
    with pytest.raises(ValueError, match="a code already"):
        champion.distance(qldpc.codes.HammingCode(3), parity_check=True)
