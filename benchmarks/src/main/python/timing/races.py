"""Our time beside the fastest peer's, on the same input in the same run."""

import json
import shutil
import subprocess
from functools import cache
from pathlib import Path
from statistics import median

import numpy as np
import scipy.sparse

import bounds
import product
import spark
import workloads

HERE = Path(__file__).parent
FOUND = workloads.DATA.parent / "found.npy"
DEBIAN_PYTHON = "/usr/bin/python3"
COLUMNS = ["Workload", "Ours, s", "Our E", "Peer", "Peer, s", "Peer's E", "Ratio", "Target", "Bound", "Notes"]
ratios = {}


@cache
def pythons():
    """Debian's Python, and the PATH's too if it has another NumPy and SciPy. The faster of them counts."""
    found = {}
    for python in filter(None, [DEBIAN_PYTHON, shutil.which("python3")]):
        code = "import numpy, scipy; print(f'NumPy {numpy.__version__}, SciPy {scipy.__version__}', end='')"
        answer = subprocess.run([python, "-c", code], capture_output=True, text=True)
        if answer.returncode == 0:
            found.setdefault(answer.stdout, python)
    return found


def versions():
    import pandas
    import sklearn

    return [*pythons(), f"scikit-learn {sklearn.__version__}, pandas {pandas.__version__}"]


def fastest(peer, workload, repeat, exact=True):
    results = []
    for version, python in pythons().items():
        if exact or python == DEBIAN_PYTHON:
            seconds = json.loads(product.run(python, "-B", HERE / "peers.py", peer, workload.path, workload.k, repeat, FOUND).output)
            results.append((median(seconds), workload.error(np.load(FOUND)), version))
    if exact and any(error > 1e-6 for _, error, _ in results):
        raise SystemExit(f"The peer {peer} is not exact on {workload.path.name}: {results}")
    return min(results)


def row(name, ours, our_error, peer, theirs, their_error, target, bound="", notes=""):
    if target:
        ratios[name] = (ours / theirs, target)
    verdict = f"{target}, {'met' if ours / theirs <= target else 'missed'}" if target else ""
    return [name, f"{ours:.2f}", f"{our_error:.0e}", peer, f"{theirs:.2f}", f"{their_error:.0e}", f"{ours / theirs:.2f}", verdict, bound, notes]


def solve(name, make, kind, peer, label, target, bound, spark_job=None):
    def race(options):
        workload = make()
        times = product.fit_warm(workload, kind, options.repeat)
        model = product.model()
        ours, error = median(times["solve"]), workload.check(model)
        theirs, their_error, version = fastest(peer, workload, options.repeat)
        notes = f"{model['rounds']} rounds; whole call {median(times['call']):.2f} s; first solve {times['first']:.2f} s"
        yield row(name, ours, error, f"{label} ({version})", theirs, their_error, target, bound(workload, model), notes)
        if options.spark and spark_job:
            yield row(name, ours, error, *spark.race(spark_job, workload, FOUND), None)

    return race


def dense_passes(operations_per_cell):
    def bound(workload, model):
        cells = model["rows"] * model["columns"]
        return bounds.passes(operations_per_cell * cells * product.products(), 8 * cells * model["rounds"])

    return bound


def sparse_passes(workload, model):
    entries = scipy.sparse.load_npz(workload.path).nnz
    return bounds.passes(4 * entries * product.products(), 2 * 12 * entries * model["rounds"])


def whole_command(name, make, label, target, floor):
    def race(options):
        workload = make()
        product.fit(workload)
        ours, theirs = [], []
        for _ in range(options.repeat):
            ours.append(product.fit(workload))
            theirs.append(product.run(DEBIAN_PYTHON, HERE / "sklearn_script.py", workload.path, workload.k, FOUND))
        notes = f"{max(run.megabytes for run in ours):.0f} MB resident, the peer {max(run.megabytes for run in theirs):.0f} MB"
        command = [part.replace("INPUT", str(workload.path)) for part in floor]
        bound = f"{min(product.run(*command).seconds for _ in range(3)):.2f} s, `{' '.join(Path(part).name for part in floor if part != 'INPUT')}`"
        yield row(name, median(run.seconds for run in ours), workload.check(product.model()), label,
                  median(run.seconds for run in theirs), workload.error(np.load(FOUND)), target, bound, notes)

    return race


def stream(options):
    tall = workloads.tall_bytes()
    workload = workloads.Workload(tall.path, tall.values[:10], tall.vectors[:10])
    times = product.fit_warm(workload, "batches", options.repeat)
    error = workload.error(product.model()["components"])
    theirs, their_error, _ = fastest("incremental_pca", workload, 1, exact=False)
    yield row("stream, batches of 1,000", median(times["call"]), error, "IncrementalPCA", theirs, their_error, 0.33,
              notes=f"E {error:.3f} against {their_error:.3f}; first solve {times['first']:.2f} s")


def draw(path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 0.8 + 0.38 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    found, targets = zip(*ratios.values())
    labels = [f"{name}: {ratio:.2f}" for name, (ratio, _) in ratios.items()]
    axes.barh(labels, found, color=["#2a7ab0" if ratio <= target else "#d9822b" for ratio, target in ratios.values()])
    axes.scatter(targets, labels, marker="|", s=300, color="black", label="target", zorder=3)
    axes.axvline(1, color="grey", linewidth=0.8)
    axes.invert_yaxis()
    axes.set_xlabel("Eigenpeel's time over the peer's; orange misses its target")
    axes.legend(loc="best")
    figure.savefig(path, dpi=100)


CASES = {
    "tall-bytes": solve("tall, bytes", workloads.tall_bytes, "rows", "covariance", "covariance + `eigh`", 0.6,
                        lambda workload, _: bounds.syrk(workload.path, np.float32)),
    "tall-float": solve("tall, float64", workloads.tall_float, "rows", "covariance", "covariance + `eigh`", 0.9,
                        lambda workload, _: bounds.syrk(workload.path, np.float64), "pca"),
    "wide": solve("wide", workloads.wide, "file", "arpack_short_side", "ARPACK", 0.5, dense_passes(4)),
    "matrix": solve("matrix", workloads.matrix, "matrix", "arpack_matrix", "`eigsh`", 0.5, dense_passes(2)),
    "sparse": solve("sparse", workloads.sparse, "file", "arpack_sparse", "`eigsh`", 0.6, sparse_passes, "svd"),
    "stream": stream,
    "command-gz": whole_command("command, Fashion-MNIST .gz", workloads.fashion_gz, "scikit-learn", 0.55, ["gzip", "-t", "INPUT"]),
    "command-csv": whole_command("command, Fashion-MNIST CSV", workloads.fashion_csv, "pandas + scikit-learn", 0.5, ["wc", "INPUT"]),
    "command-iris": whole_command("command, iris", workloads.iris, "pandas + scikit-learn", 1.0, [str(product.EIGENPEEL), "--version"]),
}
