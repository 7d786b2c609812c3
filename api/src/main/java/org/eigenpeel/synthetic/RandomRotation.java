package org.eigenpeel.synthetic;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * A seeded orthogonal d × d matrix Q that is never stored: a product with it takes O(d log d).
 *
 * <p>Each stage shuffles the coordinates, flips their signs at random, and mixes them by Walsh–Hadamard transforms. Two
 * stages leave every column dense, with entries close to normal ones. A last random reflection keeps small sizes, where
 * the stages can give only a few matrices, general.
 */
final class RandomRotation {
    private static final int STAGES = 2;

    private final int size;
    private final int span;
    private final int[][] order;
    private final double[][] signs;
    private final double[] normal;

    RandomRotation(int size, SplittableRandom random) {
        this.size = size;
        span = Integer.highestOneBit(size);
        order = new int[STAGES][size];
        signs = new double[STAGES][size];
        for (int stage = 0; stage < STAGES; stage++) {
            for (int j = 0; j < size; j++) {
                int other = random.nextInt(j + 1);
                order[stage][j] = order[stage][other];
                order[stage][other] = j;
                signs[stage][j] = random.nextBoolean() ? 1 : -1;
            }
        }
        double[] direction =
                DoubleStream.generate(random::nextGaussian).limit(size).toArray();
        double length = Math.sqrt(dot(direction, direction));
        normal = Arrays.stream(direction).map(entry -> entry / length).toArray();
    }

    /** x ← Qx, using {@code spare} of the same length. */
    void apply(double[] x, double[] spare) {
        for (int stage = 0; stage < STAGES; stage++) {
            System.arraycopy(x, 0, spare, 0, size);
            for (int j = 0; j < size; j++) {
                x[j] = signs[stage][j] * spare[order[stage][j]];
            }
            // The transform needs a power of two, so one covers the front and another the back.
            hadamard(x, 0);
            if (span < size) {
                flipOverlap(x, stage);
                hadamard(x, size - span);
            }
        }
        reflect(x);
    }

    /** x ← Qᵀx: every step is undone, last first. */
    void applyTransposed(double[] x, double[] spare) {
        reflect(x);
        for (int stage = STAGES - 1; stage >= 0; stage--) {
            if (span < size) {
                hadamard(x, size - span);
                flipOverlap(x, stage);
            }
            hadamard(x, 0);
            System.arraycopy(x, 0, spare, 0, size);
            for (int j = 0; j < size; j++) {
                x[order[stage][j]] = signs[stage][j] * spare[j];
            }
        }
    }

    /** Without this the second transform would partly undo the first. */
    private void flipOverlap(double[] x, int stage) {
        for (int j = size - span; j < span; j++) {
            x[j] *= signs[stage][j];
        }
    }

    /** Two levels of butterflies to a pass, which halves the loads and stores. */
    private void hadamard(double[] x, int from) {
        int step = 1;
        for (; step <= span / 4; step *= 4) {
            for (int block = from; block < from + span; block += 4 * step) {
                for (int j = block; j < block + step; j++) {
                    double sum = x[j] + x[j + step];
                    double difference = x[j] - x[j + step];
                    double farSum = x[j + 2 * step] + x[j + 3 * step];
                    double farDifference = x[j + 2 * step] - x[j + 3 * step];
                    x[j] = 0.5 * (sum + farSum);
                    x[j + step] = 0.5 * (difference + farDifference);
                    x[j + 2 * step] = 0.5 * (sum - farSum);
                    x[j + 3 * step] = 0.5 * (difference - farDifference);
                }
            }
        }
        if (step < span) {
            double half = Math.sqrt(0.5);
            for (int j = from; j < from + step; j++) {
                double sum = x[j] + x[j + step];
                x[j + step] = half * (x[j] - x[j + step]);
                x[j] = half * sum;
            }
        }
    }

    private void reflect(double[] x) {
        double twice = 2 * dot(normal, x);
        for (int j = 0; j < size; j++) {
            x[j] -= twice * normal[j];
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
