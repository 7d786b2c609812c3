"""Each job by Eigenpeel, by the fastest exact peer and by scikit-learn's default, taking turns."""

import sys
from pathlib import Path

import commands
import exact
from answers import Answer
from commands import Run
from jobs import JOBS

COLUMNS = [
    "Job",
    "K",
    "Ours, s",
    "scikit-learn, s",
    "Ratio",
    "Its error",
    "Ours less start-up, s",
    "Exact peer, s",
    "Ratio",
    "Exact peer",
    "Ours, MB",
    "Peer, MB",
]
FOUND = commands.SCRATCH / "found.npz"


def exact_peer(job):
    run = commands.run(sys.executable, exact.__file__, job.peer.__name__, job.path, job.k, FOUND)
    Answer.of_archive(FOUND).require(job.truth, f"{job.path.name}, by the peer")
    return Run(float(run.output), run.megabytes)


def scikit_learn(job):
    run = commands.run(sys.executable, Path(__file__).with_name("sklearn_script.py"), job.path, job.k, FOUND)
    return run, Answer.of_archive(FOUND).value_error(job.truth)


def race(name, job, options):
    commands.read_through(job.path)
    is_iris = name == "iris"
    with_script = not (job.is_matrix or options.no_sklearn)
    ours, starts, peers, scripts = [], [], [], []
    for _ in commands.turns(options.repeat):
        ours.append(commands.fit(job))
        if not is_iris:
            starts.append(commands.start_up())
            peers.append(exact_peer(job))
        if with_script:
            scripts.append(scikit_learn(job))

    our = commands.medians(ours)
    against_script, against_peer, peer_memory = [""] * 3, [""] * 4, ""
    if with_script:
        runs, errors = zip(*scripts)
        seconds = commands.medians(runs).seconds
        against_script = [f"{seconds:.2f}", f"{our.seconds / seconds:.2f}", f"{max(errors):.0e}"]
    if not is_iris:
        net, peer = our.seconds - commands.medians(starts).seconds, commands.medians(peers)
        against_peer = [f"{net:.2f}", f"{peer.seconds:.2f}", f"{net / peer.seconds:.2f}", exact.NAMES[job.peer]]
        peer_memory = f"{peer.megabytes:,.0f}"
    k = len(job.truth.values)
    return [name, k, f"{our.seconds:.2f}", *against_script, *against_peer, f"{our.megabytes:,.0f}", peer_memory]


def jobs(options):
    return [JOBS[name].sized(options.small) for name in options.jobs]


def rows(options):
    for name, job in zip(options.jobs, jobs(options)):
        yield race(name, job, options)
