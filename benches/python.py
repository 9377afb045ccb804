"""Times the Python package: `calls` beside Rust, `list` on one thread and on all, `sage` and `qldpc` beside those.

python benches/python.py calls target/release/small_call
"""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
import timeit
from functools import partial

import numpy as np

import champion

PATIENCE = 5
RANDOM_CODES = [(2, 48, 24), (2, 80, 40), (2, 112, 56), (3, 18, 9), (3, 30, 15), (7, 18, 9), (8, 24, 12)]


def random_matrix(q, n, k, seed=0):
    return np.hstack([np.eye(k, dtype=int), np.random.default_rng(seed).integers(0, q, (k, n - k))])


def best_time(call, calls, rounds=15):
    return min(timeit.repeat(call, number=calls, repeat=rounds)) / calls


def calls(rust_program):
    print("code | Rust | from an array | from a list")
    for q, n, k in [(2, 7, 4), (3, 12, 6), (2, 24, 12), (7, 18, 9), (2, 48, 24), (8, 24, 12)]:
        array = random_matrix(q, n, k)
        rows = array.tolist()
        rust = float(subprocess.check_output([rust_program], input=json.dumps([q, rows, 20]), text=True))
        ours = [best_time(lambda it=it, q=q: champion.distance(it, q), 20) for it in (array, rows)]
        print(f"[{n},{k}] over GF({q})", *(f"{1e6 * seconds:.0f} µs" for seconds in [rust, *ours]), sep=" | ")


def many():
    for n, k in [(30, 15), (40, 20)]:
        matrices = [random_matrix(7, n, k, seed) for seed in range(500)]
        for threads in (1, os.cpu_count()):
            seconds = best_time(partial(champion.distances, matrices, 7, threads=threads), 1, 3)
            print(f"{len(matrices)} codes [{n},{k}] over GF(7) on {threads} threads: {seconds:.3f} s")


def in_sage(q, rows):
    import passagemath_gap  # noqa: F401
    from passagemath_modules import GF, LinearCode, matrix

    field = GF(q, "w")
    code = LinearCode(matrix(field, [[field.from_integer(entry) for entry in row] for row in rows]))
    return code, code.minimum_distance


def in_qldpc(q, rows):
    # Numba's usual threads do not survive a fork.
    os.environ.update(NUMBA_NUM_THREADS="1", NUMBA_THREADING_LAYER="workqueue")
    import galois
    import qldpc

    code = qldpc.codes.ClassicalCode.from_generator(galois.GF(q)(rows))
    return code, code.get_distance_exact


def timed(call):
    """The answer and the processor time, with that of the programs that it ran."""
    started = time.process_time() + sum(os.times()[2:4])
    answer = int(call())
    return answer, time.process_time() + sum(os.times()[2:4]) - started


def with_patience(call):
    """The same in a process of its own, which gets so many seconds of processor time. Then it is `None`."""
    import resource

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work():
        resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE, PATIENCE + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        sender.send(timed(call))

    process = context.Process(target=work)
    process.start()
    process.join()
    if process.exitcode not in (0, -signal.SIGXCPU):
        raise RuntimeError("the rival failed")
    return receiver.recv() if receiver.poll() else None


def beside(rival):
    print("code | Champion | rival")
    for q, n, k in RANDOM_CODES:
        # A small code first, so that neither side's time holds imports or compilation.
        small, prove = rival(q, random_matrix(q, 6, 2).tolist())
        assert champion.distance(small) == prove()
        code, prove = rival(q, random_matrix(q, n, k).tolist())
        d, ours = min(timed(lambda code=code: champion.distance(code, threads=1)) for _ in range(5))
        theirs = with_patience(prove)
        assert theirs is None or theirs[0] == d
        text = f"over {PATIENCE} s" if theirs is None else f"{theirs[1]:.3f} s"
        print(f"[{n},{k},{d}] over GF({q}) | {1e3 * ours:.2f} ms | {text}", flush=True)


if __name__ == "__main__":
    tasks = {"calls": calls, "list": many, "sage": lambda: beside(in_sage), "qldpc": lambda: beside(in_qldpc)}
    if len(sys.argv) < 2 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](*sys.argv[2:])
