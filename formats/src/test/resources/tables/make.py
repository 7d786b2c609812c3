"""Writes the fixtures beside it with pyarrow and openpyxl, so that the readers are tested on other programs' files.

Row i of every fixture has x = i / 4 - 3 and y = i * i % 251.
"""
import datetime as dt
from decimal import Decimal
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent


def x(i):
    return i / 4 - 3


def y(i):
    return i * i % 251


rows = range(2500)
long = pa.table({"name": [f"r{i % 7}" for i in rows], "x": [x(i) for i in rows], "y": [y(i) for i in rows]})
for codec, version in [("snappy", "1.0"), ("zstd", "2.0"), ("gzip", "1.0"), ("lz4", "2.0")]:
    pq.write_table(long, HERE / f"{codec}.parquet", compression=codec, data_page_version=version, row_group_size=1100,
                   data_page_size=512, use_dictionary=["name", "y"], write_page_checksum=codec == "snappy")
pq.write_table(long.slice(0, 3), HERE / "brotli.parquet", compression="brotli")
pq.write_table(long.slice(0, 0), HERE / "no-rows.parquet")
pq.write_table(pa.table({
    "point": [{"a": 1, "b": 2}, None, {"a": 3, "b": 4}],
    "u8": pa.array([255, 0, None], pa.uint8()),
    "u32": pa.array([2**32 - 1, 0, 1], pa.uint32()),
    "u64": pa.array([2**64 - 1, 0, 1], pa.uint64()),
    "i16": pa.array([-32768, 0, 1], pa.int16()),
    "half": pa.array([-1.5, 2**-24, 65504], pa.float32()).cast(pa.float16()),
    "small": pa.array([Decimal("-1.25"), Decimal("0.10"), None], pa.decimal128(5, 2)),
    "large": pa.array([Decimal("-12345678901234567890.5"), Decimal(0), Decimal(1)], pa.decimal128(30, 1)),
    "list": [[1, 2], [], None],
    "day": [dt.date(2024, 2, 29), None, dt.date(1969, 12, 31)],
    "at": pa.array([dt.datetime(2024, 2, 29, 12, 30, 15)] * 3, pa.timestamp("ns")),
    "time": [dt.time(8, 15)] * 3,
    "flag": [True, False, None],
    "gaps": pa.array([None] * 3, pa.float64()),
    "nothing": pa.nulls(3),
    "__index_level_0__": [7, 8, 9],
}), HERE / "types.parquet", store_decimal_as_integer=True, store_schema=False)

book = openpyxl.Workbook()
book.active.title = "Notes"
book.active.append(["Measured in", 2024])
data = book.create_sheet("Data")
data["B1"] = "Spring survey"
data["B2"], data["C2"] = "Rows", 40
for column, name in enumerate(["day", "x", "y", "site"], 2):
    data.cell(4, column, name)
for i in range(40):
    data.cell(5 + i, 2, dt.date(2024, 3, 1) + dt.timedelta(i))
    data.cell(5 + i, 3, x(i)).number_format = '0.00" days"'
    data.cell(5 + i, 4, str(y(i)) if i % 2 else y(i))
    if i != 1:
        data.cell(5 + i, 5, f"s{i}")
faults = book.create_sheet("Faults")
for row in [["a", "b", "c"], [1, "#N/A", 3], [4, 5, "#DIV/0!"], [7, 8, 9]]:
    faults.append(row)
unsaved = book.create_sheet("Unsaved")
for row in [["a", "b"], [1, "=A2*2"], [5, "=A3*2"]]:
    unsaved.append(row)
book.save(HERE / "survey.xlsx")
