"""Writes files with pandas, pyarrow, h5py, anndata and Pillow into the working folder, for FieldLibrariesTest.

cases.tsv gets a line for each way to read one: the file, an option, the .npy of the right rows or a part of the
refusal, whether the rows are sparse, the last row's labels and the last column's name.
"""

import os

import anndata
import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.sparse as sp
from PIL import Image

random = np.random.default_rng(1)
cases = []


def case(file, right, option="", labels="", column=""):
    sparse = sp.issparse(right)
    if not isinstance(right, str):
        rows = right.toarray() if sparse else np.asarray(right)
        right = f"right-{len(cases)}.npy"
        np.save(right, rows.reshape(len(rows), -1).astype(float))
    cases.append(f"{file}\t{option}\t{right}\t{sparse}\t{labels}\t{column}\n")


def vectors(x):
    return pa.FixedSizeListArray.from_arrays(pa.array(x.ravel()), x.shape[1])


def parquet_lists():
    x = random.normal(size=(1500, 37)).astype("f4")
    frame = pd.DataFrame({"n_tokens": range(1500), "embedding": list(x)})
    frame.to_parquet("pandas.parquet", row_group_size=400)
    case("pandas.parquet", x, labels="1499")
    case("pandas.parquet", frame.n_tokens, "columns=n_tokens")
    case("pandas.parquet", frame.n_tokens, "exclude=embedding")
    wide = pd.DataFrame(x[:, :3], columns=list("abc"), index=pd.Index(np.arange(1500) ** 2, name="patient"))
    wide.assign(pair=list(x[:, 3:5])).to_parquet("index.parquet")
    case("index.parquet", x[:, :3], labels=1499**2, column="c")
    case("index.parquet", x[:, 3:5], "columns=pair")
    for kind in "f2 f4 f8 i1 u1 i2 u2 i4 u4 i8 u8".split():
        y = np.nan_to_num(np.frombuffer(random.bytes(1200 * 9 * int(kind[1])), kind)).reshape(1200, 9)
        other = "BYTE_STREAM_SPLIT" if kind[0] == "f" else "DELTA_BINARY_PACKED"
        for name, settings in {
            "dictionary": dict(dictionary_pagesize_limit=3000, compression="zstd"),
            "plain": dict(use_dictionary=False, data_page_version="2.0", use_compliant_nested_type=False),
            "other": dict(use_dictionary=False, column_encoding=other, compression="none"),
        }.items():
            pq.write_table(pa.table({"v": vectors(y)}), f"{kind}-{name}.parquet", data_page_size=999, **settings)
            case(f"{kind}-{name}.parquet", y)
    required = pa.schema([pa.field("v", pa.large_list(pa.field("element", pa.float32(), False)), False)])
    pq.write_table(pa.table({"v": x.tolist()}, required), "required.parquet")
    case("required.parquet", x)
    for kind in "float32", "int8":
        lists = pa.array([None, [1, None, 3], [], [4, 5, 6]], pa.list_(pa.type_for_alias(kind)))
        pq.write_table(pa.table({"v": lists}), f"gaps-{kind}.parquet")
        case(f"gaps-{kind}.parquet", [[np.nan] * 3, [1, np.nan, 3], [np.nan] * 3, [4, 5, 6]], "missing=mean")
    pq.write_table(pa.table({"v": x.tolist() + [[1.0]]}), "ragged.parquet")
    case("ragged.parquet", "row 1501: the vector in column 'v' has length 1, but the first has 37")
    pq.write_table(pa.table({"tags": [[1, 2, 3], [4]], "x": [0.5, 1.5]}), "tags.parquet")
    case("tags.parquet", [0.5, 1.5])
    pq.write_table(pa.table({"a": vectors(x), "b": vectors(2 * x)}), "two.parquet")
    case("two.parquet", "Choose one with --columns: 'a' (length 37), 'b' (length 37)")
    case("two.parquet", 2 * x, "columns=b")


