"""The estimator beside scikit-learn's."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from sklearn import decomposition
from sklearn.base import clone
from sklearn.datasets import load_iris
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

from eigenpeel import PCA, EigenpeelWarning
from eigenpeel._arguments import write_rows

pytestmark = pytest.mark.filterwarnings("ignore::eigenpeel.EigenpeelWarning")


def exact(n_components, **params):
    return decomposition.PCA(n_components, svd_solver="full", **params)


def assert_close(ours, theirs):
    assert_allclose(ours, theirs, rtol=1e-6, atol=1e-6)


def assert_same_model(ours, theirs):
    for name in vars(theirs):
        if name.endswith("_") and name != "feature_names_in_":
            assert_close(getattr(ours, name), getattr(theirs, name))


def test_passes_check_estimator():
    check_estimator(PCA())


@pytest.mark.parametrize("whiten", [False, True])
@pytest.mark.parametrize("n_components", [3, 0.9, None])
def test_matches_on_dense_rows(rows, n_components, whiten):
    ours, theirs = PCA(n_components, whiten=whiten), exact(n_components, whiten=whiten)
    scores = ours.fit_transform(rows)

    assert_close(scores, theirs.fit_transform(rows))
    assert_same_model(ours, theirs)
    assert_close(ours.transform(rows[:1] + 1), theirs.transform(rows[:1] + 1))
    assert_close(ours.inverse_transform(scores), theirs.inverse_transform(scores))
    assert_close(ours.score(rows), theirs.score(rows))
    errors = ours.components_ @ np.cov(rows.T) - ours.explained_variance_[:, None] * ours.components_
    assert_allclose(ours.residuals_, np.linalg.norm(errors, axis=1), atol=1e-12)


def test_scales_allele_counts():
    counts = np.random.default_rng(0).binomial(2, 0.3, (40, 90))
    p = counts.mean(axis=0) / 2
    scaled = (counts - 2 * p) / np.sqrt(2 * p * (1 - p))
    ours, theirs = PCA(3, genotype_scale=True), exact(3)

    assert_close(ours.fit_transform(counts), theirs.fit_transform(scaled))
    assert_close(ours.explained_variance_, theirs.explained_variance_)


def test_finds_the_lowest_eigenvalues_of_a_matrix(rows):
    matrix = np.cov(rows.T)

    ours = PCA(3, matrix=True, which="smallest").fit(matrix)

    assert_close(ours.explained_variance_, np.linalg.eigvalsh(matrix)[:3])


@pytest.mark.parametrize("layout", [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_matrix])
def test_matches_on_sparse_rows(layout):
    dense = sparse.random(300, 500, density=0.05, random_state=0).toarray() * 0.9 ** np.arange(500) * 10
    ours, theirs = PCA(4), exact(4)

    assert_close(ours.fit_transform(layout(dense)), theirs.fit_transform(dense))
    assert_same_model(ours, theirs)


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: rows.T,
        lambda rows: rows[::-2, ::2],
        lambda rows: rows.astype(np.float32),
        lambda rows: rows.astype(">f8"),
        lambda rows: (20 * rows).astype(np.uint8),
        lambda rows: rows > 5,
        lambda rows: rows.tolist(),
    ],
)
def test_takes_any_layout_and_type(rows, change):
    data = change(rows)
    assert_same_model(PCA(3).fit(data), exact(3).fit(np.array(data, dtype=float)))


@pytest.mark.parametrize("order", ["C", "F"])
def test_an_array_is_not_copied_in_python(tmp_path, order):
    large = np.ones((8000, 1000), order=order)
    tracemalloc.start()
    file = write_rows(large, tmp_path / "X")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    assert peak < large.nbytes / 10
    assert np.array_equal(np.load(file), large)


def test_a_mapped_file_is_read_in_place_only_while_it_holds_the_same_rows(rows, tmp_path):
    file, copy = tmp_path.resolve() / "rows.npy", tmp_path / "X.npy"
    np.save(file, rows)
    mapped = np.load(file, mmap_mode="r")

    assert write_rows(np.asarray(mapped), tmp_path / "X") == file
    for other in (mapped[1:], mapped[:-1], mapped[::-1], np.load(file, mmap_mode="c")):
        assert write_rows(other, tmp_path / "X") == copy
    file.unlink()
    np.save(file, rows**2)
    assert_same_model(PCA(2).fit(mapped), exact(2).fit(rows))


def test_is_tuned_in_a_pipeline_with_options_of_its_own():
    x, y = load_iris(return_X_y=True, as_frame=True)
    pipeline = make_pipeline(PCA(2, seed=1), LogisticRegression()).set_output(transform="pandas")
    search = GridSearchCV(pipeline, {"pca__scale": [False, True]}, cv=2).fit(x, y)

    for score, data in zip(search.cv_results_["mean_test_score"], [x, x / x.std()], strict=True):
        theirs = GridSearchCV(make_pipeline(exact(2), LogisticRegression()), {}, cv=2).fit(data, y)
        assert score == pytest.approx(theirs.best_score_, abs=0.02)
    assert list(search.best_estimator_[0].transform(x).columns) == ["pca0", "pca1"]
    assert clone(search.best_estimator_[0]).get_params()["seed"] == 1


def test_flags_lists_and_arrays_become_options(rows):
    standardised = (rows - rows.mean(0)) / rows.std(0, ddof=1)
    assert_close(PCA(2, scale=True, threads=1).fit_transform(rows), exact(2).fit_transform(standardised))
    assert_close(PCA(1, center=False).fit(rows).singular_values_, np.linalg.svd(rows)[1][:1])
    assert_close(PCA(2, columns=[1, 2, 5]).fit(rows).transform(rows), exact(2).fit_transform(rows[:, [0, 1, 4]]))
    assert_close(PCA(2, transpose=True).fit(rows.T).transform(rows.T), exact(2).fit_transform(rows))
    assert PCA(2).fit(rows, truth=exact(2).fit(rows).components_).summary_["metric_e"] < 1e-6
    assert_same_model(PCA(2, warm_start=PCA(2).fit(rows[:50])).fit(rows), exact(2).fit(rows))

    eigenpairs = PCA(2, matrix=True).fit(np.diag([1.0, 5, 3]))
    assert_close(eigenpairs.explained_variance_, [5, 3])
    assert eigenpairs.explained_variance_ratio_ is None


def test_an_option_may_name_the_columns_of_a_frame(rows):
    frame = pd.DataFrame(rows[:, :4], columns=["a", "b,c", "d", "e"]).assign(kind="x")
    pca = PCA(2, exclude=["b,c"], label="kind").fit(frame)

    assert list(pca.feature_names_in_) == ["a", "d", "e"]
    for data in (frame, frame[["e", "d", "a"]]):
        assert_close(pca.transform(data), exact(2).fit_transform(rows[:, [0, 2, 3]]))


def test_weights_and_labels_may_be_arrays_or_columns(rows, tmp_path):
    weights = np.arange(200) % 3 + 1
    covariance = np.cov(rows.T, aweights=weights, ddof=0) * 200 / 199
    expected = np.linalg.eigvalsh(covariance)[::-1][:2]
    frame = pd.DataFrame(rows, index=3 * np.arange(200)[::-1]).add_prefix("x")
    labels = np.where(weights == 1, "light, dry", "heavy")

    by_array = PCA(2, weights=weights, labels=labels, out=tmp_path / "model")
    scores = by_array.fit_transform(rows)
    assert_close(by_array.explained_variance_, expected)
    assert_close(by_array.transform(rows[:5]), scores[:5])
    assert "light, dry" in (tmp_path / "model/report.html").read_text()
    by_column = PCA(2, weights="w").fit(frame.assign(w=weights))
    assert_close(by_column.explained_variance_, expected)
    assert_close(by_column.transform(frame), scores)

    areas = np.arange(1, 13)
    assert_close(PCA(2).fit_transform(rows, column_weights=areas), exact(2).fit_transform(rows * np.sqrt(areas)))


def test_paths_follow_the_working_folder(rows, tmp_path, monkeypatch):
    frame = pd.DataFrame(rows).add_prefix("x")
    frame.to_csv(tmp_path / "my rows é.csv", sep=";", index=False)
    PCA(2).fit(rows)
    monkeypatch.chdir(tmp_path)
    pca = PCA(2, delimiter=";")

    assert_close(pca.fit_transform("my rows é.csv"), exact(2).fit_transform(rows))
    assert_close(pca.transform(frame.iloc[:, ::-1]), exact(2).fit_transform(rows))
    assert pca.fit([tmp_path / "my rows é.csv"] * 2).n_samples_ == 400


def test_pickles_saves_and_loads(rows, tmp_path):
    frame = pd.DataFrame(rows).add_prefix("x")
    expected = exact(3, whiten=True).fit(rows)
    pca = pickle.loads(pickle.dumps(PCA(3, whiten=True, out=tmp_path / "first").fit(frame)))
    pca.save(tmp_path / "second", frame)

    for folder in (tmp_path / "first", tmp_path / "second"):
        loaded = PCA.load(folder, whiten=True)
        assert_same_model(loaded, expected)
        assert list(loaded.feature_names_in_) == list(frame.columns)
        assert_close(loaded.transform(frame), expected.transform(rows))
        assert (folder / "report.html").exists()
    with pytest.raises(ValueError, match="not part of a model"):
        pca.save(tmp_path)
    with pytest.raises(ValueError, match="is not a model"):
        PCA.load(tmp_path)


def test_notices_are_warnings(rows, recwarn):
    PCA(2).fit_transform(rows)
    assert not recwarn.list

    rows[3, 4] = np.nan
    with pytest.warns(EigenpeelWarning, match="1 row"):
        pca = PCA(2, missing="drop").fit(rows)
    assert_same_model(pca, exact(2).fit(np.delete(rows, 3, axis=0)))
    with pytest.warns(ConvergenceWarning):
        PCA(2, method="power", max_rounds=3).fit(rows[4:])


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"n_components": 13}, "13"),
        ({"n_components": "mle"}, "mle"),
        ({"scael": True}, "did you mean scale"),
        ({"scale": "no"}, "True or False"),
        ({"method": "guess"}, "davidson"),
    ],
)
def test_bad_options_are_value_errors(rows, params, message):
    with pytest.raises(ValueError, match=message):
        PCA(**params).fit(rows)


def test_bad_data_is_a_value_error_that_names_no_temporary_file(rows):
    with pytest.raises(ValueError, match="absent.csv"):
        PCA().fit("absent.csv")
    rows[3, 4] = np.nan
    with pytest.raises(ValueError, match="--missing") as refusal:
        PCA().fit(rows)
    assert ".npy" not in str(refusal.value)
