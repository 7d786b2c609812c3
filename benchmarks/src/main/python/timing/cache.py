"""Where inputs and true answers are kept between runs."""

import os
import sys
from pathlib import Path

import numpy as np
from scipy import sparse

FOLDER = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "eigenpeel/benchmarks"


def kept(name, write):
    """The path of a file, which `write` makes if it is not there. An interrupted run leaves nothing under that name."""
    path = FOLDER / name
    if not path.exists():
        print(f"Making {path}", file=sys.stderr)
        FOLDER.mkdir(parents=True, exist_ok=True)
        draft = FOLDER / f"draft-{os.getpid()}{path.suffix}"
        try:
            write(draft)
            draft.rename(path)
        finally:
            draft.unlink(missing_ok=True)
    return path


def save(path, data):
    if path.suffix == ".csv":
        data.to_csv(path, index=False)
    elif path.suffix == ".parquet":
        data.to_parquet(path)
    elif path.suffix == ".npz":
        sparse.save_npz(path, data, compressed=False)
    else:
        np.save(path, data)
