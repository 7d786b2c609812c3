"""Writes one matrix in each format into the working folder. Its cell (i, j) is (7i + 3j + ij) mod 11."""

import gzip
import json
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse
from PIL import Image

i, j = np.indices((3000, 6))
x = ((7 * i + 3 * j + i * j) % 11).astype(float)
frame = pd.DataFrame(x, columns=list("abcdef"))

np.save("x.npy", x)
np.save("fortran.npy", np.asfortranarray(x))
np.savez_compressed("x.npz", x=x)
scipy.sparse.save_npz("sparse.npz", scipy.sparse.csr_matrix(x))
scipy.io.mmwrite("x.mtx", scipy.sparse.coo_matrix(x))
frame.to_csv("größe +&%20?#.csv", index=False)
Path("x.csv.gz").write_bytes(gzip.compress(frame.to_csv(index=False).encode()))
frame.to_parquet("x.parquet", row_group_size=500)
frame.to_excel("x.xlsx", index=False)
Path("x.svm").write_text("".join(f"0 {' '.join(f'{c + 1}:{v}' for c, v in enumerate(row) if v)}\n" for row in x))
for part in range(3):
    folder = Path("parts", f"run {part // 2}")
    folder.mkdir(parents=True, exist_ok=True)
    frame[1000 * part : 1000 * (part + 1)].to_parquet(folder / f"{part}.parquet", index=False)
Path("parts/_SUCCESS").touch()

with h5py.File("x.h5", "w") as file:
    file["x"] = x
with h5py.File("chunked.h5", "w") as file:
    file.create_dataset("x", data=x, chunks=(700, 4), compression="gzip")

Path("delta/_delta_log").mkdir(parents=True)
frame.to_parquet("delta/live.parquet")
frame[:9].to_parquet("delta/removed.parquet")
commits = [[{"add": {"path": "removed.parquet"}}], [{"remove": {"path": "removed.parquet"}}, {"add": {"path": "live.parquet"}}]]
for number, actions in enumerate(commits):
    Path(f"delta/_delta_log/{number:020}.json").write_text("\n".join(map(json.dumps, actions)))

Path("10x").mkdir()
scipy.io.mmwrite("10x/matrix.mtx", scipy.sparse.coo_matrix(x.T.astype(int)))
Path("10x/barcodes.tsv").write_text("".join(f"cell{row}\n" for row in range(len(x))))
Path("10x/features.tsv").write_text("".join(f"{name}\t{name}\tGene Expression\n" for name in frame))

Path("images").mkdir()
for row in range(5):
    Image.fromarray(x[row].reshape(2, 3).astype(np.uint8)).save(f"images/{row}.png")

# These do not compress, so each takes several requests.
noise = pd.DataFrame(np.random.default_rng(0).normal(size=(20_000, 6)), columns=frame.columns)
noise.to_csv("noise.csv", index=False)
noise.to_csv("noise.csv.gz", index=False, compression={"method": "gzip", "compresslevel": 1})
noise.to_parquet("noise.parquet")
# An array in Fortran order would be copied whole as it is opened.
np.savez("noise.npz", x=np.ascontiguousarray(noise))
with h5py.File("noise.h5", "w") as file:
    file.create_dataset("x", data=noise, chunks=(2000, 6))
