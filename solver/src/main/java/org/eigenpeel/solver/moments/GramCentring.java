package org.eigenpeel.solver.moments;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.eigenpeel.solver.linalg.Arena;
import org.eigenpeel.solver.linalg.Blas;
import org.eigenpeel.solver.linalg.Tile;
import org.eigenpeel.solver.linalg.Triangles;
import org.eigenpeel.solver.linalg.Vectors;

/** Turns the Gram matrix of some rows, given by its lower triangle, into that of the centred rows. */
final class GramCentring {

    private GramCentring() {}

    /** For exact sums of integers. Moving to the row nearest the mean first is exact too, and leaves little to cancel. */
    static void ofIntegers(Tile lower) {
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
        subtract(lower, rest, Arrays.stream(rest).sum() / rest.length);
    }

    private static double[] rowMeans(Tile lower) {
        try (Arena arena = new Arena()) {
            Tile sums = arena.tile(lower.rows(), 1);
            Blas.symmetricProduct(sums, lower, arena.ones(lower.rows(), false), 0);
            return Vectors.times(1.0 / lower.rows(), sums.read(0));
        }
    }

    /** Gᵢⱼ becomes Gᵢⱼ − aᵢ − aⱼ + c. */
    private static void subtract(Tile lower, double[] a, double c) {
        double[] ones = Vectors.ones(a.length);
        Triangles.addOuter(lower, ones, Vectors.plus(Vectors.times(c / 2, ones), -1, a));
    }
}
