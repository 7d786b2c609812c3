"""The peers, each timed in a process of its own on data that is already in memory.

Usage: peers.py NAME INPUT K REPEAT OUT. It saves the components to OUT and prints the times.
"""

import json
import sys
import time

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from workloads import sparse_covariance

# The same relative residual that Eigenpeel stops at, rather than ARPACK's slower default of machine precision.
TOLERANCE = 1e-8


def covariance(rows, k):
    centred = rows - rows.mean(axis=0)
    return np.linalg.eigh(centred.T @ centred / (len(rows) - 1))[1][:, ::-1][:, :k].T


def arpack_matrix(matrix, k):
    return eigsh(matrix, k, which="LA", tol=TOLERANCE)[1][:, ::-1].T


def arpack_short_side(rows, k):
    rows -= rows.mean(axis=0)  # In place, as Eigenpeel does with rows that it has read.
    gram = LinearOperator((len(rows),) * 2, lambda x: rows @ (x @ rows), dtype=float)
    vectors = arpack_matrix(gram, k) @ rows
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def arpack_sparse(counts, k):
    return arpack_matrix(sparse_covariance(counts), k)


def incremental_pca(rows, k):
    from sklearn.decomposition import IncrementalPCA

    return IncrementalPCA(k, batch_size=1000).fit(rows).components_


if __name__ == "__main__":
    name, path, k, repeat, out = sys.argv[1:]
    data = scipy.sparse.load_npz(path) if path.endswith(".npz") else np.load(path)
    seconds = []
    for _ in range(int(repeat)):
        start = time.perf_counter()
        components = globals()[name](data, int(k))
        seconds.append(time.perf_counter() - start)
    np.save(out, components)
    print(json.dumps(seconds))
