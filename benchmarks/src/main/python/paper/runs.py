"""A run's settings, and the cache of its trials' results. The trials themselves are played by Trials.java."""

import json
import os
import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[5]
CACHE = ROOT / "benchmarks" / "target" / "paper"


@dataclass(frozen=True)
class Input:
    title: str
    recipe: str  # As Subject.java reads it.
    components: int
    batch: int | None = None


@dataclass(frozen=True)
class Run:
    input: Input
    method: str
    local_steps: int = 1
    rounds: int | None = None
    gain: float | None = None  # The step size is gain / λ_anchor; None leaves it to the solver.
    anchor: int = 1
    most_trials: int | None = None

    def file(self, seed):
        step = f"-c{self.gain:g}over{self.anchor}" if self.gain else ""
        folder = f"{self.input.recipe.split(':')[0]}-{zlib.crc32(repr(self.input).encode()):08x}"
        return CACHE / folder / f"{self.method}-T{self.local_steps}-L{self.rounds or 'all'}{step}-seed{seed}.json"

    def line(self, seed):
        batch = None if self.method == "davidson" else self.input.batch
        fields = (self.file(seed), self.input.recipe, self.method, self.input.components, self.local_steps,
                  self.rounds, batch, self.gain, self.anchor, seed)
        return "\t".join("" if field is None else str(field) for field in fields)


class Results:
    """The first `trials` random starts of any run."""

    def __init__(self, trials):
        self.trials = trials

    def seeds(self, run):
        return range(1, min(self.trials, run.most_trials or self.trials) + 1)

    def play(self, runs, fresh):
        """Plays the trials that are not in the cache, or all of them."""
        wanted = {(run.file(seed), run.line(seed)): seed for run in runs for seed in self.seeds(run)}
        due = [(file, line) for file, line in sorted(wanted, key=wanted.get) if fresh or not file.exists()]
        for file, _ in due:
            file.parent.mkdir(parents=True, exist_ok=True)
        if due:
            # A generated stream is held on the heap, for all of its runs to share.
            options = "-Xmx4g " + os.environ.get("EIGENPEEL_OPTS", "")
            subprocess.run([ROOT / "benchmarks" / "java", "paper.Trials"], check=True, encoding="utf-8",
                           input="\n".join(line for _, line in due), env={**os.environ, "EIGENPEEL_OPTS": options})

    def get(self, run, field):
        """One row for each trial."""
        return np.array([json.loads(run.file(seed).read_text())[field] for seed in self.seeds(run)], dtype=float)

    def error_at(self, run, steps):
        return self.get(run, "e")[:, steps // run.local_steps - 1]

    def last_error(self, run):
        """In the owners' order, as the paper takes it. Only davidson has a rotation still to come after its last round."""
        return self.get(run, "final_e") if run.method == "davidson" else self.get(run, "e")[:, -1]

    def rounds_to(self, run, error):
        """The first round that ends below `error`, for each trial; infinite if there is none."""
        below = self.get(run, "e") < error
        return np.where(below.any(axis=1), below.argmax(axis=1) + 1, np.inf)
