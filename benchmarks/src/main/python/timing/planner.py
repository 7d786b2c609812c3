"""The planner's pick against each route that can be forced. Times are of cold commands, less start-up."""

import math
from statistics import median

import commands
import exact
import recipes
from jobs import Job

COLUMNS = ["Input", "K", "Pick", "Pick, s", "Best forced", "Best, s", "Ratio", "Other routes, s"]
GRID = [
    ("Dense, decaying", Job(recipes.embeddings, (100_000, 700), ".npy", 20, exact.covariance)),
    ("Dense, decaying", Job(recipes.embeddings, (15_000, 3000), ".npy", 10, exact.covariance)),
    ("Dense, decaying", Job(recipes.embeddings, (8000, 2500), ".npy", 300, exact.covariance)),
    ("Dense, flat", Job(recipes.noise, (15_000, 2000), ".npy", 10, exact.covariance)),
    ("Dense, decaying", Job(recipes.low_rank, (3000, 12_000), ".npy", 10, exact.gram)),
    ("Dense float32, decaying", Job(recipes.low_rank_float32, (4000, 20_000), ".npy", 10, exact.gram)),
    ("Dense, flat", Job(recipes.noise, (2000, 15_000), ".npy", 20, exact.gram)),
    ("10% not zero, 30 types", Job(recipes.cells, (30_000, 3000), ".npz", 10, exact.covariance)),
    ("1.5% not zero, decaying", Job(recipes.topics, (40_000, 4000), ".npz", 100, exact.arpack_sparse)),
    ("0.1% not zero, decaying", Job(recipes.topics, (8000, 60_000), ".npz", 50, exact.arpack_sparse)),
    ("10% not zero, 30 types", Job(recipes.cells, (2500, 25_000), ".npz", 30, exact.arpack_sparse)),
    ("0.1% not zero, decaying", Job(recipes.topics, (3000, 50_000), ".npz", 150, exact.arpack_sparse)),
    ("0.3% not zero, flat", Job(recipes.sparse_noise, (60_000, 10_000), ".npz", 10, exact.arpack_sparse)),
    ("Matrix, decaying", Job(recipes.power_law, (3000,), ".npy", 150, exact.lapack)),
    ("Matrix, flat", Job(recipes.symmetric_noise, (3000,), ".npy", 20, exact.lapack)),
    ("Sparse matrix, flat after 20", Job(recipes.graph, (30_000,), ".npz", 40, exact.arpack)),
]
TIMED_OUT = 124


def routes(job):
    if job.is_matrix:
        return ["matrix+plain", "matrix+filter", "matrix+lanczos", "matrix+whole"]
    formed, iterated = ["covariance"], ["rows"]
    if job.shape[0] < job.shape[1]:
        formed, iterated = ["gram", *formed], ["short-side", *iterated]
    searches = ["plain", "filter", "lanczos", *(["float32"] if job.path.suffix == ".npy" else [])]
    return [f"{route}+{search}" for route in formed for search in ("plain", "lanczos", "whole")] + [
        f"{route}+{search}" for route in iterated for search in searches
    ]


def forced(job, route, limit=0):
    """The seconds of the whole command: infinite if it passes a `limit` above 0, and None if the route is refused."""
    prefix = ["timeout", "--foreground", limit, *commands.with_property(f"eigenpeel.route={route}")]
    try:
        return commands.fit(job, prefix=prefix).seconds
    except commands.Failed as failure:
        if failure.status == TIMED_OUT:
            return math.inf
        if "No route suits" in failure.errors or "does not fit in memory" in failure.errors:
            return None
        raise


def compare(name, job, start, repeat):
    commands.read_through(job.path)
    picks = [commands.fit(job).seconds]
    plan, seconds, plans = commands.model()["plan"], {}, {}
    for route in routes(job):
        # The floor keeps noise in the start-up from cutting off every route of a quick job.
        limit = start + 2 * max(min(picks + list(seconds.values())) - start, start / 2)
        if (taken := forced(job, route, limit)) is not None:
            seconds[route] = taken
            plans[route] = commands.model()["plan"] if taken < math.inf else None
    if not seconds:
        raise SystemExit(f"Every route was refused for {job.path.name}: {', '.join(routes(job))}")
    best = min(seconds, key=seconds.get)
    bests = [seconds.pop(best)]
    if plans[best] == plan:
        picks = bests = picks + bests
    elif plans[best]:
        for _ in range(repeat - 1):
            picks.append(commands.fit(job).seconds)
            bests.append(forced(job, best))
    ours, least = median(picks) - start, median(bests) - start
    others = [f"{route} {'cut off' if took == math.inf else f'{took - start:.1f}'}" for route, took in seconds.items()]
    return [
        f"{name}, {' × '.join(f'{side:,}' for side in job.shape)}",
        job.k,
        next((route for route in plans if plans[route] == plan), plan),
        f"{ours:.2f}",
        *([best, f"{least:.2f}", f"{ours / least:.2f}"] if plans[best] else ["all cut off", "", ""]),
        "; ".join(others),
    ]


def jobs(options):
    return [job.sized(options.small) for _, job in GRID]


def rows(options):
    start = commands.medians([commands.start_up() for _ in range(5)]).seconds
    for (name, _), job in zip(GRID, jobs(options)):
        yield compare(name, job, start, options.repeat)
