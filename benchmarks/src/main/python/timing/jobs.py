"""The jobs: an input, what to find in it, and the exact peer that is fastest at that."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import cache
import exact
import recipes
from answers import Answer

TRUTH_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Job:
    """A `k` below 1 is a share of the variance."""

    recipe: Callable
    shape: tuple
    suffix: str
    k: float
    peer: Callable
    tolerance: float = 1e-8

    @property
    def stem(self):
        return "-".join([self.recipe.__name__, *map(str, self.shape)])

    @property
    def is_matrix(self):
        return self.peer in (exact.arpack, exact.lapack)

    @property
    def options(self):
        count = ["-k" if self.k >= 1 else "--variance", self.k]
        return [*count, "--tol", self.tolerance, *(["--matrix"] if self.is_matrix else [])]

    @cached_property
    def path(self):
        return cache.kept(self.stem + self.suffix, lambda path: cache.save(path, self.recipe(*self.shape)))

    @cached_property
    def truth(self):
        source = self.path

        def solve(path):
            values, vectors = self.peer(exact.load(source), self.k, TRUTH_TOLERANCE)
            np.savez(path, values=values, vectors=vectors)

        return Answer.of_archive(cache.kept(f"{self.stem}-truth-{self.k}.npz", solve))

    def check(self, model):
        Answer.of_model(model).require(self.truth, self.path.name, self.tolerance)

    def sized(self, small):
        """With `small`, a tenth of each side and of K, which only shows that a benchmark works."""
        if not small or not self.shape:
            return self
        k = self.k if self.k < 1 else max(2, self.k // 10)
        return replace(self, shape=tuple(side // 10 for side in self.shape), k=k)


JOBS = {
    "cells": Job(recipes.cells, (100_000, 2000), ".npz", 50, exact.covariance),
    "topics": Job(recipes.topics, (60_000, 30_000), ".npz", 200, exact.arpack_sparse),
    "embeddings": Job(recipes.embeddings, (300_000, 768), ".npy", 256, exact.covariance),
    "embeddings-1e-5": Job(recipes.embeddings, (300_000, 768), ".npy", 256, exact.covariance, 1e-5),
    "genotypes": Job(recipes.genotypes, (2000, 200_000), ".npy", 20, exact.gram),
    "expression": Job(recipes.low_rank, (1000, 60_000), ".npy", 100, exact.gram),
    "variance": Job(recipes.fashion, (60_000,), ".npy", 0.99, exact.covariance),
    "graph": Job(recipes.graph, (300_000,), ".npz", 20, exact.arpack),
    "many": Job(recipes.power_law, (4000,), ".npy", 400, exact.lapack),
    "wide": Job(recipes.low_rank, (4000, 50_176), ".npy", 10, exact.arpack_short_side),
    "matrix": Job(recipes.power_law, (6000,), ".npy", 30, exact.arpack),
    "sparse": Job(recipes.word_counts, (200_000, 100_000), ".npz", 20, exact.arpack_sparse),
    "tall": Job(recipes.fashion, (60_000,), ".npy", 30, exact.covariance),
    "csv": Job(recipes.measurements, (1_000_000, 40), ".csv", 5, exact.covariance),
    "parquet": Job(recipes.measurements, (1_000_000, 40), ".parquet", 5, exact.covariance),
    "iris": Job(recipes.iris, (), ".csv", 4, exact.covariance),
}
