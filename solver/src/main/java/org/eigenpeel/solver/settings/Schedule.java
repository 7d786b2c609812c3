package org.eigenpeel.solver.settings;

/** When owners move. */
public enum Schedule implements Choice {
    PARALLEL,
    SEQUENTIAL,
    ASYNC
}
