package org.eigenpeel.solver.method;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group's place in a job. The lists begin with its first owner, and may end early.
 *
 * @param first its first owner, from 0
 * @param last whether it is the last group, which takes on any owners that the job turns out to need
 * @param starts start vectors; the other owners start at random
 * @param truth the true eigenvectors
 * @param savedValues the eigenvalues that a stream's checkpoint holds
 * @param roundsBefore the rounds that earlier runs played
 */
public record Placement(
        int group,
        int first,
        int owners,
        boolean last,
        List<double[]> starts,
        List<double[]> truth,
        double[] savedValues,
        int roundsBefore) {

    double @Nullable [] truthOf(int owner) {
        return owner - first < truth.size() ? truth.get(owner - first) : null;
    }

    double savedValueOf(int owner) {
        return owner - first < savedValues.length ? savedValues[owner - first] : 0;
    }
}
