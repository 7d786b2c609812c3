"""Whole commands on files that are larger than the memory they are given."""

import re
from statistics import median

import product
import workloads

COLUMNS = ["Input", "Options", "Seconds", "Solve, s", "Predicted, s", "Rounds", "Resident, MB", "E", "Notes"]


def predicted(workload, options):
    """What the plan's cost model expects of the option that it picks."""
    lines = product.run(product.EIGENPEEL, "fit", workload.path, "-k", workload.k, "--explain", *options).output
    return min(map(float, re.findall(r"about ([\d.]+) s$", lines, re.MULTILINE)))


def measure(workload, options, repeat):
    runs = [product.fit(workload, *options) for _ in range(repeat)]
    model = product.model()
    seconds, megabytes = median(run.seconds for run in runs), max(run.megabytes for run in runs)
    name = f"{model['rows']:,} × {model['columns']:,}, {workload.path.stat().st_size / 1e9:.1f} GB"
    return seconds, megabytes, [name, " ".join(options), f"{seconds:.1f}", f"{model['seconds']['solve']:.1f}", f"{predicted(workload, options):.1f}",
                                str(model["rounds"]), f"{megabytes:.0f}", f"{workload.check(model):.0e}"]


def tenfold(make_small, make_large, *options):
    def case(arguments):
        repeat = min(3, arguments.repeat)
        seconds, megabytes, cells = measure(make_small(), options, repeat)
        yield [*cells, ""]
        more_seconds, more_megabytes, cells = measure(make_large(), options, repeat)
        yield [*cells, f"ten times the rows: {more_seconds / seconds:.1f} times the time, {more_megabytes / megabytes:.2f} times the memory"]

    return case


def beyond_int_cells(_):
    yield [*measure(workloads.beyond_int_cells(), (), 1)[2], "more than 2³¹ cells"]


CASES = {
    "tall-4gb": tenfold(workloads.tall_400mb, workloads.tall_4gb, "--memory", "1g"),
    "wide-4gb": tenfold(workloads.wide_400mb, workloads.wide_4gb, "--memory", "1g"),
    "many-cells": beyond_int_cells,
}
