"""Eigenpairs, and the check of one answer against another."""

import json
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Answer:
    values: np.ndarray
    vectors: np.ndarray

    @staticmethod
    def of_archive(path):
        with np.load(path) as archive:
            return Answer(**archive)

    @staticmethod
    def of_model(folder):
        values = json.loads((folder / "model.json").read_text())["eigenvalues"]
        return Answer(np.array(values), np.load(folder / "components.npy"))

    def value_error(self, truth):
        return np.max(np.abs(self.values / truth.values - 1))

    def require(self, truth, what, tolerance=1e-8):
        """A wrong answer ends the benchmark, as its time would mean nothing."""
        if self.vectors.shape != truth.vectors.shape:
            raise SystemExit(f"Wrong answer for {what}: components of {self.vectors.shape}, not {truth.vectors.shape}")
        inside = self.vectors @ truth.vectors.T
        outside = np.linalg.norm(self.vectors - inside @ truth.vectors, axis=1)
        # Close eigenvalues leave their vectors ill defined, so each stray part counts by its distance in the spectrum.
        gaps = truth.values / truth.values[:, None] - 1
        residuals = np.hypot(np.linalg.norm(inside * gaps, axis=1), outside * gaps[:, -1])
        skew = self.vectors @ self.vectors.T - np.eye(len(self.values))
        errors = {
            "an eigenvalue's relative error": (self.value_error(truth), tolerance),
            "a relative residual": (residuals.max(), 2 * tolerance),
            "a component's distance from the true span": (outside.max(), 10 * tolerance**0.5),
            "the departure from orthonormal": (np.abs(skew).max(), tolerance),
        }
        for name, (error, limit) in errors.items():
            if not error <= limit:
                raise SystemExit(f"Wrong answer for {what}: {name} is {error:.1e}, above {limit:.0e}")
