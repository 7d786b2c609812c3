package org.eigenpeel.solver.settings;

/** What to do about empty, NA and NaN cells. */
public enum Missing implements Choice {
    ERROR,
    DROP,
    MEAN
}
