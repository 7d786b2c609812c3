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

    /** G becomes Q·G·Q, where Q takes out the {@code unit} vector. That cancels digits if the mean exceeds the spread. */
    static void project(Tile lower, double[] unit) {
        double[] image = product(lower, unit);
        Triangles.addOuter(lower, unit, Vectors.plus(Vectors.times(Vectors.dot(unit, image) / 2, unit), -1, image));
    }

    private static double[] rowMeans(Tile lower) {
        return Vectors.times(1.0 / lower.rows(), product(lower, Vectors.ones(lower.rows())));
    }

    private static double[] product(Tile lower, double[] x) {
        try (Arena arena = new Arena()) {
            Tile image = arena.tile(x.length, 1);
            Blas.symmetricProduct(image, lower, arena.column(x), 0);
            return image.read(0);
        }
    }

    /** Gᵢⱼ becomes Gᵢⱼ − aᵢ − aⱼ + c. */
    private static void subtract(Tile lower, double[] a, double c) {
        double[] ones = Vectors.ones(a.length);
        Triangles.addOuter(lower, ones, Vectors.plus(Vectors.times(c / 2, ones), -1, a));
    }
}
