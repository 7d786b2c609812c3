package org.eigenpeel.solver.settings;

/** How an owner gets its next vector. */
public enum Method implements Choice {
    DAVIDSON,
    POWER,
    HEBB,
    OJA,
    EIGENGAME_ALPHA,
    EIGENGAME_MU,
    INCREMENTAL;

    /** Whether owners start one round after another and return their vectors with no final rotation. */
    public boolean fromPaper() {
        return this != DAVIDSON && this != INCREMENTAL;
    }

    public boolean hasStep() {
        return fromPaper() && this != POWER;
    }
}
