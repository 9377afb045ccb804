"""Codes, and an oracle, that several tests share."""

import itertools
import subprocess
import sys
import textwrap

import numpy as np

TETRACODE = [[1, 0, 1, 1], [0, 1, 1, 2]]
HAMMING_CHECKS = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
GOLAY = [[0] * shift + [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1] + [0] * (11 - shift) for shift in range(12)]


def random_matrix(q, n, k, seed=0):
    return np.random.default_rng(seed).integers(0, q, (k, n))


def endless():
    """A binary matrix whose proof no test can wait for."""
    return random_matrix(2, 400, 200)


def all_words(matrix, p):
    """Every codeword over a prime field."""
    messages = np.array(list(itertools.product(range(p), repeat=len(matrix))))
    return np.unique(messages @ np.array(matrix) % p, axis=0)


def run_script(script):
    """What a script prints in an interpreter of its own. One that hangs fails."""
    start = "import champion, numpy as np\nendless = np.random.default_rng(0).integers(0, 2, (200, 400))\n"
    command = [sys.executable, "-c", start + textwrap.dedent(script)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout
