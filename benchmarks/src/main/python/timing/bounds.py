"""The least time that a workload's arithmetic or memory traffic takes on this machine, by bare BLAS calls."""

import timeit
from functools import cache

import numpy as np


def best(call):
    return min(timeit.repeat(call, number=1, repeat=3))


@cache
def flops():
    square = np.ones((3000, 3000))
    other = square.copy()
    return 2 * 3000**3 / best(lambda: square @ other)


@cache
def bandwidth():
    large = np.ones((10_000, 10_000))
    return large.nbytes / best(lambda: large @ large[0])


def syrk(path, dtype):
    rows = np.load(path).astype(dtype)
    return f"{best(lambda: rows.T @ rows):.2f} s, {'s' if dtype == np.float32 else 'd'}syrk"


def passes(operations, bytes_moved):
    seconds, cause = max((operations / flops(), "flops at dgemm's peak"), (bytes_moved / bandwidth(), "memory traffic"))
    return f"{seconds:.2f} s, {cause}"