def parquet_columns():
    for kind in "f2 f4 f8 i1 u1 i2 u2 i4 u4 i8 u8".split():
        x = np.nan_to_num(np.frombuffer(random.bytes(6000 * 4 * int(kind[1])), kind)).reshape(6000, 4)
        x[:, 3] = x[np.arange(6000) // 700, 3]
        # No nulls, scattered ones, whole pages of them, and none allowed.
        null = np.zeros(x.shape, bool)
        null[:, 1] = random.random(6000) < 0.3
        null[1500:5000, 2] = True
        columns = [pa.array(x[:, j].copy(), mask=null[:, j].copy()) for j in range(4)]
        schema = pa.schema([pa.field(name, columns[0].type, name != "d") for name in "abcd"])
        for name, settings in {
            "dictionary": dict(dictionary_pagesize_limit=9000, data_page_size=999, write_batch_size=333, row_group_size=5500),
            "plain": dict(use_dictionary=False, data_page_version="2.0"),
            "unpacked": dict(compression="none", data_page_version="2.0", data_page_size=999, row_group_size=2500),
            "split": dict(use_dictionary=False, column_encoding="BYTE_STREAM_SPLIT", data_page_size=999),
            "delta": dict(use_dictionary=False, column_encoding="DELTA_BINARY_PACKED", data_page_size=999, data_page_version="2.0"),
        }.items():
            if name != "delta" or kind[0] != "f":
                pq.write_table(pa.table(columns, schema), f"flat-{kind}-{name}.parquet", **settings)
                case(f"flat-{kind}-{name}.parquet", np.where(null, np.nan, x.astype(float)), "missing=mean")
    # Codes of every width from 0 to 14 bits, in any order, and small whole numbers before the first fraction.
    x = np.column_stack([random.integers(2**bits, size=30000) / 3 for bits in range(15)])
    x[:1500] = x[:1500].round() % 256
    for version in "1.0", "2.0":
        pd.DataFrame(x).add_prefix("c").to_parquet(f"codes-{version}.parquet", data_page_version=version, row_group_size=25000)
        case(f"codes-{version}.parquet", x)


def spark_vectors():
    fields = dict(type=pa.int8(), size=pa.int32(), indices=pa.list_(pa.int32()), values=pa.list_(pa.float64()))

    def write(name, x):
        rows = [
            dict(type=1, values=row) if 2 * len(at) > len(row) else dict(type=0, size=len(row), indices=at, values=row[at])
            for row in x
            for at in row.nonzero()
        ]
        pq.write_table(pa.table({"label": np.ones(len(x)), "features": pa.array(rows, pa.struct(fields))}), name)

    x = random.normal(size=(400, 30)) * (random.random((400, 30)) < np.linspace(1, 0, 400)[:, None] ** 3) + 0.0
    os.mkdir("spark")
    for part, rows in enumerate([x[:100], x[:0], x[100:]]):
        write(f"spark/part-{part}.parquet", rows)
    case("spark/part-0.parquet", x[:100], labels=1.0)
    case("spark/part-2.parquet", sp.csr_matrix(x[100:]))
    case("spark", sp.csr_matrix(x))


def single_cells():
    x = sp.random(4500, 40, 0.2, "csr", "f4", rng=random)
    obs = pd.DataFrame({"kind": pd.Categorical(["T", None, "Bé"] * 1500), "depth": range(4500)})
    var = pd.DataFrame({"highly_variable": np.arange(40) % 3 == 0})
    obs.index, var.index = [f"c{i}" for i in range(4500)], [f"g{j % 39}" for j in range(40)]
    anndata.settings.allow_write_nullable_strings = True
    for compression in None, "gzip", "lzf":
        name = f"{compression}.h5ad"
        layers = {"dense": 2 * x.toarray(), "csc": (3 * x).tocsc()}
        data = anndata.AnnData(x, obs, var, layers=dict(layers), obsm={"X_umap": x[:, :2].toarray()})
        data.raw = anndata.AnnData(sp.hstack([x, x], "csr"), obs)
        data.write_h5ad(name, compression=compression)
        case(name, x, labels="c4499,Bé", column="g0-1")
        case(name, x, "label=depth", labels="c4499,Bé,4499")
        case(name, data.raw.X, "array=raw/X", column="79")
        case(name, data.obsm["X_umap"], "array=obsm/X_umap", labels="c4499,Bé")
        case(name, x[:, ::3], "mask=highly_variable", column="g0-1")
        for layer, matrix in layers.items():
            case(name, matrix, f"array=layers/{layer}")
            case(name, matrix[:, ::3], f"array=layers/{layer} mask=highly_variable")
    case(name, "--mask takes 'highly_variable'", "mask=variable")
    anndata.AnnData(x[:20], obs[:20], var).write_h5ad("small.h5ad")
    case("small.h5ad", x[:20])
    many = sp.random(3000, 400, 0.5, "csr", rng=random)
    anndata.AnnData(many).write_h5ad("many.h5ad")
    case("many.h5ad", many)
    with h5py.File("tenx.h5", "w") as file:
        counts = sp.csr_matrix(([5, 6, 7, 8], [2, 0, 1, 0], [0, 3, 3, 4]), (3, 3))
        for key in "data", "indices", "indptr":
            file[f"matrix/{key}"] = getattr(counts, key).astype("i8")
        file["matrix/shape"], file["matrix/barcodes"] = [3, 3], np.array([b"AA", b"C", b"GG"])
        file["matrix/features/name"] = np.array([b"A", b"CD3", b"B"])
        file["matrix/features/feature_type"] = np.array([b"Gene Expression", b"Antibody Capture", b"Gene Expression"])
    case("tenx.h5", counts[:, [0, 2]], labels="GG", column="B")


def datasets():
    x = random.integers(0, 100, (1300, 3, 5))
    layouts = {
        "whole": {},
        "rows": dict(chunks=(100, 3, 5)),
        "tiles": dict(chunks=(1100, 2, 2)),
        "gzip": dict(chunks=(77, 2, 4), compression="gzip", shuffle=True, fletcher32=True),
        "lzf": dict(chunks=(7, 1, 3), compression="lzf", shuffle=True, maxshape=(None, 3, 5)),
    }
    for version in "earliest", "latest":
        name = f"{version}.h5"
        with h5py.File(name, "w", libver=version, userblock_size=512 if version == "latest" else 0) as file:
            for layout, settings in layouts.items():
                for kind in "u1", ">i2", "f2", "f4", ">f8", "?" if version == "earliest" else "i8":
                    file.create_dataset(f"{layout}/{kind}", data=x.astype(kind), **settings)
                    case(name, x.astype(kind), f"array={layout}/{kind}")
            file.create_dataset("gaps", (6, 4), "f4", chunks=(2, 2), fillvalue=7)[:2, :2] = 1
            file.create_dataset("grows", data=x, chunks=(500, 2, 2), maxshape=(1300, None, 5))
            file.create_dataset("offset", data=x, scaleoffset=0)
            file.create_dataset("empty", (10**12, 50), "f4", chunks=(10, 10))
            file["soft"], file["outside"] = h5py.SoftLink("/whole/f4"), h5py.ExternalLink("tenx.h5", "/matrix")
            case(name, file["gaps"], "array=gaps")
        case(name, x if version == "earliest" else "can grow", "array=grows")
        case(name, x, "array=/soft")
        case(name, "HDF5 filter 6", "array=offset")
        case(name, "next to none", "array=empty")
        case(name, "a link to another file", "array=outside")
        case(name, "Choose one with --array")
    with h5py.File("flags.h5", "w", libver="latest") as file:
        file["x"] = x > 50
    case("flags.h5", "without libver='latest'")
    with h5py.File("packed.nc", "w") as file:
        file["lat"], file["time_bnds"], file["time"] = np.arange(3.0), np.zeros((40, 2)), np.arange(40.0)
        file["time"].attrs["bounds"] = "time_bnds"
        packed = file.create_dataset("sst", data=x[:40].astype("i2"), compression="gzip")
        packed.attrs.update(_FillValue=np.int16([9]), missing_value=11, scale_factor=0.25, add_offset=[273.5])
    case("packed.nc", np.where(np.isin(x[:40], [9, 11]), np.nan, x[:40] * 0.25 + 273.5), "missing=mean")
    with h5py.File("floats.nc", "w") as file:
        file["t"] = np.float32([[1, 1e20], [2, 3]])
        file["t"].attrs["missing_value"] = 1e20
    case("floats.nc", [[1, np.nan], [2, 3]], "missing=mean")


def images():
    for mode, extension in (each.split(".") for each in "L.png RGB.png RGBA.png LA.png P.png I;16.png RGB.bmp L.bmp RGB.tif F.tif L.jpg".split()):
        folder, rows = mode.replace(";", "") + extension, []
        for label in "cat", "dog":
            os.makedirs(f"{folder}/{label}")
            picture = Image.fromarray(random.integers(0, 256, (5, 7, 4), "u1")).convert("RGB" if mode == "P" else "RGBA")
            picture = Image.fromarray(random.integers(0, 65536, (5, 7), "u2")) if mode == "I;16" else picture.convert(mode)
            picture.save(f"{folder}/{label}/1.{extension}")
            saved = Image.open(f"{folder}/{label}/1.{extension}")
            rows.append(np.asarray(saved.convert({"RGBA": "RGB", "P": "RGB", "LA": "L"}.get(mode, mode))))
        case(folder, rows, labels=f"dog/1.{extension},dog")


for write in parquet_lists, parquet_columns, spark_vectors, single_cells, datasets, images:
    write()
with open("cases.tsv", "w", encoding="utf-8") as out:
    out.writelines(cases)
