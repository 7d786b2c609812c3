"""Runs Eigenpeel and other commands, and reads what they leave."""

import json
import os
import subprocess
import time
from dataclasses import dataclass

import numpy as np

from workloads import DATA, HOME

EIGENPEEL = HOME / "bin/eigenpeel"
MODEL = DATA.parent / "model"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def run(*command, **options):
    """Runs a command to its end. GNU time takes its peak memory, as a child of this process would inherit our own."""
    peak = DATA.parent / f"peak-{os.getpid()}"
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak, *map(str, command)], capture_output=True, text=True, **options)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stderr[-3000:]}")
    megabytes = int(peak.read_text()) * 1024 / 1e6
    peak.unlink()
    return Run(seconds, megabytes, done.stdout)


def model():
    """The model that the last run wrote."""
    return {**json.loads((MODEL / "model.json").read_text()), "components": np.load(MODEL / "components.npy")}


def fit(workload, *options):
    return run(EIGENPEEL, "fit", workload.path, "-k", workload.k, "--out", MODEL, *options)


def fit_warm(workload, kind, repeat):
    """The times of repeated fits through the Java API in one JVM; see Timer."""
    return json.loads(run(HOME / "benchmarks/java", "Timer", workload.path, workload.k, kind, repeat, MODEL).output)


def products():
    """The vectors that the last run multiplied."""
    return int(np.genfromtxt(MODEL / "history.csv", delimiter=",", names=True, ndmin=1)["products"][-1])
