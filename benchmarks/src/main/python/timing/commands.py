"""Runs Eigenpeel and its peers as processes, and measures them."""

import atexit
import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from jobs import JOBS

HOME = Path(__file__).resolve().parents[5]
EIGENPEEL = HOME / "bin/eigenpeel"
SCRATCH = Path(tempfile.mkdtemp(prefix="eigenpeel-benchmarks-"))
MODEL = SCRATCH / "model"
ENOUGH_SECONDS = 40
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str = ""


class Failed(SystemExit):
    def __init__(self, command, status, errors):
        super().__init__(f"{' '.join(command)} exited with {status}:\n{errors[-3000:]}")
        self.status, self.errors = status, errors


def run(*command):
    """GNU time takes the peak memory, as a direct child of this process would inherit its peak."""
    command, peak = list(map(str, command)), SCRATCH / "peak"
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak, *command], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise Failed(command, done.returncode, done.stderr)
    return Run(seconds, int(peak.read_text()) * 1024 / 1e6, done.stdout)


def fit(job, *options, prefix=()):
    """One cold command, with its answer checked. `prefix` is a command to run it under."""
    shutil.rmtree(MODEL, ignore_errors=True)
    result = run(*prefix, EIGENPEEL, "fit", job.path, *job.options, "--out", MODEL, *options)
    job.check(MODEL)
    return result


def with_property(setting):
    """A prefix that gives Eigenpeel's JVM one more system property."""
    return ["env", f"EIGENPEEL_OPTS={os.environ.get('EIGENPEEL_OPTS', '')} -D{setting}"]


def start_up():
    """What any command takes, whatever its input."""
    return fit(JOBS["iris"])


def model():
    """What the last run wrote about itself."""
    return json.loads((MODEL / "model.json").read_text())


def turns(repeat):
    """At least `repeat`. Noise counts most in short jobs, so those get up to its square, two at a time."""
    start = time.monotonic()
    for turn in range(repeat**2):
        if turn >= repeat and (turn - repeat) % 2 == 0 and time.monotonic() - start > ENOUGH_SECONDS:
            return
        yield turn


def medians(runs):
    return Run(median(each.seconds for each in runs), median(each.megabytes for each in runs))


def read_through(path):
    """Brings a file into the page cache, so that the first to read it does not pay for the disk."""
    with open(path, "rb", buffering=0) as file:
        while file.read(1 << 24):
            pass
