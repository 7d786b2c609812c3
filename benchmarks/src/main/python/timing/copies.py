"""Jobs on another job's numbers, repeated or in another format, whose answer follows from that job's."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

import cache
import exact
from answers import Answer


@dataclass(frozen=True)
class Copy:
    """`write` takes the new file's path and the base's numbers. `adapt` turns the base's answer into this one's."""

    base: object
    stem: str
    suffix: str
    write: Callable
    adapt: Callable = lambda answer: answer

    @property
    def options(self):
        return self.base.options

    @cached_property
    def path(self):
        source = self.base.path
        return cache.kept(self.stem + self.suffix, lambda path: self.write(path, exact.load(source)))

    @cached_property
    def truth(self):
        return self.adapt(self.base.truth)

    def check(self, model):
        Answer.of_model(model).require(self.truth, self.path.name)


def more_rows(job, times):
    """For sparse rows."""
    count = job.shape[0]

    def write(path, rows):
        cache.save(path, sparse.vstack([rows] * times))

    def adapt(answer):
        return Answer(answer.values * times * (count - 1) / (times * count - 1), answer.vectors)

    return Copy(job, f"{job.stem}-rows-x{times}", ".npz", write, adapt)


def more_columns(job, times):
    """For dense rows."""

    def write(path, rows):
        longer = np.lib.format.open_memmap(path, "w+", rows.dtype, (len(rows), times * rows.shape[1]))
        longer.reshape(len(rows), times, -1)[:] = rows[:, None]

    def adapt(answer):
        return Answer(answer.values * times, np.tile(answer.vectors / times**0.5, times))

    return Copy(job, f"{job.stem}-columns-x{times}", ".npy", write, adapt)
