"""Reruns the paper's experiments, draws them, and checks them against an independent model."""

import argparse
import subprocess
import sys
from pathlib import Path

from . import checks, figures, tables
from .catalogue import FASHION, Catalogue
from .runs import CACHE, ROOT, Results

EXPERIMENTS = ("deterministic", "ablation", "stochastic", "wide")


def arguments():
    parser = argparse.ArgumentParser(prog="benchmarks/paper", description=__doc__)
    parser.add_argument("experiments", nargs="*", metavar="EXPERIMENT",
                        help=f"any of {', '.join(EXPERIMENTS)} (default: all)")
    parser.add_argument("--trials", type=int, default=10, metavar="N",
                        help="random starts; the dearer side runs stop at 3 or 1 (default: 10)")
    parser.add_argument("--mnist", type=Path, default=FASHION, metavar="FILE",
                        help="the images (default: Fashion-MNIST, from Debian's dataset-fashion-mnist)")
    parser.add_argument("--figures", type=Path, default=CACHE, metavar="FOLDER",
                        help=f"where to draw (default: {CACHE.relative_to(ROOT)})")
    parser.add_argument("--fresh", action="store_true", help="play cached trials again, as after a change to the solver")
    given = parser.parse_args()
    given.experiments = given.experiments or EXPERIMENTS
    for name in set(given.experiments) - set(EXPERIMENTS):
        parser.error(f"there is no experiment called {name}; choose from {', '.join(EXPERIMENTS)}")
    if given.trials < 1:
        parser.error(f"--trials must be at least 1, not {given.trials}")
    if set(given.experiments) != {"wide"} and not given.mnist.is_file():
        parser.error(f"{given.mnist} is not there; install dataset-fashion-mnist, or give --mnist FILE")
    return given


def main():
    given = arguments()
    catalogue = Catalogue(given.mnist.absolute())
    results = Results(given.trials)
    runs = [run for name in given.experiments for run in catalogue.runs(name)]
    try:
        results.play(runs, given.fresh)
    except subprocess.CalledProcessError as failure:
        return failure.returncode
    given.figures.mkdir(parents=True, exist_ok=True)
    for name in given.experiments:
        file = given.figures / f"paper-{name}.png"
        figures.save(getattr(figures, name)(catalogue, results), file)
        print(f"## {name.capitalize()}: {file}\n\n{getattr(tables, name)(catalogue, results)}\n")
    table, all_met = checks.report(catalogue, results, runs, given.fresh)
    print(table)
    return 0 if all_met else 1


sys.exit(main())
