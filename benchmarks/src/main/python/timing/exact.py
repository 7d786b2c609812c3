"""Exact solvers in a few lines of NumPy and SciPy. Each returns falling eigenvalues, and the components as rows.

As a script, with the arguments SOLVER INPUT K OUT, it prints the seconds from opening the input to the answer.
"""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.linalg import eigh, get_blas_funcs
from scipy.sparse.linalg import LinearOperator, eigsh

BLOCK = 2048


def reader(path):
    """Imports what the file takes, and no more, so that this is neither timed nor counted in the other jobs' memory."""
    if not str(path).endswith((".csv", ".parquet")):
        return sparse.load_npz if str(path).endswith(".npz") else lambda file: np.load(file, mmap_mode="r")
    import pandas  # noqa: F401  pyarrow would import it during the read.
    from pyarrow import csv, parquet, types

    def read(file):
        table = csv.read_csv(file) if str(file).endswith(".csv") else parquet.read_table(file)
        return np.array([column.to_numpy() for column in table.columns if types.is_floating(column.type)]).T

    return read


def load(path):
    return reader(path)(path)


def lapack(matrix, k, _tolerance=None):
    """Reads the lower triangle. A K below 1 is a share of the variance."""
    size = len(matrix)
    # Beyond a fifth of the spectrum, divide and conquer finds all pairs sooner than the subset solver finds those.
    choice = {"subset_by_index": (size - k, size - 1)} if 1 <= k < size / 5 else {"driver": "evd"}
    values, vectors = eigh(matrix, check_finite=False, **choice)
    values, vectors = values[::-1], vectors.T[::-1]
    count = k if k >= 1 else np.searchsorted(values.cumsum(), k * values.sum(), "right") + 1
    return values[:count], vectors[:count]


def arpack(matrix, k, tolerance):
    values, vectors = eigsh(matrix, k, which="LA", tol=tolerance, rng=0)
    return values[::-1], vectors.T[::-1]


def covariance(rows, k, _tolerance=None):
    count, size = rows.shape
    is_sparse = sparse.issparse(rows)
    # Sums about a point near the mean lose no digits to a large offset.
    shift = None if is_sparse else rows[:BLOCK].mean(axis=0, dtype=float)
    scatter, total = np.zeros((size, size), order="F"), np.zeros(size)
    syrk = get_blas_funcs("syrk", [scatter])
    for at in range(0, count, BLOCK):
        part = rows[at : at + BLOCK]
        block = part.astype(float).toarray() if is_sparse else part - shift
        total += block.sum(axis=0)
        syrk(1, block.T, 1, scatter, lower=True, overwrite_c=True)
    return lapack((scatter - np.outer(total, total / count)) / (count - 1), k)


def gram(rows, k, _tolerance=None):
    """Allele counts are multiplied in float32 and centred afterwards, which is exact up to four million columns."""
    count, are_counts = len(rows), rows.dtype == np.int8
    parts = [rows[:, at : at + BLOCK] for at in range(0, rows.shape[1], BLOCK)]
    products = np.zeros((count, count), np.float32 if are_counts else float, order="F")
    syrk = get_blas_funcs("syrk", [products])
    for part in parts:
        block = part.astype(np.float32) if are_counts else part - part.mean(axis=0, dtype=float)
        syrk(1, block.T, 1, products, trans=True, lower=True, overwrite_c=True)
    if are_counts:
        products = (products + np.tril(products, -1).T).astype(float)
        means = products.mean(axis=0)
        products -= means + means[:, None] - means.mean()
    values, left = lapack(products, k)
    # These are orthogonal to a column of ones, so the rows need no centring here.
    left = left / np.sqrt(values)[:, None]
    return values / (count - 1), np.hstack([left @ part.astype(float, copy=False) for part in parts])


def arpack_short_side(rows, k, tolerance):
    count, rows = len(rows), rows.astype(float, copy=False)

    def product(x):
        y = rows @ ((x - x.mean()) @ rows)
        return y - y.mean()

    values, left = arpack(LinearOperator((count, count), product, dtype=float), k, tolerance)
    left = left - left.mean(axis=1, keepdims=True)
    return values / (count - 1), (left / np.sqrt(values)[:, None]) @ rows


def arpack_sparse(rows, k, tolerance):
    count, size = rows.shape
    rows = rows.astype(float, copy=False)
    columns = rows.T

    def product(x):
        y = rows @ x
        return columns @ (y - y.mean()) / (count - 1)

    return arpack(LinearOperator((size, size), product, dtype=float), k, tolerance)


NAMES = {
    lapack: "LAPACK's subset solver",
    arpack: "`eigsh`",
    covariance: "Covariance in blocks",
    gram: "Gram matrix",
    arpack_short_side: "`eigsh`, short side",
    arpack_sparse: "`eigsh`",
}

if __name__ == "__main__":
    solver, path, k, out = sys.argv[1:]
    read = reader(path)
    start = time.perf_counter()
    # The residual that Eigenpeel stops at, rather than ARPACK's slower default of machine precision.
    values, vectors = globals()[solver](read(path), json.loads(k), 1e-8)
    print(time.perf_counter() - start)
    np.savez(out, values=values, vectors=vectors)
