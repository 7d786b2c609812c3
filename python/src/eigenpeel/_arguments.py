"""Python values as words of a command line. What does not fit in a word goes into a file."""

from __future__ import annotations

import csv
import difflib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

BLOCK_BYTES = 4 << 20


def paths(data: Any) -> list[str] | None:
    """The names, if the data is a path or a list of paths."""
    items = data if isinstance(data, list | tuple) and data else [data]
    if not all(isinstance(item, str | os.PathLike) for item in items):
        return None
    # The child's standard input is taken.
    return ["./-" if name == "-" else os.path.expanduser(name) for name in map(os.fspath, items)]  # noqa: PTH111


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def option_words(options: Mapping[str, Any], kinds: Mapping[str, str], folder: Path) -> list[str]:
    words = []
    for name, value in options.items():
        option, opposite = flag(name), flag(f"no_{name}")
        kind = kinds.get(option, kinds.get(opposite))
        if kind is None:
            names = [known.lstrip("-").replace("-", "_") for known in kinds]
            hint = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(name, names, n=1))
            raise ValueError(f"{name} is not an option here{hint}")
        if value is None:
            continue
        if kind == "flag":
            if not isinstance(value, bool | np.bool_):
                raise ValueError(f"{name} takes True or False, not {value!r}")
            words += [word for word in [option if value else opposite] if word in kinds]
        elif np.ndim(value) == 0:
            words.append(f"{option}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
        elif kind == "list":
            words += [f"{option}={quoted(str(item))}" for item in value]
        else:
            words.append(f"{option}={write_values(np.asarray(value), folder / name)}")
    return words


def quoted(item: str) -> str:
    plain = item == item.strip() and "," not in item and '"' not in item
    return item if plain else '"' + item.replace('"', '""') + '"'


def write_values(values: NDArray[Any], stem: Path) -> Path:
    if values.dtype.kind in "biuf":
        return write_rows(values, stem)
    with stem.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([value] for value in [stem.name, *values])
    return stem.with_suffix(".csv")


def write_frame(frame: Any, stem: Path) -> Path:
    file = stem.with_suffix(".parquet")
    (frame.write_parquet if hasattr(frame, "write_parquet") else frame.to_parquet)(file)
    return file


def write_rows(rows: Any, stem: Path) -> Path:
    """A file that holds the rows in their own type. Python's memory grows by a block at most."""
    if sparse.issparse(rows):
        sparse.save_npz(stem, rows, compressed=False)
        return stem.with_suffix(".npz")
    if mapped := mapped_file(rows):
        return mapped
    with stem.with_suffix(".npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(
            file, {"descr": rows.dtype.str, "fortran_order": False, "shape": rows.shape}
        )
        step = max(16, BLOCK_BYTES // max(1, rows[:1].nbytes))
        for start in range(0, len(rows), step):
            file.write(np.ascontiguousarray(rows[start : start + step]).data)
    return stem.with_suffix(".npy")


def mapped_file(rows: NDArray[Any]) -> Path | None:
    """The .npy file, if the array is the whole of one and mapped from it. Only Linux can tell that it still is."""
    owner: Any = rows
    while isinstance(owner.base, np.ndarray):
        owner = owner.base
    if not isinstance(owner, np.memmap) or owner.filename is None or owner.mode == "c":
        return None
    try:
        file = Path(owner.filename).resolve()
        whole = np.lib.format.open_memmap(file, mode="r")
        same_cells = rows.ctypes.data == owner.ctypes.data and owner.offset == whole.offset
        same_layout = (rows.shape, rows.strides, rows.dtype) == (whole.shape, whole.strides, whole.dtype)
        for line in Path("/proc/self/maps").read_text().splitlines():
            low, high = (int(address, 16) for address in line.split()[0].split("-"))
            if low <= rows.ctypes.data < high and line.endswith(f" {file}") and same_cells and same_layout:
                return file
    except (OSError, ValueError):
        pass
    return None
