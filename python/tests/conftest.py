import numpy as np
import pytest


@pytest.fixture
def rows():
    """Correlated columns with well separated variances, far from the origin."""
    random = np.random.default_rng(0)
    rotation, _ = np.linalg.qr(random.normal(size=(12, 12)))
    return random.normal(size=(200, 12)) * 0.8 ** np.arange(12) @ rotation + 5
