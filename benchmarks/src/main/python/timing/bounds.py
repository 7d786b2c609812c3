"""Each job beside the bare calls that its route cannot do without, timed in a warm Python on all cores."""

import csv
import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

import commands
import exact
from jobs import JOBS

COLUMNS = ["Job", "Ours less start-up, s", "Bound, s", "Ratio", "In a warm JVM, s", "Ratio", "The bound's parts, s"]
CORES = os.process_cpu_count()
CHUNK = 1 << 20
CACHED_CELLS = (1 << 15, 1 << 16, 1 << 19)
STRIP_TERMS, STRIP_BYTES = 128, 256


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def on_each_core(work):
    with threadpool_limits(1), ThreadPoolExecutor(CORES) as pool:
        return timed(lambda: list(pool.map(work, range(CORES))))


def read(job, keep=0):
    """From the page cache into one small buffer, but for the part to `keep`, which goes to fresh memory."""
    share = job.path.stat().st_size // CORES

    def work(core):
        buffer, memory = np.empty(CHUNK, np.uint8), np.empty(int(keep * share), np.uint8)
        with open(job.path, "rb", buffering=0) as file:
            file.seek(core * share)
            for at in range(0, share, CHUNK):
                file.readinto(memory[at : at + CHUNK] if at < len(memory) else buffer)

    return on_each_core(work)


def write(job):
    """The components, into the page cache."""
    path = commands.SCRATCH / "components"
    vectors = np.ascontiguousarray(job.truth.vectors)
    seconds = timed(lambda: vectors.tofile(path))
    path.unlink()
    return seconds


def multiply(terms, size, dtype=float, vectors=None):
    """The products of `terms` rows with themselves, or with a few vectors, from a block that stays in cache."""
    block = np.ones((min(terms, exact.BLOCK), size), dtype)
    few = np.ones((size, vectors or 0), dtype)

    def work(_):
        for _ in range(max(1, round(terms / CORES / len(block)))):
            _ = block @ few if vectors else block.T @ block

    return on_each_core(work)


