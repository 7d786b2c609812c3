"""Writes the inputs of guide.md to the current folder. It needs scikit-learn, pandas and anndata."""

from pathlib import Path

import anndata
import numpy as np
import pandas as pd
from scipy import io, sparse
from sklearn.datasets import load_wine

random = np.random.default_rng(0)

# The only real data here: M. Forina and others, through the UCI Machine Learning Repository.
wine = load_wine(as_frame=True)
wine.data.assign(cultivar=np.array(["A", "B", "C"])[wine.target]).to_csv("wine.csv", index=False)

np.save("embeddings.npy", (random.standard_normal((5000, 256)) / np.arange(1, 257) ** 0.4).astype("float32"))

kind = random.integers(6, size=3000)
rates = random.lognormal(-1.5, 1, 500) * np.where(random.random((6, 500)) < 0.06, 8, 1)
cells = anndata.AnnData(sparse.csr_matrix(np.log1p(random.poisson(rates[kind])), dtype="float32"))
cells.obs_names = [f"cell{i}" for i in range(3000)]
cells.var_names = [f"gene{j}" for j in range(500)]
cells.obs["cell_type"] = pd.Categorical([f"type {k + 1}" for k in kind])
cells.var["highly_variable"] = rates.var(axis=0) > 0.01
cells.write_h5ad("cells.h5ad")

population = np.arange(300) // 100
frequencies = np.clip(random.uniform(0.1, 0.9, (5000, 1)) + random.normal(0, 0.06, (5000, 3)), 0.01, 0.99)
codes = np.array([3, 2, 0])[random.binomial(2, frequencies[:, population])]
Path("cohort.bed").write_bytes(b"\x6c\x1b\x01" + (codes.reshape(5000, -1, 4) @ [1, 4, 16, 64]).astype("uint8").tobytes())
Path("cohort.bim").write_text("".join(f"1 v{j} 0 {j + 1} A G\n" for j in range(5000)))
Path("cohort.fam").write_text("".join(f"pop{p + 1} s{i} 0 0 0 -9\n" for i, p in enumerate(population)))

community = np.arange(600) // 200
edges = np.triu(random.random((600, 600)) < np.where(community[:, None] == community, 0.08, 0.005), 1)
io.mmwrite("laplacian.mtx", sparse.csgraph.laplacian(sparse.coo_matrix(edges + edges.T, dtype=float), normed=True))
