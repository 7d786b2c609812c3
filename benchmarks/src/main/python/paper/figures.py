"""One figure for each experiment. A line is the median of the trials, and its band their whole range."""

import io

import numpy as np
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from PIL import Image

from .catalogue import (ABLATION_ROUNDS, LOCAL_STEPS, POWER_LAW, RIVALS, RULES, SWEPT, WIDE, WIDE_RUNS, best_gain,
                        by_rounds, fixed, streamed)

# Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = {"power": "#0072B2", "hebb": "#0072B2", "eigengame-mu": "#D55E00", "eigengame-alpha": "#009E73",
           "oja": "#CC79A7", "incremental": "#000000"}
SHADES = ("#08306B", "#2171B5", "#4DB6AC", "#E69F00")
STEPS = "Total steps, T × L"
FLOOR = 1e-12

rcParams.update({"font.size": 10, "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True,
                 "grid.color": "#E6E6E6", "axes.axisbelow": True, "legend.frameon": False, "axes.xmargin": 0})


def save(figure, file):
    """With a palette, which makes the file a third of the size."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=110, bbox_inches="tight")
    Image.open(drawn).convert("RGB").quantize(256, Image.MAXCOVERAGE).save(file, optimize=True)


def band(axes, trials, stride, colour, label, style="-"):
    x = stride * np.arange(1, trials.shape[1] + 1)
    axes.fill_between(x, trials.min(axis=0), trials.max(axis=0), color=colour, alpha=0.13, linewidth=0)
    axes.plot(x, np.median(trials, axis=0), style, color=colour, label=label, linewidth=1.7)
    axes.set_xlim(0, x[-1])


def error_axes(axes, title, across):
    axes.set(title=title, xlabel=across, yscale="log")
    axes.set_ylim(max(FLOOR, axes.get_ylim()[0]), 2)
    if axes.get_subplotspec().is_first_col():
        axes.set_ylabel("Error E")


def legend_below(figure, axes):
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=len(labels))


def deterministic(catalogue, results):
    figure = Figure(figsize=(11, 6.2), layout="constrained")
    grid = figure.subplots(2, 3, sharey="col")
    for row, local_steps in zip(grid, (1, 5)):
        for axes, matrix in zip(row, catalogue.matrices):
            for method in RIVALS:
                band(axes, results.get(fixed(matrix, method, local_steps), "e"), local_steps, COLOURS[method], method)
            error_axes(axes, f"{matrix.title}, T = {local_steps}", STEPS)
    legend_below(figure, grid[0, 0])
    return figure


def ablation(catalogue, results):
    figure = Figure(figsize=(10, 3.7), layout="constrained")
    left, right = figure.subplots(1, 2)
    for local_steps, shade in zip(LOCAL_STEPS, SHADES):
        label = f"T = {local_steps}"
        band(left, results.get(fixed(POWER_LAW, "power", local_steps), "e"), local_steps, shade, label)
        band(right, results.get(by_rounds(catalogue.images, local_steps), "e")[:, :ABLATION_ROUNDS], 1, shade, label)
    error_axes(left, "When steps are the cost: power law", STEPS)
    error_axes(right, f"When rounds are the cost: {catalogue.images.title}", "Rounds, L")
    legend_below(figure, left)
    return figure


def stochastic(catalogue, results):
    figure = Figure(figsize=(10, 6.6), layout="constrained")
    grid = figure.subplots(2, 2, sharey="col")
    for (own, tuned), stream in zip(grid.T, catalogue.streams):
        for method in RULES:
            band(own, results.get(streamed(stream, method), "e"), 1, COLOURS[method], method)
        for method in SWEPT:
            run = streamed(stream, method, best_gain(results, stream, method))
            band(tuned, results.get(run, "e"), 1, COLOURS[method], method)
        exact = results.last_error(streamed(stream, "davidson"))[0]
        for axes in (own, tuned):
            band(axes, results.get(streamed(stream, "incremental"), "e"), 1, COLOURS["incremental"], "incremental")
            if exact > 1e-3:
                axes.axhline(exact, color="grey", linestyle=":", label="exact PCA of all the rows")
        for axes, steps in ((own, "default step"), (tuned, "best --step")):
            error_axes(axes, f"{stream.title}, K = {stream.components}: {steps}", f"Batches of {stream.batch} rows")
            axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter(),
                           major_formatter=FuncFormatter(lambda value, _: f"{value:g}"))
    legend_below(figure, grid[0, 0])
    return figure


def wide(_, results):
    figure = Figure(figsize=(8.5, 3.7), layout="constrained")
    axes = figure.subplots()
    for run in WIDE_RUNS:
        untuned = run.method in SWEPT and not run.gain
        label = run.method + (", default step" if untuned else f", c = {run.gain}" if run.gain else "")
        band(axes, results.get(run, "m"), 1, COLOURS[run.method], label, "--" if untuned else "-")
    true_m = results.get(WIDE_RUNS[0], "true_m")[0]
    axes.axhline(true_m, color="grey", linestyle=":", label="true eigenvectors")
    axes.set(title="Gaussian stream, d = 50,176, K = 10", xlabel=f"Batches of {WIDE.batch} rows",
             ylabel="M, as the run estimates it")
    axes.set_ylim(0, 1.5 * true_m)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