def square(terms, size, dtype=float):
    """A triangle of the products of `terms` rows with themselves: by syrk or, if quicker, at the pace of small products.

    With AVX-512, OpenBLAS multiplies small matrices as they lie, while syrk packs them first.
    """
    strip, other = np.ones((STRIP_TERMS, STRIP_BYTES // np.dtype(dtype).itemsize), dtype), np.ones((STRIP_TERMS, 96), dtype)
    strips = np.broadcast_to(strip, (32, *strip.shape))
    calls = round(terms * size * (size + 1) / 2 / (strips.size * other.shape[1]) / CORES)

    def work(_):
        sums = other.T @ strips
        for _ in range(calls - 1):
            np.matmul(other.T, strips, out=sums)

    return min(multiply(terms, size, dtype), on_each_core(work))


def eigenpairs(size, k):
    matrix = np.random.default_rng(0).random((size, size))
    return timed(lambda: exact.lapack(matrix, k))


def sweeps(job, count):
    """Takes as many bytes as the file has from memory, `count` times."""
    parts = np.ones((CORES, max(1, job.path.stat().st_size // CORES // 8 // 1000), 1000))
    vector = np.ones(1000)
    return on_each_core(lambda core: [parts[core] @ vector for _ in range(count)])


def steps():
    """The block products in the last run's Lanczos steps, and their width; one for each round of another search."""
    with open(commands.MODEL / "history.csv") as file:
        last = max(csv.DictReader(file), key=lambda row: int(row["products"]))
    words = commands.model()["plan"].partition("Lanczos steps of ")[2].split()
    count = int(last["products"]) // int(words[0]) if words else int(last["round"])
    return count, int(last["products"]) // count


def covariance(job, dtype):
    rows, size = exact.load(job.path).shape[0], job.truth.vectors.shape[1]
    return {"read": read(job), "products": square(rows, size, dtype), "LAPACK": eigenpairs(size, job.k)}


def gram(job):
    size, columns = exact.load(job.path).shape
    return {
        "two reads": 2 * read(job),
        "products": square(columns, size),
        "LAPACK": eigenpairs(size, job.k),
        "gemm": multiply(columns, size, vectors=job.k),
    }


def whole_matrix(job):
    return {"load": read(job, keep=1), "LAPACK": eigenpairs(job.shape[0], job.k)}


def from_cache(job, count, width, dtype=float):
    """The products in `count` steps, but for the one that each sweep of memory has, from a piece that stays in cache.

    They are timed on one core, for Python's lock. Some processors are quicker with `width` vectors at once, and others with one
    at a time, and each has its best size of piece, so the quickest way counts.
    """

    def pass_with(cells, vectors):
        piece = np.ones((max(1, cells // job.shape[0]), job.shape[0]), dtype)
        return timed(lambda: [piece @ vectors for _ in range(job.shape[-1] // len(piece) // CORES)])

    one, several = np.ones(job.shape[0], dtype), np.ones((width, job.shape[0]), dtype).T
    with threadpool_limits(1):
        each = min(min(pass_with(cells, one), pass_with(cells, several) / width) for cells in CACHED_CELLS)
    return count * (2 * width - 1) * each


def matrix(job):
    count, width = steps()
    # Each step takes one triangle, twice for each vector. One more checks the result.
    count += 1
    return {
        "load": read(job, keep=1),
        f"{count} sweeps of a triangle": sweeps(job, count) / 2,
        "products in cache": from_cache(job, count, width) / 2,
    }


def wide(job):
    count, width = steps()
    # The steps take a float32 copy. Each half of the result's product then reads the file.
    return {
        "load": read(job, keep=0.5),
        f"{count} sweeps of the copy": sweeps(job, count) / 2,
        "products in cache": from_cache(job, count, width, np.float32),
        "two reads": 2 * read(job),
        "gemm": multiply(2 * job.shape[1], job.shape[0], vectors=job.k),
    }


def sparse(job):
    count = 2 * (steps()[0] + 1)
    return {"load": read(job, keep=1), f"{count} sweeps of memory": sweeps(job, count)}


def graph(job):
    count, width = steps()
    basis, few = np.ones((CORES, job.shape[0] // CORES, job.k)), np.ones((job.shape[0] // CORES, width))
    return {
        "load": read(job, keep=1),
        f"{count} sweeps of memory": sweeps(job, count),
        "projections on K vectors": on_each_core(lambda core: [basis[core] @ (basis[core].T @ few) for _ in range(count)]),
    }


BOUNDS = {
    "embeddings": lambda job: covariance(job, np.float64),
    "embeddings-1e-5": lambda job: covariance(job, np.float32),
    "expression": gram,
    "variance": lambda job: covariance(job, np.float32),
    "graph": graph,
    "many": whole_matrix,
    "wide": wide,
    "matrix": matrix,
    "sparse": sparse,
    "tall": lambda job: covariance(job, np.float32),
}


def warm(job):
    """Our own fit, in a JVM that has done it before. It shows how much of the cold command is the JVM's warming up."""
    with tempfile.TemporaryDirectory(dir=commands.SCRATCH) as folder:
        arguments = [job.path, job.k, job.tolerance, job.is_matrix, folder]
        return float(commands.run(commands.HOME / "benchmarks/java", "WarmFit", *arguments).output.split()[-1])


def jobs(options):
    return [JOBS[name].sized(options.small) for name in BOUNDS]


def rows(options):
    for (name, bound), job in zip(BOUNDS.items(), jobs(options)):
        commands.read_through(job.path)
        ours, warmed, parts = [], [], []
        for _ in commands.turns(options.repeat):
            start = commands.start_up().seconds
            ours.append(commands.fit(job).seconds - start)
            parts.append({**bound(job), "write": write(job)})
            warmed.append(warm(job))
        typical = {part: median(run[part] for run in parts) for part in parts[0]}
        least = sum(typical.values())
        listed = ", ".join(f"{part} {seconds:.2f}" for part, seconds in typical.items() if seconds >= 0.005)
        cold, hot = median(ours), median(warmed)
        yield [name, f"{cold:.2f}", f"{least:.2f}", f"{cold / least:.2f}", f"{hot:.2f}", f"{hot / least:.2f}", listed]
