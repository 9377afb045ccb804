"""Families, datasets and predictors that are written in Python."""

import threading
import time
import traceback
from itertools import product

import numpy as np
import pytest

import champion

STRATEGIES = ["refutation", "random", "model", "combined", "paper-exact", "paper-screened"]


class Sampled:
    """[I | A] for a circulant A, with nothing but what is required."""

    def __init__(self, q=3, k=8):
        self.q, self.n, self.k = q, 2 * k, k
        self.shifts = (np.arange(k) - np.arange(k)[:, None]) % k

    def sample(self, rng):
        return rng.integers(self.q, size=self.k)

    def generator(self, row):
        return np.hstack([np.eye(self.k, dtype=int), np.asarray(row)[self.shifts]])


class Evolved(Sampled):
    def mutate(self, row, rng):
        row[rng.integers(self.k)] = rng.integers(self.q)

    def cross(self, first, second, rng):
        return np.where(rng.random(self.k) < 0.5, first, second)

    def symmetries(self, row):
        return [[i // self.k * self.k + (i + 1) % self.k for i in range(self.n)]]


class Singular(Sampled):
    """[A | B], whose rank is often too low. Such a code has the larger distance."""

    def sample(self, rng):
        return rng.integers(self.q, size=(2, self.k)).tolist()

    def generator(self, rows):
        return np.hstack([np.array(row)[self.shifts] for row in rows]).tolist()


def lightest_row(matrices):
    return np.count_nonzero(matrices, axis=2).min(axis=1)


def brute_force(matrix, q):
    messages = np.array(list(product(range(q), repeat=len(matrix))))[1:]
    return np.count_nonzero(messages @ matrix % q, axis=1).min()


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("family", [Sampled(), Evolved()])
def test_every_strategy_finds_a_code_of_the_family(family, strategy):
    model = lightest_row if strategy in ("model", "combined", "paper-exact") else None
    [find] = champion.search(family, target=6, strategy=strategy, model=model, generations=5).run()
    matrix = family.generator(find.member)
    assert (find.n, find.k, find.d, brute_force(matrix, 3)) == (16, 8, 6, 6)
    assert find.code == champion.Code(matrix, q=3)
    assert bool(find.code.automorphisms) == isinstance(family, Evolved)


def test_a_seed_gives_one_result_at_any_thread_count():
    def members(**options):
        return [find.member.tolist() for find in champion.search(Evolved(k=14), target=9, **options)]

    assert members(threads=1) == members(threads=3) != members(seed=1)


@pytest.mark.parametrize("strategy", ["refutation", "paper-exact"])
def test_a_member_of_lower_rank_is_no_find(strategy):
    search = champion.search(Singular(2, 6), target=4, count=1000, strategy=strategy, generations=2, patience=0.05)
    assert {find.k for find in search} == {6} and search.best[0].d == 4


def test_the_methods_run_on_the_callers_thread():
    threads = set()

    class Watched(Evolved):
        def generator(self, row):
            threads.add(threading.get_ident())
            return super().generator(row)

    champion.search(Watched(), target=6).run()
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("method", ["sample", "mutate", "cross", "generator", "symmetries"])
def test_an_exception_keeps_its_traceback_and_what_was_stored(tmp_path, method):
    family, found = Evolved(k=14), []

    def faulty(*arguments):
        if found:
            raise ZeroDivisionError("in my code")
        return getattr(Evolved, method)(family, *arguments)

    setattr(family, method, faulty)
    with pytest.raises(ZeroDivisionError, match="in my code") as raised:
        found.extend(champion.search(family, target=9, count=100, out=tmp_path))
    assert traceback.extract_tb(raised.tb)[-1].name == "faulty"
    with champion.search(Evolved(k=14), target=9, out=tmp_path) as resumed:
        stored = next(resumed)
    assert stored.member is None and stored.d >= found[-1].d


def test_a_predictor_steers_a_built_in_family_and_its_faults_come_back():
    shapes = []

    def model(matrices):
        shapes.append(matrices.shape)
        return lightest_row(matrices)

    assert champion.search("toric", q=5, k=7, target=7, model=model).run()[0].d == 7
    assert shapes[0][0] > 20 and {shape[1:] for shape in shapes} == {(7, 16)}
    for faulty, error in [
        (lambda matrices: [1], "one number for each"),
        (lambda matrices: [np.nan] * len(matrices), "not finite"),
        (lambda matrices: int("mine"), "mine"),
    ]:
        with pytest.raises(ValueError, match=error):
            champion.search(Sampled(), target=6, model=faulty).run()


def test_a_flattering_predictor_changes_no_result():
    search = champion.search(Sampled(2, 6), target=4, count=50, model=lambda matrices: [99] * len(matrices))
    assert {find.d for find in search.run()} == {4} and not search.succeeded


@pytest.mark.parametrize(
    ("matrix", "error"),
    [
        (np.eye(8, 15, dtype=int), "15 columns, but the family's n is 16"),
        (np.eye(9, 16, dtype=int), r"spans a \[16,9\] code"),
        (3 * np.eye(8, 16, dtype=int), "3 is not an element of GF"),
        (np.eye(8, 16) / 2, "not a whole number"),
        (np.eye(7, 16, dtype=int), "none of the first 10000 members"),
        (None, "the generator of .*expected a matrix"),
    ],
)
def test_a_wrong_matrix_is_named(matrix, error):
    family = Sampled()
    family.generator = lambda _: matrix
    for work in (lambda: champion.search(family, target=6).run(), lambda: champion.dataset(family)):
        with pytest.raises((ValueError, TypeError), match=error):
            work()


def test_a_false_symmetry_and_a_wrong_family_are_refused():
    family = Sampled()
    family.symmetries = [[1, 0, *range(2, 16)]]
    with pytest.raises(ValueError, match="automorphism"):
        champion.search(family, target=6).run()
    with pytest.raises(TypeError, match="give an instance"):
        champion.search(Sampled)
    with pytest.raises(TypeError, match="lacks q"):
        champion.search(3)
    with pytest.raises(ValueError, match="k is for the built-in families"):
        champion.search(Sampled(), k=3)


def test_a_time_limit_ends_a_batch_of_slow_members():
    family = Sampled()
    family.generator = lambda row: time.sleep(0.5) or Sampled().generator(row)
    search = champion.search(family, target=6, time_limit=0.1)
    assert search.run() == [] and search.succeeded is False


def test_a_dataset_has_true_labels_and_keeps_equivalent_codes_together():
    family = Singular(3, 4)
    data = champion.dataset(family, count=60)
    assert data.generators.shape == (60, 4, 8)
    assert data.distances.tolist() == [brute_force(matrix, 3) for matrix in data.generators]
    codes = [champion.Code(family.generator(member), q=3) for member in data.members]
    assert [code.generator for code in codes] == data.generators.tolist()
    for code, number in zip(codes, data.classes, strict=True):
        assert bool(champion.equivalent(code, codes[0])) == (number == data.classes[0])

    train, test = data.split(0.3)
    assert len(train) + len(test) == 60 and len(test) > 0 and not set(train.classes) & set(test.classes)
    even = data.balanced(7)
    assert set(np.unique(even.distances, return_counts=True)[1]) == {7}
    assert [champion.Code(family.generator(it), q=3).generator for it in even.members] == even.generators.tolist()


def test_a_dataset_resumes_after_an_exception(tmp_path):
    whole, file, family, calls = champion.dataset(Evolved(), count=300), tmp_path / "mine.csv", Evolved(), []
    family.generator = lambda row: calls.append(1) or (Sampled().generator(row) if len(calls) < 200 else 1 // 0)
    with pytest.raises(ZeroDivisionError):
        champion.dataset(family, count=300, out=file, threads=1)
    assert 0 < len(champion.read_dataset(file)) < 300
    resumed = champion.dataset(Evolved(), count=300, out=file)
    assert np.array_equal(resumed.generators, whole.generators) and np.array_equal(resumed.members, whole.members)
    whole.save(tmp_path / "copy.csv")
    assert (tmp_path / "copy.csv").read_bytes() == file.read_bytes()
    with pytest.raises(FileExistsError):
        whole.save(file)


def test_a_bound_is_not_given_as_a_distance():
    data = champion.dataset("toric", q=8, k=range(23, 25), count=2, budget=0)
    assert data.generators.shape == (4, 24, 49) and (data.lower < data.upper).all() and len(data.proved()) == 0
    with pytest.raises(ValueError, match="only bounds"):
        _ = data.distances
