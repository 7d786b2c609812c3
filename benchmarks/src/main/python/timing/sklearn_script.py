"""What a user of scikit-learn would run from file to components. Usage: sklearn_script.py INPUT K OUT."""

import sys

import numpy as np
from sklearn.decomposition import PCA

path, k, out = sys.argv[1:]
if path.endswith(".csv"):
    import pandas

    rows = pandas.read_csv(path).select_dtypes("number")
else:
    import gzip

    with gzip.open(path) as file:
        rows = np.frombuffer(file.read(), np.uint8, offset=16).reshape(-1, 784)
np.save(out, PCA(int(k)).fit(rows).components_)
