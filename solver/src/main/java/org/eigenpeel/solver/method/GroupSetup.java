package org.eigenpeel.solver.method;

import java.util.List;
import org.eigenpeel.solver.linalg.Vectors;
import org.eigenpeel.solver.settings.Method;
import org.eigenpeel.solver.settings.SolverSettings;

/**
 * What a group and its owners are told.
 *
 * @param size the length of a vector
 * @param unit what the operator was divided by
 */
public record GroupSetup(SolverSettings settings, Iteration iteration, Placement placement, int size, double unit) {

    int first() {
        return placement.first();
    }

    /** The owner after the last that this group may have. */
    public int end() {
        return placement.last() && settings.method() == Method.DAVIDSON ? size : first() + placement.owners();
    }

    /** An owner's unit start vector. */
    double[] startOf(int owner) {
        List<double[]> starts = placement.starts();
        return owner - first() < starts.size()
                ? starts.get(owner - first())
                : Vectors.random(settings.seed(), owner, size);
    }

    /** A random unit vector of the group's own, different from every owner's start and from those of earlier runs. */
    double[] random(int index) {
        return Vectors.noise(settings.seed() + placement.roundsBefore(), -1 - (((long) first() << 32) + index), size);
    }
}
