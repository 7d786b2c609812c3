"""The figures' numbers as Markdown: the median of the trials, with their range in brackets."""

import numpy as np

from .catalogue import (ABLATION_ROUNDS, LOCAL_STEPS, POWER_LAW, RIVALS, RULES, STREAM_GAINS, SWEPT, WIDE_RUNS,
                        by_rounds, fixed, streamed)


def number(value):
    if value >= 10:
        return f"{value:.0f}" if np.isfinite(value) else "never"
    return f"{value:#.2g}" if value >= 0.01 else f"{value:.0e}".replace("e-0", "e-")


def spread(trials):
    middle = number(np.median(trials))
    low, high = number(trials.min()), number(trials.max())
    return middle if low == high else f"{middle} ({low} to {high})"


def markdown(header, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))


def deterministic(catalogue, results):
    def row(matrix, method, local_steps):
        run = fixed(matrix, method, local_steps)
        return (matrix.title, f"`{method}`", local_steps, number(np.median(results.error_at(run, 200))),
                spread(results.last_error(run)), spread(results.rounds_to(run, 1e-6) * local_steps))

    return markdown(("Matrix", "Method", "T", "E at 200 steps", "E at the end", "Steps to E < 1e-6"),
                    [row(matrix, method, local_steps) for matrix in catalogue.matrices for method in RIVALS
                     for local_steps in (1, 5)])


def ablation(catalogue, results):
    return markdown(("T", "Power law, E at 1200 steps", f"{catalogue.images.title}, E at {ABLATION_ROUNDS} rounds"),
                    [(local_steps, spread(results.error_at(fixed(POWER_LAW, "power", local_steps), 1200)),
                      spread(results.get(by_rounds(catalogue.images, local_steps), "e")[:, ABLATION_ROUNDS - 1]))
                     for local_steps in LOCAL_STEPS])


def stochastic(catalogue, results):
    def row(stream, method):
        swept = [number(np.median(results.last_error(streamed(stream, method, gain)))) if method in SWEPT else ""
                 for gain in STREAM_GAINS]
        return (stream.title, f"`{method}`", spread(results.last_error(streamed(stream, method))), *swept)

    return markdown(("Stream", "Method", "E, no `--step`", *(f"c = {gain}" for gain in STREAM_GAINS)),
                    [row(stream, method) for stream in catalogue.streams for method in (*RULES, "incremental")])


def wide(_, results):
    def row(run):
        reported, true, share = (results.get(run, field)[0] for field in ("m", "true_m", "held_out_share"))
        return (f"`{run.method}`", f"c = {run.gain}" if run.gain else "none", f"{reported[-1] / true:.0%}",
                f"{share:.0%}", spread(results.last_error(run)))

    return markdown(("Method", "`--step`", "M as reported", "M on unseen rows", "E"), map(row, WIDE_RUNS))
