package org.eigenpeel.solver.settings;

/** Whether every node has the whole operator, or a share of the data's rows or columns. */
public enum Layout implements Choice {
    REPLICATED,
    SHARDED
}
