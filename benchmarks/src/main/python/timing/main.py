"""Runs the benchmarks, checks both sides' accuracy, and prints the results as Markdown tables."""

import argparse
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

import cluster
import races
import scale

SUITES = {"speed": races, "scale": scale, "cluster": cluster}


def machine():
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    java = subprocess.run(["java", "-version"], capture_output=True, text=True).stderr.splitlines()[0]
    return f"{cpu[1] if cpu else platform.machine()}, {os.cpu_count()} cores; {java}; {'; '.join(races.versions())}"


def main():
    names = [name for suite in SUITES.values() for name in suite.CASES]
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"a suite ({', '.join(SUITES)}), 'all', or any of: {', '.join(names)}. Default: speed")
    parser.add_argument("--repeat", type=int, default=5, help="timed runs of each side; the median counts")
    parser.add_argument("--spark", action="store_true", help="also time Spark MLlib, which Maven then fetches")
    parser.add_argument("--chart", metavar="PNG", help="draw the speed ratios")
    options = parser.parse_args()
    asked = set(options.cases or ["speed"])
    if unknown := asked - {"all", *SUITES, *names}:
        parser.error(f"unknown case {', '.join(unknown)}")

    print(machine(), flush=True)
    for suite_name, suite in SUITES.items():
        chosen = [name for name in suite.CASES if asked & {"all", suite_name, name}]
        if chosen:
            print(f"\n| {' | '.join(suite.COLUMNS)} |\n|{' --- |' * len(suite.COLUMNS)}", flush=True)
        for name in chosen:
            for row in suite.CASES[name](options):
                print(f"| {' | '.join(row)} |", flush=True)
    if options.chart:
        races.draw(options.chart)


if __name__ == "__main__":
    sys.exit(main())
