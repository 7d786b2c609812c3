"""Principal components with scikit-learn's interface, computed by the eigenpeel command."""

from ._pca import PCA, EigenpeelWarning

__all__ = ["PCA", "EigenpeelWarning"]
