"""Seeded data shaped like that of several fields."""

import gzip
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import brentq

FASHION = Path("/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz")
BLOCK = 5000


def cells(rows, columns):
    """log(1 + Poisson counts) of genes in 30 cell types, with a tenth of them not zero."""
    random = np.random.default_rng(1)
    rates = np.exp(random.normal(0, 1, columns) + random.normal(0, 0.7, (30, columns)))
    rates *= brentq(lambda depth: np.mean(1 - np.exp(-depth * rates)) - 0.1, 0, 1)
    types = random.integers(30, size=rows)
    blocks = [sparse.csr_array(random.poisson(rates[types[at : at + BLOCK]])) for at in range(0, rows, BLOCK)]
    return sparse.vstack(blocks).astype(np.float32).log1p()


def topics(rows, columns):
    """log(1 + count) of 80 words a row by Zipf's law, half of them shifted by the row's topic, one of 300."""
    random = np.random.default_rng(2)
    words = random.choice(columns, size=(rows, 80), p=harmonic(columns))
    words[:, 40:] += random.integers(300, size=(rows, 1)) * (columns // 300)
    return counted(words % columns, columns).log1p()


def word_counts(rows, columns):
    """A row draws one of 50 topics, then 50 words from anywhere and 50 from the topic's own."""
    random, own = np.random.default_rng(3), columns // 50
    topic = random.choice(50, size=(rows, 1), p=harmonic(50))
    anywhere = random.integers(columns, size=(rows, 50))
    return counted(np.hstack([anywhere, own * topic + (own * random.random((rows, 50)) ** 3).astype(int)]), columns)


def embeddings(rows, columns):
    """Gaussian float32 rows with deviations i^-0.4, rotated."""
    random = np.random.default_rng(4)
    mixing = np.arange(1, columns + 1)[:, None] ** -0.4 * rotation(random, columns)
    return random.standard_normal((rows, columns), np.float32) @ mixing.astype(np.float32)


def genotypes(rows, columns):
    """Allele counts of five populations by the Balding-Nichols model: four large eigenvalues, then a flat floor."""
    random, fixation = np.random.default_rng(5), 0.02
    ancestral, spread = random.uniform(0.05, 0.5, columns), (1 - fixation) / fixation
    frequencies = random.beta(ancestral * spread, (1 - ancestral) * spread, (5, columns)).astype(np.float32)
    counts = np.empty((rows, columns), np.int8)
    for row, population in zip(counts, random.integers(5, size=rows)):
        row[:] = (random.random((2, columns), np.float32) < frequencies[population]).sum(axis=0, dtype=np.int8)
    return counts


def low_rank(rows, columns, dtype=np.float64):
    """Rank 300 with deviations i^-0.25, noise and an offset."""
    random, rank = np.random.default_rng(6), 300
    left = random.standard_normal((rows, rank), dtype) * (np.arange(1, rank + 1) ** -0.25 / columns**0.5).astype(dtype)
    values = left @ random.standard_normal((rank, columns), dtype)
    for row in values:
        row += 0.02 * random.standard_normal(columns, dtype) + 1
    return values


def low_rank_float32(rows, columns):
    return low_rank(rows, columns, np.float32)


def noise(rows, columns):
    return np.random.default_rng(9).standard_normal((rows, columns), np.float32)


def sparse_noise(rows, columns):
    """Counts of 30 words a row, all equally likely."""
    return counted(np.random.default_rng(10).integers(columns, size=(rows, 30)), columns)


def symmetric_noise(size):
    half = np.random.default_rng(11).standard_normal((size, size))
    return half + half.T


def graph(size):
    """The normalised adjacency of ten edges a vertex, 70% of them within 20 communities whose vertices interleave."""
    random, edges = np.random.default_rng(7), 10 * size
    start, end = random.integers(size, size=(2, edges), dtype=np.int32)
    end = np.where(random.random(edges) < 0.7, end - end % 20 + start % 20, end)
    adjacency = sparse.csr_array((np.ones(edges), (start, end)), shape=(size, size))
    adjacency = (adjacency + adjacency.T).tocoo()
    degrees = adjacency.sum(axis=1)
    adjacency.data /= np.sqrt(degrees[adjacency.row] * degrees[adjacency.col])
    return adjacency.tocsr()


def power_law(size):
    """A symmetric matrix with eigenvalues i^-0.5 and random eigenvectors."""
    half = rotation(np.random.default_rng(8), size) * np.arange(1, size + 1) ** -0.25
    return half @ half.T


def fashion(rows):
    return np.frombuffer(gzip.decompress(FASHION.read_bytes()), np.uint8, offset=16).reshape(-1, 784)[:rows]


def measurements(rows, columns):
    """A table of float64 with a column of labels, and an offset of its own in each column."""
    import pandas

    random = np.random.default_rng(9)
    mixing = np.arange(1, columns + 1)[:, None] ** -0.7 * rotation(random, columns)
    cells = random.standard_normal((rows, columns)) @ mixing + random.uniform(-2, 20, columns)
    return pandas.DataFrame(cells).add_prefix("x").assign(site=random.choice(["north", "south", "coast"], rows))


def iris():
    from sklearn.datasets import load_iris

    flowers = load_iris(as_frame=True)
    return flowers.data.assign(species=flowers.target_names[flowers.target])


def harmonic(count):
    odds = 1 / np.arange(1, count + 1)
    return odds / odds.sum()


def rotation(random, size):
    return np.linalg.qr(random.standard_normal((size, size)))[0]


def counted(words, columns):
    rows = np.repeat(np.arange(len(words), dtype=np.int32), words.shape[1])
    return sparse.csr_array((np.ones(words.size), (rows, words.ravel().astype(np.int32))), shape=(len(words), columns))
