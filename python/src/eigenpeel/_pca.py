"""The estimator. It checks and hands over its input, and the child process does the arithmetic."""

from __future__ import annotations

import contextlib
import json
import numbers
import os
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn import decomposition
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_array
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arguments import flag, option_words, paths, write_frame, write_rows
from ._child import Child, connect

ARRAYS = ("components", "mean", "scale")
# These describe the training rows, so they would be wrong for others.
TRAINING_ONLY = ("weights", "column_weights", "labels", "exclude_rows")
# The child reads every real type as it is. Anything else is converted to the first.
TYPES = ["f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "?"]
CHECKS: dict[str, Any] = {"accept_sparse": "csr", "dtype": TYPES, "ensure_all_finite": False}


class EigenpeelWarning(UserWarning):
    """A notice about the data, such as a column that was set aside or rows that were dropped."""


class PCA(decomposition.PCA):
    """Principal component analysis of an array, a data frame, a sparse matrix or files.

    The parameters and attributes are scikit-learn's. Those that choose and tune its solvers have no effect.

    Parameters
    ----------
    n_components : int, float or None
        A count, or the share of the variance to exceed. None keeps all components of data in memory, and 10 of a file
        or of a data frame whose columns an option names.
    tol : float
        The relative residual to reach. 0 stands for the default, 1e-8.
    cluster : str or list of str
        The URLs of nodes to fit on.
    progress : bool or None
        Whether to show a progress line. By default a terminal or notebook gets one.
    **options
        Any option of ``eigenpeel fit``, with underscores: ``scale=True``, ``missing="mean"``, ``memory="2g"``.

    Attributes
    ----------
    residuals_ : ndarray or None
        Each component's ‖Σv − λv‖. None for an estimate from mini-batches.
    scale_ : ndarray
        What each column was divided by.
    summary_ : dict
        The contents of ``model.json``.
    """

    def __init__(
        self,
        n_components: int | float | None = None,
        *,
        copy: bool = True,
        whiten: bool = False,
        svd_solver: str = "auto",
        tol: float = 0.0,
        iterated_power: int | str = "auto",
        n_oversamples: int = 10,
        power_iteration_normalizer: str = "auto",
        random_state: int | np.random.RandomState | None = None,
        cluster: str | list[str] | None = None,
        progress: bool | None = None,
        **options: Any,
    ) -> None:
        self.n_components = n_components
        self.copy = copy
        self.whiten = whiten
        self.svd_solver = svd_solver
        self.tol = tol
        self.iterated_power = iterated_power
        self.n_oversamples = n_oversamples
        self.power_iteration_normalizer = power_iteration_normalizer
        self.random_state = random_state
        self.cluster = cluster
        self.progress = progress
        self._options = options

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {**super().get_params(deep), **self._options}

    def set_params(self, **params: Any) -> PCA:
        named = {name: params.pop(name) for name in self._get_param_names() if name in params}
        super().set_params(**named)
        self._options = self._options | params
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.array_api_support = False
        tags.input_tags.sparse = True
        tags.input_tags.allow_nan = self._options.get("missing") in ("drop", "mean")
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "components_")

    def fit(self, X: Any, y: object = None, **options: Any) -> PCA:
        """Fits to data in memory, a path or a list of paths. The options hold for this fit only."""
        with self._connect(options) as (child, folder):
            self._fit(X, self._options | options, child, folder)
        return self

    def fit_transform(self, X: Any, y: object = None, **options: Any) -> NDArray[Any]:
        """Fits, and returns the scores of the same rows."""
        if any(name.startswith("data:") for name in paths(X) or []):
            raise ValueError("data: rows are on the cluster, so they cannot be transformed here; use fit")
        options = self._options | options
        with self._connect(options) as (child, folder):
            inputs, dtype = self._fit(X, options, child, folder)
            return self._map(inputs, dtype, options, child, folder / "fitted", self.summary_["notices"])

    def transform(self, X: Any) -> NDArray[Any]:
        """The scores of data in memory, a path or a list of paths."""
        check_is_fitted(self)
        with self._connect({}) as (child, folder):
            options = self._reading_options(X)
            inputs, dtype, named = self._hand_over(X, options, folder, reset=False)
            return self._map(inputs, dtype, options, child, self._write(folder / "model", named), [])

    def inverse_transform(self, X: Any) -> NDArray[Any]:
        """The rows that these scores stand for."""
        check_is_fitted(self)
        scores = check_array(X, dtype=TYPES)
        with self._connect({}) as (child, folder):
            inputs = [str(write_rows(scores, folder / "X"))]
            model = self._write(folder / "model", named=False)
            return self._map(inputs, scores.dtype, {"inverse": True}, child, model, [])

    def score_samples(self, X: Any) -> Any:
        """Each row's log-likelihood under probabilistic PCA."""
        check_is_fitted(self)
        if self.noise_variance_ is None or np.any(self.scale_ != 1) or self._options.get("transpose"):
            raise ValueError("a likelihood needs a model of rows that are neither scaled nor transposed")
        return super().score_samples(X)

    def explain(self, X: Any) -> str:
        """The plan that a local fit would follow, with its estimates of time and memory."""
        scout = PCA(**self.get_params(deep=False))
        with self._connect({}) as (child, folder):
            options = self._options | {"explain": True}
            inputs, _, _ = scout._hand_over(X, options, folder, reset=True)
            words = scout._fit_words("fit", X, options, child, folder)
            return child.run([*words, "--", *inputs], False).output

    def save(self, path: str | os.PathLike[str], X: Any = None) -> None:
        """Writes a model folder, whole or not at all. Its report plots the scores of X, if that is given."""
        check_is_fitted(self)
        with self._connect({}) as (child, folder):
            options = self._reading_options(X)
            inputs = [] if X is None else self._hand_over(X, options, folder, reset=False)[0]
            self._save(path, inputs, options, child, folder)

    @classmethod
    def load(cls, path: str | os.PathLike[str], **params: Any) -> PCA:
        """Reads a model folder. The parameters, such as ``whiten``, apply to later calls."""
        pca = cls(**params)
        with pca._connect({}) as (child, folder):
            child.run(["copy", f"--model={os.fspath(path)}", f"--result={folder / 'model'}"], False)
            pca._read(folder / "model", by_file=True)
        pca.n_components = pca.n_components_
        return pca

    @contextlib.contextmanager
    def _connect(self, options: dict[str, Any]) -> Iterator[tuple[Child, Path]]:
        with connect((self._options | options).get("memory")) as (child, folder):
            try:
                yield child, folder
            except ValueError as fault:
                fault.args = (_tidy(str(fault), folder),)
                raise

    def _fit(self, X: Any, options: dict[str, Any], child: Child, folder: Path) -> tuple[list[str], Any]:
        self._validate_params()
        # A fit that fails must not leave the last model beside the new data's width and names.
        for name in [name for name in vars(self) if name.endswith("_")]:
            delattr(self, name)
        inputs, dtype, named = self._hand_over(X, options, folder, reset=True)
        words = self._fit_words("submit" if self.cluster else "fit", X, options, child, folder)
        child.run([*words, "--", *inputs], self.progress)
        self._read(folder / "fitted", by_file=named)
        if options.get("out") is not None and not named and self.summary_["column_names"]:
            self._save(options["out"], inputs, options, child, folder)
        _warn(self.summary_["notices"], folder)
        if self.summary_["shortfall"]:
            warnings.warn(self.summary_["shortfall"], ConvergenceWarning, stacklevel=3)
        return inputs, dtype

    def _fit_words(self, command: str, X: Any, options: dict[str, Any], child: Child, folder: Path) -> list[str]:
        if self.n_components == "mle":  # type: ignore[comparison-overlap]
            raise ValueError("n_components='mle' needs every eigenvalue; give a count or a share of the variance")
        words = [command, f"--result={folder / 'fitted'}"]
        if self.n_components is not None:
            words.append(
                f"{'-k' if isinstance(self.n_components, numbers.Integral) else '--variance'}={self.n_components}"
            )
        elif hasattr(self, "n_samples_") and options.get("variance") is None:
            words.append(f"-k={min(self.n_samples_, self.n_features_in_)}")
        seed = self.random_state
        if isinstance(seed, np.random.RandomState):
            seed = seed.randint(2**31)
        options = {"tol": self.tol or None, "seed": seed, **({"to": self.cluster} if self.cluster else {})} | options
        if isinstance(options.get("warm_start"), PCA):
            options["warm_start"] = options["warm_start"]._write(folder / "warm-start", named=paths(X) is not None)
        return words + option_words(options, child.options(command), folder)

    def _hand_over(self, X: Any, options: dict[str, Any], folder: Path, reset: bool) -> tuple[list[str], Any, bool]:
        """The child's inputs, their type, and whether the child will see their column names."""
        if names := paths(X):
            return names, np.float64, True
        if hasattr(X, "columns"):
            if _names_a_column(options, X):
                return [str(write_frame(X, folder / "X"))], np.float64, True
            wanted = list(getattr(self, "feature_names_in_", []))
            if not reset and self._by_file and wanted and set(wanted) <= set(X.columns):
                X = X[wanted]
        if options.get("transpose"):
            rows = check_array(X, **CHECKS)
        else:
            fewest = 2 if reset and not options.get("matrix") else 1
            rows = validate_data(self, X, reset=reset, ensure_min_samples=fewest, **CHECKS)
        if reset:
            self.n_samples_, self.n_features_in_ = rows.shape[::-1] if options.get("transpose") else rows.shape
        return [str(write_rows(rows, folder / "X"))], rows.dtype, False

    def _reading_options(self, X: Any) -> dict[str, Any]:
        """The options for rows other than the training rows. How a file was read says nothing of an array."""
        if self._by_file and not paths(X) and not (hasattr(X, "columns") and _names_a_column(self._options, X)):
            return {name: self._options.get(name) for name in ("missing", "threads")}
        return {name: value for name, value in self._options.items() if name not in TRAINING_ONLY}

    def _map(
        self, inputs: list[str], dtype: Any, options: dict[str, Any], child: Child, model: Path, told: list[str]
    ) -> NDArray[Any]:
        result = model.with_name("result.npy")
        words = _apply("transform", model, result, options | {"whiten": self.whiten}, child)
        notices = child.run([*words, "--", *inputs], False).notices
        _warn([notice for notice in notices if notice not in told], model.parent)
        mapped: NDArray[Any] = np.load(result, mmap_mode="r")
        return np.array(mapped, dtype=np.float32 if dtype == np.float32 else np.float64)

    def _save(self, path: Any, inputs: list[str], options: dict[str, Any], child: Child, folder: Path) -> None:
        words = _apply("copy", self._write(folder / "model", named=True), path, options, child)
        child.run([*words, "--", *inputs], False)

    def _write(self, model: Path, named: bool) -> Path:
        model.mkdir()
        for name in ARRAYS:
            np.save(model / name, np.ascontiguousarray(getattr(self, f"{name}_"), dtype=np.float64))
        for name, content in self._other_files.items():
            (model / name).write_bytes(content)
        (model / "model.json").write_text(
            json.dumps(self.summary_ if named else self.summary_ | {"column_names": None})
        )
        return model

    def _read(self, model: Path, by_file: bool) -> None:
        self.components_, self.mean_, self.scale_ = (np.load(model / f"{name}.npy") for name in ARRAYS)
        self.summary_ = summary = json.loads((model / "model.json").read_bytes())
        # The report and the loadings are made again on saving.
        handled = {"model.json", "report.html", "loadings.csv", *(f"{name}.npy" for name in ARRAYS)}
        self._other_files = {file.name: file.read_bytes() for file in model.iterdir() if file.name not in handled}
        self._by_file = by_file
        self.n_components_, columns = self.components_.shape
        self.n_samples_ = summary["rows"]
        if by_file:
            self.n_features_in_ = columns
            if summary["column_names"]:
                self.feature_names_in_ = np.array(summary["column_names"], dtype=object)
        elif len(getattr(self, "feature_names_in_", [])) == columns:
            summary["column_names"] = list(self.feature_names_in_)
        self.explained_variance_ = np.array(summary["eigenvalues"], dtype=float)
        self.explained_variance_ratio_, self.residuals_ = (
            None if summary[field] is None else np.array(summary[field], dtype=float)
            for field in ("explained_variance_ratio", "residuals")
        )
        self.singular_values_ = self.noise_variance_ = None
        if summary["total_variance"] is not None:
            self.singular_values_ = np.sqrt(self.explained_variance_.clip(0) * (self.n_samples_ - 1))
            left = min(self.n_samples_, columns) - self.n_components_
            unexplained = max(0.0, summary["total_variance"] - self.explained_variance_.sum())
            self.noise_variance_ = unexplained / left if left > 0 else 0.0


def _apply(command: str, model: Path, result: Any, options: dict[str, Any], child: Child) -> list[str]:
    """A command on a model, with those of the options that it knows."""
    kinds = child.options(command)
    known = {name: value for name, value in options.items() if flag(name) in kinds}
    return [command, f"--model={model}", f"--result={os.fspath(result)}", *option_words(known, kinds, model.parent)]


def _names_a_column(options: dict[str, Any], frame: Any) -> bool:
    columns = {column for column in frame.columns if isinstance(column, str)}
    return any(
        isinstance(item, str) and not columns.isdisjoint([item, *item.split(",")])
        for value in options.values()
        for item in (value if isinstance(value, list | tuple) or hasattr(value, "get_loc") else [value])
    )


def _tidy(message: str, folder: Path) -> str:
    """Calls the data X, since the user never sees its temporary file."""
    return re.sub(re.escape(f"{folder}{os.sep}") + r"(\w+)\.(npy|npz|csv|parquet)", r"\1", message)


def _warn(notices: list[str], folder: Path) -> None:
    for notice in notices:
        warnings.warn(_tidy(notice, folder), EigenpeelWarning, stacklevel=4)
