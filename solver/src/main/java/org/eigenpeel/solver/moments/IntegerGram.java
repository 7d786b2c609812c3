package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;

/** Turns the exact Gram matrix of rows of integers, given by its lower triangle, into that of the centred rows. */
final class IntegerGram {

    private IntegerGram() {}

    /** Moving to the row nearest the mean first is exact, and leaves little to cancel. */
    static void centre(Tile lower) {
        int size = lower.rows();
        double[] means = rowMeans(lower);
        double[] diagonal = Triangles.diagonal(lower);
        int nearest = IntStream.range(0, size)
                .boxed()
                .min(Comparator.comparingDouble(i -> diagonal[i] - 2 * means[i]))
                .orElseThrow();
        double[] pivot = lower.read(nearest);
        IntStream.range(0, nearest)
                .forEach(j -> pivot[j] = lower.rows(nearest, nearest + 1).read(j)[0]);
        subtract(lower, pivot, diagonal[nearest]);
        double[] rest = rowMeans(lower);
        subtract(lower, rest, Arrays.stream(rest).sum() / size);
    }

    private static double[] rowMeans(Tile lower) {
        double[] sums = new double[lower.rows()];
        double[] column = new double[lower.rows()];
        for (int j = 0; j < sums.length; j++) {
            lower.read(j, column);
            double below = column[j];
            for (int i = j + 1; i < sums.length; i++) {
                sums[i] += column[i];
                below += column[i];
            }
            sums[j] = (sums[j] + below) / sums.length;
        }
        return sums;
    }

    /** Gᵢⱼ becomes Gᵢⱼ − aᵢ − aⱼ + c. */
    private static void subtract(Tile lower, double[] a, double c) {
        double[] column = new double[a.length];
        for (int j = 0; j < a.length; j++) {
            lower.read(j, column);
            for (int i = j; i < a.length; i++) {
                column[i] = (column[i] - a[i]) + (c - a[j]);
            }
            lower.write(j, column);
        }
    }
}
