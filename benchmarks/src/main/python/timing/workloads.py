"""The inputs, each made once and kept with its true eigenpairs, which come from LAPACK, ARPACK or the recipe."""

import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, eigsh

HOME = Path(__file__).resolve().parents[5]
DATA = HOME / "benchmarks/target/data"
FASHION = Path("/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz")
WIDE_COLUMNS = 50_176


@dataclass
class Workload:
    path: Path
    values: np.ndarray
    vectors: np.ndarray

    @property
    def k(self):
        return len(self.values)

    def error(self, found):
        """The paper's E."""
        signs = np.sign(np.sum(self.vectors * found, axis=1, keepdims=True))
        return float(np.sqrt(np.mean(np.sum((self.vectors - signs * found) ** 2, axis=1))))

    def check(self, model):
        """E for one of our models. A wrong answer ends the benchmark, as its time would mean nothing."""
        error = self.error(model["components"])
        if not (error <= 1e-6 and np.allclose(model["eigenvalues"], self.values, rtol=1e-10, atol=0)):
            raise SystemExit(f"Wrong result on {self.path.name}: E = {error:.1e}, eigenvalues {model['eigenvalues']}")
        return error


def kept(name):
    """Turns a function that writes a file and returns its true (values, vectors) into one that returns the Workload."""

    def decorate(make):
        def workload():
            DATA.mkdir(parents=True, exist_ok=True)
            path, truth = DATA / name, DATA / f"{name}.truth.npz"
            if not truth.exists():
                values, vectors = make(path)
                np.savez(truth, values=values, vectors=vectors)
            return Workload(path, **np.load(truth))

        return workload

    return decorate


def pca(rows, k):
    centred = rows - rows.mean(axis=0, dtype=np.float64)
    is_tall = len(rows) >= rows.shape[1]
    values, vectors = np.linalg.eigh(centred.T @ centred if is_tall else centred @ centred.T)
    values, vectors = values[::-1][:k], vectors[:, ::-1][:, :k].T
    return values / (len(rows) - 1), vectors if is_tall else vectors @ centred / np.sqrt(values)[:, None]


def images():
    return np.frombuffer(gzip.decompress(FASHION.read_bytes()), np.uint8, offset=16).reshape(-1, 784)


def saved(path, rows, k):
    np.save(path, rows)
    return pca(rows, k)


def repeated(path, rows, times, k):
    """Many copies of the same rows have their components, which gives a large file a cheap exact answer."""
    with open(path, "wb") as out:
        header = {"descr": rows.dtype.str, "fortran_order": False, "shape": (times * len(rows), rows.shape[1])}
        np.lib.format.write_array_header_1_0(out, header)
        for _ in range(times):
            rows.tofile(out)
    values, vectors = pca(rows, k)
    return values * (len(rows) - 1) * times / (times * len(rows) - 1), vectors


@kept("tall-bytes.npy")
def tall_bytes(path):
    return saved(path, images(), 30)


@kept("tall-float.npy")
def tall_float(path):
    return saved(path, images() / 255, 30)


@kept("fashion.gz")
def fashion_gz(path):
    path.write_bytes(FASHION.read_bytes())
    return pca(images(), 30)


@kept("fashion.csv")
def fashion_csv(path):
    np.savetxt(path, images(), fmt="%d", delimiter=",", header=",".join(f"pixel{j}" for j in range(784)), comments="")
    return pca(images(), 30)


@kept("iris.csv")
def iris(path):
    from sklearn.datasets import load_iris

    flowers = load_iris(as_frame=True)
    flowers.data.assign(species=flowers.target_names[flowers.target]).to_csv(path, index=False)
    return pca(flowers.data.to_numpy(), 4)


@kept("wide.npy")
def wide(path):
    random, rank = np.random.default_rng(1), 300
    left = random.standard_normal((4000, rank)) * np.arange(1, rank + 1) ** -0.25
    rows = left @ random.standard_normal((rank, WIDE_COLUMNS)) / np.sqrt(WIDE_COLUMNS)
    rows += 0.02 * random.standard_normal(rows.shape) + 1
    return saved(path, rows, 10)


def power_law(path, size, k):
    rotation = np.linalg.qr(np.random.default_rng(2).standard_normal((size, size)))[0]
    values = np.arange(1, size + 1) ** -0.5
    half = rotation * np.sqrt(values)
    np.save(path, half @ half.T)
    return values[:k], rotation[:, :k].T


@kept("matrix.npy")
def matrix(path):
    return power_law(path, 6000, 30)


@kept("matrix-1000.npy")
def papers_matrix(path):
    return power_law(path, 1000, 30)


@kept("diagonal.npz")
def diagonal(path):
    values = np.arange(1, 1001) ** -0.5
    scipy.sparse.save_npz(path, scipy.sparse.diags(values).tocsr())
    return values[:30], np.eye(30, 1000)


@kept("sparse.npz")
def sparse(path):
    """Word counts: a row draws one of 50 topics, then 50 words from anywhere and 50 from the topic's own 2,000."""
    random, rows, columns = np.random.default_rng(3), 200_000, 100_000
    odds = 1 / np.arange(1, 51)
    topics = random.choice(50, size=(rows, 1), p=odds / odds.sum())
    words = np.hstack([random.integers(columns, size=(rows, 50)), 2000 * topics + (2000 * random.random((rows, 50)) ** 3).astype(int)])
    counts = scipy.sparse.csr_matrix((np.ones(words.size), (np.repeat(np.arange(rows), 100), words.ravel())), shape=(rows, columns))
    scipy.sparse.save_npz(path, counts, compressed=False)
    values, vectors = eigsh(sparse_covariance(counts), 20, which="LA", tol=0)
    return values[::-1], vectors[:, ::-1].T


def sparse_covariance(counts):
    rows, columns = counts.shape
    mean = np.asarray(counts.mean(axis=0)).ravel()
    return LinearOperator((columns, columns), lambda x: (counts.T @ (counts @ x) - rows * (mean @ x) * mean) / (rows - 1), dtype=float)


@kept("sparse-million.npz")
def sparse_million(path):
    """The sparse workload with its columns ten apart."""
    base = sparse()
    counts = scipy.sparse.load_npz(base.path)
    scipy.sparse.save_npz(path, scipy.sparse.csr_matrix((counts.data, counts.indices * 10, counts.indptr), shape=(counts.shape[0], 1_000_000)), compressed=False)
    vectors = np.zeros((5, 1_000_000))
    vectors[:, ::10] = base.vectors[:5]
    return base.values[:5], vectors


@kept("tall-400mb.npy")
def tall_400mb(path):
    return repeated(path, images()[:32_000] / 255, 2, 30)


@kept("tall-4gb.npy")
def tall_4gb(path):
    return repeated(path, images()[:32_000] / 255, 20, 30)


@kept("wide-400mb.npy")
def wide_400mb(path):
    return repeated(path, np.load(wide().path, mmap_mode="r")[:1000], 1, 10)


@kept("wide-4gb.npy")
def wide_4gb(path):
    return repeated(path, np.load(wide().path, mmap_mode="r")[:1000], 10, 10)


@kept("wide-bytes.npy")
def beyond_int_cells(path):
    rows = np.clip(np.rint((np.load(wide().path, mmap_mode="r")[:1000] - 1) * 1000 + 128), 0, 255).astype(np.uint8)
    return repeated(path, rows, 43, 10)
