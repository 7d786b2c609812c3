package org.eigenpeel.synthetic;

import org.eigenpeel.solver.settings.Choice;

/** The two spectra of the paper's synthetic experiments. */
public enum Spectrum implements Choice {
    POWER_LAW,
    EXPONENTIAL;

    /** λ_i, with i from 1. */
    public double eigenvalue(int i) {
        return this == POWER_LAW ? 1 / Math.sqrt(i) : StrictMath.pow(1.1, -i);
    }
}
