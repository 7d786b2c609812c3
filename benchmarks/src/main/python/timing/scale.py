"""How time and memory grow with the rows, the columns and K. Each case is set against the first of its series."""

from dataclasses import replace

import commands
import copies
from jobs import JOBS

COLUMNS = ["Case", "Seconds", "Less start-up", "Times the first", "Peak, MB", "Times the first"]


def series(small):
    cells, genotypes = JOBS["cells"].sized(small), JOBS["genotypes"].sized(small)
    limit = ["--memory", "2g"]
    yield {"cells": cells, "cells, ten times the rows": copies.more_rows(cells, 10)}, limit
    topics = [replace(JOBS["topics"], k=k).sized(small) for k in (100, 200, 400)]
    yield {f"topics, K = {job.k}": job for job in topics}, []
    yield {"genotypes": genotypes, "genotypes, ten times the columns": copies.more_columns(genotypes, 10)}, limit


def jobs(options):
    return [job for cases, _ in series(options.small) for job in cases.values()]


def rows(options):
    for cases, limit in series(options.small):
        for job in cases.values():
            commands.read_through(job.path)
        start = commands.medians([commands.start_up() for _ in range(3)]).seconds
        turns = [[commands.fit(job, *limit) for job in cases.values()] for _ in range(options.repeat)]
        results = [commands.medians(runs) for runs in zip(*turns)]
        for name, run in zip(cases, results):
            yield [
                f"{name}, `{' '.join(limit)}`" if limit else name,
                f"{run.seconds:.1f}",
                f"{run.seconds - start:.1f}",
                f"{(run.seconds - start) / (results[0].seconds - start):.1f}",
                f"{run.megabytes:,.0f}",
                f"{run.megabytes / results[0].megabytes:.1f}",
            ]
