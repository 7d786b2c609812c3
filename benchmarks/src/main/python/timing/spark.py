"""Spark MLlib in local[2] as a peer. Its jars are fetched on demand, and are no part of the build."""

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import svds

import product
from workloads import DATA, HOME, Workload

WORK = DATA.parent / "spark"
OPENED = ["java.lang", "java.lang.invoke", "java.nio", "java.util", "java.util.concurrent", "sun.nio.ch"]


def class_path():
    listing = WORK / "classpath.txt"
    if not listing.exists():
        product.run("mvn", "-B", "-q", "-f", HOME / "benchmarks/spark/pom.xml", "dependency:build-classpath", f"-Dmdep.outputFile={listing}")
    product.run("javac", "-proc:none", "-cp", listing.read_text(), "-d", WORK, HOME / "benchmarks/spark/SparkPeer.java")
    return f"{WORK}:{listing.read_text()}"


def race(job, workload, found):
    """The label, seconds and E of Spark's "pca" on dense rows, or its "svd" on sparse ones."""
    WORK.mkdir(parents=True, exist_ok=True)
    rows = scipy.sparse.csr_matrix(np.load(workload.path)) if job == "pca" else scipy.sparse.load_npz(workload.path)
    with open(WORK / "rows.bin", "wb") as out:
        for part, dtype in [(rows.shape, ">i4"), (rows.indptr, ">i4"), (rows.indices, ">i4"), (rows.data, ">f8")]:
            out.write(np.asarray(part, dtype).tobytes())
    if job == "svd":
        # computeSVD cannot centre sparse rows, so it is held to the answer of the problem that it does solve.
        workload = Workload(workload.path, workload.values, svds(rows, workload.k)[2][::-1])
    opens = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in OPENED]
    output = product.run("java", "-Xmx8g", *opens, "-cp", class_path(), "SparkPeer", job, WORK / "rows.bin", workload.k, found).output
    version, seconds = output.split()[-2:]
    label = f"Spark {version} `{'computePrincipalComponents' if job == 'pca' else 'computeSVD'}`" + (", not centred" if job == "svd" else "")
    return label, float(seconds), workload.error(np.fromfile(found, ">f8").reshape(workload.k, -1))
