package org.eigenpeel.coordinator.plan;

import java.util.List;
import org.eigenpeel.solver.settings.Layout;
import org.eigenpeel.solver.settings.OperatorKind;

/**
 * How a job will run.
 *
 * @param nodes how many of the nodes take part
 * @param dividesRows whether each node reads a share of the rows, rather than all
 * @param components K, or for a share of variance the K of the first stage
 * @param groups at most; never more than there are components
 * @param budgets each node's memory for rows
 * @param peakBytes the memory that the job will take on its busiest node, beside the JVM's own
 * @param seconds a guess at the time it will take
 * @param line all of this in a line for the user
 */
public record Plan(
        OperatorKind kind,
        Layout layout,
        int nodes,
        boolean dividesRows,
        int components,
        int groups,
        List<Budget> budgets,
        long peakBytes,
        double seconds,
        String line) {

    /** Bytes for dense rows, off the heap, and for sparse rows, on it. */
    public record Budget(long dense, long sparse) {}
}
