"""A gigabyte in a field's own format, uncompressed, beside the same numbers in NumPy's."""

from dataclasses import replace

import numpy as np

import cache
import commands
import copies
from copies import Copy
from jobs import JOBS

COLUMNS = ["File", "GB", "K", "Seconds", "From NumPy's file, s", "Ratio", "Under `--memory 1g`"]


def h5ad(job):
    def write(path, rows):
        import anndata

        anndata.AnnData(rows).write_h5ad(path)

    return Copy(job, job.stem, ".h5ad", write)


def parquet(job):
    def write(path, rows):
        import pyarrow.parquet

        vectors = pyarrow.FixedSizeListArray.from_arrays(rows.ravel(), rows.shape[1])
        pyarrow.parquet.write_table(pyarrow.table({"embedding": vectors}), path, compression="none")

    return Copy(job, job.stem, ".parquet", write)


def plink(job):
    def write(path, counts):
        samples, variants = counts.shape
        fam = (f"f{i} s{i} 0 0 0 -9\n" for i in range(samples))
        bim = (f"1\tv{j}\t0\t{j + 1}\tA\tG\n" for j in range(variants))
        cache.kept(f"{job.stem}.fam", lambda path: path.write_text("".join(fam)))
        cache.kept(f"{job.stem}.bim", lambda path: path.write_text("".join(bim)))
        # Two bits a sample, the first in the lowest, for 0, 1 and 2 copies of the first allele.
        codes = np.array([0b11, 0b10, 0b00], np.uint8)
        with open(path, "wb") as out:
            out.write(b"\x6c\x1b\x01")
            for at in range(0, variants, 4096):
                bits = codes[counts[:, at : at + 4096]]
                out.write((bits[0::4] | bits[1::4] << 2 | bits[2::4] << 4 | bits[3::4] << 6).T.tobytes())

    return Copy(job, job.stem, ".bed", write)


def cases(small):
    yield "`.h5ad` of cells, CSR", h5ad(copies.more_rows(JOBS["cells"].sized(small), 6))
    yield "Parquet of embeddings", parquet(JOBS["embeddings"].sized(small))
    yield "`.bed` of genotypes", plink(copies.more_columns(replace(JOBS["genotypes"], k=10).sized(small), 10))


def under_limit(job):
    try:
        run = commands.fit(job, "--memory", "1g")
    except commands.Failed as failure:
        return f"exit {failure.status}: {' '.join(failure.errors.splitlines()[-1:])}"
    return f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB at the peak"


def jobs(options):
    return [job for _, job in cases(options.small)]


def rows(options):
    for name, job in cases(options.small):
        pair = job, job.base
        for each in pair:
            commands.read_through(each.path)
        turns = [[commands.fit(each) for each in pair] for _ in range(options.repeat)]
        own, plain = (commands.medians(runs).seconds for runs in zip(*turns))
        size, k = job.path.stat().st_size / 1e9, len(job.truth.values)
        yield [name, f"{size:.2f}", k, f"{own:.1f}", f"{plain:.1f}", f"{own / plain:.2f}", under_limit(job)]
