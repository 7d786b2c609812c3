package org.eigenpeel.solver.moments;

import org.eigenpeel.solver.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The first and second moments of some rows. The mean is held in two parts, {@code origin + offset}, so that the distance
 * between two means keeps its digits when both are huge.
 *
 * @param squares each column's sum of squared deviations from its mean
 * @param varies whether a column holds two different values, which {@code squares} cannot tell once it underflows
 * @param scatter the sums of products of deviations: the lower triangle, packed by columns; null when not asked for
 */
public record Moments(
        long rows, double[] origin, double[] offset, double[] squares, boolean[] varies, double @Nullable [] scatter) {

    public static final Moments NONE =
            new Moments(0, new double[0], new double[0], new double[0], new boolean[0], null);

    public double[] mean() {
        return Vectors.plus(origin, 1, offset);
    }

    /** The other mean less this one. */
    public double[] distanceTo(Moments other) {
        double[] distance = new double[origin.length];
        for (int j = 0; j < distance.length; j++) {
            distance[j] = (other.origin[j] - origin[j]) + (other.offset[j] - offset[j]);
        }
        return distance;
    }

    /** The moments of both sets of rows together, by the update of Chan, Golub and LeVeque. */
    public Moments plus(Moments other) {
        if (rows == 0 || other.rows == 0) {
            return rows == 0 ? other : this;
        }
        long total = rows + other.rows;
        double share = (double) other.rows / total;
        double weight = rows * share;
        double[] distance = distanceTo(other);
        int size = distance.length;
        double[] allSquares = new double[size];
        boolean[] anyVaries = new boolean[size];
        for (int j = 0; j < size; j++) {
            allSquares[j] = squares[j] + other.squares[j] + weight * distance[j] * distance[j];
            anyVaries[j] = varies[j] || other.varies[j] || distance[j] != 0;
        }
        double[] allScatter = null;
        if (scatter != null && other.scatter != null) {
            allScatter = Vectors.plus(scatter, 1, other.scatter);
            addOuter(allScatter, weight, distance);
        }
        return new Moments(total, origin, Vectors.plus(offset, share, distance), allSquares, anyVaries, allScatter);
    }

    /** packed += weight·x·xᵀ. */
    static void addOuter(double[] packed, double weight, double[] x) {
        int at = 0;
        for (int j = 0; j < x.length; j++) {
            double factor = weight * x[j];
            for (int i = j; i < x.length; i++) {
                packed[at++] += factor * x[i];
            }
        }
    }

    static double[] diagonal(double[] packed, int size) {
        double[] diagonal = new double[size];
        for (int j = 0, at = 0; j < size; at += size - j, j++) {
            diagonal[j] = packed[at];
        }
        return diagonal;
    }

    static int packedLength(int size) {
        return Math.toIntExact((long) size * (size + 1) / 2);
    }
}
