package org.eigenpeel.solver.settings;

/** Which end of the spectrum is the top. */
public enum Which implements Choice {
    LARGEST,
    MAGNITUDE;

    /** The key by which eigenvalues fall. */
    public double rank(double eigenvalue) {
        return this == LARGEST ? eigenvalue : Math.abs(eigenvalue);
    }
}
