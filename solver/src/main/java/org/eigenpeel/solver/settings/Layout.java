package org.eigenpeel.solver.settings;

/** Whether every node has the whole operator, or a share of its rows. */
public enum Layout implements Choice {
    REPLICATED,
    SHARDED
}
