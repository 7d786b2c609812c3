"""What a user of scikit-learn would run from file to components. Arguments: INPUT K OUT."""

import json
import sys

import numpy as np
from scipy import sparse
from sklearn.decomposition import PCA

path, k, out = sys.argv[1:]
if path.endswith((".csv", ".parquet")):
    import pandas

    rows = (pandas.read_csv if path.endswith(".csv") else pandas.read_parquet)(path).select_dtypes("number")
else:
    rows = sparse.load_npz(path) if path.endswith(".npz") else np.load(path)
model = PCA(json.loads(k)).fit(rows)
np.savez(out, values=model.explained_variance_, vectors=model.components_)
