"""The inputs and runs of each experiment."""

from pathlib import Path

import numpy as np

from .runs import Input, Run

FASHION = Path("/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz")

POWER_LAW = Input("Power law", "matrix:POWER_LAW,1000", 30)
EXPONENTIAL = Input("Exponential", "matrix:EXPONENTIAL,1000", 30)
GAUSSIAN = Input("Gaussian stream", "gaussian:1000,600000,0", 30, batch=1000)
WIDE = Input("Wide stream", "gaussian:50176,12000,1000", 10, batch=100)

RIVALS = ("power", "eigengame-mu", "eigengame-alpha")
RULES = ("hebb", "eigengame-mu", "eigengame-alpha", "oja")
SWEPT = ("hebb", "eigengame-mu")
LOCAL_STEPS = (1, 5, 10, 40)
STREAM_GAINS = (1, 3, 10, 30)
ABLATION_ROUNDS = 120
# ηλ₁ on a fixed matrix. The paper gives no step sizes.
GAINS = {"eigengame-mu": 100, "eigengame-alpha": 10, "hebb": 10}


def fixed(matrix, method, local_steps=1):
    """A run on a fixed matrix, to T × L = 1200, or to 600 where that is enough to converge."""
    steps = 600 if matrix == EXPONENTIAL and local_steps <= 5 else 1200
    in_main_figure = method in RIVALS and local_steps <= 5
    return Run(matrix, method, local_steps, steps // local_steps, GAINS.get(method),
               most_trials=None if in_main_figure else 3)


def by_rounds(matrix, local_steps):
    if local_steps * ABLATION_ROUNDS <= 1200:
        return fixed(matrix, "power", local_steps)
    return Run(matrix, "power", local_steps, ABLATION_ROUNDS, most_trials=3)


def streamed(stream, method, gain=None):
    """One pass, with the solver's own step size or with η = gain / λ_K for every owner."""
    once = stream in (GAUSSIAN, WIDE) or method == "davidson"
    return Run(stream, method, gain=gain, anchor=stream.components, most_trials=1 if once else None)


WIDE_RUNS = [*(streamed(WIDE, method, gain) for gain in (0.3, None) for method in SWEPT), streamed(WIDE, "incremental")]


def best_gain(results, stream, method, gains=STREAM_GAINS):
    return min(gains, key=lambda gain: np.median(results.last_error(streamed(stream, method, gain))))


class Catalogue:
    def __init__(self, mnist):
        self.is_fashion = mnist == FASHION
        title = "Fashion-MNIST" if self.is_fashion else mnist.name
        self.images = Input(title, f"covariance:{mnist}", 30)
        self.image_stream = Input(title, f"rows:{mnist}", 10, batch=1000)
        self.matrices = (POWER_LAW, EXPONENTIAL, self.images)
        self.streams = (GAUSSIAN, self.image_stream)

    def runs(self, experiment):
        if experiment == "deterministic":
            return [fixed(matrix, method, local_steps) for matrix in self.matrices for method in RIVALS
                    for local_steps in (1, 5)] + [fixed(matrix, "hebb") for matrix in self.matrices]
        if experiment == "ablation":
            return ([fixed(POWER_LAW, "power", local_steps) for local_steps in LOCAL_STEPS]
                    + [fixed(EXPONENTIAL, "power", 40)]
                    + [by_rounds(self.images, local_steps) for local_steps in LOCAL_STEPS])
        if experiment == "stochastic":
            return ([streamed(stream, method) for stream in self.streams
                     for method in (*RULES, "incremental", "davidson")]
                    + [streamed(stream, method, gain) for stream in self.streams for method in SWEPT
                       for gain in STREAM_GAINS])
        return WIDE_RUNS
