"""Runs benchmarks, checks every answer, and prints the results as Markdown tables."""

import argparse
import os
import platform
import re
import signal
import sys
from importlib.metadata import version
from pathlib import Path

import threadpoolctl

import bounds
import cluster
import commands
import formats
import planner
import races
import scale
from jobs import JOBS

SUITES = {"bounds": bounds, "scale": scale, "planner": planner, "formats": formats, "cluster": cluster}


def arguments():
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        choices=[*JOBS, *SUITES],
        help="jobs to race, or other benchmarks: %(choices)s (default: all jobs)",
    )
    parser.add_argument("--repeat", type=int, default=3, metavar="N", help="the fewest runs to take a median of (default: 3)")
    parser.add_argument("--make", action="store_true", help="only make the inputs and their true answers")
    parser.add_argument("--small", action="store_true", help="tiny inputs, to see that a benchmark works")
    parser.add_argument("--no-sklearn", action="store_true", help="race only the exact peers")
    options = parser.parse_args()
    if options.repeat < 1:
        parser.error("--repeat must be at least 1")
    options.jobs = [name for name in options.names or JOBS if name in JOBS]
    return options


def versions():
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    java = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"
    blas = next(each for each in threadpoolctl.threadpool_info() if each["user_api"] == "blas")
    return "; ".join(
        [
            f"{cpu[1] if cpu else platform.machine()}, {os.process_cpu_count()} cores",
            commands.run(commands.EIGENPEEL, "--version").output.strip(),
            commands.run(java, "--version").output.splitlines()[0],
            f"Python {platform.python_version()}",
            *(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "scikit-learn", "pandas")),
            f"{blas['internal_api']} {blas['version']} with {blas.get('architecture')} kernels",
        ]
    )


def print_row(cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main():
    options = arguments()
    # Unwinding stops the nodes and removes drafts.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    suites = ([races] if options.jobs else []) + [SUITES[name] for name in options.names if name in SUITES]
    for suite in suites:
        for job in suite.jobs(options):
            _ = job.path, job.truth
    if options.make:
        return
    # The launcher's first run builds, and makes its archive of classes.
    commands.start_up()
    print(versions())
    for suite in suites:
        print()
        print_row(suite.COLUMNS)
        print_row(["---"] * len(suite.COLUMNS))
        for row in suite.rows(options):
            print_row(row)


if __name__ == "__main__":
    main()
