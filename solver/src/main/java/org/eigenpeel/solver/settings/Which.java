package org.eigenpeel.solver.settings;

/** Which end of the spectrum is the top. */
public enum Which implements Choice {
    LARGEST,
    MAGNITUDE,
    /** The methods find these as the largest of −Σ. */
    SMALLEST;

    /** The key by which the operator's eigenvalues fall. */
    public double rank(double eigenvalue) {
        return this == MAGNITUDE ? Math.abs(eigenvalue) : eigenvalue;
    }
}
