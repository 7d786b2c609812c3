package org.eigenpeel.coordinator.job;

import java.util.Arrays;

/** How the falling {@code values} found so far stand against the variance that has to be exceeded. */
record VarianceTarget(double wanted, double[] values) {
    private static final int MOST_GROWTH = 8;

    boolean isReached() {
        return wanted == 0 || Arrays.stream(values).sum() > wanted;
    }

    /** The fewest components that exceed it, or all of them. */
    int fewest() {
        int count = 1;
        for (double sum = values[0]; count < values.length && wanted > 0 && sum <= wanted; count++) {
            sum += values[count];
        }
        return count;
    }

    /** No later eigenvalue exceeds the last one, which gives a least number still needed. */
    int nextTry() {
        int count = values.length;
        double atLeast =
                count + (wanted - Arrays.stream(values).sum()) / Math.max(values[count - 1], Double.MIN_NORMAL);
        return (int) Math.min((double) MOST_GROWTH * count, Math.max(2.0 * count, 1.5 * atLeast));
    }
}
