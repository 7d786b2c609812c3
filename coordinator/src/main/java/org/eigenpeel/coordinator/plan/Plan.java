package org.eigenpeel.coordinator.plan;

import java.util.List;
import org.eigenpeel.solver.method.Lanczos;
import org.eigenpeel.solver.operator.Route;

/**
 * How a job will run.
 *
 * @param rounded whether the covariance is first summed in float32, or else the rounds run on a float32 copy
 * @param nodes how many of the nodes take part
 * @param dividesData whether each node reads a share of the data, rather than all
 * @param components K, or for a share of variance the owners to begin with
 * @param groups at most; never more than there are components
 * @param window as in {@code Iteration}, like the next four
 * @param budgets each node's bytes for data
 * @param spareSum whether there is memory for one more partial sum than threads
 * @param peakBytes the memory that the job will take on its busiest node, beside the JVM's own
 * @param seconds a guess at the time it will take
 * @param line all of this in a line for the user
 */
public record Plan(
        Route route,
        boolean rounded,
        int nodes,
        boolean dividesData,
        int components,
        int groups,
        int window,
        int localSteps,
        int blocks,
        Lanczos lanczos,
        boolean wholeSpace,
        List<Long> budgets,
        boolean spareSum,
        long peakBytes,
        double seconds,
        String line) {

    public boolean runsOnCopy() {
        return rounded && !route.formsMatrix();
    }

    /** The vectors in the first product. */
    public int firstVectors() {
        return lanczos.isUsed() ? lanczos.width() : Math.min(window, components);
    }
}
